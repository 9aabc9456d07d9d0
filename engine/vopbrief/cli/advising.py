"""`vopbrief brief` and `vopbrief portfolio`."""

from pathlib import Path

from vopbrief import resources
from vopbrief.analysis.budget.portfolio import portfolio
from vopbrief.brief.documents import save_brief
from vopbrief.brief.portfolio_content import portfolio_content
from vopbrief.cli.inputs import brief_options, evidence_from, findings_for_each
from vopbrief.cli.options import Options
from vopbrief.cli.terminal import print_table, tell_user
from vopbrief.errors import refusal
from vopbrief.export.results import to_json
from vopbrief.words.topics.caveats import caution


def brief(options: Options, case: list[str] | None, output: Path, budget: str | None) -> None:
    brief_options(options, budget=budget)  # A fault in these options need not wait for the simulation.
    _spare_the_inputs(options, case or [], output)
    findings = findings_for_each(options, evidence_from(options, case or [], once_each=budget is not None))
    save_brief(findings, output, brief_options(options, findings, budget))
    print(f"Wrote {output}")


def _spare_the_inputs(options: Options, sources: list[str], output: Path) -> None:
    inputs = [*sources, *options.given("parameters", "costs", "effects", "inputs", "choices").values()]
    if options.templates:
        inputs += [options.templates / ours.name for ours in resources.TEMPLATES.iterdir()]
    for each in map(Path, inputs):
        if each.exists() and output.exists() and each.samefile(output):
            raise refusal(
                str(output), "This is one of the brief's own inputs, and was left alone.", "Choose another name."
            )


def choose_portfolio(options: Options, budget: str, case: list[str] | None, as_json: bool) -> None:
    amount = brief_options(options, budget=budget).budget or 0.0
    cases = findings_for_each(options, evidence_from(options, case or [], once_each=True), with_levers=False)
    chosen = portfolio(cases, amount)
    for notice in chosen.notices:
        tell_user(notice)
    if as_json:
        print(to_json(chosen.results()), end="")
        return
    content = portfolio_content(chosen)
    print(content.headline, *(line for line in content.summary if line not in chosen.notices), sep="\n")
    print(*(f"{each.label}: {each.value} ({each.note})" for each in content.key_figures), sep="\n")
    print(*(" ".join(each.sentences) for each in content.answers), sep="\n")
    for table in content.tables:
        print_table(table)
    print(*dict.fromkeys(caution(each.outcomes.context) for each in cases), sep="\n")

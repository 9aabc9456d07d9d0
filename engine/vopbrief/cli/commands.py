"""The commands."""

import os
import subprocess
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from vopbrief import limits, resources
from vopbrief.analysis.portfolio import portfolio
from vopbrief.analysis.results import results, to_json
from vopbrief.brief import pdf
from vopbrief.brief.documents import save_brief
from vopbrief.brief.portfolio_content import portfolio_content
from vopbrief.case.loading import BUNDLED, load_case
from vopbrief.case.model_doubts import competing_exits
from vopbrief.case.schema import Case, json_schema
from vopbrief.cli.options import Options, with_import_options, with_options
from vopbrief.cli.terminal import print_table, progress_display, tell_user
from vopbrief.errors import InputError, Problem, refusal
from vopbrief.evidence.account import account
from vopbrief.evidence.sources import Evidence, load_choices
from vopbrief.export.folder import write_folder
from vopbrief.export.result_files import Files, brief_file, result_files, with_manifest
from vopbrief.export.verify import verify as discrepancies
from vopbrief.model.scenario_runs import ScenarioRun
from vopbrief.model.simulation import simulate
from vopbrief.version import VERSION
from vopbrief.words.caveats import caution, simulation_caveats
from vopbrief.words.verdict import headline
from vopbrief.words.wording import Wording

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
_CASE_HELP = "A bundled name, a case file, or a table of PSA draws."
_TRIAL_DRAWS = 1_000


class Starter(StrEnum):
    MARKOV = "markov"
    SURVIVAL = "survival"
    TREE = "tree"


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"vopbrief {VERSION}")
        raise typer.Exit


@app.callback()
def vopbrief(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Turn a health-economic model into a decision that a non-economist can understand and defend."""


@app.command("app", context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def dashboard(
    context: typer.Context,
    templates: Annotated[Path | None, typer.Option(help="A folder with your own brief templates and logo.")] = None,
) -> None:
    """Open the dashboard, on loopback unless --server.address is given. Further options go to Streamlit."""
    defaults = {"STREAMLIT_SERVER_ADDRESS": "127.0.0.1"}
    with limits.dashboard_limits():
        defaults["STREAMLIT_SERVER_MAX_UPLOAD_SIZE"] = str(max(round(limits.ceiling("file_mb")), 1))
    environment = defaults | dict(os.environ)
    if templates:
        if not templates.is_dir():
            raise refusal(str(templates), "There is no such folder of templates.")
        environment["VOPBRIEF_TEMPLATES"] = str(templates.resolve())
    command = [sys.executable, "-m", "vopbrief.dashboard", *context.args]
    if os.name == "nt":
        raise typer.Exit(subprocess.call(command, env=environment))
    # Becoming the server lets a stop signal reach it directly.
    os.execve(sys.executable, command, environment)


@app.command()
def cases() -> None:
    """List the bundled cases."""
    for name in BUNDLED:
        case = load_case(name)
        print(f"{name:30}{case.evidence:11}{case.currency}  {case.title}")


@app.command()
def schema() -> None:
    """Print the case file's JSON Schema, for editors."""
    print(to_json(json_schema()), end="")


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    kind: Annotated[
        Starter, typer.Option(help="States and transitions, survival curves, or a decision tree.")
    ] = Starter.MARKOV,
) -> None:
    """Write a commented starter case that runs."""
    files = {
        "case.yaml": (resources.STARTERS / f"{kind}.yaml").read_bytes(),
        "case.schema.json": to_json(json_schema()).encode(),
    }
    for name in files:
        if os.path.lexists(folder / name):
            raise refusal(str(folder / name), "This already exists, and was left alone.", "Choose another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            (folder / name).write_bytes(data)
    except OSError as error:
        raise refusal(str(folder), f"The starter case could not be written: {error.strerror}.") from error
    print(f"Wrote {folder / 'case.yaml'}. Edit it, then: vopbrief run {folder / 'case.yaml'} --output-dir results")


@app.command()
@with_import_options
def check(
    options: Options,
    case: Annotated[str | None, typer.Argument(metavar="CASE", help=_CASE_HELP)] = None,
    save_choices: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the proposed import choices, even if it is refused.")
    ] = None,
) -> None:
    """List every problem in a case, each with its line, its cause and a likely fix. For draws, say what was read."""
    for name, evidence in options.evidence([case] if case else []).items():
        if save_choices:
            _save_choices(evidence, save_choices)
        _check(name, evidence)


def _save_choices(evidence: Evidence, path: Path) -> None:
    if evidence.proposal is None:
        raise refusal("--save-choices", "This file needs no import choices.", "Leave it out.")
    if os.path.lexists(path):
        try:
            load_choices(path)
        except InputError:
            raise refusal(str(path), "This is not a file of import choices, and was left alone.") from None
    problems: list[Problem] = []
    try:
        evidence.open([])
    except InputError as error:
        problems = [*error.problems]
    try:
        path.write_text(evidence.proposal.text(problems), encoding="utf-8")
    except OSError as error:
        raise refusal(str(path), f"The choices could not be written: {error.strerror}.") from error
    tell_user(f"Wrote {path}. Edit it if need be, and give it with --choices.")


def _check(case: str, evidence: Evidence) -> None:
    notices: list[str] = []
    opened = evidence.open(notices)
    for notice in notices:
        tell_user(notice)
    if isinstance(opened, Case):
        with progress_display() as progress, evidence.locating():
            outcomes = simulate(opened, _TRIAL_DRAWS, uncertainty="parameters", progress=progress)
            for name in opened.scenarios:
                ScenarioRun(outcomes, name).means(progress)
        for note in (
            *(each for each in outcomes.notices if each not in notices),
            *competing_exits(opened),
            *simulation_caveats(outcomes),
        ):
            tell_user(note)
        print(f"{case}: no errors found at base case or in {_TRIAL_DRAWS:,} trial draws.")
    else:
        print(
            f"{case}: {opened.draws:,} {'draw' if opened.draws == 1 else 'draws'} of "
            f"{', '.join(opened.strategies)}, with {len(opened.parameters)} "
            "parameters."
        )
        if evidence.proposal:
            print(account(evidence.proposal, opened))


@app.command()
@with_options
def run(
    options: Options,
    case: Annotated[
        str | None,
        typer.Argument(
            metavar="[CASE]", help=f"{_CASE_HELP} If none, the case in this folder, else the five demonstrations."
        ),
    ] = None,
    output_dir: Annotated[Path, typer.Option(help="Where the results go.")] = Path("results"),
    as_json: Annotated[bool, typer.Option("--json", help="Print results.json, and write nothing.")] = False,
) -> None:
    """Write results, tables, figures, draws, a report, the brief and a manifest."""
    options.brief()  # A fault in these options need not wait for the simulation.
    evidence = options.evidence([case] if case else [])
    findings = {name: options.findings(each) for name, each in evidence.items()}
    brief_options = options.brief(list(findings.values()))
    if as_json:
        content = {name: results(each) for name, each in findings.items()}
        print(to_json(content if len(content) > 1 else content.popitem()[1]), end="")
        return
    bundles = {name: result_files(each, evidence[name], brief_options) for name, each in findings.items()}
    if len(bundles) == 1:
        files = bundles.popitem()[1]
    else:
        together: Files = {f"{name}/{path}": data for name, bundle in bundles.items() for path, data in bundle.items()}
        together |= brief_file(list(findings.values()), brief_options.model_copy(update={"positions": {}}), "brief")
        files = with_manifest(together, {"version": VERSION, "cases": list(bundles)})
    write_folder(output_dir, files)
    for each in findings.values():
        print(f"{each.outcomes.study.title}: {headline(Wording(each))}")
    for warning in dict.fromkeys(caution(each.outcomes.study) for each in findings.values()):
        print(warning)
    if reason := pdf.obstacle():
        tell_user(reason)
    print(f"Wrote {len(files)} files to {output_dir}")


@app.command()
@with_options
def brief(
    options: Options,
    case: Annotated[
        list[str] | None, typer.Argument(metavar="[CASE]...", help=f"{_CASE_HELP} Several are compared in one brief.")
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="A name that ends in .pdf, .docx or .html.")] = Path(
        "brief.pdf"
    ),
    budget: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="Say which of the cases to fund within this.")
    ] = None,
) -> None:
    """Write a plain-language brief."""
    options.brief(budget=budget)  # A fault in these options need not wait for the simulation.
    findings = [options.findings(each) for each in options.evidence(case or [], budget is not None).values()]
    save_brief(findings, output, options.brief(findings, budget))
    print(f"Wrote {output}")


@app.command("portfolio")
@with_options
def choose_portfolio(
    options: Options,
    budget: Annotated[str, typer.Option(metavar="AMOUNT", help="The health system's budget over five years.")],
    case: Annotated[list[str] | None, typer.Argument(metavar="[CASE]...", help=_CASE_HELP)] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Say which programmes to fund within one budget."""
    amount = options.brief(budget=budget).budget or 0.0
    cases = [options.findings(each, with_levers=False) for each in options.evidence(case or [], True).values()]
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
    print(*dict.fromkeys(caution(each.outcomes.study) for each in cases), sep="\n")


@app.command()
def verify(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Check a result folder's hashes, and that a new run gives the same numbers. Status 1 if not."""
    with progress_display() as progress:
        faults = discrepancies(folder, progress)
    if faults:
        tell_user("\n".join(faults))
        raise typer.Exit(1)
    print(f"{folder}: every file matches its hash, and a new run gives the same numbers.")

"""From the options to evidence, findings and the choices for a brief."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vopbrief.analysis.findings import Findings, analyse
from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.analysis.value.precision import FIRST_DRAWS, MOST_DRAWS, simulate_to_precision
from vopbrief.brief.options import BriefOptions
from vopbrief.case.checks.validation import validate
from vopbrief.case.edits import read_changes
from vopbrief.case.loading import DEMONSTRATIONS
from vopbrief.case.schema.context import SOCIETAL, DecisionContext, Judgments
from vopbrief.cli.options import Options
from vopbrief.cli.terminal import progress_display, tell_user
from vopbrief.errors import InputError, refusal
from vopbrief.evidence.choices import Choices, row_numbers
from vopbrief.evidence.position_text import read_positions
from vopbrief.evidence.sources import (
    CASE_SUFFIXES,
    Evidence,
    declares_a_case,
    is_a_case,
    load_choices,
    running_the_model,
)
from vopbrief.model.interface import watched_by
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Content, Runnable, context_of
from vopbrief.model.settings import Settings
from vopbrief.model.simulation import run_simulation
from vopbrief.presets import preset_called
from vopbrief.words.paper.writing import left_out_of_the_paper
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.methods import TESTING_LEVERS, precision_report
from vopbrief.words.topics.workbook import READING, checks

_CHOICES = (
    *("currency", "sheet", "range", "decimal", "encoding", "last_row", "layout", "comparator"),
    *("less_is_better", "increments_only", "per", "cost_scale"),
)


def evidence_from(options: Options, sources: list[str], once_each: bool = False) -> dict[str, Evidence]:
    """By the name that each was given."""
    sources = [*sources, *options.given("parameters").values()]
    if repeated := [name for name in sources if sources.count(name) > 1 and once_each]:
        raise refusal(repeated[0], "It is given twice, and a programme can be funded only once.", "Remove one.")
    content = load_choices(options.choices).given() | options.given(*_CHOICES)
    if options.heading_rows is not None:
        content["heading_rows"] = row_numbers(options.heading_rows)
    if options.societal:
        content["costs"] = content.get("costs", {}) | {SOCIETAL: options.societal}
    choices, tables = validate(Choices, content), options.given("costs", "effects", "inputs")
    choices = running_the_model(choices) if options.model else choices
    if not sources and tables:
        return {"draws": Evidence.from_paths(None, choices, **tables)}
    sources = sources or _default_sources()
    # Among several sources, the import choices are for those that are tables.
    cases = [source for source in sources if len(sources) > 1 and is_a_case(source)]
    spared = cases if len(cases) < len(sources) else []
    return {
        source: Evidence.from_paths(source, Choices() if source in spared else choices, **tables) for source in sources
    }


def findings_for_each(options: Options, evidence: dict[str, Evidence], with_levers: bool = True) -> list[Findings]:
    every = []
    for name, each in evidence.items():
        try:
            every.append(findings_from(options, each, with_levers))
        except InputError as error:
            raise InputError(*error.problems, source=error.source or (name if len(evidence) > 1 else "")) from None
    return every


def findings_from(options: Options, evidence: Evidence, with_levers: bool = True) -> Findings:
    validate(Judgments, options.given(*Judgments.model_fields))
    opened, notices = opened_aloud(evidence)
    if evidence.proposal and isinstance(opened, Outcomes):
        from vopbrief.evidence.report import account

        tell_user(str(account(evidence.proposal, opened)))
    elif evidence.model_proposal:
        from vopbrief.evidence.workbooks.report import model_account

        tell_user(str(model_account(evidence.model_proposal)))
    preset, account_of_preset = _preset(options, context_of(opened))
    if account_of_preset:
        tell_user(account_of_preset)
    values = preset | options.given(*Judgments.model_fields, *Settings.model_fields) | changes(options)
    judgments = validate(Judgments, {key: value for key, value in values.items() if key in Judgments.model_fields})
    if not isinstance(opened, Outcomes):
        settings = validate(Settings, {key: value for key, value in values.items() if key in Settings.model_fields})
        with evidence.locating():
            outcomes = _simulate(options, opened, judgments, settings)
        for notice in (each for each in (*outcomes.notices, *checks(outcomes)) if each not in notices):
            tell_user(notice)
        findings = analyse(outcomes, judgments)
        if with_levers:
            with progress_display(TESTING_LEVERS) as progress, evidence.locating():
                reruns(outcomes, progress=progress)
        return _with_notices(findings) if with_levers else findings
    require_no_settings(options)
    return _with_notices(analyse(opened, judgments)) if with_levers else analyse(opened, judgments)


def opened_aloud(evidence: Evidence) -> tuple[Content, list[str]]:
    """With the notices that the user has been given."""
    notices: list[str] = []
    with progress_display(READING) as progress, watched_by(progress):
        opened = evidence.open(notices)
    for notice in notices:
        tell_user(notice)
    return opened, notices


def _with_notices(findings: Findings) -> Findings:
    for notice in left_out_of_the_paper(Wording(findings)):
        tell_user(notice)
    return findings


def changes(options: Options) -> dict[str, Any]:
    """`--set`, as a setting."""
    return {"set": read_changes(options.set, "--set")} if options.set else {}


def require_no_settings(options: Options) -> None:
    if unusable := options.given(*Settings.model_fields, "precision", "max_draws"):
        raise refusal(
            f"--{min(unusable).replace('_', '-')}",
            "Imported draws are used as they are, and cannot be simulated again.",
            "Leave it out.",
        )


def _preset(options: Options, context: DecisionContext) -> tuple[dict[str, Any], str]:
    """With the lowest of its thresholds, if they apply."""
    if options.preset is None:
        return {}, ""
    preset = preset_called(options.preset)
    applies = preset.fits(context) and preset.thresholds and options.wtp is None
    return preset.applied(context, preset.thresholds[0] if applies else None)


def brief_options(options: Options, cases: Sequence[Findings] = (), budget: str | None = None) -> BriefOptions:
    chosen = options.given("audience", "title", "organisation", "author", "note", "templates")
    chosen |= {"paper": options.paper.capitalize()} if options.paper else {}
    if options.preset and cases:
        preset = preset_called(options.preset)
        each = [preset.credited(_preset(options, one.outcomes.context)[0], one.judgments.model_dump()) for one in cases]
        chosen["presets"] = {key: source for key, source in each[0].items() if all(key in other for other in each)}
    return validate(BriefOptions, chosen | {"budget": budget, "positions": read_positions(options.position or [])})


def _simulate(options: Options, case: Runnable, judgments: Judgments, settings: Settings) -> Outcomes:
    if options.precision is None and options.max_draws is not None:
        raise refusal("--max-draws", "This only limits --precision.", "Use --draws.")
    with progress_display() as progress:
        if options.precision is None:
            return run_simulation(case, settings, progress)
        chosen = (
            {"draws": FIRST_DRAWS, "max_draws": MOST_DRAWS}
            | settings.model_dump(exclude_unset=True)
            | options.given("max_draws")
        )
        run = simulate_to_precision(case, options.precision, judgments, progress=progress, **chosen)
    tell_user(precision_report(run))
    return run.outcomes


def _default_sources() -> list[str]:
    if Path("case.yaml").is_file():
        return ["case.yaml"]
    here = sorted(
        path.name for path in Path().iterdir() if path.suffix.lower() in CASE_SUFFIXES and declares_a_case(path)
    )
    if len(here) > 1:
        raise refusal("CASE", f"This folder has several case files: {', '.join(here)}.", "Name the one to use.")
    return here or list(DEMONSTRATIONS)

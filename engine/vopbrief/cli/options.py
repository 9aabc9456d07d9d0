"""The options that `run` and `brief` share, and turning them into findings."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from vopbrief.analysis.findings import Findings, analyse
from vopbrief.analysis.precision import FIRST_DRAWS, MOST_DRAWS, simulate_to_precision
from vopbrief.analysis.reruns import reruns
from vopbrief.brief.options import BriefOptions
from vopbrief.case.loading import DEMONSTRATIONS
from vopbrief.case.schema import Case
from vopbrief.case.study import SOCIETAL, Judgments, Study
from vopbrief.case.validation import validate
from vopbrief.cli.terminal import progress_display, tell_user
from vopbrief.errors import refusal
from vopbrief.evidence.account import account
from vopbrief.evidence.choices import Choices, row_numbers
from vopbrief.evidence.position_text import read_positions
from vopbrief.evidence.sources import CASE_SUFFIXES, Evidence, declares_a_case, load_choices
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.settings import Settings
from vopbrief.model.simulation import run_simulation
from vopbrief.presets import preset_called
from vopbrief.words.methods import TESTING_LEVERS, precision_report

_JUDGMENTS, _SIMULATION, _IMPORT, _BRIEF = "Value judgments", "Simulation", "Importing draws", "The brief"
_CHOICES = (
    *("currency", "sheet", "range", "decimal", "encoding", "last_row", "layout", "comparator"),
    *("less_is_better", "increments_only", "per", "cost_scale"),
)


def _option(panel: str, explanation: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, help=explanation, rich_help_panel=panel, metavar=metavar, show_default=False)


@dataclass(frozen=True)
class Options:
    """Numbers arrive as text, so that they are read like those in a case file: 3% works."""

    parameters: Annotated[str | None, typer.Option(metavar="FILE", help="The same as CASE.")] = None
    wtp: Annotated[str | None, _option(_JUDGMENTS, "What one unit of health is worth.", metavar="NUMBER")] = None
    epsilon: Annotated[str | None, _option(_JUDGMENTS, "Inequality aversion: 0 is none.", metavar="NUMBER")] = None
    reference: Annotated[str | None, _option(_JUDGMENTS, "The perspective that judges the choice.")] = None
    decision: Annotated[str | None, _option(_JUDGMENTS, "The perspective that makes the choice.")] = None
    severity: Annotated[
        bool | None, _option(_JUDGMENTS, "Weight severe illness by NICE's rule.", "--severity/--no-severity")
    ] = None
    displaced_by_population: Annotated[
        bool | None,
        _option(
            _JUDGMENTS, "Share displaced care by the groups' sizes.", "--displaced-by-population/--displaced-as-given"
        ),
    ] = None
    preset: Annotated[str | None, _option(_JUDGMENTS, "pharmac, nice or netherlands. Other options override it.")] = (
        None
    )
    draws: Annotated[
        str | None, _option(_SIMULATION, "How many simulations; 10000 if not given.", metavar="NUMBER")
    ] = None
    seed: Annotated[int | None, _option(_SIMULATION, "The random seed; 1 if not given.")] = None
    discount_costs: Annotated[str | None, _option(_SIMULATION, "A yearly rate, such as 3.5%.", metavar="RATE")] = None
    discount_effects: Annotated[str | None, _option(_SIMULATION, "A yearly rate.", metavar="RATE")] = None
    productivity: Annotated[str | None, _option(_SIMULATION, "human_capital or friction_cost.")] = None
    friction_days: Annotated[str | None, _option(_SIMULATION, "The friction period.", metavar="NUMBER")] = None
    uncertainty: Annotated[str | None, _option(_SIMULATION, "parameters or multipliers.")] = None
    precision: Annotated[
        float | None, _option(_SIMULATION, "Draw until Monte Carlo errors are below this amount a person.")
    ] = None
    max_draws: Annotated[int | None, _option(_SIMULATION, "Where --precision gives up; 1000000 if not given.")] = None
    costs: Annotated[Path | None, _option(_IMPORT, "SAVI's file of costs.")] = None
    effects: Annotated[Path | None, _option(_IMPORT, "SAVI's file of effects.")] = None
    inputs: Annotated[Path | None, _option(_IMPORT, "A file of sampled parameters.")] = None
    choices: Annotated[Path | None, _option(_IMPORT, "Import choices, as saved by the dashboard.")] = None
    societal: Annotated[str | None, _option(_IMPORT, "Whether a societal cost is a total or an addition.")] = None
    currency: Annotated[str | None, _option(_IMPORT, "An ISO code, such as GBP.")] = None
    sheet: Annotated[str | None, _option(_IMPORT, "The workbook's sheet of draws.")] = None
    range: Annotated[str | None, _option(_IMPORT, "The cells of the draws, without headings.", metavar="B6:H65")] = None
    heading_rows: Annotated[str | None, _option(_IMPORT, "The rows of headings, or none.", metavar="2,3")] = None
    encoding: Annotated[str | None, _option(_IMPORT, "A text file's encoding, such as cp1251.")] = None
    comparator: Annotated[str | None, _option(_IMPORT, "The strategy that the others are compared with.")] = None
    less_is_better: Annotated[
        bool | None,
        _option(_IMPORT, "Whether the effect is a harm, such as DALYs.", "--less-is-better/--more-is-better"),
    ] = None
    increments_only: Annotated[
        bool | None, _option(_IMPORT, "Whether the columns are differences.", "--increments-only/--not-increments")
    ] = None
    per: Annotated[str | None, _option(_IMPORT, "How many people the values are for.", metavar="NUMBER")] = None
    cost_scale: Annotated[str | None, _option(_IMPORT, "1000 if costs are in thousands.", metavar="NUMBER")] = None
    decimal: Annotated[str | None, _option(_IMPORT, "The decimal mark: . or ,")] = None
    last_row: Annotated[int | None, _option(_IMPORT, "The last row that is a draw.")] = None
    layout: Annotated[str | None, _option(_IMPORT, "bceaweb, for alternating effect and cost columns.")] = None
    audience: Annotated[str | None, _option(_BRIEF, "minister (if not given), funder or analyst.")] = None
    paper: Annotated[str | None, _option(_BRIEF, "A4 (if not given) or Letter.")] = None
    title: Annotated[str | None, _option(_BRIEF, "In place of the case's title.")] = None
    organisation: Annotated[str | None, _option(_BRIEF, "Who issues the brief.")] = None
    author: Annotated[str | None, _option(_BRIEF, "Who wrote it.")] = None
    note: Annotated[str | None, _option(_BRIEF, "An analyst's note.")] = None
    position: Annotated[
        list[str] | None, _option(_BRIEF, "A position to compare; repeat it.", metavar="NAME|PERSPECTIVE|WTP|EPSILON")
    ] = None
    templates: Annotated[Path | None, _option(_BRIEF, "A folder with your own templates and logo.")] = None

    def given(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    def evidence(self, sources: list[str], once_each: bool = False) -> dict[str, Evidence]:
        """By the name that each was given."""
        sources = [*sources, *self.given("parameters").values()]
        if repeated := [name for name in sources if sources.count(name) > 1 and once_each]:
            raise refusal(repeated[0], "It is given twice, and a programme can be funded only once.", "Remove one.")
        content = load_choices(self.choices).given() | self.given(*_CHOICES)
        if self.heading_rows is not None:
            content["heading_rows"] = row_numbers(self.heading_rows)
        if self.societal:
            content["costs"] = content.get("costs", {}) | {SOCIETAL: self.societal}
        choices, tables = validate(Choices, content), self.given("costs", "effects", "inputs")
        if not sources and tables:
            return {"draws": Evidence.from_paths(None, choices, **tables)}
        return {source: Evidence.from_paths(source, choices, **tables) for source in sources or _default_sources()}

    def findings(self, evidence: Evidence, with_levers: bool = True) -> Findings:
        validate(Judgments, self.given(*Judgments.model_fields))
        notices: list[str] = []
        opened = evidence.open(notices)
        for notice in notices:
            tell_user(notice)
        if evidence.proposal and isinstance(opened, Outcomes):
            tell_user(str(account(evidence.proposal, opened)))
        preset, account_of_preset = self._preset(opened if isinstance(opened, Case) else opened.study)
        if account_of_preset:
            tell_user(account_of_preset)
        values = preset | self.given(*Judgments.model_fields, *Settings.model_fields)
        judgments = validate(Judgments, {key: value for key, value in values.items() if key in Judgments.model_fields})
        if isinstance(opened, Case):
            settings = validate(Settings, {key: value for key, value in values.items() if key in Settings.model_fields})
            with evidence.locating():
                outcomes = self._simulate(opened, judgments, settings)
            for notice in (each for each in outcomes.notices if each not in notices):
                tell_user(notice)
            findings = analyse(outcomes, judgments)
            if with_levers:
                with progress_display(TESTING_LEVERS) as progress, evidence.locating():
                    reruns(outcomes, progress)
            return findings
        if unusable := self.given(*Settings.model_fields, "precision", "max_draws"):
            raise refusal(
                f"--{min(unusable).replace('_', '-')}",
                "Imported draws are used as they are, and cannot be simulated again.",
                "Leave it out.",
            )
        return analyse(opened, judgments)

    def _preset(self, study: Study) -> tuple[dict[str, Any], str]:
        """With the lowest of its thresholds, if they apply."""
        if self.preset is None:
            return {}, ""
        preset = preset_called(self.preset)
        applies = preset.fits(study) and preset.thresholds and self.wtp is None
        return preset.applied(study, preset.thresholds[0] if applies else None)

    def brief(self, cases: Sequence[Findings] = (), budget: str | None = None) -> BriefOptions:
        chosen = self.given("audience", "title", "organisation", "author", "note", "templates")
        chosen |= {"paper": self.paper.capitalize()} if self.paper else {}
        if self.preset and cases:
            preset = preset_called(self.preset)
            each = [preset.credited(self._preset(one.outcomes.study)[0], one.judgments.model_dump()) for one in cases]
            chosen["presets"] = {key: source for key, source in each[0].items() if all(key in other for other in each)}
        return validate(BriefOptions, chosen | {"budget": budget, "positions": read_positions(self.position or [])})

    def _simulate(self, case: Case, judgments: Judgments, settings: Settings) -> Outcomes:
        if self.precision is None and self.max_draws is not None:
            raise refusal("--max-draws", "This only limits --precision.", "Use --draws.")
        with progress_display() as progress:
            if self.precision is None:
                return run_simulation(case, settings, progress)
            chosen = (
                {"draws": FIRST_DRAWS, "max_draws": MOST_DRAWS}
                | settings.model_dump(exclude_unset=True)
                | self.given("max_draws")
            )
            run = simulate_to_precision(case, self.precision, judgments, progress=progress, **chosen)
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


def with_import_options(command: Callable[..., None]) -> Callable[..., None]:
    return with_options(command, _IMPORT)


def with_options(command: Callable[..., None], panel: str | None = None) -> Callable[..., None]:
    """Show Typer each field of `Options`, or those of one panel, and hand the command one `options`."""
    own = [each for each in inspect.signature(command).parameters.values() if each.name != "options"]
    shared = [
        inspect.Parameter(each.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=each.type)
        for each in fields(Options)
        if panel in (None, get_args(each.type)[1].rich_help_panel)
    ]

    @wraps(command)
    def run(**given: Any) -> None:
        command(options=Options(**{each.name: given.pop(each.name) for each in shared}), **given)

    run.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in [*own, *shared]}
    return run

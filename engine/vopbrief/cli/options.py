"""The options that several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

_JUDGMENTS, _SIMULATION, _IMPORT, _BRIEF = "Value judgments", "Simulation", "Importing draws or a workbook", "The brief"


def _option(panel: str, explanation: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, help=explanation, rich_help_panel=panel, metavar=metavar, show_default=False)


@dataclass(frozen=True)
class Options:
    """Numbers arrive as text, so that they are read like those in a case file: 3% works."""

    parameters: Annotated[str | None, typer.Option(metavar="FILE", help="The same as CASE.")] = None
    set: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="Give a parameter a new value; repeat it.")
    ] = None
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
    model: Annotated[bool | None, _option(_IMPORT, "Run a workbook's model, and not its saved draws.", "--model")] = (
        None
    )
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


def with_import_options(command: Callable[..., None]) -> Callable[..., None]:
    return with_options(command, _IMPORT)


def with_options(command: Callable[..., None], panel: str | None = None) -> Callable[..., None]:
    """Show Typer each field of `Options`, or those of one panel and `set`, and hand the command one `options`."""
    own = [each for each in inspect.signature(command).parameters.values() if each.name != "options"]
    shared = [
        inspect.Parameter(each.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=each.type)
        for each in fields(Options)
        if panel in (None, get_args(each.type)[1].rich_help_panel) or each.name == "set"
    ]

    @wraps(command)
    def run(**given: Any) -> None:
        command(options=Options(**{each.name: given.pop(each.name) for each in shared}), **given)

    run.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in [*own, *shared]}
    return run

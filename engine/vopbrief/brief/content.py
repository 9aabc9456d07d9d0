"""What a template receives about one case. It is all plain text and data; docs/briefs.md describes it."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from vopbrief.analysis.findings import Findings, if_available
from vopbrief.analysis.provenance import manifest
from vopbrief.brief.first_page import MOST_WORDS, first_page
from vopbrief.brief.options import BriefOptions
from vopbrief.brief.templating import data_url
from vopbrief.charts.catalogue import FIGURES
from vopbrief.charts.figure import Figure
from vopbrief.charts.images import FULL_WIDTH, panel_svg, panel_width
from vopbrief.charts.topics.advice import budget_by_year
from vopbrief.charts.topics.decision_map import decision_map
from vopbrief.errors import Unavailable
from vopbrief.export.results import results
from vopbrief.presets import house_rules, notes_on
from vopbrief.words.paper.composing import compose
from vopbrief.words.paper.options import options_table
from vopbrief.words.paper.story import story
from vopbrief.words.paper.writing import left_out_of_the_paper, written
from vopbrief.words.style.table import TextTable
from vopbrief.words.style.wording import Wording
from vopbrief.words.tables import analyses, ledger, levers
from vopbrief.words.tables.cheers import cheers_table
from vopbrief.words.tables.counts import counts_table
from vopbrief.words.tables.scenarios import scenarios_table
from vopbrief.words.topics import budget, caveats, equity, judgments, perspective, positions, research
from vopbrief.words.topics.methods import methods
from vopbrief.words.topics.studies import planned_studies, study_tables

_DRAWN_AT_ONCE, _NOT_FOR_ANALYSTS = 2, ("advice", "decision_map", "budget_by_year")
_FIRST_PAGE_WIDTH, _FIRST_PAGE_LETTERS = 690, 105
_LONGEST_INTRODUCTION = 300
_MAP_HEIGHT = 140

TABLES: dict[str, Callable[[Wording], list[TextTable]]] = {
    "levers": lambda say: _if_any(levers.levers_table(say)),
    "chief_levers": lambda say: _if_any(levers.levers_table(say, most=5)),
    "ledger": ledger.ledger_tables,
    "prices": lambda say: _if_any(levers.prices_table(say)),
    "options_in_brief": lambda say: [options_table(say)] if len(say.outcomes.strategies) > 2 else [],
    "options": lambda say: [analyses.options(say, view.perspective) for view in say.distinct_perspectives],
    "counted_costs": lambda say: [analyses.counted_costs(say)],
    "vop_matrix": lambda say: [analyses.vop_matrix(say)] if len(say.distinct_perspectives) > 1 else [],
    "groups": lambda say: [analyses.groups(say, say.findings.equity(), say.option)],
    "inequality_indices": lambda say: [analyses.inequality_indices(say, say.findings.equity())],
    "budget": lambda say: [analyses.budget(say, say.findings.budget_impact()[say.option])],
    "break_evens": lambda say: [analyses.break_evens(say, view.perspective) for view in say.views[::-1]],
    "counts": lambda say: [counts_table(say)],
    "scenarios": lambda say: [scenarios_table(say)],
    "studies": study_tables,
    "checklist": lambda say: [cheers_table(say)],
    "inputs": lambda say: [analyses.inputs(say)],
    "simulation_errors": lambda say: [analyses.simulation_errors(say)] if say.outcomes.uncertain else [],
}
SENTENCES: dict[str, Callable[[Wording], list[str]]] = {
    "research": lambda say: research.priorities(say) if len(say.outcomes.strategies) > 1 else [],
    "value_of_perspective": lambda say: (
        perspective.cost_of_the_narrower_view(say)
        + perspective.value_of_perspective(say)
        + [*perspective.disputed_scenarios(say).values()][:1]
    ),
    "studies": planned_studies,
    "budget_risk": budget.budget_risk,
    "weighted": lambda say: [equity.weighted_result(say, say.findings.equity().strategies[say.option])],
    "approximation": lambda say: [equity.approximation(say, say.option)],
}


@dataclass(frozen=True)
class PrintedPanel:
    heading: str
    colour: str
    image: str
    alt: str


@dataclass(frozen=True)
class PrintedFigure:
    title: str
    note: str
    legend: list[tuple[str, str]]
    panels: list[PrintedPanel]
    blank: bool


def _if_any(table: TextTable | None) -> list[TextTable]:
    return [table] if table else []


def printed(figure: Figure, full_width: int = FULL_WIDTH) -> PrintedFigure:
    width = panel_width(figure, full_width)
    panels = [
        PrintedPanel(
            panel.heading,
            panel.colour,
            data_url(panel_svg(panel, width).encode(), "image/svg+xml"),
            figure.description(panel),
        )
        for panel in figure.panels
    ]
    return PrintedFigure(figure.title, figure.note, figure.legend, panels, figure.blank)


def case_content(findings: Findings, options: BriefOptions, draws_ahead: bool = False) -> dict[str, Any]:
    say, context = Wording(findings, options.templates), findings.outcomes.context
    record = manifest(findings.outcomes, findings.judgments, findings.defaulted)
    makers: dict[str, Callable[[Wording], Figure]] = FIGURES | {
        "decision_map": partial(decision_map, height=_MAP_HEIGHT, every_perspective=False),
        "decision_map_in_full": decision_map,
        "budget_by_year": budget_by_year,
    }
    comparison = findings.compare_positions(options.positions) if options.positions else None
    caution = caveats.caution(context, options.byline)
    introduction = context.summary if len(context.summary) <= _LONGEST_INTRODUCTION else ""
    page = first_page(say, caution, options.presets, _FIRST_PAGE_LETTERS)

    @cache
    def figure(key: str) -> PrintedFigure | None:
        return ahead[key].result() if key in ahead else if_available(lambda: printed(makers[key](say)))

    # The analyst's report has nearly all of them, so they are drawn while the rest is worked out.
    ahead, drawing = {}, ThreadPoolExecutor(_DRAWN_AT_ONCE)
    for key in (key for key in makers if draws_ahead and key not in _NOT_FOR_ANALYSTS):
        if made := if_available(partial(makers[key], say)):
            ahead[key] = drawing.submit(printed, made)
    drawing.shutdown(wait=False)

    def why_not(key: str) -> str:
        try:
            TABLES[key](say)
        except Unavailable as unavailable:
            return unavailable.reason
        return ""

    return {
        "title": context.title,
        "summary": context.summary,
        "caution": caution,
        "paper": page.paper,
        "options": page.table,
        "length": page.length + len(introduction) + len(caution),
        "to_sign": context.evidence != "synthetic" and len(context.strategies) > 1,
        "story": story(say, written(say, compose(say, house_rules(options.presets, say)), MOST_WORDS), introduction),
        "picture": cache(lambda: page.picture and printed(page.picture, _FIRST_PAGE_WIDTH)),
        "standing": page.paper.judgments,
        "uncertain": say.outcomes.uncertain,
        "judgments": [
            vars(each) | {"default": each.key in findings.defaulted and not options.confirmed}
            for each in judgments.judgments(say, options.presets)
        ],
        "other_perspectives": len(say.distinct_perspectives) > len(say.views),
        "basis": judgments.basis(say),
        "caveats": [*notes_on(options.presets, context), *left_out_of_the_paper(say), *caveats.caveats(say)],
        "notes": context.notes,
        "edits": context.edits,
        "sources": caveats.sources(findings.outcomes),
        "positions": comparison
        and {"table": positions.positions_table(say, comparison), "sentences": positions.partings(say, comparison)},
        "provenance": _provenance(record),
        "manifest": record,
        "manifest_table": _manifest_table(record),
        "methods": methods(say),
        "figure": figure,
        "tables": lambda key: if_available(lambda: TABLES[key](say)) or [],
        "sentences": lambda key: if_available(lambda: SENTENCES[key](say)) or [],
        "why_not": why_not,
        "results": lambda: results(findings),
    }


def _provenance(record: dict[str, Any]) -> str:
    seed = f"seed {record['seed']}"
    if record["seed"] is None:
        seed = "seed supplied as a generator" if record["settings"] else "no seed (imported draws)"
    draws = "1 draw" if record["draws"] == 1 else f"{record['draws']:,} draws"
    return f"vopbrief {record['version']}, {draws}, {seed}, input digest {record['input_digest'][:12]}"


def _manifest_table(record: dict[str, Any]) -> TextTable:
    def shown(value: Any) -> str:
        if isinstance(value, dict):
            return "; ".join(f"{key.replace('_', ' ')} {shown(item)}" for key, item in value.items())
        if isinstance(value, list):
            return ", ".join(value) or "none"
        return "none" if value is None else str(value).replace("_", " ")

    return TextTable(
        "Manifest",
        ["Item", "Value"],
        [[key.replace("_", " ").capitalize(), shown(value)] for key, value in record.items()],
        text_columns=2,
    )

"""What more evidence would be worth, and a study's worth against its size."""

from dataclasses import replace

import pandas as pd

from vopbrief.analysis.requirements import require_uncertainty
from vopbrief.analysis.research.studies import StudyValue
from vopbrief.case.schema.planned_study import PlannedStudy
from vopbrief.charts.figure import Figure, Panel, perspective_colour, perspective_panel, stacked
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.pieces.series import Series, lines
from vopbrief.charts.pieces.theme import LOSS, MUTED
from vopbrief.errors import Unavailable
from vopbrief.words.style.wording import Wording, quoted
from vopbrief.words.topics.research import worth_of_certainty, worthwhile
from vopbrief.words.topics.studies import size_unit, worth_of_study

_MOST_BARS = 8
# An input worth less than this share of removing all uncertainty gets no bar.
_TRIFLE = 0.005


def evpi(say: Wording) -> Figure:
    """The worth of certainty as the WTP changes."""
    require_uncertainty(say.outcomes)
    tables = {view.perspective: say.findings.evpi_by_wtp(view.perspective) for view in say.views}
    column, whom = ("population_evpi", "everyone affected") if say.findings.people_affected else ("evpi", "one person")
    series = [
        Series(say.view(name), table["wtp"].tolist(), table[column].tolist(), perspective_colour(say, name))
        for name, table in tables.items()
    ]
    canvas = lines(series, say.wtp_label, f"Worth of certainty, for {whom} ({say.currency})", say.money)
    canvas.vertical(say.judgments.wtp, "Value used")
    panels = [Panel(canvas)]
    table = stacked(tables)
    note = "The expected value of perfect information (EVPI), as the worth of health changes."
    return Figure(
        "evpi", worth_of_certainty(say, say.judgments.reference), note, panels, table, blank=not table["evpi"].any()
    )


def evppi(say: Wording, grouped: bool = False) -> Figure:
    """The worth of learning each input, or each group of inputs."""
    require_uncertainty(say.outcomes)
    groups = say.outcomes.parameter_groups if grouped else None
    values = {view.perspective: say.findings.evppi(view.perspective, groups) for view in say.views[::-1]}
    if grouped and not groups:
        raise Unavailable("No groups of inputs are declared. Give related parameters the same group.")
    name_of = str if grouped else say.parameter
    panels, tables = [], {}
    for perspective, found in values.items():
        ranked = sorted(found.items(), key=lambda item: -item[1].value)
        items = [
            Bar(
                name_of(name),
                each.value,
                say.money(each.value, 2),
                colour=perspective_colour(say, perspective),
                interval=(max(each.value - each.standard_error, 0.0), each.value + each.standard_error),
                tip=f"(standard error {say.money(each.standard_error, 2)})",
            )
            for name, each in ranked[:_MOST_BARS]
            if each.value > _TRIFLE * say.findings.perspectives[perspective].evpi
        ]
        if items:
            canvas = bars(items, f"Worth of learning it, for each person ({say.currency})")
            panels.append(perspective_panel(say, perspective, canvas))
        tables[perspective] = pd.DataFrame(
            [(name, each.value, each.standard_error) for name, each in ranked],
            columns=["input", "evppi", "standard_error"],
        ).assign(population_evppi=lambda table: table["evppi"] * (say.findings.people_affected or float("nan")))
    title = f"No single {'group of inputs' if grouped else 'input'} is clearly worth studying"
    for view in say.views[::-1]:
        if top := worthwhile(values[view.perspective], view.evpi):
            title = f"{quoted(name_of(top[0]))} is the most worth studying{say.for_view(view.perspective)}"
    note = (
        f"The expected value of partial perfect information (EVPPI), for up to {_MOST_BARS} with any value. Lines "
        "show one standard error. The values do not add up."
    )
    nothing = [Panel(bars([Bar("None would change the choice by itself", 0.0, say.money(0))], None, (0, 1)))]
    key = "evppi_groups" if grouped else "evppi"
    return Figure(key, title, note, panels or nothing, stacked(tables), blank=not panels)


def evppi_by_group(say: Wording) -> Figure:
    """The worth of learning each declared group of inputs."""
    return evppi(say, grouped=True)


def worth_by_size(say: Wording, study: PlannedStudy, values: dict[str, StudyValue]) -> Figure:
    """A study's worth and cost against its size."""
    people, panels = say.findings.people_affected, []
    for view in say.views[::-1]:
        value = values[view.perspective]
        rows = (
            value.by_size[value.by_size["n"] <= max(8 * value.best.n, value.by_size["n"].median())]
            if value.best
            else value.by_size
        )
        sizes, scale = rows["n"].tolist(), people or 1.0
        series = [Series("Worth", sizes, (scale * rows["evsi"]).tolist(), perspective_colour(say, view.perspective))]
        if view.perspective != say.judgments.reference and len(say.views) > 1:
            series.append(
                Series(
                    f"Worth {say.lens(say.judgments.reference)}", sizes, (scale * rows["to_reference"]).tolist(), LOSS
                )
            )
        in_sight = [size for size in sizes if study.cost(size) <= 3 * scale * rows["evsi"].max()]
        if people and study.is_costed and len(in_sight) > 1:
            series.append(Series("Cost", in_sight, list(map(study.cost, in_sight)), MUTED))
        canvas = lines(
            series,
            f"Size ({size_unit(study)})",
            f"For {'everyone' if people else 'each person'} ({say.currency})",
            say.money,
        )
        if value.best and sizes[0] <= value.best.n <= sizes[-1]:
            canvas.vertical(value.best.n, "Best size")
        panels.append(perspective_panel(say, view.perspective, canvas))
    note = "A larger study teaches more, but each further person adds less. Costs far above its worth are not drawn."
    table = stacked({name: each.by_size for name, each in values.items()})
    title = worth_of_study(say, study, values)
    return Figure("study", title, note, panels, table, blank=not table["evsi"].any())


def first_study(say: Wording) -> Figure:
    """The first study that the case declares."""
    name, values = next(iter(say.findings.studies().items()))
    figure = worth_by_size(say, say.context.studies[name], values)
    return replace(figure, title=f"{quoted(name)}: {figure.title}")

"""A study's worth against its size."""

from dataclasses import replace

from vopbrief.analysis.research.studies import StudyValue
from vopbrief.case.schema.planned_study import PlannedStudy
from vopbrief.charts.figure import Figure, perspective_panel, stacked
from vopbrief.charts.pieces.series import Series, lines
from vopbrief.charts.pieces.theme import LOSS, MUTED, perspective_colour
from vopbrief.words.style.wording import Wording, quoted
from vopbrief.words.topics.studies import size_unit, worth_of_study


def worth_by_size(say: Wording, study: PlannedStudy, values: dict[str, StudyValue]) -> Figure:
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
        panels.append(perspective_panel(say, view.perspective, canvas.chart()))
    note = "A larger study teaches more, but each further person adds less. Costs far above its worth are not drawn."
    table = stacked({name: each.by_size for name, each in values.items()})
    title = worth_of_study(say, study, values)
    return Figure("study", title, note, panels, table, blank=not table["evsi"].any())


def first_study(say: Wording) -> Figure:
    name, values = next(iter(say.findings.studies().items()))
    figure = worth_by_size(say, say.study.studies[name], values)
    return replace(figure, title=f"{quoted(name)}: {figure.title}")

"""Would a real study pay?"""

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.research.studies import StudyValue
from vopbrief.case.schema.planned_study import PlannedStudy
from vopbrief.words.style.numbers import number, rounded
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Wording, quoted

NO_DELAY = "That ignores the wait for its results, and assumes that the choice then follows them."


def size_unit(study: PlannedStudy) -> str:
    """What a study's size counts."""
    if study.design == "poisson":
        return "person-years"
    return "in each arm" if study.arms == 2 else "people"


def _of_size(study: PlannedStudy, size: str) -> str:
    return f"A {'trial' if study.arms == 2 else 'study'} of {size} {size_unit(study)}"


def _cost(say: Wording, study: PlannedStudy, size: int) -> str:
    """Of the size as it is shown."""
    return say.money(study.cost(rounded(size, 2)), 2)


def would_it_pay(say: Wording, study: PlannedStudy, values: dict[str, StudyValue]) -> str:
    finding = worth_of_study(say, study, values)
    if not say.findings.people_affected:
        return f"{finding}. The number of people affected was not given."
    return f"{finding}." if study.is_costed else f"{finding}. Its cost was not given."


def worth_of_study(say: Wording, study: PlannedStudy, values: dict[str, StudyValue]) -> str:
    """Its EVSI, as a sentence."""
    view = say.views[0].perspective
    value, people = values[view], say.findings.people_affected
    if best := value.best:
        return (
            f"{_of_size(study, f'about {number(best.n, 2)}')} would cost {_cost(say, study, best.n)} and be worth "
            f"about {say.money(best.net_benefit + best.cost, 2)}{say.for_view(view)}"
        )
    if people and study.is_costed:
        return f"No size of this study would be worth its cost{say.for_view(view)}"
    largest = value.by_size.iloc[-1]
    worth = (
        say.money(largest["evsi"] * people, 2)
        if people
        else f"{say.money(largest['evsi'], 2)} for each person affected"
    )
    return f"{_of_size(study, number(largest['n'], 6))} would be worth about {worth}{say.for_view(view)}"


def about_a_study(say: Wording, study: PlannedStudy, values: dict[str, StudyValue]) -> list[str]:
    """Whether it would pay, and at what size."""
    lines = [would_it_pay(say, study, values)]
    if best := values[say.views[0].perspective].best:
        low, high = (number(size, 2) for size in best.good_sizes)
        no_limit = "No cost for each participant was given, so a larger one would always be better."
        lines.append(
            f"Any size from {low} to {high} would do nearly as well." if study.cost_per_participant else no_limit
        )
    for view in say.views[1:]:
        by_size, lens = values[view.perspective].by_size, say.lens(view.perspective)
        reference_lens = say.lens(say.judgments.reference)
        if own := values[view.perspective].best:
            sized = _of_size(study, f"about {number(own.n, 2)}").lower()
            worth = say.money(own.net_benefit + own.cost, 2)
            judged = f"{'gain' if own.to_reference >= 0 else 'loss'} of {say.money(abs(own.to_reference), 2)}"
            lines.append(
                f"If the choice is made {lens}, {sized} would be worth {worth} on those terms. "
                f"{reference_lens.capitalize()}, acting on it that way would be a {judged}, before its cost of "
                f"{_cost(say, study, own.n)}."
            )
            if own.to_reference > say.findings.reference.evpi * (say.findings.people_affected or 0.0):
                lines.append("That is more than certainty is worth, because it would often overturn a poorer choice.")
        elif (worst := by_size["to_reference"].min()) < 0 and by_size["net_benefit"].isna().all():
            lines.append(
                f"If the choice is made {lens}, acting on it could lose up to {say.money(-worst, 2)} a person "
                f"{reference_lens}."
            )
        elif best:
            lines.append(f"It would not pay {lens}.")
    return lines


def planned_studies(say: Wording) -> list[str]:
    """A line on each that the evidence names."""
    lines = []
    for name, values in (if_available(say.findings.studies) or {}).items():
        lines.append(f"{quoted(name)}: {' '.join(about_a_study(say, say.context.studies[name], values))}")
    return [*lines, NO_DELAY] if lines else []


def study_table(say: Wording, name: str, study: PlannedStudy, values: dict[str, StudyValue]) -> TextTable:
    """One study's worth and cost at each size."""
    view, people = say.views[0].perspective, say.findings.people_affected
    rows = [
        [
            number(row.n, 6),
            say.money(row.evsi),
            say.money(row.evsi * people) if people else NONE,
            say.money(study.cost(row.n)) if study.is_costed else NONE,
            say.money(row.net_benefit, signed=True) if people and study.is_costed else NONE,
        ]
        for row in values[view].by_size.itertuples()
    ]
    columns = [f"Size ({size_unit(study)})", "Worth for each person", "Worth for everyone", "Cost", "Worth less cost"]
    note = f"The expected value of sample information (EVSI), {say.lens(view)}."
    return TextTable(f"{quoted(name)} at each size", columns, rows, note, 0)


def study_tables(say: Wording) -> list[TextTable]:
    """One for each that the evidence names."""
    return [study_table(say, name, say.context.studies[name], each) for name, each in say.findings.studies().items()]

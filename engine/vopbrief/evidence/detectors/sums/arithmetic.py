"""The file's own increments, ratios and net benefits, as a check on how it was read."""

import re
from collections.abc import Iterator
from itertools import combinations, permutations, product

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import whose_health
from vopbrief.errors import InputError, excerpt
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.discounting import NOT_DISCOUNTED
from vopbrief.evidence.detectors.draft import Draft, some_of
from vopbrief.evidence.detectors.increments import is_increment
from vopbrief.evidence.headings import Measure, key
from vopbrief.evidence.mapping.arrays import COMPARATOR, EFFECT, arrange
from vopbrief.evidence.mapping.fields import Field
from vopbrief.evidence.questions import Answer, question

COMPARED_DRAWS, FEWEST_DRAWS = 200, 12
ANOTHER_RESULT = "another result of each strategy"
# Files mix pounds with thousands, and one person with a cohort.
_SCALES = [sign * 10.0**power for power in (0, 3, -3, 2, 4, 5, 6) for sign in (1, -1)]
_MOST_STRATEGIES = 20
_TURNED = re.compile(r"sav|avert|avoid|prevent|los[st]")
_RATIO = re.compile(r"\bic[eu]rs?\b|costs? ?(?:/|per) ?(?:qaly|daly)")
_NET_BENEFIT = re.compile(r"\bi?n[mh]?b\b|\bnet (?:monetary |health )?benefits?\b")
_NO_CHECK = re.compile(
    r"undisc|not disc|no disc|cumul|running|rolling|mean|average|\bmax|optimal|\bprob|budget|\blyg?s?\b|life"
)


def rounding(values: Array) -> float:
    """Half the last place that the largest have, since some files round to so many figures."""
    sizes = np.sort(np.abs(values[np.isfinite(values)]))
    largest = sizes[-max(len(sizes) // 5, FEWEST_DRAWS) :]
    exact = (places for places in range(-4, 9) if np.allclose(largest, largest.round(places), rtol=1e-12, atol=0))
    return 0.5 * 10.0 ** -next(exact, 9) + 1e-7 * sizes.max(initial=0.0) if np.ptp([*largest, 0]) else 0.0


class _Reading:
    """The first draws of what was read, shape (strategies, draws), and of each column that can check it."""

    def __init__(self, draft: Draft, checks: list[Field]) -> None:
        arranged = arrange(draft, checks)
        self.strategies = arranged.strategies
        first = {name: each[:, 0, :COMPARED_DRAWS] for name, each in arranged.measures.items()}
        self.effect, costs = first.pop(EFFECT), list(first.values())
        self.costs = [*costs, *(one + other for one, other in combinations(costs[:6], 2)), sum(costs[1:], costs[0])]
        self.effects = [self.effect, sum((each for name, each in first.items() if whose_health(name)), self.effect)]
        self.checks = {each: values[:, 0, :COMPARED_DRAWS] for each, values in arranged.beside.items()}
        self._cost_rounding, self._effect_rounding = 2 * sum(map(rounding, costs)), 2 * rounding(self.effect)

    def is_a_difference(self, check: Field, of_costs: bool) -> bool:
        own, slack = self.checks[check], self._cost_rounding if of_costs else self._effect_rounding
        # Scaled up far enough, rounding would excuse anything.
        scales = [scale for scale in _SCALES if abs(scale) <= 1 or abs(scale) * slack < 0.2 * np.nanstd(own)]
        for series in self.costs if of_costs else self.effects:
            gaps = _gaps(series)[:, None]
            if any(_mostly(own, np.abs(own - scale * gaps) <= abs(scale) * slack + rounding(own)) for scale in scales):
                return True
        return False

    def directions(self, checks: list[Field], of_costs: bool) -> set[tuple[int, int]]:
        """Each (one, other) of which a check is one's value less the other's."""
        series = self.costs[0] if of_costs else self.effect
        rows = [row for each in checks for row in self.checks[each] if np.isfinite(row).all() and np.ptp(row)]
        return {
            (one, other)
            for one, other in permutations(range(len(series)), 2)
            if np.ptp(gap := series[one] - series[other]) and any(np.corrcoef(row, gap)[0, 1] > 0.98 for row in rows)
        }

    def scale_of_ratio(self, check: Field) -> int:
        """What the costs must be multiplied by to give it, or 0 if nothing does."""
        own, gains = np.abs(self.checks[check]), np.abs(_gaps(self.effect))[:, None]
        for scale, series in product((1, 1_000, 1_000_000), self.costs):
            extra = scale * np.abs(_gaps(series))[:, None]
            slack = scale * self._cost_rounding + own * (self._effect_rounding + 5e-3 * gains) + 0.5 * gains
            if _mostly(own, np.abs(own * gains - extra) <= slack):
                return scale
        return 0

    def is_a_net_benefit(self, check: Field) -> bool:
        """Any sum of multiples of the costs and effects, since the file's threshold is not known."""
        for costs in (self.costs[:1], self.costs):
            design = np.vstack([*costs, *self.effects, np.ones_like(self.effect[:1])]).T
            if len(design) < 2 * design.shape[1]:
                return True  # There are too few draws to tell.
            rows = [row for row in self.checks[check] if np.isfinite(row).all() and np.ptp(row)]
            if all(self._is_fitted(design, row) for row in rows):
                return True
        return False

    def takes_as_a_harm(self, check: Field, is_a_ratio: bool) -> bool:
        """Whether a ratio has the other sign, or a net benefit falls as the effect rises."""
        row = self.checks[check][-1]
        if is_a_ratio:
            signs = np.sign(row * _gaps(self.costs[0]) * _gaps(self.effect))[:, np.isfinite(row)]
            return bool(signs.size and self.scale_of_ratio(check) and (signs < 0).mean() > 0.9)
        design, last = np.vstack([self.costs[0], self.effect, np.ones_like(row)]).T, len(self.effect) - 1
        if not np.isfinite(row).all() or np.linalg.matrix_rank(design) < design.shape[1]:
            return False
        weights = np.linalg.lstsq(design, row, rcond=None)[0]
        own = np.abs(weights[: last + 1]).argmax()
        return self._is_fitted(design, row) and bool(weights[own] * weights[own + last + 1] > 0)

    def _is_fitted(self, design: Array, row: Array) -> bool:
        weights = np.linalg.lstsq(design, row, rcond=None)[0]
        slack = np.abs(weights[:-1]) @ [rounding(column) for column in design.T[:-1]] + rounding(row)
        return bool((row - design @ weights).std() <= 0.01 * row.std() + slack)

    def absent_comparator(self, checks: list[Field], of_costs: bool) -> bool:
        """Whether every strategy, less its increment, gives the same option."""
        own, series = np.vstack([self.checks[each] for each in checks]), self.costs[0] if of_costs else self.effect
        slack = (self._cost_rounding if of_costs else self._effect_rounding) + 2 * rounding(own)
        return own.shape == series.shape and bool(np.ptp(series - own, axis=0).max() <= slack)


def _gaps(series: Array) -> Array:
    return np.array([one - other for one, other in permutations(series, 2)])


def _mostly(own: Array, matches: np.ndarray) -> bool:
    """Each draw may compare another pair, as a ranked table does. Blanks and zeros show nothing."""
    telling = np.isfinite(own) & (own != 0)
    return not telling.any() or bool(np.asarray(matches.any(axis=0))[telling].mean() > 0.8)


def _checks(draft: Draft) -> Iterator[tuple[str, Field]]:
    used = {found.measure for each in draft.having("effect") if (found := _effect_in(each))}
    for each in draft.having("ignore", "draws"):
        words = key(each.column.heading)
        if (
            each.chosen
            or each.reason == NOT_DISCOUNTED
            or _NO_CHECK.search(words)
            or np.isfinite(each.values).mean() < 0.3
        ):
            continue
        if _RATIO.search(words) or _NET_BENEFIT.search(words):
            yield "ratio" if _RATIO.search(words) else "net benefit", each
        elif is_increment(each) and headings.cost_heading(_measure_in(draft, each)) == "":
            yield "cost", each
        elif is_increment(each) and (found := headings.effect_heading(_measure_in(draft, each), Measure)):
            yield from [("effect", each)] if not found.rest and found.measure in (*used, Measure.EFFECT) else []


def _measure_in(draft: Draft, each: Field) -> str:
    """One that says more than a measure and its strategies, such as inc_drug_cost, may be of something else."""
    words = re.sub(r"\b(?:vs|versus|minus)\b.*", "", key(re.sub(r"^([Ii]ncr?)(?=[A-Z])", r"\1 ", each.heading)))
    for name in sorted(map(key, draft.strategies), key=len, reverse=True):
        words = re.sub(rf"(?<!\S){re.escape(name)}(?!\S)", "", words)
    return " ".join(re.sub(r"\b(?:in|discounted)\b|[£$€]", "", headings.INCREMENT.sub("", words)).split())


def _effect_in(each: Field) -> headings.EffectHeading | None:
    return headings.effect_heading(each.column.heading, Measure, anywhere=True)


def check_sums(draft: Draft) -> None:
    """If they do not follow from the costs and effects that were chosen, something was misread."""
    by_kind: dict[str, list[Field]] = {}
    for kind, each in _checks(draft):
        by_kind.setdefault(kind, []).append(each)
    try:
        reading = _Reading(draft, [each for fields in by_kind.values() for each in fields]) if by_kind else None
    except InputError:  # The import reports it.
        return
    if reading is None or reading.effect.shape[1] < FEWEST_DRAWS or len(reading.effect) > _MOST_STRATEGIES:
        return
    costs, effects, ratios, benefits = (by_kind.get(kind, []) for kind in ("cost", "effect", "ratio", "net benefit"))
    if len(reading.effect) == 1:
        _recover_comparator(draft, reading, by_kind)
        return
    failed = [each for each in (*costs, *effects) if not reading.is_a_difference(each, each in costs)]
    scales = set(map(reading.scale_of_ratio, ratios)) - {0}
    if any(re.search("wtp|threshold|lambda", key(each.heading)) for each in draft.having("parameter")):
        benefits = []  # With a threshold that is drawn, they are no fixed sum.
    if not (costs or effects or scales or any(map(reading.is_a_net_benefit, benefits))):
        failed = ratios + benefits
    if failed:
        if not _recover_comparator(draft, reading, by_kind):
            _ask(draft, failed, "cannot be worked out from")
    elif reversed_ones := _reversed(draft, reading, costs, effects) or _as_a_harm(draft, reading, ratios, benefits):
        harm = Answer("The effect is a harm, so less of it is better", {"less_is_better": True})
        _ask(draft, reversed_ones, "point the other way from", *([] if draft.says("less_is_better") else [harm]))
    elif scales and min(scales) > draft.proposed.get("cost_scale", 1) and not draft.says("cost_scale"):
        scale = Answer(f"The costs are in units of {min(scales):,}", {"cost_scale": min(scales)})
        _ask(draft, ratios, f"would be {min(scales):,} times smaller, given", scale)


def _reversed(draft: Draft, reading: _Reading, costs: list[Field], effects: list[Field]) -> list[Field]:
    """Costs and effects are measured from the same strategy, and from the one that a heading names."""
    is_a_harm = draft.choices.less_is_better or draft.proposed.get("less_is_better")
    plain = [each for each in (*costs, *effects) if not _TURNED.search(key(each.heading))]
    costs, effects = (
        [each for each in costs if each in plain],
        [each for each in effects if each in plain and not is_a_harm],
    )
    of_costs, of_effects = reading.directions(costs, True), reading.directions(effects, False)
    if any(pair[::-1] in of_effects - of_costs for pair in of_costs - of_effects):
        return [*costs, *effects]
    names = [key(name) for name in reading.strategies]
    return [
        each
        for each in (*costs, *effects)
        for one, other in reading.directions([each], each in costs)
        if f" {names[other]} vs {names[one]} " in f" {key(each.heading)} ".replace(" versus ", " vs ")
    ]


def _as_a_harm(draft: Draft, reading: _Reading, ratios: list[Field], benefits: list[Field]) -> list[Field]:
    """Only where the effect's name leaves that open: beside QALYs, a difference was taken the other way round."""
    named = {found.measure for each in draft.having("effect") if (found := _effect_in(each))}
    if draft.says("less_is_better") or "less_is_better" in draft.proposed or named & {Measure.QALY, Measure.LIFE_YEAR}:
        return []
    return [each for each in (*ratios, *benefits) if reading.takes_as_a_harm(each, each in ratios)]


def _recover_comparator(draft: Draft, reading: _Reading, by_kind: dict[str, list[Field]]) -> bool:
    found: dict[Field, str | None] = {}
    for kind in ("cost", "effect"):
        if (fields := by_kind.get(kind)) and reading.absent_comparator(fields, kind == "cost"):
            found |= dict(zip(fields, [*draft.strategies, None], strict=False))
    categories = {each.meaning.category for each in draft.having("cost")}
    if len(found) != len(draft.outcomes) or len(categories) > 1:
        return False
    named = (re.search(r"(?i)(?:vs|versus)[ _.]+(.+)", each.column.heading) for each in found)
    name = next((each[1].strip(" )") for each in named if each), COMPARATOR)
    for each, strategy in found.items():
        is_a_cost = each in by_kind["cost"]
        category = next(iter(categories)) if is_a_cost else None
        each.meaning = Meaning(
            role="cost" if is_a_cost else "effect", strategy=strategy, category=category, versus=name
        )
    draft.notices.append(
        f"{some_of(found, 2)} are measured from an option that the file does not list. It was worked out from them, "
        f"and is called {excerpt(name)}."
    )
    return True


def _ask(draft: Draft, failed: list[Field], fault: str, *answers: Answer) -> None:
    unused = {"columns": {each.name: {"role": "ignore"} for each in failed}}
    cause = (
        f"{some_of(failed, 4)} {fault} the costs in {some_of(draft.having('cost'), 4)} and the effects in "
        f"{some_of(draft.having('effect'), 4)}. Were the right columns read?"
    )
    advice = (
        "If they are measured from an option that has no results here, add its own. If the wrong columns were read, "
        "say what each holds in the import choices."
    )
    if others := [each for each in draft.having("ignore") if each.reason == ANOTHER_RESULT]:
        advice += f" The file also has {some_of(others, 4)}."
    as_read = Answer("They are on another basis, and the reading is right", unused)
    draft.questions.append(question(failed[0].source, cause, *answers, as_read, advice=advice))

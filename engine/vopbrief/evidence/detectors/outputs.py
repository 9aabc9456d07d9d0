"""Results that are not the cost or the effect. As inputs they would top the research priorities, and mean nothing."""

import re
from collections import defaultdict

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import Measure, key
from vopbrief.evidence.mapping.fields import IGNORE, Field

# The prefixes by which modellers name their inputs, some of which have a value for each strategy.
_INPUT_PREFIX = re.compile(
    r"(?:[pucrd]|pr|tp|rr|hr|or|log ?(?:or|hr|rr)|beta|alpha|theta|mu|dist|price|param\w*)(?: |$)"
)
_DIFFERENCE = re.compile(r".{1,3}|d ?(?:cost|qaly|eff).*|.*\b(?:saving|savings|change|gained|averted)\b.*")
_HEALTH_CARE = re.compile(
    r"\b(?:drugs?|admin\w*|aes?|adverse|hosp\w*|inpatient|outpatient|gp|monitoring|treatment|acquisition|surgery|"
    r"tests?|screening|disease|terminal|end of life|subsequent|medical)\b"
)
_COMPARED_DRAWS, _FEWEST_DRAWS = 200, 12


def set_aside_outputs(draft: Draft) -> None:
    inputs = [each for each in draft.having("parameter") if not each.chosen and not each.reader.table.grid.declared]
    for each in (*_once_for_each_strategy(draft, inputs), *_worked_out_from_outcomes(draft, inputs)):
        each.meaning = IGNORE


def _once_for_each_strategy(draft: Draft, inputs: list[Field]) -> list[Field]:
    names = sorted((key(name).removeprefix("option ") for name in draft.strategies), key=len, reverse=True)
    by_stem: dict[str, dict[str, Field]] = defaultdict(dict)
    for each in inputs:
        for name in names:
            stem, found = re.subn(rf"(?<!\S){re.escape(name)}(?!\S)", "", key(each.heading), count=1)
            if found:
                if not name.isdigit() or headings.effect_heading(stem, Measure):
                    by_stem[" ".join(stem.split())][name] = each
                break
    whole = [
        fields for stem, fields in by_stem.items() if len(fields) == len(names) > 1 and not _INPUT_PREFIX.match(stem)
    ]
    return [each for fields in whole for each in fields.values()]


def _worked_out_from_outcomes(draft: Draft, inputs: list[Field]) -> list[Field]:
    """Ratios and net benefits, whatever their names. A bare difference may be an input itself, so its name must say."""
    arms = _costs_and_effects(draft)
    inputs = [each for each in inputs if np.isfinite(each.values[:_COMPARED_DRAWS]).all()]
    if not inputs or not arms or arms[0].shape[1] < _FEWEST_DRAWS or not np.isfinite(arms).all():
        return []
    columns = np.array([each.values[:_COMPARED_DRAWS] for each in inputs])
    named = np.array([_names_a_difference(each.heading) for each in inputs])
    derived = np.zeros(len(inputs), dtype=bool)
    for cost, effect in [*arms, *(arm - arms[0] for arm in arms[1:])]:
        if np.ptp(cost) and np.ptp(effect) and abs(np.corrcoef(cost, effect)[0, 1]) < 0.99:
            is_one_of_them = _matching(columns, cost) | _matching(columns, effect)
            is_ratio = _matching(columns, cost / np.where(effect, effect, np.nan))
            derived |= np.where(is_one_of_them, named, is_ratio | _are_net_benefits(columns, cost, effect))
    return [each for each, is_derived in zip(inputs, derived, strict=True) if is_derived]


def _costs_and_effects(draft: Draft) -> list[Array]:
    """The first draws of each strategy that has both."""
    costs, effects = (
        {each.meaning.strategy: each.values[:_COMPARED_DRAWS] for each in reversed(draft.having(role))}
        for role in ("cost", "effect")
    )
    return [np.array([costs[name], effects[name]]) for name in draft.strategies if name in costs]


def _names_a_difference(heading: str) -> bool:
    return bool(headings.INCREMENT.search(key(heading)) or _DIFFERENCE.fullmatch(key(heading)))


def _matching(columns: Array, other: Array) -> np.ndarray:
    """In size, and in most draws, to allow for rounding."""
    return np.mean(np.abs(np.abs(columns) - np.abs(other)) <= 0.005 * np.abs(other), axis=1) > 0.8


def _are_net_benefits(columns: Array, cost: Array, effect: Array) -> np.ndarray:
    """Some multiple of the effect, less the cost."""
    design = np.array([cost, effect]).T
    weights = np.linalg.lstsq(design, columns.T, rcond=None)[0]
    unexplained = (columns.T - design @ weights).std(axis=0)
    return (np.abs(np.abs(weights[0]) - 1) < 0.01) & (unexplained < 0.01 * columns.std(axis=1))


def set_aside_parts_of_total(draft: Draft) -> None:
    """Drug, hospital and other health costs that add up to a total say nothing that the total does not."""
    costs = draft.having("cost")
    parts = [each for each in costs if each.meaning.category != headings.TOTAL]
    totals = {each.meaning.strategy: each.values for each in costs if each not in parts}
    if not totals or any(each.chosen or not _HEALTH_CARE.search(key(each.meaning.category or "")) for each in parts):
        return
    sums = {name: sum(each.values for each in parts if each.meaning.strategy == name) for name in totals}
    if all(np.allclose(sums[name], total, 1e-3) for name, total in totals.items()):
        for each in parts:
            each.meaning = IGNORE

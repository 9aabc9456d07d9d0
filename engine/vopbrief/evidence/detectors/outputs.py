"""Results that are not the cost or the effect. As inputs they would top the research priorities, and mean nothing."""

import re
from collections import defaultdict

import numpy as np

from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import Measure, key
from vopbrief.evidence.mapping.fields import IGNORE, Field

# The prefixes by which modellers name their inputs, some of which have a value for each strategy.
_INPUT_PREFIX = re.compile(
    r"(?:[pucrd]|pr|tp|rr|hr|or|log ?(?:or|hr|rr)|beta|alpha|theta|mu|dist|price|param\w*)(?: |$)"
)
_DIFFERENCE = re.compile(r".{1,3}|d ?(?:cost|qaly|eff).*|.*\b(?:saving|savings|change|gained|averted)\b.*")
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
    by_strategy = {
        role: {each.meaning.strategy: each.values[:_COMPARED_DRAWS] for each in reversed(draft.having(role))}
        for role in ("cost", "effect")
    }
    arms = [
        np.array([cost, by_strategy["effect"][name]])
        for name, cost in by_strategy["cost"].items()
        if name in by_strategy["effect"]
    ]
    if not arms or arms[0].shape[1] < _FEWEST_DRAWS or not np.isfinite(arms).all():
        return []
    pairs = [*arms, *(arm - arms[-1] for arm in arms[:-1])]
    columns = np.array([each.values[:_COMPARED_DRAWS] for each in inputs]).reshape(len(inputs), -1 if inputs else 0)
    usable = np.isfinite(columns).all(axis=1) & (np.ptp(columns, axis=1) > 0) if inputs else []
    derived = []
    for each, values in ((each, values) for each, values, use in zip(inputs, columns, usable, strict=True) if use):
        says_difference = headings.INCREMENT.search(key(each.heading)) or _DIFFERENCE.fullmatch(key(each.heading))
        if any(_is_derived(values, cost, effect, bool(says_difference)) for cost, effect in pairs):
            derived.append(each)
    return derived


def _is_derived(values: np.ndarray, cost: np.ndarray, effect: np.ndarray, says_difference: bool) -> bool:
    def matches(other: np.ndarray) -> bool:
        """In most draws, to allow for rounding."""
        return bool(np.mean(np.abs(np.abs(values) - np.abs(other)) <= 0.005 * np.abs(other)) > 0.8)

    if not (np.ptp(cost) and np.ptp(effect)) or abs(np.corrcoef(cost, effect)[0, 1]) > 0.99:
        return False
    if matches(cost) or matches(effect):
        return says_difference
    if effect.all() and matches(cost / effect):
        return True
    design = np.array([cost, effect]).T
    weights = np.linalg.lstsq(design, values)[0]
    return bool(abs(abs(weights[0]) - 1) < 0.01 and (values - design @ weights).std() < 0.01 * values.std())

"""Long tables, with a row for each draw and strategy. hesim writes them."""

import re

import numpy as np
import pandas as pd

from vopbrief.errors import excerpt
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft, best_effects, mean_size, set_aside_derived
from vopbrief.evidence.detectors.increments import is_increment, unmark_long_increments
from vopbrief.evidence.detectors.labels import MOST_VERSIONS, which_rows
from vopbrief.evidence.detectors.sums.arithmetic import COMPARED_DRAWS, rounding
from vopbrief.evidence.headings import USUAL_MEASURES, Measure, key
from vopbrief.evidence.mapping.fields import IGNORE, PARAMETER, Field
from vopbrief.evidence.questions import Answer, question


def detect_long(draft: Draft) -> None:
    set_aside_derived(draft)
    unmark_long_increments(draft)
    for each in draft.open() if len(_bare_outcomes(draft)) > 1 else ():
        if found := re.fullmatch(r"d(?:(C)|[EQ]|(Costs?)|QALYs?|Eff\w*)", each.heading):
            each.heading = "inc cost" if any(found.groups()) else "inc effect"
    for each in draft.open():
        if headings.names_an_increment(each.heading) and len(draft.outcomes) + len(_bare_outcomes(draft)) > 1:
            each.meaning = IGNORE
    _find_effect(draft)
    for file in draft.readers:
        _pair_rows(draft, file)
    for each in draft.open():
        rest = headings.cost_heading(each.heading, anywhere=True)
        known = headings.known_category(each.heading if rest is None else rest)
        shared = _is_shared(draft, each)
        if known or rest == "" or (rest and not shared):
            each.meaning = Meaning(role="cost", category=known or headings.category(rest or "", each.heading))
        elif shared:
            # hesim repeats its discount rate on every row of each file.
            each.meaning = IGNORE if _is_rate(each) or not each.is_numeric else PARAMETER
        elif _is_rate(each) or (draft.having("effect") and _mentions_an_effect(each)):
            each.meaning = IGNORE


def name_increments(draft: Draft) -> None:
    """Whatever they are called: a cost and an effect, each less one of these, are alike for every strategy."""
    fields, ids = [each for each in draft.open("draws") if each.is_numeric], draft.having("draw", "draws")
    if not ids or ids[0].labels().is_unique or any(map(is_increment, fields)):
        return
    draws = pd.factorize(ids[0].labels())[0]
    rows = np.flatnonzero(draws < COMPARED_DRAWS)
    first = rows[np.unique(draws[rows], return_index=True)[1]][draws[rows]]
    # How far each row is from the first of its draw.
    apart = {each: gaps for each in fields if (gaps := each.values[rows] - each.values[first]).any()}

    def twin(total: Field) -> Field | None:
        slack = 4 * rounding(total.values[rows])
        alike = (each for each, gaps in apart.items() if np.abs(gaps - apart[total]).max() <= slack)
        smaller = (each for each in alike if mean_size(each) < mean_size(total))
        return next(smaller, None) if np.abs(apart[total]).mean() > 5 * slack else None

    costs = (twin(each) for each in apart if headings.cost_heading(each.heading) == "")
    effects = (twin(each) for each in apart if (found := headings.effect_heading(each.heading)) and not found.rest)
    cost, effect = (next(filter(None, each), None) for each in (costs, effects))
    if cost and effect and headings.cost_heading(cost.heading) is not None:
        cost.heading, effect.heading = "inc cost", "inc effect"


def _bare_outcomes(draft: Draft) -> list[Field]:
    return [
        e for e in draft.open() if headings.names_an_outcome(e.heading) and not headings.names_an_increment(e.heading)
    ]


def _mentions_an_effect(each: Field) -> bool:
    return headings.effect_heading(each.heading, Measure, anywhere=True) is not None


def _is_rate(each: Field) -> bool:
    return key(each.heading) in ("dr", "dr costs", "dr qalys")


def _find_effect(draft: Draft) -> None:
    for each in filter(_is_rate, draft.open()):
        each.heading = "dr"
    chosen = bool(draft.having("effect"))
    for measures in (USUAL_MEASURES, Measure):
        bare = [e for e in draft.open() if (found := headings.effect_heading(e.heading, measures)) and not found.rest]
        for each in best_effects(draft, bare, measures):
            each.meaning = IGNORE if chosen else Meaning(role="effect")
        if draft.having("effect"):
            return


def _is_shared(draft: Draft, each: Field) -> bool:
    """Whether every strategy has the same value in each draw, as it has of an input."""
    strategies = draft.having("strategy", each.file)
    if ids := draft.having("draw", each.file):
        draws = ids[0].labels()
    elif strategies and (draft.choices.paired_in_order or draft.proposed.get("paired_in_order")):
        draws = strategies[0].labels().groupby(strategies[0].labels()).cumcount()
    else:
        return False
    return bool((pd.Series(each.values).groupby(draws).nunique() <= 1).all())


def _pair_rows(draft: Draft, file: str) -> None:
    """For a table whose draw numbers are missing, or do not pick out one row of each strategy."""
    keys = [each for role in ("strategy", "subgroup", "category") for each in draft.having(role, file)]
    ids = draft.having("draw", file)
    if not draft.having("strategy", file):
        return
    rows = pd.DataFrame({index: each.labels() for index, each in enumerate([*ids[:1], *keys])})
    if not rows.duplicated().any() and ids:
        return
    for each in (each for each in draft.all if each.file == file and each.role in ("unknown", "ignore")):
        if not (ids or (_is_rate(each) and not each.chosen)):
            continue
        is_a_result = each.is_numeric and headings.names_an_outcome(each.heading)
        if (
            not is_a_result
            and 1 < each.labels().nunique() <= MOST_VERSIONS
            and (_is_rate(each) or not rows.assign(it=each.labels()).duplicated().any())
        ):
            draft.questions.append(which_rows(draft, each, "Each draw is here more than once."))
            each.meaning = IGNORE
            return
    if not ids and not draft.choices.paired_in_order:
        cause = "No column numbers the draws. Are the rows of each strategy in the same order?"
        in_order = Answer("Yes: each strategy's first row is the first draw, and so on", {"paired_in_order": True})
        draft.questions.append(
            question(keys[0].source, cause, in_order, advice="If a column does, give it the role draw.")
        )
    elif ids and _is_resampled(rows) and (draft.choices.paired_in_order or not ids[0].chosen):
        ids[0].meaning, draft.proposed["paired_in_order"] = IGNORE, True
        draft.notices.append(f"{excerpt(ids[0].name)} repeats, as in a bootstrap, so neighbouring rows were paired.")


def _is_resampled(rows: pd.DataFrame) -> bool:
    """Whole sets of neighbouring rows share an id, and ids come round unevenly."""
    size = len(rows.iloc[:, 1:].drop_duplicates())
    fewest_frequencies = 2 if len(rows) < 100 else 3
    if len(rows) % size or rows[0].value_counts().nunique() < fewest_frequencies:
        return False
    sets = [pd.factorize(rows[column])[0].reshape(-1, size) for column in rows]
    return bool((sets[0] == sets[0][:, :1]).all() and all(np.all(each == each[:1]) for each in sets[1:]))

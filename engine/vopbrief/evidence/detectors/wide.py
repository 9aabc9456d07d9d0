"""Wide tables, whose headings name each strategy: cost_Usual care, Chemo_Eff."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

from vopbrief.errors import excerpt
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft, best_effects, mean_size, set_aside_derived, some_of, strategy_name
from vopbrief.evidence.detectors.increments import detect_increments, is_increment
from vopbrief.evidence.detectors.tools import bcea
from vopbrief.evidence.headings import PLAIN, TOTAL, USUAL_MEASURES, EffectHeading, Measure, key
from vopbrief.evidence.mapping.fields import IGNORE, PARAMETER, UNKNOWN, Field
from vopbrief.evidence.questions import Answer, question

_PREFIXED = re.compile(
    rf"(?i)(.+?[ _.])((?:{'|'.join([headings.COST_WORD, *(each.value for each in USUAL_MEASURES)])})[ _.].+)"
)
# A strategy's effect lies within these multiples of another's; an increment is usually far smaller.
_LEAST_LIKE_A_TOTAL, _MOST_LIKE_A_TOTAL = 0.7, 3
# A column so many times out of line with the strategies' results is an input.
_TIMES_CHEAPER, _TIMES_AS_EFFECTIVE = 100, 5


def detect_wide(draft: Draft) -> None:
    set_aside_derived(draft)
    increments = [each for each in draft.open() if is_increment(each)]
    for each in increments:
        each.meaning = IGNORE
    if _pairs(draft) == 1 and _are_as_large_as_totals(draft, increments):
        return _doubt_increments(draft, increments)
    if _pairs(draft) < 2:
        _drop_shared_prefix(draft)
    if _pairs(draft) < 2:
        bcea.detect_single_letters(draft)
    if _ask_about_spelling(draft):
        return None
    if _pairs(draft) < 2 and not draft.having("effect") and detect_increments(draft, increments):
        return _rest_are_parameters(draft)
    named_by_a_tool = len(draft.strategies) > 1 and not any(each.chosen for each in draft.outcomes)
    measures = USUAL_MEASURES if _pairs(draft) else tuple(Measure)
    _pair(draft, {} if named_by_a_tool else best_effects(draft, draft.open(), measures))


def _ask_about_spelling(draft: Draft) -> bool:
    """A cost with no effect, beside an effect with no cost, and both headed as a strategy's are."""
    effects = {
        found.rest: each for each in draft.open() if (found := headings.effect_heading(each.heading)) and found.rest
    }
    costs = {rest: each for each in draft.open() if (rest := headings.cost_heading(each.heading))}
    paired = set(map(key, effects)) & set(map(key, costs))
    costed = {name for each in _costs(draft.open(), {key(rest): rest for rest in effects}).values() for name in each}
    lone = []
    for own in (effects, costs):
        styles = {_style(each.heading, rest) for rest, each in own.items() if key(rest) in paired}
        alike = (rest for rest, each in own.items() if _style(each.heading, rest) in styles)
        lone.append([rest for rest in alike if not any(f" {name} " in f" {key(rest)} " for name in costed)])
    for name in lone[0]:
        for other in get_close_matches(name, lone[1], 1, cutoff=0 if len(lone[0]) == len(lone[1]) == 1 else 0.6):
            effect, cost = effects[name], costs[other]
            pairs = {rest: (costs[same], effects[rest]) for rest in effects for same in costs if key(same) == key(rest)}
            answers = [
                Answer(f"Yes, called {excerpt(each)}", _as_strategies(pairs | {each: (cost, effect)}))
                for each in (name, other)
            ]
            if len(paired) > 1:
                inputs = {each.name: {"role": "parameter"} for each in (cost, effect)}
                answers.append(Answer("No, both are inputs", {"columns": inputs}))
            cause = f"{excerpt(other)} has a cost but no effect, and {excerpt(name)} an effect but no cost."
            draft.questions.append(question(cost.place(), f"{cause} Are they one strategy?", *answers))
    return bool(draft.questions)


def _as_strategies(pairs: dict[str, tuple[Field, Field]]) -> dict[str, Any]:
    columns = {}
    for name, (cost, effect) in pairs.items():
        columns[cost.name] = {"role": "cost", "strategy": name, "category": headings.category("", cost.heading)}
        columns[effect.name] = {"role": "effect", "strategy": name}
    return {"columns": columns}


def _are_as_large_as_totals(draft: Draft, increments: list[Field]) -> bool:
    """A strategy may be called Incremental dialysis."""
    own, marked = (
        [mean_size(each) for each in fields if (found := headings.effect_heading(each.heading)) and found.rest]
        for fields in (draft.open(), increments)
    )
    if draft.increments_only or not (own and marked):
        return False
    return _LEAST_LIKE_A_TOTAL < min(marked) / (max(own) or 1) < _MOST_LIKE_A_TOTAL


def _doubt_increments(draft: Draft, increments: list[Field]) -> None:
    for each in increments:
        each.meaning = UNKNOWN
    _pair(draft, best_effects(draft, draft.open(), USUAL_MEASURES))
    for each in increments:
        draft.doubt(each.meaning.strategy)


def _pairs(draft: Draft) -> int:
    """How many strategies have a cost and an effect of the usual kinds."""
    effects = {key(found.rest) for each in draft.open() if (found := headings.effect_heading(each.heading))}
    strategies = {rest: rest for rest in effects}
    costed = {strategy for by_strategy in _costs(draft.open(), strategies).values() for strategy in by_strategy}
    return len(costed) + len(draft.strategies)


def _drop_shared_prefix(draft: Draft) -> None:
    """As in t_qaly_A and t_costs_A. Two prefixes may be two subgroups, so then neither is dropped."""
    by_prefix: dict[str, dict[Field, str]] = defaultdict(dict)
    for each in draft.open():
        if found := _PREFIXED.fullmatch(each.heading):
            by_prefix[key(found[1])][each] = found[2]
    shared = [each for each in by_prefix.values() if len(each) > 3 and headings.has_cost_and_effect([*each.values()])]
    if len(shared) == 1:
        for each, heading in shared[0].items():
            each.heading = heading


def _pair(draft: Draft, effects: dict[Field, EffectHeading]) -> None:
    strategies = {key(found.rest): strategy_name(found.rest) for found in effects.values()}
    strategies |= {key(name): name for name in draft.strategies}
    costs = _costs([each for each in draft.open() if each not in effects], strategies)
    costed = {strategy for by_strategy in costs.values() for strategy in by_strategy}
    costed |= {key(each.meaning.strategy or "") for each in draft.having("cost")}
    plain = {*costs.get(PLAIN, ()), *costs.get(TOTAL, ())} or costed
    for category, by_strategy in costs.items():
        if category in (PLAIN, TOTAL) or headings.known_category(category) or plain <= set(by_strategy):
            for strategy, fields in by_strategy.items():
                for each in fields:
                    each.meaning = Meaning(role="cost", strategy=strategies[strategy], category=category)
    styles = {_style(each.heading, found.rest) for each, found in effects.items() if key(found.rest) in costed}
    for each, found in effects.items():
        meaning = Meaning(role="effect", strategy=strategies[key(found.rest)])
        if key(found.rest) in costed:
            each.meaning = meaning
        elif _style(each.heading, found.rest) in styles or (not found.rest and len(costed) < 2):
            draft.doubted[each] = meaning
    _rest_are_parameters(draft)
    _doubt_odd_strategies(draft, {each: found for each, found in effects.items() if each.role == "effect"})


def _doubt_odd_strategies(draft: Draft, effects: dict[Field, EffectHeading]) -> None:
    """Beside strategies that are headed alike, a pair such as cost_drug and drug_effect may be two inputs."""
    styles = {
        each: _style(each.heading, found.rest).rstrip("s").replace("s *", " *") for each, found in effects.items()
    }
    units = {each: max(found.measure.rank, Measure.EFFECT.rank) for each, found in effects.items()}
    odd = []
    for usual, count in Counter(styles.values()).most_common(1):
        for each, style in styles.items():
            if (count > 1 and style != usual) or units[each] > min(units.values()):
                odd.append(each.meaning.strategy)
    sound = [each for each in draft.outcomes if each.meaning.strategy not in odd]
    for name in odd:
        own = [each for each in draft.outcomes if each.meaning.strategy == name and not each.chosen]
        if len({each.meaning.strategy for each in sound}) > 1 and any(_is_out_of_scale(each, sound) for each in own):
            draft.notices.append(f"Read as inputs, since they are unlike the strategies' results: {some_of(own)}.")
            for each in own:
                each.meaning = PARAMETER
        else:
            draft.doubt(name)


def _is_out_of_scale(each: Field, outcomes: list[Field]) -> bool:
    """Doing nothing may cost nothing, and one option may cost far more than the rest."""
    sizes = [mean_size(other) for other in outcomes if other.role == each.role]
    if each.role == "cost":
        return 0 < mean_size(each) < min(sizes, default=0.0) / _TIMES_CHEAPER
    return bool(sizes) and not min(sizes) / _TIMES_AS_EFFECTIVE <= mean_size(each) <= _TIMES_AS_EFFECTIVE * max(sizes)


def _rest_are_parameters(draft: Draft) -> None:
    if not draft.having("effect"):
        return
    styles = {_style(each.heading, headings.cost_heading(each.heading) or "") for each in draft.having("cost")}
    lookalikes = []
    for each in draft.open():
        rest = headings.cost_heading(each.heading)
        if each.heading and (rest != "" or len(draft.strategies) > 1):
            each.meaning = PARAMETER if each.is_numeric else IGNORE
            if rest is not None and _style(each.heading, rest) in styles:
                lookalikes.append(each)
    if lookalikes and len(draft.strategies) == 1 and not draft.increments_only:
        # With nothing else to compare, a second cost is more likely a strategy that has lost its effect.
        for each in lookalikes:
            each.meaning = UNKNOWN
    elif lookalikes:
        draft.notices.append(f"Read as inputs, since no effect column matches them: {some_of(lookalikes, most=5)}.")


def _style(heading: str, rest: str) -> str:
    """The heading with * in place of the strategy's name."""
    whole, name = key(heading), re.escape(key(rest))
    if not rest:
        return whole
    as_a_word = re.sub(rf"\b{name}\b", "*", whole, count=1)
    return as_a_word if "*" in as_a_word else re.sub(f"{name}$|^{name}", "*", whole, count=1)


def _costs(fields: Iterable[Field], strategies: dict[str, str]) -> dict[str, dict[str, list[Field]]]:
    """Category → strategy's key → the columns that claim to be that cost."""
    costs: dict[str, dict[str, list[Field]]] = defaultdict(lambda: defaultdict(list))
    longest_first = sorted(strategies, key=len, reverse=True)
    for each in fields:
        rest = headings.cost_heading(each.heading, anywhere=True)
        text = key(each.heading if rest is None else rest)
        for strategy in longest_first:
            if text == strategy or not strategy or text.startswith(f"{strategy} ") or text.endswith(f" {strategy}"):
                leads = f"{text} ".startswith(f"{strategy} ")
                label = (text.removeprefix(strategy) if leads else text.removesuffix(strategy)).strip(" ()[]-")
                label = "" if label in ("total", "tot") and headings.cost_heading(each.heading) is None else label
                if headings.known_category(label) or (rest is not None and (strategy or not label)):
                    costs[headings.category(label, each.heading)][strategy].append(each)
                break
    return costs

"""Wide tables, whose headings name each strategy: cost_Usual care, Chemo_Eff."""

import re
from collections import Counter, defaultdict

from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import (
    IGNORE,
    INCREMENTS,
    PARAMETER,
    Understanding,
    Understood,
    best_effects,
    names_an_outcome,
    set_aside_derived,
    strategy_name,
)
from vopbrief.evidence.headings import COST_WORD, PLAIN, TOTAL, key, without


def understand_wide(found: Understanding) -> None:
    set_aside_derived(found)
    increments = [each for each in found.having(None) if names_an_outcome(each.column.header) and _is_increment(each)]
    for each in increments:
        each.meaning = IGNORE
    effects = best_effects(found)
    if not effects:
        _single_letters(found)
    if not effects and increments and not found.having("effect"):
        return _increments(found, increments)
    strategies = {key(rest): strategy_name(rest) for rest in effects.values()}
    strategies |= {
        key(name): name for each in found.having("effect") if each.meaning and (name := each.meaning.strategy)
    }
    costs = _wide_costs([each for each in found.having(None) if each not in effects], strategies)
    costed = {strategy for by_strategy in costs.values() for strategy in by_strategy}
    costed |= {key(each.meaning.strategy or "") for each in found.having("cost") if each.meaning}
    plain = {*costs.get(PLAIN, ()), *costs.get(TOTAL, ())} or costed
    for category, by_strategy in costs.items():
        if category in (PLAIN, TOTAL) or headings.known_category(category) or plain <= set(by_strategy):
            for strategy, each in by_strategy.items():
                each.meaning = Meaning(role="cost", strategy=strategies[strategy], category=category)
    styles = {_style(each.column.header, rest) for each, rest in effects.items() if key(rest) in costed}
    doubtful = []
    for each, rest in effects.items():
        if key(rest) in costed:
            each.meaning = Meaning(role="effect", strategy=strategies[key(rest)])
        elif _style(each.column.header, rest) in styles:
            doubtful.append(each)
    _rest_are_parameters(found, doubtful)
    _doubt_odd_strategies(found, {each: rest for each, rest in effects.items() if each.role == "effect"})


def _doubt_odd_strategies(found: Understanding, effects: dict[Understood, str]) -> None:
    """Beside strategies that are headed alike, a pair such as cost_drug and drug_effect may be two inputs."""
    styles = {each: _style(each.column.header, rest).rstrip("s").replace("s *", " *") for each, rest in effects.items()}
    in_life_years = {
        each
        for each in effects
        if (headings.effect_heading(each.column.header) or (0,))[0] == len(headings.EFFECT_WORDS) - 1
    }
    for usual, count in Counter(styles.values()).most_common(1):
        for each, style in styles.items():
            if (count > 1 and style != usual) or (each in in_life_years and len(in_life_years) < len(effects)):
                found.doubt(each.meaning.strategy if each.meaning else None)


def _rest_are_parameters(found: Understanding, doubtful: list[Understood]) -> None:
    if not found.having("effect"):
        return
    styles = {_style(each.column.header, without(COST_WORD, each.column.header) or "") for each in found.having("cost")}
    lookalikes = []
    for each in found.having(None):
        if each.column.header and each not in doubtful:
            each.meaning = PARAMETER if each.reader.is_numeric(each.column) else IGNORE
            rest = without(COST_WORD, each.column.header)
            lookalikes += [excerpt(each.name)] * (rest is not None and _style(each.column.header, rest) in styles)
    if lookalikes:
        found.notices.append(
            "Read as inputs, since no effect column matches them: "
            f"{', '.join(lookalikes[:5])}{', …' * (len(lookalikes) > 5)}."
        )


def _is_increment(each: Understood) -> bool:
    heading = each.column.header
    rest = without(COST_WORD, heading)
    return bool(
        headings.INCREMENT.search(key((headings.effect_heading(heading) or (0, ""))[1] if rest is None else rest))
    )


def _increments(found: Understanding, columns: list[Understood]) -> None:
    found.increments_only = True
    for each in columns:
        rest = without(COST_WORD, each.column.header)
        category = None if rest is None else headings.category(headings.INCREMENT.sub("", key(rest), count=1))
        each.meaning = Meaning(role="effect" if rest is None else "cost", strategy=INCREMENTS, category=category)
    _rest_are_parameters(found, [])


def _style(heading: str, rest: str) -> str:
    """The heading with * in place of the strategy's name."""
    whole, name = key(heading), re.escape(key(rest))
    as_a_word = re.sub(rf"\b{name}\b", "*", whole, count=1) if rest else whole
    return as_a_word if "*" in as_a_word or not rest else re.sub(f"{name}$|^{name}", "*", whole, count=1)


def _single_letters(found: Understanding) -> None:
    """BCEA's e1, c1, e2, c2. One letter is weak evidence, so every such column must have its partner."""
    by_letter: dict[str, dict[str, Understood]] = {"e": {}, "c": {}}
    for each in found.having(None):
        if short := re.fullmatch(r"([ec])(?:[ _.]+(.+)|(\d+))", each.column.header, re.IGNORECASE):
            by_letter[short[1].lower()][short[2] or short[3]] = each
    if not by_letter["e"].keys() <= by_letter["c"].keys():
        return
    for rest in by_letter["e"]:
        by_letter["c"][rest].meaning = Meaning(role="cost", strategy=strategy_name(rest), category=PLAIN)
        by_letter["e"][rest].meaning = Meaning(role="effect", strategy=strategy_name(rest))
        for longer, each in by_letter["c"].items():
            if key(longer).endswith(f" {key(rest)}") and (
                known := headings.known_category(key(longer).removesuffix(key(rest)))
            ):
                each.meaning = Meaning(role="cost", strategy=strategy_name(rest), category=known)


def _wide_costs(columns: list[Understood], strategies: dict[str, str]) -> dict[str, dict[str, Understood]]:
    """Category → strategy's key → column."""
    costs: dict[str, dict[str, Understood]] = defaultdict(dict)
    longest_first = sorted(strategies, key=len, reverse=True)
    for each in columns:
        rest = without(COST_WORD, each.column.header, anywhere=True)
        text = key(each.column.header if rest is None else rest)
        for strategy in longest_first:
            if text == strategy or not strategy or text.startswith(f"{strategy} ") or text.endswith(f" {strategy}"):
                label = (
                    text.removeprefix(strategy)
                    if f"{text} ".startswith(f"{strategy} ")
                    else text.removesuffix(strategy)
                )
                label = label.strip(" ()[]-")
                if headings.known_category(label) or (rest is not None and (strategy or not label)):
                    if strategy in costs[headings.category(label, each.column.header)]:
                        raise refusal(each.place(), "Another column holds the same cost.", "Remove or rename one.")
                    costs[headings.category(label, each.column.header)][strategy] = each
                break
    return costs

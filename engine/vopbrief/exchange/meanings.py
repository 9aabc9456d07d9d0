"""Work out what each column holds. A column that could be read in two ways is left for the user to say."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from vopbrief.errors import excerpt, refusal, suggest
from vopbrief.exchange import headings
from vopbrief.exchange.choices import Choices, Meaning
from vopbrief.exchange.headings import COST_WORD, TOTAL, key, without
from vopbrief.exchange.reading.numbers import NumberReader
from vopbrief.exchange.reading.table import Column, RawTable

INCREMENTS = "New option"
PARAMETER, IGNORE = Meaning(role="parameter"), Meaning(role="ignore")


@dataclass(eq=False)
class Understood:
    """`name` is the column's key in the import choices. A `meaning` of None is an open question."""

    name: str
    file: str
    column: Column
    reader: NumberReader
    meaning: Meaning | None = None

    @property
    def role(self) -> str | None:
        return self.meaning.role if self.meaning else None

    @property
    def values(self) -> np.ndarray:
        return self.reader.values(self.column)

    def labels(self) -> pd.Series:
        return self.column.labels().to_pandas()

    def place(self, index: int | None = None) -> str:
        return self.reader.table.place(self.column, index)


@dataclass
class Understanding:
    columns: list[Understood]
    notices: list[str] = field(default_factory=list)
    increments_only: bool = False
    life_years: bool = False

    def having(self, role: str | None, file: str | None = None) -> list[Understood]:
        return [each for each in self.columns if each.role == role and file in (None, each.file)]


def understand(tables: dict[str, RawTable], choices: Choices) -> Understanding:
    """`tables` has the key draws, or SAVI's costs and effects; and perhaps inputs."""
    found = Understanding(_named_columns(tables, choices))
    names = [each.name for each in found.columns]
    for name in choices.columns.keys() - set(names):
        raise refusal(("columns", name), f"There is no column {excerpt(name)}.", suggest(name, names))
    for each in found.columns:
        each.meaning = choices.columns.get(each.name)
    for file in tables:
        _keys(found, file)
    for each in found.having(None):
        if not each.reader.is_numeric(each.column) and not _names_an_outcome(each.column.header):
            each.meaning = IGNORE
        elif each.file == "inputs":
            each.meaning = PARAMETER
    if found.having("strategy"):
        _long(found)
    elif "draws" not in tables:
        _savi(found)
    elif choices.layout == "bceaweb":
        _alternating(found)
    else:
        _wide(found)
    found.increments_only |= choices.increments_only
    return found


def _named_columns(tables: dict[str, RawTable], choices: Choices) -> list[Understood]:
    columns = []
    for file, table in tables.items():
        reader, counts = NumberReader(table, choices.decimal), Counter(key(column.name) for column in table.columns)
        for column in table.columns:
            name = column.name
            if counts[key(name)] > 1:
                if choices.layout != "bceaweb":
                    raise refusal(
                        table.place(column), "The heading is repeated.", "Give each column a name of its own."
                    )
                name = f"{name} ({column.letter})"
            columns.append(Understood(name if file == "draws" else f"{file}: {name}", file, column, reader))
    return columns


def _names_an_outcome(heading: str) -> bool:
    return without(COST_WORD, heading) is not None or headings.effect_heading(heading) is not None


def _keys(found: Understanding, file: str) -> None:
    """Columns that say which draw, strategy, subgroup or category a row belongs to."""
    for role, pattern in headings.KEY_HEADINGS.items():
        if role == "share" and not found.having("subgroup", file):
            continue
        named = [each for each in found.having(None, file) if re.fullmatch(pattern, key(each.column.header))]
        named = [each for each in named if role == "share" or not np.any(each.values % 1 > 0)]
        if role == "strategy":
            # In a wide table, a column with such a name is only one more input.
            named = [
                each for each in named if each.labels().duplicated().any() or not each.reader.is_numeric(each.column)
            ]
        elif role != "draw" and not found.having("strategy", file):
            continue
        # Names are better than ids.
        for each in sorted(named, key=lambda each: each.reader.is_numeric(each.column)):
            each.meaning = IGNORE if found.having(role, file) else Meaning(role=role)  # type: ignore[arg-type]
    for each in found.having(None, file):
        values, unnamed = each.values, not each.column.header
        counts = values[np.isfinite(values)]
        counting = len(counts) > 2 and counts[0] in (0, 1) and (np.diff(counts) == 1).all()
        row_names = unnamed and each.column is each.reader.table.columns[0] and not np.any(values % 1 > 0)
        if row_names or (counting and not _names_an_outcome(each.column.header) and file not in ("costs", "effects")):
            numbered = found.having("draw", file) or found.having("strategy", file)
            each.meaning = IGNORE if numbered else Meaning(role="draw")


def _set_aside_derived(found: Understanding) -> None:
    for each in found.having(None):
        if headings.DERIVED.search(key(each.column.header)):
            each.meaning = IGNORE


def _best_effects(found: Understanding) -> dict[Understood, str]:
    """Each effect column of the best kind present, with the rest of its heading."""
    parsed = {each: heading for each in found.having(None) if (heading := headings.effect_heading(each.column.header))}
    best_rank: dict[str, int] = {}
    for rank, rest in parsed.values():
        best_rank[key(rest)] = min(rank, best_rank.get(key(rest), rank))
    for each, (rank, rest) in parsed.items():
        if rank > best_rank[key(rest)]:
            each.meaning = IGNORE
    found.life_years = set(best_rank.values()) == {len(headings.EFFECT_WORDS) - 1}
    return {each: rest for each, (_, rest) in parsed.items() if each.meaning is None}


def _long(found: Understanding) -> None:
    _set_aside_derived(found)
    for each, rest in _best_effects(found).items():
        if not rest:
            each.meaning = Meaning(role="effect")
    for each in found.having(None):
        heading, draws = each.column.header, found.having("draw", each.file)
        rest = without(COST_WORD, heading, anywhere=True)
        known = headings.known_category(heading if rest is None else rest)
        shared = bool(draws) and (pd.Series(each.values).groupby(draws[0].labels()).nunique() <= 1).all()
        if known or rest == "" or (rest and not shared):
            each.meaning = Meaning(role="cost", category=known or headings.category(rest or ""))
        elif shared:
            # hesim repeats its discount rate on every row of each file.
            each.meaning = IGNORE if key(heading) == "dr" else PARAMETER


def _wide(found: Understanding) -> None:
    _set_aside_derived(found)
    increments = [each for each in found.having(None) if _names_an_outcome(each.column.header) and _is_increment(each)]
    for each in increments:
        each.meaning = IGNORE
    effects = _best_effects(found)
    if not effects:
        _single_letters(found)
    if not effects and increments and not found.having("effect"):
        return _increments(found, increments)
    strategies = {key(rest): _strategy_name(rest) for rest in effects.values()}
    strategies |= {
        key(name): name for each in found.having("effect") if each.meaning and (name := each.meaning.strategy)
    }
    costs = _wide_costs([each for each in found.having(None) if each not in effects], strategies)
    costed = {strategy for by_strategy in costs.values() for strategy in by_strategy}
    costed |= {key(each.meaning.strategy or "") for each in found.having("cost") if each.meaning}
    plain = set(costs.get(TOTAL, ())) or costed
    for category, by_strategy in costs.items():
        if category == TOTAL or headings.known_category(category) or plain <= set(by_strategy):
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
            f"Read as inputs, since no effect column matches them: {', '.join(lookalikes[:5])}{', …' * (len(lookalikes) > 5)}."
        )


def _is_increment(each: Understood) -> bool:
    heading = each.column.header
    rest = without(COST_WORD, heading)
    return bool(
        headings.INCREMENT.match(key(rest if rest is not None else (headings.effect_heading(heading) or (0, ""))[1]))
    )


def _increments(found: Understanding, columns: list[Understood]) -> None:
    found.increments_only = True
    for each in columns:
        rest = without(COST_WORD, each.column.header)
        category = None if rest is None else headings.category(headings.INCREMENT.sub("", key(rest), count=1))
        each.meaning = Meaning(role="effect" if rest is None else "cost", strategy=INCREMENTS, category=category)
    _rest_are_parameters(found, [])


def _style(heading: str, rest: str) -> str:
    return key(heading).replace(key(rest), "*", 1) if rest else key(heading)


def _strategy_name(rest: str) -> str:
    return f"Option {rest or 1}" if rest.isdigit() or not rest else rest


def _single_letters(found: Understanding) -> None:
    """BCEA's e1, c1, e2, c2. One letter is weak evidence, so every such column must have its partner."""
    by_letter: dict[str, dict[str, Understood]] = {"e": {}, "c": {}}
    for each in found.having(None):
        if short := re.fullmatch(r"([ec])(?:[ _.]+(.+)|(\d+))", each.column.header, re.IGNORECASE):
            by_letter[short[1].lower()][short[2] or short[3]] = each
    if not by_letter["e"].keys() <= by_letter["c"].keys():
        return
    for rest in by_letter["e"]:
        by_letter["c"][rest].meaning = Meaning(role="cost", strategy=_strategy_name(rest), category=TOTAL)
        by_letter["e"][rest].meaning = Meaning(role="effect", strategy=_strategy_name(rest))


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
                    if strategy in costs[headings.category(label)]:
                        raise refusal(each.place(), "Another column holds the same cost.", "Remove or rename one.")
                    costs[headings.category(label)][strategy] = each
                break
    return costs


def _savi(found: Understanding) -> None:
    costs, effects = found.having(None, "costs"), found.having(None, "effects")
    if len(costs) != len(effects):
        cause = f"There are {len(costs)} columns of costs but {len(effects)} of effects."
        raise refusal("costs and effects", cause, "Give one column for each strategy in each file, in the same order.")
    found.increments_only = len(costs) == 1 and not found.having("cost")

    def name(each: Understood, word: str) -> str:
        rest = without(f"{word}|[cevx](?=[\\d ])", each.column.name)
        return INCREMENTS if found.increments_only else _strategy_name(each.column.name if rest is None else rest)

    cost_names = [name(each, COST_WORD) for each in costs]
    effect_names = [name(each, "|".join(headings.EFFECT_WORDS)) for each in effects]
    spelt = {key(each): each for each in cost_names}
    if spelt.keys() == set(map(key, effect_names)):
        effect_names = [spelt[key(each)] for each in effect_names]
    elif all(
        key(effect) not in spelt or key(effect) == key(cost)
        for cost, effect in zip(cost_names, effect_names, strict=True)
    ):
        found.notices.append("The columns of costs and of effects have different names, and were paired in order.")
        effect_names = cost_names
    else:
        raise refusal(
            "costs and effects", "The two files name their strategies differently.", "Use the same headings in both."
        )
    for each, strategy in zip(costs, cost_names, strict=True):
        each.meaning = Meaning(role="cost", strategy=strategy, category=TOTAL)
    for each, strategy in zip(effects, effect_names, strict=True):
        each.meaning = Meaning(role="effect", strategy=strategy)


def _alternating(found: Understanding) -> None:
    columns = found.having(None)
    if len(columns) % 2:
        raise refusal(
            "layout",
            f"BCEAweb's layout has an effect and a cost for each strategy, but there are {len(columns)} columns.",
        )
    for number, (effect, cost) in enumerate(zip(columns[::2], columns[1::2], strict=True), 1):
        if without(COST_WORD, effect.column.header) is not None:
            raise refusal(
                effect.place(),
                "BCEAweb's layout has an effect here, but the heading names a cost.",
                "Leave the layout unset.",
            )
        strategy = _strategy_name((headings.effect_heading(effect.column.header) or (0, ""))[1] or str(number))
        effect.meaning = Meaning(role="effect", strategy=strategy)
        cost.meaning = Meaning(role="cost", strategy=strategy, category=TOTAL)

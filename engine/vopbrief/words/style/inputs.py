"""An input's value with its unit. A declared unit is used as given; otherwise one is added only where it is plain."""

import re
from collections.abc import Iterator

from vopbrief.analysis.thresholds.levers import Lever
from vopbrief.case.formulas.parsing import Expression, parse
from vopbrief.case.schema.case import Case, placed_values
from vopbrief.case.schema.fields import formulas_of
from vopbrief.model.runnable import Runnable, runnable
from vopbrief.words.style.numbers import number, percent, rounded_down
from vopbrief.words.style.wording import Wording

_MONEY = re.compile(r"\b(costs?|prices?|fees?|wages?|earnings|salary|spending|tariff|payments?)\b|^c ", re.IGNORECASE)
_NOT_MONEY = re.compile(
    r"\b(number|share|proportion|percent\w*|ratio|multiplier|factor|relative|reduction|discount|rebate|growth|"
    r"inflation|rise|fall|times)\b|^(days|hours|weeks|months|years)\b",
    re.IGNORECASE,
)
_SHARE = re.compile(r"\b(chance|probability|share|proportion|prevalence|uptake)\b", re.IGNORECASE)
_RATIO = re.compile(r"\b(relative|ratio|multiplier|effect of|odds)\b", re.IGNORECASE)
_FOR_EACH = re.compile(
    r"^(?!daily|weekly|monthly|yearly|annual)[\w ]*?(price|fee) (?:of|for) ((?:a|an|one|each)(?: [\w-]+){1,3})$",
    re.IGNORECASE,
)
_PER = re.compile(r"(?:price|cost|fee) per (pack|vial|dose|tablet|mg|cycle|day|week|month|year)(?:,|$)", re.IGNORECASE)
_COMPARISON = re.compile(r"\b(compared|relative|versus|vs)\b", re.IGNORECASE)
_PERIODS = {"a day": "daily", "a week": "weekly", "a month": "monthly", "a year": "yearly|annual"}


def input_value(say: Wording, name: str, value: float, digits: int = 6, period: bool = True) -> str:
    """Such as £6,200 a month, 1.2%, or 3 visits."""
    case = runnable(say.context)
    if case is None or name not in case.parameters:
        return number(value, digits)
    parameter, described = case.parameters[name], say.parameter(name)
    if parameter.unit == "%":
        return f"{number(100 * value, digits)}%"
    is_rate = re.match(r"(a|an|per|each) ", parameter.unit)
    if (is_rate or not parameter.unit) and _is_money(case, name, described):
        each = parameter.unit or _period(described)
        return f"{say.money(value, digits)} {each}".strip() if period else say.money(value, digits)
    if parameter.unit:
        return f"{number(value, digits)} {parameter.unit}" if period else number(value, digits)
    if _SHARE.search(described) and not _RATIO.search(described) and _is_fraction(parameter.value):
        return f"{number(100 * value, digits)}%"
    return number(value, digits)


def safe_price(say: Wording, lever: Lever, period: bool = True) -> str:
    now, at = lever.move
    return input_value(say, lever.name, rounded_down(at, now), period=period)


def size_of_change(at: float, now: float) -> str:
    """From a price now to another, as that is shown."""
    return percent(abs(rounded_down(at, now) / now - 1))


def is_plain_amount(say: Wording, name: str) -> bool:
    """Whether its own value means something to a reader: money, or a share that is not of something else."""
    case, described = runnable(say.context), say.parameter(name)
    is_share = input_value(say, name, 0.5).endswith("%") and not _COMPARISON.search(described)
    return is_share or (case is not None and name in case.parameters and _is_money(case, name, described))


def _is_fraction(value: object) -> bool:
    return not isinstance(value, float) or 0 <= value <= 1


def _period(described: str) -> str:
    if found := _FOR_EACH.search(described):
        return f"for {found[2]}"
    if found := _PER.search(described):
        return f"a {found[1].lower()}"
    for period, adjectives in _PERIODS.items():
        if re.match(rf"({adjectives})\b", described, re.IGNORECASE):
            return period
    return ""


def _is_money(case: Runnable, name: str, described: str) -> bool:
    """A price; a whole term of a cost; or something that only costs use, and that is named as money."""
    if case.parameters[name].role == "price":
        return True
    if case.parameters[name].distribution == "beta":
        return False
    sections = set()
    for place, value in placed_values(case) if isinstance(case, Case) else ():
        for formula in formulas_of(value) if place[0] != "partition" else ():
            if isinstance(formula, str) and name in formula and name in parse(formula).leaves("name"):
                if place[0] == "costs" and name in _whole_terms(parse(formula)):
                    return True
                sections.add(place[0])
    named_as_money = _MONEY.search(described) and not _NOT_MONEY.search(described)
    return bool(named_as_money) and sections.isdisjoint(("transitions", "rates", "curves", "tree", "effects", "start"))


def _whole_terms(expression: Expression) -> Iterator[object]:
    if expression.operation == "name":
        yield expression.leaf
    elif expression.operation in ("+", "-"):
        for argument in expression.arguments:
            yield from _whole_terms(argument)

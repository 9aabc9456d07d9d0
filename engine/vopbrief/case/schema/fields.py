"""The scalar types of our files. YAML hands over text, and each type reads it as its own field needs."""

import math
import re
import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, WithJsonSchema

from vopbrief.case.formulas.parsing import read_number
from vopbrief.errors import excerpt

Formula = float | str
LONGEST_NAME = 200
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NUMBER_OR_TEXT = {"type": ["number", "string"]}


class Frozen(BaseModel):
    """The base of every schema: it cannot be changed, and an unknown key is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", validate_by_name=True, serialize_by_alias=True, defer_build=True
    )


def _text(given: object) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        hint = ' Put quotes round text that has ": " in it.' if isinstance(given, dict) else ""
        raise ValueError(f"This must be text.{hint}")
    if _CONTROL.search(str(given)):
        raise ValueError("The text has a control character in it. Retype it.")
    return unicodedata.normalize("NFC", str(given)).strip()


def _name(given: object) -> str:
    name = " ".join(_text(given).split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise ValueError(f"This must have 1 to {LONGEST_NAME} characters.")
    return name


def read_field_number(given: Any) -> float:
    if isinstance(given, str):
        top, slash, bottom = given.partition("/")
        numerator, denominator = read_number(top), read_number(bottom) if slash else 1.0
        if numerator is None or not denominator:
            raise ValueError(f"{excerpt(given)} is not a finite number. Write it like 1500.25, 3%, 1e-3 or 1/3.")
        given = numerator / denominator
    if isinstance(given, bool) or not hasattr(given, "__float__"):
        raise ValueError("This must be a number.")
    if not math.isfinite(given):
        raise ValueError("This number is not finite.")
    if abs(given) > 1e30:
        raise ValueError("This number is too large to work with.")
    return float(given)


def safe_divisor(number: float) -> float:
    if 0 < number < 1e-30:
        raise ValueError("This number is too small to work with.")
    return number


def _whole(given: object) -> int:
    if isinstance(given, str) and "/" in given:
        raise ValueError(f"{excerpt(given)} is not a whole number.")
    number = read_field_number(given)
    if not number.is_integer():
        raise ValueError(f"{number:g} is not a whole number.")
    return int(number)


def _formula(given: object) -> Formula:
    if given is None:
        raise ValueError("The value is missing. Inside { }, a comma ends a value: write 1500, and quote formulas.")
    if isinstance(given, str):
        if given.lower().lstrip("+-") in (".inf", ".nan"):
            raise ValueError("This number is not finite.")
        return _text(given) if read_number(given) is None else read_field_number(given)
    if isinstance(given, list | tuple | dict):
        raise ValueError("This must be a number or a formula.")
    return read_field_number(given)


def _value(given: object) -> Formula | dict[str, Formula]:
    if isinstance(given, dict):
        return {_name(strategy): _formula(formula) for strategy, formula in given.items()}
    return _formula(given)


def _currency(code: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", code):
        raise ValueError(f"{excerpt(code)} is not a three-letter ISO currency code, such as NZD, GBP or EUR.")
    return code.upper()


def listed(given: object) -> object:
    return [given] if isinstance(given, str) else given


Text = Annotated[str, BeforeValidator(_text), Field(max_length=5_000), WithJsonSchema(_NUMBER_OR_TEXT)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(listed), Field(max_length=200)]
Name = Annotated[str, BeforeValidator(_name), WithJsonSchema(_NUMBER_OR_TEXT)]
Currency = Annotated[str, AfterValidator(_currency)]
Whole = Annotated[int, BeforeValidator(_whole)]
Number = Annotated[float, BeforeValidator(read_field_number), WithJsonSchema(_NUMBER_OR_TEXT)]
Positive = Annotated[Number, Field(gt=0), AfterValidator(safe_divisor)]
NonNegative = Annotated[Number, Field(ge=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Rate = Annotated[Number, Field(ge=0, lt=1)]
Value = Annotated[
    Formula | dict[str, Formula],
    PlainValidator(_value),
    WithJsonSchema({"anyOf": [_NUMBER_OR_TEXT, {"type": "object", "additionalProperties": _NUMBER_OR_TEXT}]}),
]


def formulas_of(value: Formula | dict[str, Formula]) -> list[Formula]:
    """Every strategy's, or the one that they share."""
    return list(value.values()) if isinstance(value, dict) else [value]

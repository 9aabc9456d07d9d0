"""Formulas, parsed into a small whitelisted tree. Nothing here or elsewhere passes them to `eval`."""

import ast
import math
import re
from dataclasses import dataclass
from functools import lru_cache

from vopbrief import limits
from vopbrief.errors import InputError, excerpt, no_such, refusal

TIME_NAMES = ("cycle", "years")
# A parameter that has one of these names keeps its own meaning.
CLOCK_NAMES = ("state_cycle", "state_years")
REST = "rest"
NAME = re.compile(r"[^\W\d]\w*")

# Function → (fewest, most) arguments.
FUNCTIONS = {
    "exp": (1, 1),
    "log": (1, 1),
    "sqrt": (1, 1),
    "min": (2, 50),
    "max": (2, 50),
    "where": (3, 3),
    "during": (2, 3),
    "lookup": (2, 2),
    "hazard": (1, 2),
    "rate_to_prob": (1, 1),
    "annual_to_cycle": (1, 1),
}
# The functions whose first argument is a name, and what it names.
_NAMING = {"lookup": "table", "hazard": "curve"}
_OPERATORS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+(?:_[0-9]+)*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:\s*%)?)"
    rf"|(?P<name>{NAME.pattern})|(?P<symbol>\*\*|[<>=!]=|[-+*/<>(),])|(?P<other>\S))"
)
_HINTS = {"^": "Write a power as **.", "=": "Compare with ==, and do not begin a formula with =."}
_NUMBER_HINT = "Write numbers like 1500.25: a decimal point, no thousands separator and no currency sign."
_GENERAL_HINT = "Use numbers, parameter names, + - * / ** and the listed functions."


@dataclass(frozen=True)
class Expression:
    """`operation` is "number", "name", an operator or a function; `leaf` is the number, name, table or curve."""

    operation: str
    arguments: tuple["Expression", ...] = ()
    leaf: float | str | None = None

    def walk(self) -> list["Expression"]:
        found = [self]
        for expression in found:
            found.extend(expression.arguments)
        return found

    def leaves(self, operation: str) -> list[str]:
        return list(dict.fromkeys(str(part.leaf) for part in self.walk() if part.operation == operation))


def parse(value: float | str) -> Expression:
    """The tree of a number or formula.

    >>> parse("price * (1 + 3%)").leaves("name")
    ['price']
    """
    if not isinstance(value, str):
        return Expression("number", leaf=value)
    limits.enforce("formula_length", len(value))
    expression, depth = _parse(value)
    limits.enforce("formula_depth", depth)
    return expression


def read_number(text: str) -> float | None:
    """A plain number or percentage; None for anything else."""
    body = text.strip().replace("−", "-")
    token = _TOKEN.fullmatch(body[1:] if body[:1] in ("+", "-") else body)
    if not token or not token["number"]:
        return None
    digits = token["number"]
    size = float(digits.rstrip("%")) / 100 if digits.endswith("%") else float(digits)
    return -size if body.startswith("-") else size


@lru_cache(maxsize=2048)
def _parse(text: str) -> tuple[Expression, int]:
    # Python sees only placeholders, so a parameter may be called `lambda` and a number may be `3%`.
    leaves: list[float | str] = []
    source: list[str] = []
    for token in _TOKEN.finditer(text.replace("−", "-").replace("×", "*").rstrip()):
        if other := token["other"]:
            fix = _HINTS.get(other, _NUMBER_HINT if other in "$£€'" else _GENERAL_HINT)
            raise refusal("", f"{excerpt(other)} cannot appear in the formula {excerpt(text)}.", fix)
        if token["symbol"]:
            source.append(token["symbol"])
        else:
            source.append(f"v{len(leaves)}")
            leaves.append(token["name"] or read_number(token["number"]) or 0.0)
    try:
        tree = ast.parse(" ".join(source), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError) as error:
        raise _malformed(text) from error
    depth = _depth(tree)
    limits.enforce("formula_depth", depth)
    return _convert(tree, leaves, text), depth


def _depth(tree: ast.AST) -> int:
    depth, level = 0, [tree]
    while level:
        depth += 1
        level = [child for node in level for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]
    return depth


def _malformed(text: str) -> InputError:
    if text.count("(") != text.count(")"):
        fix = "Check the brackets. Inside { } or [ ], put quotes round a formula that has a comma."
    else:
        fix = _NUMBER_HINT if re.search(r"\d[,\s]\d", text) else _GENERAL_HINT
    return refusal("", f"{excerpt(text)} is not a number or a complete formula.", fix)


def _convert(node: ast.expr, leaves: list[float | str], text: str) -> Expression:
    def convert(*children: ast.expr) -> tuple[Expression, ...]:
        return tuple(_convert(child, leaves, text) for child in children)

    match node:
        case ast.Name(id=placeholder):
            leaf = leaves[int(placeholder[1:])]
            if not isinstance(leaf, str) and not math.isfinite(leaf):
                raise refusal("", f"A number in {excerpt(text)} is not finite.")
            return Expression("name" if isinstance(leaf, str) else "number", leaf=leaf)
        case ast.UnaryOp(op=ast.USub()):
            return Expression("negate", convert(node.operand))
        case ast.UnaryOp(op=ast.UAdd()):
            return convert(node.operand)[0]
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return Expression(_OPERATORS[type(node.op)], convert(node.left, node.right))
        case ast.Compare(ops=[operator]):
            return Expression(_OPERATORS[type(operator)], convert(node.left, node.comparators[0]))
        case ast.Compare():
            raise refusal("", f"{excerpt(text)} chains comparisons.", "Write a < b < c as (a < b) * (b < c).")
        case ast.Call(func=ast.Name(id=placeholder), keywords=[]) if isinstance(leaves[int(placeholder[1:])], str):
            return _call(str(leaves[int(placeholder[1:])]), convert(*node.args))
    raise _malformed(text)


def _call(function: str, arguments: tuple[Expression, ...]) -> Expression:
    if function not in FUNCTIONS:
        raise InputError(no_such("", "function", function, FUNCTIONS))
    fewest, most = FUNCTIONS[function]
    if not fewest <= len(arguments) <= most:
        wanted = fewest if fewest == most else f"{fewest} to {most}"
        noun = "argument" if most == 1 else "arguments"
        raise refusal("", f"{function} takes {wanted} {noun}, not {len(arguments)}.")
    start, end, *_ = (*(each.leaf for each in arguments), None)
    if function == "during" and isinstance(start, float) and isinstance(end, float) and start >= end:
        raise refusal(
            "", f"during({start:g}, {end:g}) has no time in it.", "Give the start and then the end, in years."
        )
    if function not in _NAMING:
        return Expression(function, arguments)
    if arguments[0].operation != "name":
        raise refusal("", f"The first argument of {function} must be a {_NAMING[function]}'s name.")
    return Expression(function, arguments[1:], arguments[0].leaf)

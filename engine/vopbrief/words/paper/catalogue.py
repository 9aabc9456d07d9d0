"""The keyed catalogue of sentences, ours and a host's own, and the words for the facts that go in them."""

import html
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from vopbrief import resources
from vopbrief.analysis.people import years_to_start
from vopbrief.case.document import parse_document
from vopbrief.decoding import decode, read_file
from vopbrief.errors import InputError, Problem, no_such, refusal
from vopbrief.words.paper.facts import Sentence, tell
from vopbrief.words.style import inputs, numbers
from vopbrief.words.style.wording import Wording, in_prose

FILE = "sentences.yaml"
_AMOUNTS = ("money", "rough_money", "exact_money", "ratio", "price", "bare_price", "safe_price", "figure", "health")
_FAR_APART = 0.2
_LARGE = re.compile(r"[^ ]+ [a-z]+illion")
_JINJA = ImmutableSandboxedEnvironment(autoescape=True, undefined=StrictUndefined)


class Text(str):
    """Plain text, which a template shows with its names in bold."""

    markup: str

    def __new__(cls, markup: str) -> "Text":
        text = super().__new__(cls, html.unescape(re.sub("</?(?:b|span)(?: [^>]*)?>", "", markup)))
        text.markup = markup
        return text

    def __html__(self) -> str:
        return self.markup

    def __reduce__(self) -> tuple[type["Text"], tuple[str]]:
        return Text, (self.markup,)


def joined(texts: Iterable[str], between: str = " ") -> Text:
    return Text(between.join(map(escape, texts)))


class Writer:
    """Words the sentences of one case."""

    def __init__(self, say: Wording) -> None:
        self._say = say
        self._own_file = say.templates / FILE if say.templates and (say.templates / FILE).is_file() else None
        ours = _entries(resources.TEMPLATES / FILE)
        self._entries = ours | _own_entries(self._own_file, ours) if self._own_file else ours

    def __call__(self, sentence: Sentence) -> Text:
        facts = {name: self._worded(fact) for name, fact in sentence.facts.items()}
        try:
            return Text(_compiled(self._entries[sentence.key]).render(self._vocabulary | facts))
        except (TemplateError, ArithmeticError, LookupError, TypeError, ValueError) as error:
            if self._own_file is None:
                raise
            problem = Problem(sentence.key, f"The sentence cannot be used: {error}.")
            raise InputError(problem, source=str(self._own_file)) from error

    def each(self, sentences: Iterable[Sentence]) -> list[str]:
        return [self(sentence) for sentence in sentences]

    def _worded(self, fact: object) -> object:
        if isinstance(fact, list):
            return [self._worded(item) for item in fact]
        return self(fact) if isinstance(fact, Sentence) else fact

    @cached_property
    def _vocabulary(self) -> dict[str, Any]:
        say, voice = self._say, self._say.context.brief
        # Where people start far apart, the model's years are each person's own, and not the calendar's.
        staggered = say.people and years_to_start(say.context) > _FAR_APART * (say.years or 0.0)

        def name(called: str) -> str:
            return voice.names.get(called) or _bold(called)

        def price(value: float) -> str:
            return inputs.input_value(say, say.advice.price_name or "", value)

        functions: dict[str, Callable[..., str]] = {
            "name": name,
            "groups": lambda names, between="": (
                joined(map(name, names), between) if between else _listed([*map(name, names)])
            ),
            "scenario": _bold,
            "perspective": in_prose,
            "lens": say.lens,
            "costs": say.costs_named,
            "input": lambda called: say.parameter_in_prose(called, _bold),
            "inputs": lambda names: _listed([say.parameter_in_prose(each, _bold) for each in names], "or"),
            "input_value": lambda called, value: inputs.input_value(say, called, value, period=False),
            "listed": _listed,
            "as_sentence": as_sentence,
            "money": say.money,
            "rough_money": lambda amount: say.money(amount, 2),
            "exact_money": lambda amount: say.money(amount, 12),
            "ratio": say.threshold,
            "price": price,
            "bare_price": lambda value: inputs.input_value(say, say.advice.price_name or "", value, period=False),
            "safe_price": lambda at: price(say.shown_price(at)),
            "cut": lambda at: inputs.size_of_change(at, say.advice.price_now or 0.0),
            "figure": numbers.number,
            "rough": lambda amount: numbers.number(amount, 2),
            "exact_figure": lambda amount: numbers.number(amount, 6),
            "health": lambda amount: say.health(amount, 3),
            "exact_health": lambda amount: say.health(amount, 6),
            "time_of_health": say.health_each,
            "duration": _duration,
            "follow_up": lambda years: self(tell("follow_up.each", years=years)) if staggered else _duration(years),
            "in_words": numbers.in_words,
            "chance": numbers.chance,
            "percent": numbers.percent,
            "rate": lambda rate: f"{numbers.number(100 * rate, 6)}%",
            "weight": say.weight,
        }
        functions |= {name: _unbroken(functions[name]) for name in _AMOUNTS}
        nouns = {
            "people": say.people_noun,
            "person": say.person_noun,
            "unit": say.unit,
            "units": say.units,
            "at_issue": say.at_issue,
        }
        return functions | nouns | {"option": name(say.option), "comparator": name(say.comparator), "limit": say.limit}


def as_sentence(text: str) -> str:
    """The author's words, with a full stop if they gave none."""
    return text if re.search(r"[.!?…。][\"'”’)]*$", text) else f"{text}."


def _unbroken(show: Callable[[float], str]) -> Callable[[float], str]:
    """So that no line ends between an amount and its "million"."""
    return lambda value: Markup(_LARGE.sub(r'<span class="amount">\g<0></span>', str(escape(show(value)))))


def _duration(years: float) -> str:
    return f"{numbers.in_words(int(years))} years" if years > 1 and years == int(years) else numbers.duration(years, 3)


def _bold(name: str) -> Markup:
    return Markup("<b>{}</b>").format(name)


def _listed(items: Sequence[str], conjunction: str = "and") -> Text:
    return joined([joined(items[:-1], ", "), conjunction, items[-1]] if len(items) > 1 else items)


@lru_cache(maxsize=1_000)
def _compiled(source: str) -> Template:
    return _JINJA.from_string(source)


def _entries(path: Path) -> dict[str, str]:
    return _read(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=8)
def _read(path: Path, _modified: int) -> dict[str, str]:
    try:
        document = parse_document(decode(read_file(path), []))
        entries = document.content or {}
        if not isinstance(entries, dict) or not all(isinstance(each, str) for each in entries.values()):
            raise refusal("", "Each line must be `key: sentence`.", "Put quotes round a sentence that begins with {.")
        if document.problems:
            raise document.error([])
    except InputError as error:
        raise InputError(*error.problems, source=str(path)) from None
    return entries


def _own_entries(path: Path, ours: dict[str, str]) -> dict[str, str]:
    own = _entries(path)
    if unknown := [no_such(key, "sentence", key, ours) for key in own if key not in ours]:
        raise InputError(*unknown, source=str(path))
    return own

"""Jinja, always in its sandbox, over our templates and an organisation's own."""

import base64
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

from jinja2 import ChoiceLoader, FileSystemLoader, PrefixLoader, StrictUndefined, TemplateError, select_autoescape
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from vopbrief import resources
from vopbrief.charts.pieces import theme
from vopbrief.decoding import decode, read_file
from vopbrief.errors import refusal

_LOGOS = {"logo.svg": "image/svg+xml", "logo.png": "image/png", "logo.jpg": "image/jpeg", "logo.jpeg": "image/jpeg"}


def data_url(data: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def css_string(text: str) -> Markup:
    return Markup('"{}"').format(Markup(re.sub(r"[^A-Za-z0-9 .,:]", lambda found: f"\\{ord(found[0]):06x} ", text)))


def markdown_text(text: object) -> str:
    """On one line, and escaped so that Markdown shows it as written."""
    return re.sub(r"([\\`*_\[\]<>|#&!~$@]|:(?=\S)|^[-+=]|(?<=www)\.)", r"\\\1", " ".join(str(text).split()))


class _OwnTemplates(FileSystemLoader):
    """Reads an organisation's templates as we read any other file, whatever editor saved them."""

    def get_source(self, environment: Any, template: str) -> tuple[str, str, Any]:
        source, filename, is_current = super().get_source(environment, template)
        return decode(source.encode("latin-1"), []), filename, is_current


@lru_cache(maxsize=8)
def environment(own: Path | None = None) -> ImmutableSandboxedEnvironment:
    """A sandbox that looks in the `own` folder of templates before ours."""
    ours = FileSystemLoader(resources.TEMPLATES)
    theirs = [_OwnTemplates(own, encoding="latin-1")] if own else []
    jinja = ImmutableSandboxedEnvironment(
        loader=ChoiceLoader([PrefixLoader({"vopbrief": ours}), *theirs, ours]),
        autoescape=select_autoescape(["html", "css"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters.update(css_string=css_string, md=markdown_text)
    jinja.globals["theme"] = {"ink": theme.INK, "muted": theme.MUTED, "rule": theme.RULE, "accent": theme.ACCENT}
    return jinja


def render(template: str, context: dict[str, Any], own: Path | None = None) -> str:
    """Fill a template. A fault in one of the user's own is bad input."""
    if own is None:
        return environment().get_template(template).render(context)
    if not own.is_dir():
        raise refusal(str(own), "There is no such folder of templates.")
    try:
        return environment(own).get_template(template).render(context)
    except (TemplateError, ArithmeticError, LookupError, TypeError, RecursionError) as error:
        place = getattr(error, "filename", None) or own
        raise refusal(
            str(place), f"The template cannot be used: {error}.", line=getattr(error, "lineno", None)
        ) from error


def logo(own: Path | None) -> str | None:
    for name, media_type in _LOGOS.items() if own else ():
        if own and (own / name).is_file():
            return data_url(read_file(own / name), media_type)
    return None

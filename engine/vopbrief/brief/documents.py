"""A brief as HTML, as a PDF, as a Word file, or as a Markdown report."""

import datetime
import os
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from vopbrief import resources
from vopbrief.analysis.budget.portfolio import portfolio
from vopbrief.analysis.findings import Findings
from vopbrief.brief import templating
from vopbrief.brief.content import case_content, printed
from vopbrief.brief.options import Audience, BriefOptions, PaperSize
from vopbrief.brief.portfolio_content import portfolio_content
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import Judgments
from vopbrief.charts.figure import Figure
from vopbrief.drawing import pdf
from vopbrief.drawing.pool import draw
from vopbrief.errors import refusal
from vopbrief.words.style.wording import Wording
from vopbrief.words.tables.across_cases import cases_side_by_side
from vopbrief.words.tables.glossary import GLOSSARY
from vopbrief.words.topics import caveats
from vopbrief.words.topics.judgments import DECLARED

ROOMY, COMPACT = "roomy", "compact"
# Users' templates also receive the layout as a number, from loosest to tightest.
_DENSITIES = {ROOMY: 0, COMPACT: 5}
_LETTERS_ON_A_ROOMY_PAGE = 2_500
_FONT_FILES = {400: "VopbriefSans-Regular.ttf", 700: "VopbriefSans-Bold.ttf"}


def write_brief(
    findings: Findings | Sequence[Findings],
    path: str | os.PathLike[str],
    *,
    audience: Audience = "minister",
    paper: PaperSize = "A4",
    title: str = "",
    organisation: str = "",
    author: str = "",
    note: str = "",
    positions: Mapping[str, Judgments] | None = None,
    templates: str | os.PathLike[str] | None = None,
    budget: float | None = None,
) -> None:
    """Write a brief as a PDF, a Word file or printable HTML, by the ending of `path`. Several findings are compared.

    With a `budget`, it says which of them to fund, on the first one's judgments.

    >>> import pathlib, tempfile, vopbrief
    >>> findings = vopbrief.analyse(vopbrief.simulate(vopbrief.load_case("housing_insulation")))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_brief(findings, pathlib.Path(folder, "brief.html"), organisation="Ministry of Health")
    ...     "Ministry of Health" in pathlib.Path(folder, "brief.html").read_text(encoding="utf-8")
    True
    """
    chosen = {"audience": audience, "paper": paper, "title": title, "organisation": organisation, "note": note}
    options = validate(
        BriefOptions,
        chosen | {"author": author, "positions": dict(positions or {}), "templates": templates, "budget": budget},
    )
    save_brief([findings] if isinstance(findings, Findings) else list(findings), Path(path), options)


def save_brief(cases: Sequence[Findings], path: Path, options: BriefOptions) -> None:
    """In the format that the file's suffix names."""
    match path.suffix.lower():
        case ".pdf":
            data = brief_pdf(cases, options)
        case ".docx":
            data = brief_docx(cases, options)
        case ".html" | ".htm":
            data = brief_html(cases, options).encode()
        case _:
            raise refusal(str(path), "A brief's name must end in .pdf, .docx or .html.")
    waiting = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            waiting.write_bytes(data)
            waiting.replace(path)
        finally:
            waiting.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(str(path), f"The brief could not be written: {error.strerror}.") from error


def brief_html(cases: Sequence[Findings], options: BriefOptions) -> str:
    """One file that holds its own fonts and pictures."""
    return _layout(cases, options, for_browser=True)(ROOMY)


def brief_docx(cases: Sequence[Findings], options: BriefOptions) -> bytes:
    """The brief as a Word file."""
    from vopbrief.brief.word import word_file  # Only those who ask for one wait for python-docx to load.

    return word_file(_layout(cases, options, for_browser=False)(ROOMY), options.paper, _caution(cases, options))


def brief_pdf(cases: Sequence[Findings], options: BriefOptions) -> bytes:
    """Roomy if that fits, and else compact, however long that turns out: nothing is refused for its length."""
    layout = _layout(cases, options, for_browser=False)
    most_pages = 2 if options.audience == "minister" and len(cases) == 1 and options.budget is None else float("inf")
    roomy = layout(ROOMY)
    worth_trying = len(Markup(roomy.rpartition("</style>")[2]).striptags()) <= most_pages * _LETTERS_ON_A_ROOMY_PAGE
    # The analyst's report is too slow to lay out twice for the sake of its last page.
    last_id = "end-of-brief" if options.audience == "funder" and len(cases) == 1 else ""
    if worth_trying and (made := draw(pdf.from_html, roomy, most_pages, "end-of-first-page", last_id)):
        return made
    return draw(pdf.from_html, layout(COMPACT)) or b""


def pdf_obstacle() -> str | None:
    """Why no PDF can be made here, if none can."""
    return draw(pdf.obstacle)


def markdown_report(findings: Findings, figures: Mapping[str, Figure], options: BriefOptions) -> str:
    """A result folder's report, which links to its figures."""
    listed = {key: {"title": figure.title, "note": figure.note} for key, figure in figures.items()}
    context = {
        "case": case_content(findings, options),
        "figures": listed,
        "declared": DECLARED,
        "credit": caveats.CREDIT,
    }
    return templating.render("report.md", context)


@cache
def _embedded_font(name: str) -> str:
    return templating.data_url((resources.FONTS / name).read_bytes(), "font/ttf")


def _caution(cases: Sequence[Findings], options: BriefOptions) -> str:
    return caveats.shared_caution([findings.outcomes.context for findings in cases], options.byline)


def _layout(cases: Sequence[Findings], options: BriefOptions, for_browser: bool) -> Callable[[str], str]:
    if not cases:
        raise refusal("brief", "There is no case to write about.")
    several = len(cases) > 1
    if several and options.positions:
        raise refusal("positions", "Positions belong to one case, and this brief compares several.", "Leave them out.")
    selection = None if options.budget is None else portfolio_content(portfolio(cases, options.budget))
    is_a_report = options.audience == "analyst" and not (several or selection)
    contents = [case_content(findings, options, draws_ahead=is_a_report) for findings in cases]
    today = datetime.date.today()
    context: dict[str, Any] = {
        "title": options.title or (f"{len(cases)} cases compared" if several else contents[0]["title"]),
        "organisation": options.organisation,
        "author": options.author,
        "note": options.note,
        "paper": options.paper,
        "audience": options.audience,
        "confirmed": options.confirmed,
        "date": f"{today.day} {today:%B %Y}",
        "logo": templating.logo(options.templates),
        "fonts": {
            weight: _embedded_font(name) if for_browser else f"{pdf.ASSET_SCHEME}{name}"
            for weight, name in _FONT_FILES.items()
        },
        "for_browser": for_browser,
        "case": contents[0],
        "cases": contents,
        "overview": cases_side_by_side([Wording(findings, options.templates) for findings in cases])
        if several
        else None,
        "caution": _caution(cases, options),
        "routine_caution": caveats.is_routine([findings.outcomes.context for findings in cases]),
        "declared": DECLARED,
        "credit": caveats.CREDIT,
        "not_checked": caveats.NOT_CHECKED,
        "glossary": GLOSSARY,
    }
    template = "comparison.html" if several else f"{options.audience}.html"
    if selection:
        template = "portfolio.html"
        context["title"] = options.title or "Which programmes fit the budget?"
        context["portfolio"] = vars(selection) | {"picture": printed(selection.picture)}
    return lambda name: templating.render(
        template, context | {"layout": name, "density": _DENSITIES[name]}, options.templates
    )

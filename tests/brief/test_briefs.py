import io
import re
import shutil
from functools import cache

import pypdf
import pytest

import vopbrief
from tests.helpers import (
    ADVICE_CASES,
    HOSTILE,
    MISREAD,
    PAPER_CASES,
    ROOT,
    advice_case,
    bundled,
    crowded_case,
    findings_of,
    hostile_case,
    needs_pango,
    paper_case,
    pdf_pages,
    totals,
)
from vopbrief import Judgments
from vopbrief.brief.documents import brief_html, brief_pdf
from vopbrief.brief.options import LONGEST_NOTE, BriefOptions
from vopbrief.case.loading import case_content
from vopbrief.case.schema.voice import LONGEST_PASSAGE, LONGEST_PHRASE, LONGEST_SENTENCE, MOST_RISKS
from vopbrief.drawing import pdf
from vopbrief.words.paper.writing import count_words
from vopbrief.words.topics import caveats

pytestmark = pytest.mark.slow

POSITIONS = {"Health ministry": Judgments(reference="health_system"), "Treasury": Judgments(reference="societal")}
SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{}</svg>'


def housing(**judgments):
    return vopbrief.analyse(bundled("housing_insulation"), Judgments(**judgments))


def pages_of(findings, **options):
    return pdf_pages(brief_pdf([findings], BriefOptions(**options)))


def test_the_ministers_first_page_stands_alone():
    first, second = pages_of(housing(wtp=20_000))
    parts = [
        "Recommendation",
        "Fund home insulation",
        "The answer turns on lost work",
        "Budget",
        "Who pays",
    ]
    assert [first.index(words) for words in parts] == sorted(first.index(words) for words in parts)
    assert "is valued at NZ$20,000" in first
    assert "The Value of Perspective" in second
    assert "declared, not proven right" in second


@pytest.mark.parametrize("name", [*ADVICE_CASES, *PAPER_CASES])
def test_page_one_has_at_most_330_words_of_ours_and_none_that_is_misread(name):
    findings = advice_case(name) if name in ADVICE_CASES else paper_case(name)
    first, second = pages_of(findings, author="Analysis unit")
    context, voice = findings.outcomes.context, findings.outcomes.context.brief
    theirs = [
        context.title,
        context.summary,
        voice.to,
        voice.limit_source,
        "Analysis unit",
        voice.problem,
        voice.evidence.basis,
        *voice.risks,
        voice.next_step,
    ]
    assert len([word for word in first.split() if re.search(r"\w", word)]) - count_words(theirs) <= 330
    assert not MISREAD.search(f"{first} {second}")


def test_the_funders_brief_opens_as_the_ministers_does_and_goes_on_to_the_budget():
    first, *rest = pages_of(advice_case("cancer_drug"), audience="funder")
    ministers = pages_of(advice_case("cancer_drug"))[0]
    assert first.partition("·")[2].partition("Page 1")[0] == ministers.partition("·")[2].partition("Page 1")[0]
    assert "if all did, about £630 million" in rest[0]
    assert all(f"Year {year}" in rest[0] for year in range(1, 6))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_page_one_holds_all_of_the_authors_words_at_their_longest(paper):
    def text(length):
        return ("Older people who fall often lose their independence. " * 9)[:length].strip()

    voice = {
        "to": text(LONGEST_PHRASE),
        "problem": text(LONGEST_PASSAGE),
        "evidence": {"basis": text(LONGEST_SENTENCE), "certainty": "low"},
        "risks": [text(LONGEST_SENTENCE)] * MOST_RISKS,
        "next_step": text(LONGEST_PASSAGE - 9) + " The end.",
    }
    case = vopbrief.Case(**case_content(crowded_case()) | {"brief": voice, "summary": text(300)})
    first, _ = pages_of(findings_of(case, 300), paper=paper)
    assert "The end." in first
    assert "Value judgments" in first


def test_a_judgment_that_played_no_part_is_not_shown():
    text = " ".join(pages_of(findings_of(totals([0, 1], [0, 5_000]))))
    assert "Worth of a healthy year" in text
    assert not re.search("worst-off|perspective", text)


@cache
def printed_for(audience):
    findings = vopbrief.analyse(bundled("smoking_cessation", draws=500, seed=7, uncertainty="parameters"))
    data = brief_pdf([findings], BriefOptions(audience=audience, paper="Letter"))
    return findings, data, pdf_pages(data)


@pytest.mark.parametrize("audience", ["minister", "funder", "analyst"])
def test_no_page_holds_only_the_credit_line(audience):
    last = (printed_for(audience)[2] if audience == "analyst" else pages_of(advice_case("falls"), audience=audience))[
        -1
    ]
    assert len(re.split("Sources:|Framework:", last)[0].split()) > 60


def test_a_funders_brief_does_not_end_on_a_few_lines():
    assert len(pages_of(paper_case("home_monitoring"), audience="funder")[-1].split()) > 150


@pytest.mark.parametrize(
    ("byline", "named"),
    [({"author": "Analysis unit"}, "Analysis unit"), ({"organisation": "Health Board"}, "Health Board")],
)
def test_the_caution_for_own_evidence_names_who_supplied_it(byline, named):
    case = totals([0, 1], [0, 5_000], evidence="own")
    assert named in caveats.caution(case, BriefOptions(**byline).byline)
    assert named not in caveats.caution(case)
    assert all(named in page for page in pages_of(findings_of(case), **byline))


@pytest.mark.parametrize("audience", ["minister", "funder", "analyst"])
@pytest.mark.parametrize("release", ["format-1", "format-1-additions"])
def test_templates_written_for_a_release_still_work(release, audience):
    released = ROOT / "tests" / "released" / release / "templates"
    options = BriefOptions(audience=audience, templates=released, positions=POSITIONS)
    # Their style sheet is the same for every audience, so one PDF shows that it still prints.
    made = pdf_pages(brief_pdf([housing()], options))[0] if audience == "minister" else brief_html([housing()], options)
    assert "Fund home insulation" in made


@pytest.mark.parametrize(
    "name", sorted(path.name for path in (ROOT / "tests/released/format-1-additions/templates").iterdir())
)
def test_one_released_template_still_works_among_todays(tmp_path, name):
    shutil.copy(ROOT / "tests/released/format-1-additions/templates" / name, tmp_path)
    audience = name.removesuffix(".html") if name in ("funder.html", "analyst.html") else "minister"
    cases = [housing()] * (2 if name in ("comparison.html", "portfolio.html") else 1)
    options = BriefOptions(audience=audience, templates=tmp_path, budget=1e9 if name == "portfolio.html" else None)
    assert re.search("Fund home insulation|Which programmes fit", brief_html(cases, options))


@pytest.mark.parametrize(
    ("audience", "wanted"),
    [
        ("minister", []),
        ("funder", ["Budget impact by year", "What would change the advice", "most worth studying"]),
        (
            "analyst",
            [
                "Methods",
                "Inputs and their sources",
                "each perspective counts",
                "Monte Carlo standard error",
                "Manifest",
            ],
        ),
    ],
)
def test_every_brief_is_traceable_cautioned_and_accessible(audience, wanted):
    findings, data, pages = printed_for(audience)
    reader = pypdf.PdfReader(io.BytesIO(data))
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "no basis for policy" in page
        assert "no Māori data" in page
    assert f"{vopbrief.__version__}, 500 draws, seed 7, input digest {findings.outcomes.digest[:12]}" in pages[-1]
    for words in [*wanted, "known oddity", "Reference perspective"]:
        assert words in " ".join(pages)
    assert (reader.pages[0].mediabox.width, reader.pages[0].mediabox.height) == (612, 792)
    assert not any(page.images for page in reader.pages), "charts must be vectors"
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        assert "VopbriefSans" in font["/BaseFont"].replace("-", "")
        assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
    elements = [reader.root_object["/StructTreeRoot"]]
    for element in elements:
        kids = element.get("/K", [])
        elements += [
            kid.get_object()
            for kid in (kids if isinstance(kids, list) else [kids])
            if isinstance(kid.get_object(), dict)
        ]
    pictures = [element for element in elements if element.get("/S") == "/Figure"]
    assert pictures
    assert all(len(picture["/Alt"]) > 40 for picture in pictures)


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_crowded_ministers_brief_still_has_two_pages(paper):
    note = ("A note from the analyst. " * 60)[:LONGEST_NOTE]
    pages = pages_of(
        findings_of(crowded_case(), 300), paper=paper, note=note, organisation="Manatū Hauora", positions=POSITIONS
    )
    assert len(pages) == 2
    assert "Manatū Hauora" in pages[0]
    assert "Value judgments" in pages[0]
    assert "“Health ministry” and “Treasury”" in pages[1]
    assert "A note from the analyst" in " ".join(pages)


@pytest.mark.parametrize("audience", ["minister", "funder", "analyst"])
def test_one_strategy_has_nothing_to_compare(audience):
    assert "nothing to compare" in pages_of(findings_of(totals([1], [5])), audience=audience)[0]


def test_one_brief_compares_several_cases_each_in_its_own_currency(tmp_path):
    vopbrief.write_brief([housing(), vopbrief.analyse(bundled("hiv_therapy"))], tmp_path / "b.pdf")
    overview, first, second = pdf_pages((tmp_path / "b.pdf").read_bytes())
    assert "NZ$56,000" in overview
    assert "£" in overview
    assert "no basis for policy" in overview
    assert "£" not in first
    assert "NZ$" not in second
    assert bundled("hiv_therapy").digest[:12] in second


def test_users_text_stays_text():
    findings, options = (
        findings_of(hostile_case(), 200),
        BriefOptions(title=HOSTILE, note=HOSTILE, organisation=HOSTILE),
    )
    page = brief_html([findings], options.model_copy(update={"audience": "analyst"}))
    assert "<img src=x" not in page
    assert "<b>x" not in page
    assert page.count("</style>") == 1
    first = pdf_pages(brief_pdf([findings], options))[0].replace(" ", "")
    assert all(f"{part}{HOSTILE}".replace(" ", "") in first for part in ("", "To:", "Evidence:", "Risks", "Next step"))


def test_an_organisation_extends_our_templates_and_adds_its_logo(tmp_path):
    template = '{% extends "vopbrief/minister.html" %}'
    template += "{% block kind %}Cabinet papér, {{ case.results().currency }}{% endblock %}"
    (tmp_path / "minister.html").write_bytes(template.encode("utf-16"))
    (tmp_path / "logo.svg").write_text(SQUARE.format('<text y="8" font-size="3">CREST</text>'))
    first = pages_of(housing(), templates=tmp_path)[0]
    assert "Cabinet papér, NZD" in first
    assert "CREST" in first
    assert "Fund home insulation" in first


@pytest.mark.parametrize(
    "template",
    [
        "{{ case.figure.__globals__ }}",
        "{% include '../secret.txt' %}",
        "{{ nonsense }}",
        "{% if %}",
        "<img src='SECRET'>",
        "<link rel=stylesheet href='SECRET'>",
        pytest.param("<a rel=attachment href='SECRET'>x</a>", marks=needs_pango),
    ],
)
def test_a_template_cannot_reach_beyond_what_it_is_given(tmp_path, template):
    (tmp_path / "secret.txt").write_text("secret")
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "minister.html").write_text(template.replace("SECRET", (tmp_path / "secret.txt").as_uri()))
    with pytest.raises(vopbrief.InputError):
        pages_of(housing(), templates=tmp_path / "own")


def test_a_picture_that_cannot_be_drawn_is_an_error_and_not_a_blank(tmp_path):
    (tmp_path / "logo.png").write_bytes(b"not a picture")
    with pytest.raises(vopbrief.InputError, match="could not be drawn"):
        pages_of(housing(), templates=tmp_path)


def test_without_pango_or_a_browser_the_brief_is_printable_html_that_needs_nothing_else(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "loading_error", lambda: "cannot load library 'libgobject-2.0-0'")
    monkeypatch.setenv("VOPBRIEF_CHROMIUM", str(tmp_path / "no browser"))
    with pytest.raises(vopbrief.InputError, match=r"(?s)libgobject-2.0-0.*apt install libpango.*DYLD_FALLBACK"):
        vopbrief.write_brief(housing(), tmp_path / "b.pdf")
    vopbrief.write_brief(housing(), tmp_path / "b.html")
    addresses = re.findall(r'(?:src=|url\()"([a-z-]+):', (tmp_path / "b.html").read_text(encoding="utf-8"))
    assert set(addresses) == {"data"}
    assert [path.name for path in tmp_path.iterdir()] == ["b.html"]

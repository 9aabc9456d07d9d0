import io
import re

import docx
import pytest
from docx.oxml.ns import qn

from tests.helpers import HOSTILE, advice_case, findings_of, hostile_case, pdf_pages
from vopbrief.brief.documents import brief_docx, brief_pdf
from vopbrief.brief.options import BriefOptions

pytestmark = pytest.mark.slow


def word_of(*cases, **options):
    return docx.Document(io.BytesIO(brief_docx(cases, BriefOptions(**options))))


def paragraphs(document):
    """Those in tables too, in the order of reading."""
    every = document.element.body.iter(qn("w:p"))
    return [text for each in every if (text := "".join(run.text or "" for run in each.iter(qn("w:t"))))]


@pytest.mark.parametrize("audience", ["minister", "funder", "analyst"])
def test_a_word_file_has_real_headings_tables_and_described_pictures(audience):
    document = word_of(advice_case("outreach"), audience=audience)
    styles = {paragraph.style.name for paragraph in document.paragraphs}
    assert {"Title", "Heading 1", "Heading 2"} <= styles
    assert any(table.rows[0].cells[0].text == "What changes" for table in document.tables)
    descriptions = [picture.get("descr") for picture in document.element.body.iter(qn("wp:docPr"))]
    assert descriptions
    assert all(len(text) > 40 for text in descriptions)


@pytest.mark.parametrize("audience", ["minister", "funder"])
def test_it_says_what_the_pdf_says(audience):
    findings, options = advice_case("outreach"), {"audience": audience, "note": "Read with the annex."}
    printed = re.sub(r"\W", "", "".join(pdf_pages(brief_pdf([findings], BriefOptions(**options)))))
    said = paragraphs(word_of(findings, **options))
    assert len(said) > 60
    assert "Read with the annex." in said
    assert [text for text in said if re.sub(r"\W", "", text) not in printed] == []


def test_it_does_not_open_in_compatibility_mode():
    settings = word_of(advice_case("hernia")).settings.element
    assert settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']/@w:val") == ["15"]


def test_several_cases_share_one_file():
    text = " ".join(paragraphs(word_of(advice_case("falls"), advice_case("hernia"))))
    assert "Home visits" in text
    assert "Keyhole repair" in text


def test_users_text_stays_text():
    document = word_of(findings_of(hostile_case(), 100), title=HOSTILE, note=HOSTILE, author=HOSTILE)
    assert paragraphs(document).count(f"{HOSTILE}.") == 2, "the risk and the next step"
    assert HOSTILE in paragraphs(document)
    assert not [relation for relation in document.part.rels.values() if relation.is_external]

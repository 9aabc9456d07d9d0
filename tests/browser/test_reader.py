"""What a decision-maker does."""

import io
import re
from urllib.parse import parse_qs, urlparse

import docx
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import download, download_brief, enter, go_to, server, settle
from tests.helpers import pdf_pages
from vopbrief.dashboard.shell import PAGES

WTP = "Worth of a healthy year (NZ$)"
ADDRESSES = [name for section in PAGES.values() for name in section]


def link_of(page):
    return {key: values[0] for key, values in parse_qs(urlparse(page.url).query).items()}


def test_the_main_job(visitor, address):
    page = visitor(f"{address}/?case=housing_insulation")
    verdict = page.locator(".verdict")
    expect(verdict).to_contain_text("Fund “Insulation” only if we count all the working time that it saves.")
    enter(page, WTP, 50_000)
    expect(verdict).to_have_text("Fund “Insulation”: it is good value for money.")
    on_screen = [
        verdict.inner_text(),
        *page.locator(".lead, .key-figure .value, .answer p, .answer li").all_inner_texts(),
    ]
    assert "NZ$56,000 more a person" in " ".join(on_screen)

    go_to(page, "Brief")
    expect(page.get_by_role("button", name="Download the PDF")).to_be_disabled()
    expect(page.frame_locator("iframe").locator(".verdict")).to_have_text(on_screen[0])
    first, second = pdf_pages(download_brief(page))
    for text in on_screen:
        assert text.replace(" ", "") in first.replace(" ", "")
    assert "NZ$50,000" in first and "The reader confirmed them" in second
    word = docx.Document(io.BytesIO(download(page, "Download for Word")))
    assert on_screen[0] in [paragraph.text for paragraph in word.paragraphs]
    enter(page, WTP, 51_000)
    expect(page.get_by_role("button", name="Download the PDF")).to_be_disabled()


def test_a_link_works_as_the_first_request_to_a_new_server_and_survives_page_changes(visitor):
    with server() as (address, _):
        page = visitor(f"{address}/equity?case=smoking_cessation&wtp=50000&epsilon=10.95&reference=societal&seed=5")
        expect(page.locator("h1")).to_have_text("Who gains and who loses?")
        expect(page.get_by_label(WTP, exact=True)).to_have_value("50000")
        enter(page, WTP, 45_000)
        go_to(page, "Summary")
        go_to(page, "Budget", "Is it worth it?")
        expect(page.get_by_label("Priority for the worst-off", exact=True)).to_have_value("10.95")
        expect(page).to_have_url(re.compile("/budget.*wtp=45000"))
        assert link_of(page).items() >= {"case": "smoking_cessation", "epsilon": "10.95", "seed": "5"}.items()
        assert visitor(page.url).locator(".lead").inner_text() == page.locator(".lead").inner_text()


def test_the_first_screen_holds_the_verdict_the_answers_and_the_picture(visitor, address):
    page = visitor(address)
    for part in page.locator(".verdict, .key-figure, .answer h3, [data-testid=stVegaLiteChart]").all():
        expect(part).to_be_in_viewport(ratio=0.9)
    assert (page.locator(".answer").count(), page.get_by_test_id("stVegaLiteChart").count()) == (4, 1)
    assert "Lost work counted in full" in download(page, "Download these numbers").decode("utf-8-sig")


@pytest.mark.parametrize("name", ADDRESSES)
def test_every_page_draws_is_accessible_and_fits_a_phone(visitor, address, name):
    page = visitor(f"{address}/{name}?uncertainty=parameters&draws=500")
    expect(page.locator(".caution").first).to_contain_text("no basis for policy")
    assert page.locator(".problem, [data-testid=stException], [role=dialog]").count() == 0
    # What we control: the content of the page and of the sidebar, not Streamlit's frame round them.
    ours = {"include": [["[data-testid=stMainBlockContainer]"], ["[data-testid=stSidebarUserContent]"]]}
    violations = Axe().run(page, context=ours).response["violations"]
    assert not [
        (each["id"], each["nodes"][0]["html"][:300]) for each in violations if each["impact"] in ("serious", "critical")
    ]

    phone = visitor(page.url, width=390)
    too_wide = (
        "[...document.querySelectorAll('.vb, [data-testid=stVegaLiteChart] > svg')].filter(part => "
        "part.closest('[data-testid=stMain]') && part.getBoundingClientRect().right > 391).length"
    )
    assert phone.evaluate(too_wide) == 0


def test_positions_are_compared_carried_by_the_link_and_put_in_the_brief(visitor, address):
    page = visitor(f"{address}/positions?position=Treasury|societal|20000|0.5")
    page.get_by_label("Name", exact=True).fill("Health ministry")
    page.get_by_role("button", name="Pin this position").click()
    sentence = "“Treasury” and “Health ministry” part on one judgment: whose costs count."
    expect(page.get_by_text(sentence)).to_be_visible()
    settle(page)
    assert sentence in pdf_pages(download_brief(visitor(page.url)))[1]

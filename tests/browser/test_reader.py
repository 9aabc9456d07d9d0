"""What a decision-maker does."""

import io
import re
import sys
from urllib.parse import parse_qs, urlparse

import docx
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import download, download_brief, enter, go_to, server, settle, unfold
from tests.helpers import fill_a_hosts_folder, from_text, pdf_pages
from vopbrief import resources
from vopbrief.dashboard.navigation import PAGES

pytestmark = pytest.mark.slow

WTP = "Worth of a healthy year (NZ$)"
EVERY_PAGE = [(section, name, title) for section, pages in PAGES.items() for name, title in pages.items()]
TOO_WIDE = (
    "[...document.querySelectorAll('.vb, .vb table, [data-testid=stVegaLiteChart] > svg')].filter(part => "
    "part.closest('[data-testid=stMain]') && part.getBoundingClientRect().right > 391).length"
)


def link_of(page):
    return {key: values[0] for key, values in parse_qs(urlparse(page.url).query).items()}


def test_the_main_job(visitor, address):
    page = visitor(f"{address}/?case=housing_insulation")
    verdict = page.locator(".verdict")
    expect(page.locator(".condition")).to_contain_text("This holds only if we count lost work")
    enter(page, WTP, 50_000)
    expect(page.locator(".condition")).to_have_count(0)
    on_screen = [verdict.inner_text(), *page.locator(".issue, .reasons li, .answer p").all_inner_texts()]
    assert on_screen[0] == "Fund home insulation, at a net cost of NZ$1.14 billion over five years."

    page.get_by_role("button", name="Get the brief").click()
    expect(page.get_by_text("Tick the box above to download")).to_be_visible()
    expect(page.frame_locator("iframe").locator(".verdict")).to_have_text(on_screen[0])
    first, second = pdf_pages(download_brief(page))
    for text in on_screen:
        assert text.replace(" ", "") in first.replace(" ", "")
    assert "NZ$50,000" in first
    assert "The reader confirmed them" in second
    word = docx.Document(io.BytesIO(download(page, "Download for Word")))
    assert on_screen[0] in [paragraph.text for paragraph in word.paragraphs]
    enter(page, WTP, 51_000)
    expect(page.get_by_role("button", name="Download the PDF")).to_have_count(0)


def test_a_link_works_as_the_first_request_to_a_new_server_and_survives_page_changes(visitor):
    with server() as (address, _):
        page = visitor(f"{address}/equity?case=smoking_cessation&wtp=50000&epsilon=10.95&reference=societal&seed=5")
        expect(page.locator("h1")).to_have_text("Who gains and who loses?")
        expect(page.get_by_label(WTP, exact=True)).to_have_value("50000")
        enter(page, WTP, 45_000)
        go_to(page, "Summary")
        go_to(page, "Budget", "Is it worth it?")
        expect(page.get_by_label("inequality aversion")).to_have_value("10.95")
        expect(page).to_have_url(re.compile("/budget.*wtp=45000"))
        assert link_of(page).items() >= {"case": "smoking_cessation", "epsilon": "10.95", "seed": "5"}.items()
        assert visitor(page.url).locator(".lead").inner_text() == page.locator(".lead").inner_text()


def test_the_first_screen_holds_the_verdict_the_answers_and_the_picture(visitor, address):
    page = visitor(f"{address}/?wtp=20000")
    for part in page.locator(".verdict, .reasons, .answer h3, [data-testid=stVegaLiteChart]").all():
        expect(part).to_be_in_viewport(ratio=0.9)
    assert (page.locator(".answer").count(), page.get_by_test_id("stVegaLiteChart").count()) == (4, 1)
    assert "Counting all lost work" in download(page, "Download the numbers").decode("utf-8-sig")


def test_back_takes_one_press_and_a_page_that_is_named_is_a_link(visitor, address):
    page = visitor(f"{address}/summary?case=sumatriptan")
    page.get_by_role("link", name="Add groups on the Equity page.").click()
    expect(page).to_have_url(re.compile("/equity.*case=sumatriptan"))
    settle(page)
    page.go_back()
    expect(page.locator(".verdict")).to_contain_text("sumatriptan")


def test_a_hosts_cases_open_by_cold_links_and_give_their_briefs(visitor, tmp_path):
    fill_a_hosts_folder(folder := tmp_path / "cases")
    with server((sys.executable, "-m", "vopbrief", "app", "--cases", str(folder))) as (address, _):
        for name, title in (("drug", "Our drug"), ("trial", "Our trial"), ("clinic", "Our clinic")):
            page = visitor(f"{address}/?case={name}")
            expect(page.locator("h1")).to_have_text(title)
            assert not faults_of(page)
            pages = pdf_pages(download_brief(page))
            assert (len(pages), title in pages[0]) == (2, True)
            expect(page.get_by_role("button", name="zip")).to_have_count(0)
            page.close()
        page = visitor(address)
        expect(page.locator(".card h3").first).to_have_text("Our clinic")
        assert "broken" not in page.inner_text("body")
        assert not faults_of(page)
        page.close()


def faults_of(page):
    # What we control: the content of the page and of the sidebar, not Streamlit's frame round them.
    ours = {"include": [["[data-testid=stMainBlockContainer]"], ["[data-testid=stSidebarUserContent]"]]}
    violations = Axe().run(page, context=ours).response["violations"]
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    shown = page.locator(".problem, [data-testid=stException], [role=dialog]").all_inner_texts()
    return shown + [(each["id"], each["nodes"][0]["html"][:300]) for each in serious]


def test_every_page_draws_is_accessible_and_is_marked_in_the_navigation(visitor, address):
    page = visitor(f"{address}/summary?uncertainty=parameters&draws=500")
    for section, name, title in EVERY_PAGE:
        go_to(page, title, section)
        assert urlparse(page.url).path == ("/" if name == "summary" else f"/{name}"), name
        assert not faults_of(page), name
        assert page.get_by_text("no basis for policy").first.is_visible() == (name != "evidence")
        if section:
            expect(page.get_by_role("button", name=f"{section} › {title}")).to_be_visible()


def test_every_page_fits_a_phone(visitor, address):
    page = visitor(f"{address}/summary?uncertainty=parameters&draws=500", width=390)
    for _, name, title in EVERY_PAGE:
        # The menu is shut, so its link is pressed directly.
        page.locator("[data-testid=stSidebarNavLink]", has_text=title).first.dispatch_event("click")
        settle(page)
        assert urlparse(page.url).path == ("/" if name == "summary" else f"/{name}")
        assert not page.evaluate(TOO_WIDE), name


def test_positions_are_compared_carried_by_the_link_and_put_in_the_brief(visitor, address):
    page = visitor(f"{address}/positions?position=Treasury|societal|20000|0.5")
    page.get_by_label("Name", exact=True).fill("Health ministry")
    page.get_by_role("button", name="Pin this position").click()
    sentence = "“Treasury” and “Health ministry” part on one judgment: whose costs count."
    expect(page.get_by_text(sentence)).to_be_visible()
    settle(page)
    assert sentence in pdf_pages(download_brief(visitor(page.url)))[1]


def drag(page, slider, share):
    """The thumb, to this share of the way along its track."""
    track, thumb = slider.bounding_box(), slider.get_by_test_id("stSliderThumbValue").bounding_box()
    y = thumb["y"] + thumb["height"] + 6
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], y, steps=4)
    page.mouse.up()
    settle(page)


def test_a_new_visitor_finds_the_threshold_with_the_sliders_and_gets_the_brief_in_seven_actions(visitor, address):
    page = visitor(address)
    page.get_by_role("button", name="Explore: Housing insulation").click()
    expect(page.locator(".switches", has_text="Health budget alone")).to_contain_text("“Insulation” above NZ$36,")
    page.locator(".st-key-reference").get_by_text("Health budget's").click()
    expect(page.locator(".verdict")).to_contain_text("Do not fund")
    settle(page)
    drag(page, page.locator(".st-key-wtp_slider"), 0.9)
    expect(page.locator(".verdict")).to_contain_text("Fund home insulation")
    assert 50_000 < float(link_of(page)["wtp"]) < 58_000
    drag(page, page.locator(".st-key-priority"), 0.55)
    expect(page.get_by_text("counts 2 times as much").first).to_be_visible()
    page.get_by_role("button", name="Get the brief").click()
    page.get_by_text("I confirm these value judgments").click()
    assert "the worst-off counts 2 times" in pdf_pages(download(page, "Download the PDF"))[0]


def test_an_author_tries_an_offer_adds_their_words_and_takes_them_away(visitor, address):
    page = visitor(f"{address}/?case=partitioned_survival&draws=500")
    drag(page, page.locator(".st-key-price_slider"), 0.4)
    expect(page.locator(".verdict")).to_contain_text("Fund the new drug")
    page = visitor(page.url)
    expect(page.locator(".condition")).to_contain_text(f"US${link_of(page)['set'].removeprefix('price=')} a week")
    go_to(page, "Brief")
    enter(page, "To", "Cabinet <b>& co</b>")
    expect(page.frame_locator("iframe").locator(".byline")).to_have_text("To: Cabinet <b>& co</b>")
    saved = download(page, "Download your case file")
    assert from_text(saved).brief.to == "Cabinet <b>& co</b>"
    assert saved.startswith(b"# The oncology example")
    assert "To: Cabinet <b>& co</b>" in pdf_pages(download_brief(page))[0]


def test_a_click_on_the_map_moves_both_judgments(visitor, address):
    page = visitor(f"{address}/sensitivity?draws=500")
    box = page.get_by_test_id("stVegaLiteChart").first.bounding_box()
    page.mouse.click(box["x"] + 0.9 * box["width"], box["y"] + 0.4 * box["height"])
    expect(page).to_have_url(re.compile(r"wtp=5\d000&epsilon=1[3-7]\."))
    expect(page.get_by_label(WTP, exact=True)).to_have_value(link_of(page)["wtp"])


def test_on_a_phone_the_judgments_are_on_the_first_screen(visitor, address):
    page = visitor(f"{address}/?draws=500", width=390)
    expect(page.get_by_text("Change the judgments")).to_be_in_viewport()
    unfold(page, "Change the judgments")
    field = page.locator(".st-key-phone_wtp input")
    field.fill("50000")
    field.press("Enter")
    expect(page.locator(".pinned")).to_have_text(
        "Fund home insulation, at a net cost of NZ$1.14 billion over five years."
    )
    expect(page.locator(".pinned")).to_be_in_viewport()


def test_a_bare_streamlit_run_under_a_base_path_serves_a_cold_link_and_downloads(visitor):
    bare = [sys.executable, "-m", "streamlit", "run", resources.APP_SCRIPT, "--server.address", "127.0.0.1"]
    with server(bare, STREAMLIT_SERVER_BASE_URL_PATH="tools/vop") as (address, _):
        page = visitor(f"{address}/equity?case=housing_insulation&draws=500")
        expect(page.locator("h1")).to_have_text("Who gains and who loses?")
        assert download(page, "Download the numbers").startswith(b"PK")
        go_to(page, "Summary")
        with page.expect_download() as started:
            page.get_by_role("button", name="Download the numbers").click()
        assert started.value.url.startswith(f"{address}/")
        assert started.value.suggested_filename.endswith("-summary.csv")


def test_a_download_arrives_once_even_if_the_reader_moves_on_while_it_is_made(visitor, address):
    page, arrived = visitor(f"{address}/brief?draws=500"), []
    page.on("download", lambda started: arrived.append(started.suggested_filename))
    page.get_by_text("I confirm these value judgments").click()
    settle(page)
    with page.expect_download() as started:
        with page.expect_request(re.compile("/download/")):
            page.get_by_role("button", name="Download all results").click()
        go_to(page, "Summary")
    assert started.value.path().read_bytes().startswith(b"PK")
    go_to(page, "Brief")
    assert len(arrived) == 1


def test_a_download_that_fails_says_why(visitor, tmp_path):
    (tmp_path / "logo.png").write_bytes(b"not a picture")
    with server(VOPBRIEF_TEMPLATES=str(tmp_path)) as (address, _):
        page = visitor(f"{address}/brief?draws=500")
        page.get_by_text("I confirm these value judgments").click()
        page.get_by_role("button", name="Download the PDF").click()
        expect(page.locator(".problem")).to_contain_text("Part of the brief could not be drawn")
        assert download(page, "Download as printable HTML").startswith(b"<!DOCTYPE")

"""What an analyst does with their own evidence."""

import io
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import vopbrief
from tests.browser.driving import download, download_brief, enter, go_to, pick, settle
from tests.helpers import HOSTILE, REFERENCE, from_text, hostile_case, pdf_pages
from vopbrief.case.loading import case_text
from vopbrief.evidence.choices import read_choices
from vopbrief.resources import EXAMPLE_WORKBOOK
from vopbrief.result_folder.verify import verify

pytestmark = pytest.mark.slow


def upload(page, name, data):
    page.locator("[role=tabpanel]:visible input[type=file]").first.set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": data}
    )
    settle(page)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).click()
    settle(page)


def type_in_cell(page, x, y, text):
    grid = page.locator("[role=tabpanel]:visible [data-testid=stDataFrame]").first
    grid.scroll_into_view_if_needed()
    # A click selects the cell, and opens it if it was selected already. One that lands during a redraw does neither.
    for _ in range(10):
        grid.click(position={"x": x * grid.bounding_box()["width"], "y": y})
        page.wait_for_timeout(300)
        if page.locator("#portal textarea").count():
            break
    page.locator("#portal textarea").fill(text)
    page.wait_for_timeout(300)
    page.keyboard.press("Enter")
    settle(page)


def test_a_continental_file_with_two_perspectives_becomes_a_brief_that_no_one_else_sees(
    visitor, address, scratch, tmp_path
):
    noise = np.random.default_rng(1).normal(size=(10_000, 1)).round(3)
    means = {
        "QALYs Alt": 5,
        "QALYs Geheim": 6,
        "cost Alt": 1_000,
        "cost Geheim": 31_000,
        "societal Alt": 90_000,
        "societal Geheim": 80_000,
    }
    draws = pd.DataFrame(
        np.r_[noise, -noise] * [0, 0.1, 10, 100, 100, 1_000] + list(means.values()), columns=list(means)
    )
    data = draws.to_csv(sep=";", decimal=",", index=False, float_format="%.4f").encode("utf-8-sig")
    page, other = visitor(f"{address}/evidence"), visitor(f"{address}/evidence")
    upload(page, "psa.csv", data)
    expect(page.get_by_role("button", name="Use these draws")).to_be_disabled()
    page.get_by_text("A total that already includes").click()
    expect(page.get_by_text("20,000 draws of “Alt” and “Geheim”")).to_be_visible()
    enter(page, "Title", "Geheimprojekt")
    enter(page, "Currency code", "EUR")
    saved = read_choices(download(page, "Save these choices"), "choices.yaml")
    assert (saved.costs, saved.currency) == ({"societal": "total"}, "EUR")
    press(page, "Use these draws")
    expect(page.get_by_text("“Geheimprojekt” is loaded")).to_be_visible()

    first = pdf_pages(download_brief(page))[0]
    for words in (
        "Geheimprojekt",
        "if we count",
        "add €30 million to the health budget",
        "save €40 million in wider costs",
    ):
        assert words in first
    zipfile.ZipFile(io.BytesIO(download(page, "Download all results"))).extractall(tmp_path)
    assert verify(tmp_path) == []

    assert "Geheim" not in page.url
    go_to(other, "Summary")
    follower = visitor(page.url)
    expect(follower.get_by_text("which a link never carries")).to_be_visible()
    for stranger in (other, follower):
        stranger.get_by_role("combobox").first.click()
        assert "Geheim" not in stranger.content()
    assert not [path for path in scratch.rglob("*") if path.is_file() and b"Geheim" in path.read_bytes()]


def test_a_textbook_workbook_becomes_a_brief(visitor, address):
    page = visitor(f"{address}/evidence")
    upload(page, "model.xlsx", (REFERENCE / "imports" / "textbook_simulation_sheet.xlsx").read_bytes())
    expect(page.get_by_label("Range of the draws")).to_have_attribute("placeholder", "A6:J65")
    row = page.locator(".sheet tbody tr").filter(has=page.get_by_role("rowheader", name="6", exact=True))
    expect(row.locator("td.draw")).to_have_count(10)
    expect(page.get_by_role("row", name="New 13,814.60 6.42941 22,865")).to_be_visible()
    enter(page, "Currency code", "GBP")
    press(page, "Use these draws")
    first = pdf_pages(download_brief(page))[0]
    assert "Do not fund New" in first
    assert "£5.78 million" in first


def test_a_file_whose_headings_mean_nothing_is_mapped_by_hand(visitor, address):
    page = visitor(f"{address}/evidence")
    upload(page, "psa.csv", b"w,x,y,z\n100,1.5,900,2.5\n300,2.5,1100,3.5\n")
    expect(page.get_by_role("button", name="Use these draws")).to_be_disabled()
    for letter, role, strategy in zip(
        "ABCD", ["A cost", "The health effect"] * 2, ["Old"] * 2 + ["New"] * 2, strict=True
    ):
        pick(page, f"What is in column {letter}", role)
        enter(page, f"Strategy of column {letter}", strategy)
    expect(page.get_by_role("row", name="New 1,000.00 3 800")).to_be_visible()
    press(page, "Use these draws")
    go_to(page, "Summary")
    expect(page.locator(".verdict")).to_contain_text("Fund New")


def test_a_column_can_be_corrected(visitor, address):
    page = visitor(f"{address}/evidence")
    upload(page, "psa.csv", b"cost_A,effect_A,cost_B,effect_B\n1,1.5,2,2.5\n")
    for row in (2, 3):
        type_in_cell(page, 0.7, 52 + 35 * row, "Renamed")
    expect(page.get_by_text("1 draw of “A” and “Renamed”")).to_be_visible()


def test_headline_numbers(visitor, address):
    page = visitor(f"{address}/evidence")
    press(page, "Headline numbers", "tab")
    for index, value in enumerate((0.5, 8_000)):
        page.get_by_label("Estimate", exact=True).nth(index).fill(str(value))
        page.keyboard.press("Enter")
        settle(page)
    press(page, "Use these numbers")
    go_to(page, "Summary")
    expect(page.locator(".answer").last).to_contain_text("under NZ$16,000")
    page.get_by_text("What to keep in mind").click()
    expect(page.get_by_text("It treats them as independent")).to_be_visible()


def test_a_bad_edit_keeps_the_last_good_case_and_what_was_typed(visitor, address):
    other, page = visitor(f"{address}/?case=england_screening"), visitor(f"{address}/evidence?case=england_screening")
    press(page, "Edit a case", "tab")
    type_in_cell(page, 0.9, 87, "900")
    press(page, "Use the edited case")
    type_in_cell(page, 0.9, 52, "lots")
    press(page, "Use the edited case")
    expect(page.locator(".problem")).to_contain_text('"lots" is not a finite number')
    assert from_text(download(page, "Download your case file")).parameters["price"].value == 900
    first = pdf_pages(download_brief(page))[0]
    assert "Edited case: Cost of screening one person was changed from 1,500 to 900." in first
    assert re.search("net cost of £51[56] million", first)
    go_to(page, "Your evidence")
    press(page, "Edit a case", "tab")
    expect(page.locator("[role=tabpanel]:visible [data-testid=stDataFrame]")).to_contain_text("lots")
    enter(other, "Worth of a healthy year (£)", 31_000)
    expect(other.locator(".reasons")).to_contain_text(re.compile("£12,[345]00, against a limit of £31,000"))


def test_an_uploaded_case_is_checked_and_its_text_stays_text(visitor, address):
    page = visitor(f"{address}/evidence")
    press(page, "Case file", "tab")
    upload(page, "case.yaml", b"format: 1\ntitel: x\n")
    press(page, "Use this case")
    expect(page.locator(".problem")).to_contain_text('line 2, titel: "titel" is not a key here. Did you mean "title"?')
    upload(page, "case.yaml", case_text(hostile_case()).encode())
    press(page, "Use this case")
    for title, section in (
        ("Summary", None),
        ("Equity", "Who pays, who gains?"),
        ("Compare positions", "Who pays, who gains?"),
        ("Sensitivity", "What could change it?"),
    ):
        go_to(page, title, section)
        expect(page.locator(".caution")).to_contain_text(HOSTILE)
        assert (
            page.locator("img[src=x], a[href*=invalid], .katex, .problem, [data-testid=stWidgetLabel] em").count() == 0
        )


def test_bare_draws_and_a_few_assumptions_answer_all_five_questions(visitor, address, tmp_path):
    noise = np.random.default_rng(2).normal(size=(400, 2))
    draws = pd.DataFrame(
        {"cost Old": 900, "QALYs Old": 1.5, "cost New": 25_000 + 900 * noise[:, 0], "QALYs New": 2.5 + noise[:, 1] / 9}
    )
    page = visitor(f"{address}/evidence")
    upload(page, "psa.csv", draws.to_csv(index=False).encode())
    press(page, "Use these draws")

    go_to(page, "Budget", "Is it worth it?")
    page.get_by_label("Number of people eligible").fill("4000")
    press(page, "Use this number")
    go_to(page, "Perspective", "Who pays, who gains?")
    for label, amount in {"Wider cost of New": -9_000, "Lowest likely": -12_000, "Highest likely": -6_000}.items():
        page.get_by_label(label).fill(str(amount))
    press(page, "Use these costs")
    go_to(page, "Equity", "Who pays, who gains?")
    press(page, "Use these groups")
    page.get_by_text("How old are the patients").click()
    page.get_by_label("Patients' average age").fill("60")
    press(page, "Work out the severity")
    expect(page.get_by_text("their health gains count 1.2 times")).to_be_visible()

    first, second = pdf_pages(download_brief(page))
    for words in (
        "This holds only if we count wider costs",
        "On the health budget alone, we would advise against it",
        "4,000 people",
        "at a net cost of 96",
        "What would change this",
    ):
        assert words in first
    assert (
        "Assumed by the author, not measured: the number eligible, costs outside the health system, the spread" in first
    )
    assert "Most deprived" in second
    zipfile.ZipFile(io.BytesIO(download(page, "Download all results"))).extractall(tmp_path)
    assert verify(tmp_path) == []


def test_an_excel_model_goes_from_upload_to_a_paper_that_names_the_price_to_seek(visitor, address, scratch):
    page = visitor(f"{address}/evidence")
    press(page, "Excel model", "tab")
    upload(page, "our model.xlsx", EXAMPLE_WORKBOOK.read_bytes())
    expect(page.locator(".sheet td.draw:visible")).to_have_count(6)
    expect(page.locator(".sheet td.price:visible")).to_have_text("6,500")
    expect(page.get_by_text("Stored by Excel")).to_be_visible()
    enter(page, "Starting value of one unit of health", 30_000)
    press(page, "Use this model")
    text = " ".join(" ".join(pdf_pages(download_brief(page))).split())
    right = vopbrief.analyse(vopbrief.simulate(vopbrief.load_case(EXAMPLE_WORKBOOK.with_suffix(".yaml"))))
    sought = re.search(r"Seek a price of £([\d,]+)", text)[1]
    assert float(sought.replace(",", "")) == pytest.approx(right.advice.highest_price, rel=0.02)
    assert "gave the values that Excel had stored" in text
    assert not list(scratch.rglob("*.xlsx"))

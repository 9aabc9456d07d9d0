"""Make the README's pictures. Needs Chromium and poppler's pdftoppm: python -m scripts.readme_pictures"""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.browser import driving
from tests.helpers import ROOT
from vopbrief.resources import EXAMPLE_WORKBOOK

PICTURES = ROOT / "docs" / "pictures"
CHOICES = """
title: A new drug, from an Excel model
caution: Its numbers are illustrative.
currency: GBP
judgments: {wtp: 30000}
population: {eligible: 4000}
model: {}
brief: {people: patients, person: patient, names: {New drug: the new drug, Usual care: usual care}}
"""


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with (
        TemporaryDirectory() as folder,
        driving.server(VOPBRIEF_CASES=folder) as (address, _),
        sync_playwright() as playwright,
    ):
        shutil.copy(EXAMPLE_WORKBOOK, folder)
        Path(folder, "example.choices.yaml").write_text(CHOICES, encoding="utf-8")
        page = driving.launch(playwright).new_page(viewport={"width": 1440, "height": 940})
        page.goto(f"{address}/summary?case=example")
        driving.settle(page)
        page.screenshot(path=PICTURES / "dashboard.png")
        brief = driving.download_brief(page)
    subprocess.run(["pdftoppm", "-png", "-r", "90", "-singlefile", "-", PICTURES / "brief"], input=brief, check=True)


if __name__ == "__main__":
    main()

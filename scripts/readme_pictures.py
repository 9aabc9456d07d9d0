"""Make the README's pictures. Needs Chromium and poppler's pdftoppm: python -m scripts.readme_pictures"""

import subprocess

from playwright.sync_api import sync_playwright

from tests.browser import driving
from tests.helpers import ROOT

PICTURES = ROOT / "docs" / "pictures"


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with driving.server() as (address, _), sync_playwright() as playwright:
        page = driving.launch(playwright).new_page(viewport={"width": 1440, "height": 940})
        page.goto(f"{address}/summary")
        driving.settle(page)
        page.screenshot(path=PICTURES / "dashboard.png")
        brief = driving.download_brief(page)
    subprocess.run(["pdftoppm", "-png", "-r", "90", "-singlefile", "-", PICTURES / "brief"], input=brief, check=True)


if __name__ == "__main__":
    main()

"""What a reader waits for, in Chromium on a warm server at 10,000 draws: python -m benchmarks.dashboard"""

import statistics
import time

from playwright.sync_api import Page, sync_playwright

import vopbrief
from benchmarks.timing import duration, report
from tests.browser import driving
from vopbrief.brief.documents import brief_pdf
from vopbrief.brief.options import BriefOptions
from vopbrief.drawing.pool import workers

WTP = "Worth of a healthy year (NZ$)"
# From the key press to the first frame painted after the verdict's words, or its condition's, have changed.
WATCH_THE_VERDICT = """() => {
    const verdict = () => [...document.querySelectorAll('.verdict, .condition')].map(each => each.textContent).join();
    const before = verdict();
    window.waited = new Promise(done => document.addEventListener('keydown', event => {
        const look = () => verdict() && verdict() !== before
            ? setTimeout(() => done(performance.now() - event.timeStamp)) : requestAnimationFrame(look);
        look();
    }, {once: true, capture: true}));
}"""


def verdict_wait(page: Page, wtp: int) -> float:
    field = page.get_by_label(WTP, exact=True)
    field.fill(str(wtp))
    page.evaluate(WATCH_THE_VERDICT)
    field.press("Enter")
    waited = page.evaluate("window.waited") / 1_000
    driving.settle(page)
    return waited


def download_wait(page: Page, wtp: int) -> float:
    driving.enter(page, WTP, wtp)
    page.get_by_text("I confirm these value judgments").click()
    driving.settle(page)
    start = time.perf_counter()
    driving.download(page, "Download the PDF")
    return time.perf_counter() - start


def pdf_from_nothing(outcomes: vopbrief.Outcomes, wtp: int, audience: str) -> float:
    """At a new WTP, so that no finding or chart is cached."""
    start = time.perf_counter()
    brief_pdf([vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=wtp))], BriefOptions(audience=audience))
    return time.perf_counter() - start


def warm_median(times: list[float]) -> str:
    return duration(statistics.median(times[1:]))


def main() -> None:
    with driving.server() as (address, _), sync_playwright() as playwright:
        page = driving.launch(playwright).new_page(viewport={"width": 1440, "height": 900})
        page.goto(f"{address}/summary")
        driving.settle(page)
        waits = [verdict_wait(page, (50_000, 20_000)[move % 2] + 100 * move) for move in range(22)]
        report("From moving the WTP to the new verdict on screen", warm_median(waits))
        driving.go_to(page, "Brief")
        report(
            "From the click to the minister's PDF",
            warm_median([download_wait(page, 21_000 + 500 * move) for move in range(6)]),
        )
    outcomes = vopbrief.simulate(vopbrief.load_case("housing_insulation"))
    for size, where in ((2, "with the server's two workers"), (0, "in one process")):
        with workers(size):
            for index, audience in enumerate(("minister", "funder", "analyst")):
                worths = (20_000 + 5_000 * size + 1_000 * index + 100 * run for run in range(6))
                times = [pdf_from_nothing(outcomes, wtp, audience) for wtp in worths]
                report(f"The {audience}'s PDF from nothing, {where}", warm_median(times))


if __name__ == "__main__":
    main()

import gc
import os
import re

import pytest
from hypothesis import HealthCheck, settings

from vopbrief.drawing import pdf

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Drawing in the tests' own process spares each command a worker's start. tests/drawing and the browser tests use them.
os.environ["VOPBRIEF_WORKERS"] = "0"
# Two processes run the tests, and idle threads for linear algebra would spin on each other's core.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# Dozens of tests start a command, which would otherwise compile the whole package each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_collection_finish():
    """Looking for garbage among the libraries' objects took a fifth of the time."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """With neither Pango nor a browser, a test that fails for want of a PDF is skipped."""
    report = yield
    if (
        report.failed
        and call.excinfo
        and re.search(f"{pdf.NO_RENDERER}|brief\\.pdf", str(report.longrepr))
        and pdf.obstacle()
    ):
        report.outcome, report.longrepr = "skipped", (str(item.path), 0, pdf.NO_RENDERER)
    return report

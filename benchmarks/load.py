"""Twenty visitors at once on loopback, five of them downloading PDFs: python -m benchmarks.load

Each visitor speaks Streamlit's own protocol. Twenty browsers would measure the browsers, and not the server.
"""

import io
import random
import re
import statistics
import sys
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import psutil
import pypdf
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

import vopbrief
from benchmarks.timing import duration, report
from tests.browser import driving
from vopbrief.case.loading import DEMONSTRATIONS

VISITORS, DOWNLOADERS, SECONDS = 20, 5, 480
# Seconds that a visitor pauses after each answer: far less than anyone takes to read one.
PAUSE_TO_MOVE, PAUSE_TO_DOWNLOAD = (1, 5), (5, 15)


class Visitor:
    def __init__(self, socket: Any, page: str, link: str) -> None:
        self.socket, self.page, self.link = socket, page, link
        self.elements, self.text = [], ""
        # Button → the fragment that drew it.
        self.fragments: dict[str, str] = {}

    def rerun(self, **values: Any) -> float:
        """Set widgets, by part of their label, and wait for the whole page."""
        message = BackMsg()
        message.rerun_script.page_name, message.rerun_script.query_string = self.page, self.link
        for label, value in values.items():
            state = message.rerun_script.widget_states.widgets.add(id=self.find(label).id)
            setattr(state, "bool_value" if isinstance(value, bool) else "double_value", value)
        start = time.perf_counter()
        self.send(message)
        return time.perf_counter() - start

    def send(self, message: BackMsg) -> None:
        self.elements = []
        self.socket.send(message.SerializeToString())
        while (reply := self.receive()).WhichOneof("type") != "script_finished":
            if kind := reply.delta.new_element.WhichOneof("type"):
                assert kind != "exception"
                self.elements.append(getattr(reply.delta.new_element, kind))
                if kind == "button":
                    self.fragments[self.elements[-1].id] = reply.delta.fragment_id
        self.text = " ".join(getattr(element, "body", "") for element in self.elements)
        assert 'class="problem"' not in self.text

    def receive(self) -> ForwardMsg:
        return ForwardMsg.FromString(self.socket.recv(timeout=120))

    def find(self, label: str) -> Any:
        return next(element for element in self.elements if label in getattr(element, "label", ""))

    def download(self, address: str) -> bytes:
        message, button = BackMsg(), self.find("Download the PDF").id
        message.rerun_script.page_name, message.rerun_script.query_string = self.page, self.link
        message.rerun_script.fragment_id = self.fragments[button]
        message.rerun_script.widget_states.widgets.add(id=button, trigger_value=True)
        page = self.elements
        self.send(message)
        self.elements = page  # A fragment leaves the rest of the page as it was.
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(address + re.search(r"/download/\w+", self.text)[0], timeout=120) as response:
            return response.read()


def visit(address: str, number: int, until: float) -> tuple[list[float], list[tuple[bytes, str, int]]]:
    """The visitor's waits, and each PDF with the case and WTP that it must show."""
    generator, case, downloads = random.Random(number), DEMONSTRATIONS[number % 5], number < DOWNLOADERS
    waits, briefs = [], []
    with connect(address.replace("http", "ws") + "/_stcore/stream", max_size=None, proxy=None) as socket:
        visitor = Visitor(socket, "brief" if downloads else "", f"case={case}")
        visitor.rerun()
        while True:
            time.sleep(generator.uniform(*(PAUSE_TO_DOWNLOAD if downloads else PAUSE_TO_MOVE)))
            if time.monotonic() > until:
                return waits, briefs
            wtp = 100 * generator.randrange(100, 600) + number
            moved = visitor.rerun(Worth=wtp)
            assert f"NZ${wtp:,}" in visitor.text
            if not downloads:
                waits.append(moved)
                continue
            visitor.rerun(Worth=wtp, confirm=True)
            start = time.perf_counter()
            briefs.append((visitor.download(address), case, wtp))
            waits.append(time.perf_counter() - start)


def spread(waits: list[float]) -> str:
    return (
        f"median {duration(statistics.median(waits))}, 95th percentile "
        f"{duration(statistics.quantiles(waits, n=20)[-1])}, {len(waits)} in all"
    )


def main(seconds: float) -> None:
    with driving.server() as (address, process), ThreadPoolExecutor(VISITORS) as pool:
        until, server, megabytes = time.monotonic() + seconds, psutil.Process(process.pid), []
        visits = [pool.submit(visit, address, number, until) for number in range(VISITORS)]
        while not all(each.done() for each in visits):
            megabytes.append(sum(each.memory_info().rss for each in (server, *server.children(recursive=True))) / 1e6)
            time.sleep(0.5)
        done = [each.result() for each in visits]
    titles = {name: vopbrief.load_case(name).title for name in DEMONSTRATIONS}
    for data, case, wtp in (brief for _, briefs in done for brief in briefs):
        text = pypdf.PdfReader(io.BytesIO(data)).pages[0].extract_text()
        assert [name for name, title in titles.items() if title in text] == [case] and f"NZ${wtp:,}" in text
    report("A changed judgment, to the whole page", spread([wait for waits, _ in done[DOWNLOADERS:] for wait in waits]))
    report("A PDF, from the click", spread([wait for waits, _ in done[:DOWNLOADERS] for wait in waits]))
    sixth = len(megabytes) // 6
    report(
        "Peak memory in each sixth of the run",
        ", ".join(f"{max(megabytes[part * sixth : (part + 1) * sixth]):,.0f}" for part in range(6)) + " MB",
    )
    print("No errors, and every brief showed its own visitor's case and WTP.")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else SECONDS)

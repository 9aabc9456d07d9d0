"""Install vopbrief outside the checkout, from a wheel and from a git URL, and use it as a new user would."""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser import driving
from tests.helpers import ROOT, pdf_pages

VERDICT = "Fund home insulation"


def run(*line: object, cwd: Path) -> None:
    subprocess.run([str(part) for part in line], cwd=cwd, check=True, stdout=subprocess.DEVNULL)


def use(program: Path, folder: Path) -> None:
    run(program, "brief", "housing_insulation", "-o", "b.pdf", cwd=folder)
    assert VERDICT in pdf_pages((folder / "b.pdf").read_bytes())[0]
    run(program, "brief", "partitioned_survival", "--draws", 50, "-o", "b.pdf", cwd=folder)
    assert "Office for National Statistics" in " ".join(pdf_pages((folder / "b.pdf").read_bytes()))
    (folder / "b.pdf").unlink()
    follow_a_link([str(program), "app"], folder)


def follow_a_link(line: list[str], folder: Path) -> None:
    with driving.server(line, cwd=folder) as (address, _), sync_playwright() as playwright:
        page = driving.launch(playwright).new_page()
        page.set_default_timeout(120_000)
        page.goto(f"{address}/value")
        driving.settle(page)
        assert VERDICT in page.locator(".lead").inner_text()
        assert VERDICT in pdf_pages(driving.download_brief(page))[0]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
        venv.create(folder / "venv", with_pip=True)
        pip = [folder / "venv/bin/python", "-m", "pip", "--quiet"]
        for kind, source in (("a wheel", next(folder.glob("*.whl"))), ("a git URL", f"git+{ROOT.as_uri()}")):
            run(*pip, "install", "--constraint", ROOT / "requirements.txt", source, cwd=folder)
            use(folder / "venv/bin/vopbrief", folder)
            run(*pip, "uninstall", "--yes", "vopbrief", cwd=folder)
            print(f"Installed from {kind}: the brief and the dashboard work.")
        hosted = [str(folder / "venv/bin/streamlit"), "run", "streamlit_app.py", "--server.address", "127.0.0.1"]
        follow_a_link(hosted, ROOT)
        print("With only its requirements installed, the checkout's dashboard works.")


if __name__ == "__main__":
    main()

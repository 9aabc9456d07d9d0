"""LibreOffice Calc, as a second opinion on what a workbook's formulas give."""

import shutil
import subprocess
import tempfile
from pathlib import Path

PROGRAM = shutil.which("soffice")


def recalculated(workbooks: list[bytes]) -> list[bytes]:
    """Each with a value stored for every formula that had none."""
    assert PROGRAM, "Install LibreOffice Calc."
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
        for path, data in zip(paths, workbooks, strict=True):
            path.write_bytes(data)
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [PROGRAM, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *paths]
        subprocess.run(command, check=True, capture_output=True, timeout=600)
        return [(folder / "out" / path.name).read_bytes() for path in paths]

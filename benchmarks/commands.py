"""How long the commands take, from a cold start, on housing insulation: python -m benchmarks.commands"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import duration, report

VOPBRIEF = str(Path(sys.executable).with_name("vopbrief"))
UNIT = 'python -c "import numpy, pandas, pydantic"'
COMMANDS = {
    UNIT: [sys.executable, "-c", "import numpy, pandas, pydantic"],
    "vopbrief --help": [VOPBRIEF, "--help"],
    "vopbrief brief": [VOPBRIEF, "brief", "housing_insulation"],
    "vopbrief run": [VOPBRIEF, "run", "housing_insulation"],
}
ROUNDS = 5
# An installed package has its bytecode ready, as the unit's libraries do.
AS_INSTALLED = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def seconds(line: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(line, cwd=folder, check=True, capture_output=True, env=AS_INSTALLED)
        return time.perf_counter() - start


def main() -> None:
    """The commands take turns, so that a busy moment slows the unit too."""
    rounds = [{name: seconds(line) for name, line in COMMANDS.items()} for _ in range(ROUNDS + 1)][1:]
    medians = {name: statistics.median(each[name] for each in rounds) for name in COMMANDS}
    for name, median in medians.items():
        report(name, f"{duration(median)}, {median / medians[UNIT]:.2f} units")


if __name__ == "__main__":
    main()

"""Timing and reporting."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    """After one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def in_new_process(setup: str, work: str) -> str:
    """The time that `work` takes, and the whole process's peak memory."""
    code = (
        f"import time, vopbrief\n{setup}\nstart = time.perf_counter()\n{work}\nprint(time.perf_counter() - start)\n"
        "print(next(line.split()[1] for line in open('/proc/self/status') if line.startswith('VmHWM')))"
    )
    seconds, kilobytes = subprocess.check_output([sys.executable, "-c", code], text=True).split()[-2:]
    return f"{duration(float(seconds))}, peak {int(kilobytes) / 1_000:,.0f} MB"


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{1_000 * seconds:.1f} ms"


def report(what: str, figure: str) -> None:
    print(f"{what:72}{figure}", flush=True)

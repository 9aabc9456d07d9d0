"""The command line. Bad input ends with status 2 and a message on standard error, never a traceback."""

import atexit
import gc
import io
import os
import sys

from vopbrief.cli.commands import app
from vopbrief.errors import InputError, Unavailable


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows would otherwise be in a code page with no macrons.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Our matrices are small, and idle threads for linear algebra would spin on the cores that drawing needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A command makes little garbage, and looking for it among the libraries' objects took a fifth of its time.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    try:
        app(prog_name="vopbrief")
    except (InputError, Unavailable) as error:
        print(error, file=sys.stderr)
        sys.exit(2)

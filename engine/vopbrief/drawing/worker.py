"""One worker process: it reads a task from its parent, writes back the result, and ends when its input does."""

import gc
import os
import pickle
import signal
import sys
import traceback
from contextlib import suppress

from vopbrief.drawing import pdf, vega
from vopbrief.errors import InputError


def serve(niceness: int, for_pdfs: bool) -> None:
    # Ctrl-C is the parent's to answer, and anything that a library prints must not get among the replies.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if hasattr(os, "nice"):
        os.nice(niceness)
    gc.disable()  # It is run between tasks, when nobody is waiting.
    _warm_up(for_pdfs)
    with suppress(EOFError, BrokenPipeError):
        while True:
            replies.write(_reply(*pickle.load(sys.stdin.buffer)))
            replies.flush()
            # Each PDF's fonts wait in a temporary folder until its objects, which hold each other, are collected.
            gc.collect()
    os._exit(0)


def _warm_up(for_pdfs: bool) -> None:
    vega.to_svg({"mark": "point", "title": "0"})
    if for_pdfs:
        pdf.obstacle()
    gc.freeze()


def _reply(task: object, arguments: tuple[object, ...]) -> bytes:
    assert callable(task)
    try:
        return pickle.dumps(task(*arguments))
    except InputError as error:
        return pickle.dumps(error)
    except Exception as error:
        place = "".join(traceback.format_tb(error.__traceback__))
        return pickle.dumps(RuntimeError(f"{type(error).__name__}: {error}\nIn a drawing process, at\n{place}"))

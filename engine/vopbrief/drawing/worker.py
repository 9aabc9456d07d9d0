"""One worker process: it reads a task from its parent, writes back the result, and ends when its input does."""

import gc
import os
import pickle
import signal
import sys
import traceback
from contextlib import suppress
from typing import BinaryIO

from vopbrief.drawing import pdf, vega
from vopbrief.errors import InputError


def serve(channel: int, niceness: int, for_pdfs: bool) -> None:
    """`channel` is the inherited pipe for replies: a file descriptor, or on Windows a handle."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer.
    if sys.platform == "win32":
        import msvcrt

        channel = msvcrt.open_osfhandle(channel, os.O_WRONLY)
    # A program started from here would hold the pipe open, and hide this one's death.
    os.set_inheritable(channel, False)
    replies = os.fdopen(channel, "wb")
    if hasattr(os, "nice"):
        os.nice(niceness)
    gc.disable()  # It is run between tasks, when nobody is waiting.
    _warm_up(for_pdfs)
    with suppress(EOFError, BrokenPipeError):
        _send(replies, pickle.dumps(True))  # The handshake.
        while True:
            _send(replies, _reply(*pickle.load(sys.stdin.buffer)))
            # Each PDF's fonts wait in a temporary folder until its objects, which hold each other, are collected.
            gc.collect()
    os._exit(0)


def _send(replies: BinaryIO, message: bytes) -> None:
    # At this mark the parent forgets what was said so far, so no visitor is shown a complaint about another's text.
    sys.stderr.flush()
    os.write(2, b"\n\0\n")
    replies.write(message)
    replies.flush()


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
    except MemoryError:
        raise  # The parent explains it, and starts a new worker.
    except Exception as error:
        place = "".join(traceback.format_tb(error.__traceback__))
        return pickle.dumps(RuntimeError(f"{type(error).__name__}: {error}\nIn a drawing process, at\n{place}"))

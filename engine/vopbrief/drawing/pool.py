"""A few worker processes for drawing, fed through pipes, so that nothing is written to disk.

The standard library's pools do not serve: they run the main script again, which in Streamlit is a page, and one dead
worker fails every waiting task.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, TypeVarTuple

from vopbrief.errors import refusal

Arguments = TypeVarTuple("Arguments")
Result = TypeVar("Result")

# A worker is replaced after this many tasks, which frees whatever its libraries have leaked.
TASKS_EACH = 200
LONGEST_SECONDS = 300
_START = "import sys; sys.path[:] = sys.argv[1:]; from vopbrief.drawing.worker import serve; serve({}, {})"


class _Worker:
    def __init__(self, niceness: int, for_pdfs: bool) -> None:
        self.tasks = 0
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START.format(niceness, for_pdfs), *sys.path],
            env={"MALLOC_ARENA_MAX": "2", **os.environ},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # A library's complaint may quote a visitor's text.
        )

    def run(self, request: bytes) -> Any:
        assert self.process.stdin and self.process.stdout
        self.tasks += 1
        deadline = threading.Timer(LONGEST_SECONDS, self.process.kill)
        deadline.daemon = True
        deadline.start()
        try:
            self.process.stdin.write(request)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except BaseException:
            self.process.kill()
            self.process.wait()
            raise
        finally:
            deadline.cancel()

    def stop(self) -> None:
        if not self.tasks:  # It may still be warming up, and has nothing to tidy away.
            self.process.kill()
        with suppress(OSError):
            self.process.communicate()


class Pool:
    def __init__(self, size: int, niceness: int = 0) -> None:
        self._niceness = niceness
        # The last to work goes first, so that few PDFs need more than one worker to load WeasyPrint.
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for index in range(size):
            self._idle.put(_Worker(niceness, for_pdfs=index == size - 1))

    def run(self, task: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
        request, worker = pickle.dumps((task, arguments)), self._idle.get()
        try:
            worker = self._fit_to_work(worker)
            reply = worker.run(request)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise refusal(
                "",
                f"Drawing stopped unfinished: it ran out of memory, or took more than {LONGEST_SECONDS} seconds.",
                "Try again, or ask for a shorter brief.",
            ) from None
        finally:
            with suppress(OSError):
                worker = self._fit_to_work(worker)
            self._idle.put(worker)
        if isinstance(reply, Exception):
            raise reply
        return reply

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().stop()

    def _fit_to_work(self, worker: _Worker) -> _Worker:
        if worker.tasks < TASKS_EACH and worker.process.poll() is None:
            return worker
        worker.stop()
        return _Worker(self._niceness, for_pdfs=True)


_pool: Pool | None = None
_starting = threading.Lock()


def draw(task: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
    """In a worker if any have been started, and else here: a user's program never starts processes unasked."""
    return _pool.run(task, *arguments) if _pool else task(*arguments)


def start(usual_size: int, niceness: int = 0) -> None:
    """Once for each process. VOPBRIEF_WORKERS replaces the size, and 0 starts none."""
    global _pool
    size = os.environ.get("VOPBRIEF_WORKERS", str(usual_size))
    if not size.isdecimal() or int(size) > 64:
        raise refusal("VOPBRIEF_WORKERS", f'"{size}" is not a whole number from 0 to 64.')
    with _starting:
        if _pool is None and int(size):
            _pool = Pool(int(size), niceness)


@contextmanager
def workers(usual_size: int) -> Iterator[None]:
    """They warm up on another core while this process imports and computes."""
    global _pool
    start(usual_size)
    try:
        yield
    finally:
        if _pool:
            _pool.close()
        _pool = None

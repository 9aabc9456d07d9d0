"""A few worker processes for drawing, fed through pipes, so that nothing is written to disk.

The standard library's pools do not serve: they run the main script again, which in Streamlit is a page, and one dead
worker fails every waiting task.

Tasks go to a worker's standard input. Replies come back on a pipe of their own, which nothing that prints can reach.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, TypeVarTuple

from vopbrief.errors import InputError, refusal

Arguments = TypeVarTuple("Arguments")
Result = TypeVar("Result")

# A worker is replaced after this many tasks, which frees whatever its libraries have leaked.
TASKS_EACH = 200
LONGEST_SECONDS = 300
_SECONDS_TO_END = 5
_START = "import sys; sys.path[:] = sys.argv[1:]; from vopbrief.drawing.worker import serve; serve({}, {}, {})"


def _launch(reply_end: int, niceness: int, for_pdfs: bool) -> subprocess.Popen[bytes]:
    inheritance: dict[str, Any]
    if sys.platform == "win32":
        import msvcrt

        channel = msvcrt.get_osfhandle(reply_end)
        os.set_handle_inheritable(channel, True)
        inheritance = {"startupinfo": subprocess.STARTUPINFO(lpAttributeList={"handle_list": [channel]})}
    else:
        channel, inheritance = reply_end, {"pass_fds": [reply_end]}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START.format(channel, niceness, for_pdfs), *sys.path],
        env={"MALLOC_ARENA_MAX": "2", **os.environ},
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,  # Never the server's log: a library's complaint may quote a visitor's text.
        **inheritance,
    )


class _Worker:
    def __init__(self, niceness: int, for_pdfs: bool) -> None:
        self.tasks = 0
        self._ready = self._overdue = False
        self._last_words: deque[str] = deque(maxlen=3)
        our_end, its_end = os.pipe()
        self._replies = os.fdopen(our_end, "rb")
        try:
            self.process = _launch(its_end, niceness, for_pdfs)
        except OSError as error:
            self._replies.close()
            cause = f"The drawing process could not start: {error}."
            raise refusal("", cause, "Set VOPBRIEF_WORKERS=0 to draw without one.") from None
        finally:
            os.close(its_end)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def run(self, request: bytes) -> Any:
        assert self.process.stdin
        self.tasks += 1
        deadline = threading.Timer(LONGEST_SECONDS, self._give_up)
        deadline.daemon = True
        deadline.start()
        try:
            if not self._ready:
                # The handshake tells a worker that cannot start from a task that ends one.
                self._ready = pickle.load(self._replies)
            self.process.stdin.write(request)
            self.process.stdin.flush()
            return pickle.load(self._replies)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.stop()
            raise self._failure() from None
        except BaseException:
            self.process.kill()
            self.process.wait()
            raise
        finally:
            deadline.cancel()

    def stop(self) -> None:
        assert self.process.stdin
        if not self.tasks:  # It may still be warming up, and has nothing to tidy away.
            self.process.kill()
        with suppress(OSError):
            self.process.stdin.close()
        self._replies.close()
        # Standard error closes as the process ends. Killing it sooner would hide its own exit code.
        self._listener.join(_SECONDS_TO_END)
        if self._listener.is_alive():
            self.process.kill()
        self.process.wait()

    def _give_up(self) -> None:
        self._overdue = True
        self.process.kill()

    def _listen(self) -> None:
        """Keep the end of standard error, less any stack trace, which would bury the cause."""
        assert self.process.stderr
        with self.process.stderr as stream:
            while line := stream.readline(300).decode(errors="replace"):
                if "\0" in line:  # A task has ended, and the next may be another visitor's.
                    self._last_words.clear()
                elif not line.startswith((" ", "\t", "====", "Traceback")) and (words := line.strip("# \r\n")):
                    self._last_words.append(words)

    def _failure(self) -> InputError:
        code, limit = self.process.returncode, _address_space_limit()
        if self._overdue:
            ending = f"it took more than {LONGEST_SECONDS} seconds"
        elif code < 0:
            ending = f"it was ended by signal {-code} ({signal.strsignal(-code)})"
        else:
            ending = f"it ended with exit code {code}"
        lines = [f"{'Drawing stopped unfinished' if self._ready else 'The drawing process could not start'}: {ending}."]
        lines += [f"It said: {words}" for words in list(self._last_words)]
        if limit and not self._overdue:
            lines.append(
                f"Address space is limited to {limit / 1e9:,.1f} GB here, and the chart library reserves far more "
                "than it uses. Lift that limit (ulimit -v unlimited), or limit real memory instead."
            )
        elif not self._ready:
            lines.append("Check vopbrief's installation, and anything that Python runs as it starts.")
        elif self._overdue:
            lines.append("Try again, or ask for a shorter brief.")
        elif code == -9 or "MemoryError" in self._last_words:
            lines.append("Memory has probably run out. Try again with more of it, or ask for a shorter brief.")
        else:
            lines.append("Try again. If it happens again, report it with this message.")
        return refusal("", "\n".join(lines))


def _address_space_limit() -> int | None:
    if sys.platform == "win32":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit


class Pool:
    """Workers that take one task each at a time. One that fails is replaced, and fails only its own task."""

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
        finally:
            with suppress(InputError, OSError):  # The next task tries again, and says why if it cannot.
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

"""How a command ends when something goes wrong: one line and a status, never a traceback.

Nothing here imports NumPy, so the guard stands before the slow imports begin.
"""

import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import TextIO

from staircode._base.extras import MissingExtraError
from staircode._errors import InputError

FAILED = 1
INTERRUPTED = 130
PIPE_CLOSED = 141

# Under a memory cap these come from the loader and the thread library, not as a MemoryError.
_SIGNS_OF_NO_MEMORY = ("failed to map segment", "cannot allocate memory", "can't start new thread")


def guarded(program: str, work: Callable[[], int | None]) -> int:
    """Run `work`, which should do its own heavy imports, and return the exit status.

    Bad input, a missing extra, a failed read or write and a lack of memory print one line on
    standard error and give 1. Warnings print as one line each. A closed pipe gives 141 in silence.
    Ctrl-C raises KeyboardInterrupt inside `work`, so that it can clean up, and then gives 130.
    """
    interrupts: list[int] = []

    def interrupt(number: int, frame: FrameType | None) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    # A pipe on Windows has a code page, which lacks most characters.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(errors="backslashreplace")

    with _handling(signal.SIGINT, interrupt), warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: say(f"{program}: warning: {message}")
        try:
            try:
                status = work() or 0
            except SystemExit:
                _flush(sys.stdout)
                raise
            _flush(sys.stdout)
            return status
        except (KeyboardInterrupt, Exception) as error:
            # An extension module that is interrupted while it loads raises ImportError.
            if interrupts or isinstance(error, KeyboardInterrupt):
                return INTERRUPTED
            _drop_if_stuck(sys.stdout)
            if isinstance(error, BrokenPipeError):
                return PIPE_CLOSED
            if (message := _explanation(error)) is None:
                raise
            say(f"{program}: error: {message}")
            return FAILED


@contextmanager
def tidy_on_termination() -> Iterator[None]:
    """Inside this block a plain `kill` unwinds the stack, so that no half-written draft is left."""
    with _handling(signal.SIGTERM, lambda number, frame: sys.exit(128 + number)):
        yield


@contextmanager
def nothing_to_clean_up() -> Iterator[None]:
    """Inside this block Ctrl-C ends the process at once, even in the middle of a library's long call."""
    with _handling(signal.SIGINT, signal.SIG_DFL):
        yield


def say(message: str) -> None:
    """Print one line on standard error. Losing it is no reason to lose the result."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(printable(message), file=sys.stderr, flush=True)
        _drop_if_stuck(sys.stderr)


def printable(text: str) -> str:
    """`text` on one line, with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in text)


@contextmanager
def _handling(
    number: int, handler: Callable[[int, FrameType | None], None] | signal.Handlers
) -> Iterator[None]:
    previous = signal.getsignal(number)
    # A shell starts background jobs with Ctrl-C ignored, and means it.
    if threading.current_thread() is not threading.main_thread() or previous in (signal.SIG_IGN, None):
        yield
        return
    signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


def _explanation(error: BaseException) -> str | None:
    """What to tell the user, or None for a fault of ours, which deserves its traceback."""
    if isinstance(error, InputError | MissingExtraError):
        return str(error)
    if isinstance(error, MemoryError) or any(sign in str(error).lower() for sign in _SIGNS_OF_NO_MEMORY):
        return "out of memory; use fewer points or let the process have more memory"
    if isinstance(error, OSError):
        place = "" if error.filename is None else f"{error.filename}: "
        return place + (error.strerror or str(error))
    return None


def _flush(stream: TextIO | None) -> None:
    if stream is not None:
        stream.flush()


def _drop_if_stuck(stream: TextIO | None) -> None:
    """Discard what `stream` cannot write, or Python would try again at exit and complain."""
    try:
        _flush(stream)
    except OSError:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())  # type: ignore[union-attr]

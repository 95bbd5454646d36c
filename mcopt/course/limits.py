"""Keeps a student's code from hanging the notebook or flooding it with output."""

import ctypes
import io
import threading
import time
from collections.abc import Callable

#: The processor time that a check may use, in seconds. It may also wait, four times as long.
SECONDS = 5.0
#: The number of printed characters that are kept.
CHARACTERS = 2000


class TooSlow(BaseException):
    """Time is up. This is no Exception, so that ``except Exception`` does not swallow it."""


class Excerpt(io.StringIO):
    """The beginning of what was printed."""

    def write(self, text: str) -> int:
        """Keep as much of the text as there is room for."""
        super().write(text[: max(0, CHARACTERS - self.tell())])
        return len(text)


def run_briefly(work: Callable[[], object]) -> None:
    """Call ``work``, and raise :class:`TooSlow` inside it if it takes too long.

    A second thread keeps the time, as Windows has no alarm signal. Python delivers the exception
    between instructions, so one long call into compiled code is not cut short.
    """
    target = ctypes.c_ulong(threading.get_ident())
    finished = threading.Event()
    processor, clock = time.process_time(), time.monotonic()
    is_working = True

    def watch() -> None:
        while is_working and not finished.wait(0.05):
            used, waited = time.process_time() - processor, time.monotonic() - clock
            # Several cores use up processor time faster than the clock runs, and a busy one slower.
            if (min(used, waited) > SECONDS or waited > 4 * SECONDS) and is_working:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(target, ctypes.py_object(TooSlow))

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        work()
    finally:
        is_working = False
        finished.set()
        watcher.join()

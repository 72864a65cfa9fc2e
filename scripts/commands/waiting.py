"""Waits for a long analysis, with a progress bar on a terminal, and still hears a signal."""

import sys
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from threading import Thread
from typing import TypeVar

from analysis.watching import WATCH, Watch

Found = TypeVar("Found")
QUIET, GLANCE = 2.0, 0.25  # seconds: before a bar appears, and between two looks at the work


def waited_for(name: str, work: Callable[[], Found]) -> Found:
    """The compiled solver hears no signal, so it runs in a thread that a stop leaves behind."""
    outcome, watch = Future[Found](), Watch()

    def run() -> None:
        WATCH.set(watch)
        try:
            outcome.set_result(work())
        except BaseException as error:  # which `result` raises again
            outcome.set_exception(error)

    Thread(target=copy_context().run, args=[run], daemon=True).start()
    if wait([outcome], QUIET).not_done and sys.stderr and sys.stderr.isatty():
        from tqdm import tqdm

        form = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
        with tqdm(bar_format=form, total=1, leave=False, desc=name) as bar:
            while not outcome.done():
                stage, bar.n, bar.total = watch.place
                bar.set_description_str(f"{name}: {stage}")
                wait([outcome], GLANCE)
    while not outcome.done():  # on Windows, Ctrl-C does not end a wait
        wait([outcome], GLANCE)
    return outcome.result()

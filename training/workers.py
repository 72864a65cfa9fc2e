"""What all parallel work shares: its arguments, and workers that do not outlive it."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

from joblib import Parallel, delayed

from analysis.errors import InputError, whole_number

MAX_SEED = 2**32 - 1
Found = TypeVar("Found")


def job_count(jobs: object) -> int:
    """As joblib counts: −1 is all the cores, and −2 all but one."""
    if not (count := whole_number("jobs", 1 if jobs is None else jobs, -1024, 2**16)):
        raise InputError("jobs must be a number of workers, or -1 for all cores")
    return count


def parallel(jobs: int, return_as: str = "list") -> Parallel:
    return Parallel(
        jobs, return_as=return_as, batch_size=1, initializer=_follow, initargs=(os.getpid(),)
    )


def in_order(
    function: Callable[..., Found], tasks: Sequence[tuple[Any, ...]], jobs: int
) -> Generator[Found, None, None]:
    """The first runs alone, so that the solver is compiled once and a faulty study fails early."""
    for group in filter(None, (tasks[:1], tasks[1:])):
        hired = parallel(jobs if len(tasks) > 1 else 1, "generator")
        done = hired(delayed(function)(*task) for task in group)
        try:
            for found in done:  # noqa: UP028 - `yield from` would close it outside the block below
                yield found
        finally:
            with warnings.catch_warnings():  # that tasks were cancelled is no news
                warnings.simplefilter("ignore")
                done.close()


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end as soon as it does, however it is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere a process keeps its dead parent's number
        threading.Thread(target=watch, daemon=True).start()

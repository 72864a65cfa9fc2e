"""What all parallel work shares: its arguments, and workers that do not outlive it."""

import os
import signal
import threading
import time

from joblib import Parallel

from analysis.errors import InputError, whole_number

MAX_SEED = 2**32 - 1


def job_count(jobs: object) -> int:
    """As joblib counts: −1 is all the cores, and −2 all but one."""
    if not (count := whole_number("jobs", 1 if jobs is None else jobs, -1024, 2**16)):
        raise InputError("jobs must be a number of workers, or -1 for all cores")
    return count


def parallel(jobs: int, return_as: str = "list") -> Parallel:
    return Parallel(
        jobs, return_as=return_as, batch_size=1, initializer=_follow, initargs=(os.getpid(),)
    )


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end as soon as it does, however it is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere a process keeps its dead parent's number
        threading.Thread(target=watch, daemon=True).start()

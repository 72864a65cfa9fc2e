"""Frames, batches, sweeps and the first compilation beside release 0.3.0, on one core each.

Run from a clone with its history: python -m benchmarks.release
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import ROOT, check_out

RELEASE, PAIRS = "dff4614", 15
FEWER_PAIRS = {"frame of 3 by 3": 7, "frame of 4 by 5": 3}
FIRST_JOBS = "one beam of 4 spans", "batch of 2 spans", "sweep deflection-ss"


class Worker:
    """A process that runs the jobs of `workloads.py` with one release's code and a new cache."""

    def __init__(self, code: Path, cache: Path) -> None:
        settings = {"PYTHONPATH": code, "NUMBA_CACHE_DIR": cache, "OPENBLAS_NUM_THREADS": 1}
        self.process = subprocess.Popen(
            [sys.executable, ROOT / "benchmarks" / "workloads.py"],
            env=os.environ | {name: str(value) for name, value in settings.items()},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.jobs = self.process.stdout.readline().strip().split(";")

    def seconds(self, job: str) -> float:
        print(job, file=self.process.stdin, flush=True)
        return float(self.process.stdout.readline())


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        old = Worker(check_out(RELEASE, Path(scratch, "old")), Path(scratch, "old cache"))
        new = Worker(ROOT, Path(scratch, "new cache"))
        for job in FIRST_JOBS:
            then, now = (each.seconds(job) - each.seconds(job) for each in (old, new))
            print(f"compiling for the first {job}: {then:.1f} s then, {now:.1f} s now")
        print("our time over that of 0.3.0, as the median over pairs of runs:")
        for job in new.jobs:
            pairs = [
                (new.seconds(job), old.seconds(job)) for _ in range(FEWER_PAIRS.get(job, PAIRS))
            ]
            ratio = statistics.median(now / then for now, then in pairs)
            now, then = map(statistics.median, zip(*pairs, strict=True))
            print(f"  {job}: {ratio:.3f} ({now:.3g} s now, {then:.3g} s then)", flush=True)
        for each in (old, new):
            each.process.communicate()


if __name__ == "__main__":
    main()

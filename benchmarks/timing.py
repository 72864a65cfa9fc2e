"""What the benchmarks share."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import psutil

COMMAND = str(Path(sys.executable).with_name("crackspan"))
ROOT = Path(__file__).parents[1]


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median of `repeats` runs, after one that warms up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return sorted(times)[repeats // 2]


def run(*arguments: object) -> str:
    command = [COMMAND, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def watched(*arguments: object) -> tuple[float, float]:
    """The seconds of one run, and the peak memory in MB of the command with its workers."""
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([COMMAND, *map(str, arguments)], **quiet)
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.2)
    if process.returncode:
        raise RuntimeError(f"crackspan {arguments[0]} exited with {process.returncode}")
    return time.perf_counter() - start, peak / 1e6

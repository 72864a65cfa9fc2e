"""The time and the memory of a study of 50 million rows, on one worker and on two.

Run from the repository: python -m benchmarks.large_study. It needs 8 GB of disk.
"""

import re
import tempfile
from pathlib import Path

from pyarrow import parquet

from benchmarks.timing import run, watched


def sweep(folder: Path, steps: int, jobs: int) -> float:
    """moment-ti with `steps` values of each C, and the stiffness ratios that its filter keeps."""
    text = run("study", "moment-ti")
    text = re.sub(r"(?m)^(C_\w+) = .*", rf"\1 = {{ min = 0.1, max = 2, count = {steps} }}", text)
    (folder / "large.toml").write_text(
        re.sub(r"(?m)^stiffness_ratio = .*", "stiffness_ratio = [0.5, 1, 2]", text)
    )
    out = folder / "large.parquet"
    took, resident, proportional, worker = watched(
        "generate", folder / "large.toml", "--out", out, "--jobs", jobs
    )
    print(
        f"{parquet.read_metadata(out).num_rows:,} rows, {jobs} worker(s): {took:.0f} "
        f"s; {resident:.0f} MB resident in all, or {proportional:.0f} MB with shared pages "
        f"counted once; {worker:.0f} MB resident in the largest worker process"
    )
    out.unlink()
    return took


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run("generate", "deflection-ss", "--out", Path(scratch, "warm.parquet"))
        one, two = (sweep(Path(scratch), 89, jobs) for jobs in (1, 2))
        print(f"two workers against one: {one / two:.2f}")

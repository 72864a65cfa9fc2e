"""The rows of two studies beside a Python loop over `analyse` in 0.2.0, on one core each.

It also checks that the memory of a study does not grow with its rows.
Run from a clone with its history: python -m benchmarks.studies
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
import warnings
from pathlib import Path

import numpy as np
from pyarrow import parquet

from analysis import StructureWarning
from benchmarks.timing import ROOT, check_out, watched
from benchmarks.two_studies import BEAM, STUDIES, loop_seconds
from scripts import generate

RELEASE, PAIRS, POINTS, LOOPED = "b74d6db", 7, 2**14, 200


def study_seconds(name: str, out: Path) -> float:
    """For each row, with the checks of the study file and the writing of its data set."""
    study = tomllib.loads(STUDIES[name][0]) | {"design": {"method": "sobol", "points": POINTS}}
    start = time.perf_counter()
    (summary,) = generate(study, out, jobs=1)
    return (time.perf_counter() - start) / summary.written


def compare(name: str, old: subprocess.Popen, folder: Path) -> None:
    data, file = folder / "rows.parquet", folder / "inputs.npy"
    study_seconds(name, data)
    rows = np.column_stack(parquet.read_table(data).columns)[:LOOPED]
    inputs, outputs = rows[:, :-2], rows[:, -2:]
    np.save(file, inputs)
    error = np.abs(outputs / [STUDIES[name][1](*row) for row in inputs.tolist()] - 1).max()
    times = []
    for _ in range(PAIRS + 1):
        print(f"{name};{file}", file=old.stdin, flush=True)
        then = float(old.stdout.readline())
        times.append((then, loop_seconds(name, inputs), study_seconds(name, data)))
    then, now, study = np.array(times[1:]).T
    ratios = then / study
    print(
        f"{name}: {1e6 * statistics.median(study):.0f} µs a row, within {error:.0e} of analyse; "
        f"{statistics.median(ratios):.0f} times the loop of 0.2.0 ({ratios.min():.0f} to "
        f"{ratios.max():.0f}), and {statistics.median(now / study):.0f} times today's loop",
        flush=True,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        code = check_out(RELEASE, folder / "old")
        old = subprocess.Popen(
            [sys.executable, ROOT / "benchmarks" / "two_studies.py"],
            env=os.environ | {"PYTHONPATH": str(code)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        for name in STUDIES:
            compare(name, old, folder)
        old.communicate()
        for points in (2**14, 2**18, 2**21):
            file = folder / "beam.toml"
            file.write_text(f'{BEAM}\n[design]\nmethod = "sobol"\npoints = {points}\n')
            usage = watched("generate", file, "--out", folder / "rows.parquet", "--jobs", 1)
            print(f"{points:,} beams: {usage.seconds:.0f} s, {usage.resident:.0f} MB", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)
    main()

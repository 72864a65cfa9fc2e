"""The full reproduction beside that of release 0.1.0, each on all cores.

Run from a clone with its history: python -m benchmarks.reproduction
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import ROOT, check_out

RELEASE = "38da54a"


def reproduce(code: Path, out: Path) -> float:
    """The seconds of a full run, after a quick one that compiles the solver."""
    command = [sys.executable, "-c", "from scripts.cli import main; main()", "reproduce", "--out"]
    subprocess.run([*command, out, "--quick"], cwd=code, check=True, capture_output=True)
    start = time.perf_counter()
    subprocess.run([*command, out], cwd=code, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        old, out = check_out(RELEASE, Path(scratch, "old")), Path(scratch, "out")
        theirs, ours = reproduce(old, old / "out"), reproduce(ROOT, out)
        claims = json.loads((out / "results.json").read_text("utf-8"))["claims"]
    verdicts = [claim["agrees"] for claim in claims if "MSE" in claim["claim"]]
    print(f"{RELEASE}: {theirs:.0f} s; now: {ours:.0f} s; ratio {ours / theirs:.2f}")
    print(f"{sum(verdicts)} of {len(verdicts)} claims of an MSE hold")


if __name__ == "__main__":
    main()

"""The time of the commands, and how time and memory grow with a structure.

Run from the repository: python -m benchmarks.commands
"""

import tempfile
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

from analysis import Beam, Frame, Span, StructureWarning, analyse, load_structure
from benchmarks.timing import ROOT, run, seconds, watched
from benchmarks.workloads import make_frame, whole_result
from tests.support.builders import CONCRETE, SECTION, STRUCTURES


def commands(folder: Path) -> None:
    print(f"--help: {seconds(lambda: run('--help')):.2f} s")
    for name in sorted(path.stem for path in (ROOT / "examples").glob("*.toml")):
        print(
            f"analyse {name}: "
            f"{seconds(partial(run, 'analyse', ROOT / 'examples' / f'{name}.toml')):.2f} s"
        )
    sweep = "generate", "deflection-ss", "--out", folder / "ss.parquet"
    run(*sweep)
    for study in ("moment-ti", "moment-mi", "moment-mp", "frames"):
        out = folder / (study if study == "frames" else "rows.parquet")
        print(f"generate {study}: {watched('generate', study, '--out', out)[0]:.1f} s")


def growth() -> None:
    ef1 = load_structure(STRUCTURES / "ef1.toml")

    def frame(storeys: int) -> object:
        sizes = [6000] * 10, [3000] * storeys
        return analyse(Frame(*sizes, 43, ef1.beam[0][0], ef1.column[0], ef1.concrete)).beams

    def beam(spans: int) -> object:
        return analyse(Beam([Span(6000, SECTION, udl=30)] * spans, CONCRETE)).spans

    def patterns(storeys: int) -> object:
        return whole_result(make_frame(4, storeys, 1200, wind=1e3, patterns="usual"))

    for work, size, unit in (
        (frame, 60, "storeys of 10 bays"),
        (patterns, 6, "storeys of 4 bays, with the usual patterns"),
        (patterns, 60, "storeys of 4 bays, with the usual patterns"),
        (beam, 1000, "spans"),
    ):
        found = []
        for count in (size, 10 * size):
            took = seconds(partial(work, count))
            tracemalloc.start()
            work(count)
            found.append((took, tracemalloc.get_traced_memory()[1]))
            tracemalloc.stop()
        (took, memory), (longer, more) = found
        print(
            f"{size} {unit}: {took:.3f} s; ten times as many: time x "
            f"{longer / took:.1f}, memory x {more / memory:.1f}"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)  # of the tallest frame
    with tempfile.TemporaryDirectory() as scratch:
        commands(Path(scratch))
    growth()

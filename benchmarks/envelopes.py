"""The search for a frame's worst patterns, beside every combination and the usual patterns.

Run from the repository: python -m benchmarks.envelopes [FRAMES]
"""

import sys
import time
import warnings
from dataclasses import replace
from itertools import count, islice, product

import numpy as np
from joblib import Parallel, delayed

from analysis import Frame, LongTerm, StructureWarning, analyse
from analysis.model.analysis import Analysis
from analysis.model.patterns import loaded_spans, wind_of
from analysis.output.records import result_record
from analysis.results.pattern_search import Search
from analysis.solver.jit import interpreted
from benchmarks.frame_peer import BEAM, COLUMN
from tests.support.builders import CONCRETE, aged
from tests.support.random_members import mixed_frame, random_composite, random_steel


def misses(frame: Frame) -> list[float]:
    """The largest of the search, and of the usual patterns.

    Each is a share of the largest size that its value takes under any combination, or of a
    twentieth of the largest of its kind in the frame if that is more.
    """
    warnings.simplefilter("ignore", StructureWarning)
    analysis, beams = Analysis(frame), list(frame.live_beams)
    every = np.array([*product((False, True), repeat=len(beams))])
    kept = [analyse(replace(frame, patterns=way))._solved.patterns for way in ("search", "usual")]
    steps = [(analysis.steps.first, (0, 1, -1) if frame.wind else (0,))]
    steps += [(analysis.steps.final, (0,))] * bool(frame.long_term)
    found = np.zeros(2)
    for step, winds in steps:
        tables = {}
        for wind in winds:
            search = Search(analysis, frame, step, wind)
            blocks = (search.values(every[i : i + 256]) for i in range(0, len(every), 256))
            tables[wind] = [np.vstack(kind) for kind in zip(*blocks, strict=True)]
        for number in range(len(tables[0])):
            table = np.vstack([tables[wind][number] for wind in winds])
            sizes = np.abs(table).max(axis=0)
            for way, patterns in enumerate(kept):
                rows = [
                    winds.index(wind_of(on)) * len(every)
                    + sum(2 ** beams[::-1].index(span) for span in loaded_spans(on))
                    for on in patterns
                    if wind_of(on) in winds
                ]
                short = table.max(axis=0) - table[rows].max(axis=0)
                scale = np.maximum(sizes, sizes.max() / 20 + 1e-9)
                found[way] = max(found[way], (short / scale).max())
    return found.tolist()


def random_frames(sizes: range, many: int) -> list[Frame]:
    laws = "zone-average", "pointwise"
    frames = ((seed, mixed_frame(seed, 7, True, laws[seed % 2])) for seed in count())
    fitting = (
        aged(f, seed) if seed % 3 == 0 else f for seed, f in frames if len(f.places) in sizes
    )
    return list(islice(fitting, many))


def times() -> None:
    random = np.random.default_rng(0)
    kinds = {
        "composite": ((random_composite(random), random_steel(random)), {}),
        "concrete": ((BEAM, COLUMN), {}),
        "with wind and the long term": (
            (BEAM, COLUMN),
            {"wind": 1e4, "long_term": LongTerm(2, 5e-4)},
        ),
    }
    with interpreted(False):  # so that no time holds the loading of the solver
        analyse(Frame([7500], [3500], 18, BEAM, COLUMN, CONCRETE))
    for (name, (sections, options)), (bays, floors) in product(
        kinds.items(), ((3, 2), (3, 3), (4, 3), (4, 5))
    ):
        sizes = [7500, 5000, 7500, 6000][:bays], [3500] * floors
        frame, start = (
            Frame(*sizes, 18, *sections, CONCRETE, live_udl=12, **options),
            time.perf_counter(),
        )
        patterns = result_record(analyse(frame))["envelope"]["patterns"]
        taken = time.perf_counter() - start
        print(f"{name}, {bays} × {floors}: {taken:.2f} s, {len(patterns)} patterns")


def main(frames: str = "12") -> None:
    chosen = random_frames(range(14, 16), int(frames))
    found = np.array(Parallel(-1)(delayed(misses)(frame) for frame in chosen))
    print(f"{frames} frames of 14 or 15 beams, the largest miss of each")
    for name, own in zip(("search", "usual patterns"), found.T, strict=True):
        print(f"  {name}:", ", ".join(f"{miss:.2%}" for miss in np.sort(own)))
    times()


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)
    main(*sys.argv[1:])

"""The jobs that `benchmarks.release` times. It runs this file in each release, by its path.

For each name that it reads, it runs that job and prints the seconds.
"""

import sys
import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from analysis import Bars, Beam, Concrete, Frame, LongTerm, Section, Span, analyse, analyse_batch
from analysis.output.records import result_record
from analysis.solver.jit import interpreted
from training.studies.chunks import chunk_count, run_chunk
from training.studies.study_file import load_study

ROWS, CHUNKS = 20_000, 2
CONCRETE = Concrete(30_000, 3.0)
FIELD = Section(300, 500, top=Bars(400, 50), bottom=Bars(1300, 50))
SUPPORT = Section(300, 500, top=Bars(1600, 50), bottom=Bars(600, 50))
STUDIES = """
    moment-ti moment-mi moment-mp deflection-ss deflection-te deflection-me frame-b06
    wide-moment wide-deflection wide-long-term
"""


def make_beam(lengths: np.ndarray, udls: np.ndarray) -> Beam:
    last = len(lengths) - 1
    spans = [
        Span(
            length,
            [SUPPORT if i else FIELD, FIELD, SUPPORT if i < last else FIELD],
            breaks=(0.25, 0.75),
            udl=udl,
        )
        for i, (length, udl) in enumerate(zip(lengths.tolist(), udls.tolist(), strict=True))
    ]
    return Beam(spans, CONCRETE)


def make_frame(bays: int, storeys: int, column: float = 350, **options: object) -> Frame:
    """Of concrete, with live load, wind and the long term, and with all of Eurocode 2's checks."""
    beam = Section(300, 550, top=Bars.of(5, 20, 50), bottom=Bars.of(4, 20, 50))
    bars, concrete = Bars.of(int(column) // 110, 20, 50), Concrete.from_code(30, "Eurocode 2")
    members = beam, Section(column, column, top=bars, bottom=bars)
    loads = {"live_udl": 12, "wind": 1e4, "long_term": LongTerm(2, 5e-4), "code": "Eurocode 2"}
    sizes = [7500, 5000, 7500, 6000][:bays], [3500] * storeys
    return Frame(*sizes, 18, *members, concrete, **loads | options)


def whole_result(frame: Frame) -> object:
    """All that `crackspan analyse --json` gives."""
    return result_record(analyse(frame))


def jobs() -> dict[str, Callable[[], object]]:
    random, found = np.random.default_rng(0), {}
    means = {"width": 300, "depth": 500, "top_cover": 50, "bottom_area": 1300, "Ec": 3e4, "ft": 3}
    sections = {name: mean * random.uniform(0.9, 1.1, ROWS) for name, mean in means.items()}
    ageing = {"creep": random.uniform(1.5, 3, ROWS), "shrinkage": random.uniform(3e-4, 6e-4, ROWS)}
    for spans in (2, 4):
        lengths, udls = (random.uniform(*r, (ROWS, spans)) for r in ((5500, 7000), (22, 34)))
        batch = partial(analyse_batch, make_beam(lengths[0], udls[0]), lengths, udls)
        found[f"batch of {spans} spans"] = batch
        found[f"batch of {spans} spans, sections varied"] = partial(batch, **sections)
        found[f"batch of {spans} spans, long-term"] = partial(batch, **sections, **ageing)
        found[f"batch of {spans} spans, long-term, live load"] = partial(
            batch, live_udls=udls / 3, **ageing
        )

    def single() -> None:
        for row in range(200):
            result = analyse(make_beam(lengths[row], udls[row]))
            _ = result.spans, result.reactions

    def sweep(study: object) -> None:
        for number in np.unique(
            np.linspace(0, chunk_count(study) - 1, CHUNKS + 2).astype(int)[:-1]
        ):
            run_chunk([study], 0, int(number), None)

    found["one beam of 4 spans"] = single
    for bays, storeys in ((3, 3), (4, 5)):
        found[f"frame of {bays} by {storeys}"] = partial(whole_result, make_frame(bays, storeys))
    return found | {f"sweep {name}": partial(sweep, load_study(name)) for name in STUDIES.split()}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    known = jobs()
    print(*known, sep=";", flush=True)
    for name in sys.stdin:
        start = time.process_time()
        with interpreted(False):
            known[name.strip()]()
        print(time.process_time() - start, flush=True)

"""The solver beside OpenSeesPy and PyCBA, on one core each.

Run from the repository: python -m benchmarks.solvers
"""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pycba
from threadpoolctl import threadpool_limits

from analysis import Beam, Concrete, StructureWarning, analyse, analyse_batch
from benchmarks.fibres import fibre_model
from benchmarks.timing import seconds
from benchmarks.workloads import CONCRETE, FIELD, SUPPORT, make_beam

BATCH, PEER_BEAMS = 100_000, 20


def scatter(rows: int) -> dict[str, np.ndarray]:
    """Of the sections, the bars and the concrete, about their own values."""
    random = np.random.default_rng(1)
    means = {"width": 300, "depth": 500, "top_cover": 50, "bottom_cover": 50, "Ec": 3e4, "ft": 3}
    varied = {name: mean * random.uniform(0.9, 1.1, rows) for name, mean in means.items()}
    for face in ("top", "bottom"):
        varied[f"{face}_area"] = {
            section: getattr(section, face)[0].area * random.uniform(0.9, 1.1, rows)
            for section in (FIELD, SUPPORT)
        }
    return varied


def ageing(rows: int) -> dict[str, np.ndarray]:
    random = np.random.default_rng(2)
    return {"creep": random.uniform(1.5, 3, rows), "shrinkage": random.uniform(3e-4, 6e-4, rows)}


def against_opensees(lengths: np.ndarray, udls: np.ndarray) -> str:
    beams = [make_beam(*row) for row in zip(lengths[:PEER_BEAMS], udls, strict=False)]
    theirs = seconds(lambda: [fibre_model(beam) for beam in beams]) / PEER_BEAMS
    batches = {
        "lengths and loads": {},
        "sections, bars and concrete too": scatter(BATCH),
        "creep and shrinkage too, which is two analyses": scatter(BATCH) | ageing(BATCH),
    }
    lines = [f"OpenSeesPy {1e3 * theirs:.1f} ms; a row of a batch that varies"]
    for label, varied in batches.items():
        ours = seconds(partial(analyse_batch, beams[0], lengths, udls, **varied)) / BATCH
        lines.append(f"{label}: {1e6 * ours:.1f} us, ratio {theirs / ours:,.0f}")
    plain = [replace(beam, concrete=Concrete(CONCRETE.Ec, 1e-3)) for beam in beams]
    lines += [f"they differ by {differences(beams)}", f"with no tension, by {differences(plain)}"]
    return "\n  ".join(lines)


def differences(beams: list[Beam]) -> str:
    """The median of each beam's largest difference, over the fibre model's largest value."""
    gaps = []
    for beam in beams:
        result = analyse(beam)
        ours = result.support_moments[1:-1], [span.midspan_deflection for span in result.spans]
        pairs = zip(ours, fibre_model(beam), strict=True)
        gaps.append([np.abs(np.subtract(a, b)).max() / np.abs(b).max() for a, b in pairs])
    moments, deflections = 100 * np.median(gaps, axis=0)
    return f"{moments:.1f}% in moments and {deflections:.1f}% in deflections"


def against_pycba(lengths: np.ndarray, udls: np.ndarray) -> str:
    """Each builds its beam, solves it, and gives moments, reactions and deflections."""

    def elastic() -> object:
        loads = [[number, 1, udl] for number, udl in enumerate(udls.tolist(), 1)]
        analysis = pycba.BeamAnalysis(lengths.tolist(), 1e14, [-1, 0] * (len(lengths) + 1), loads)
        analysis.analyze()
        return analysis.beam_results

    def cracked() -> object:
        result = analyse(make_beam(lengths, udls))
        return result.spans, result.reactions

    # In turns, so that a slow spell of the machine falls on both sides.
    turns = [(seconds(elastic, 21), seconds(cracked, 21)) for _ in range(101)]
    theirs, ours = np.median(turns, axis=0)
    return f"PyCBA {1e3 * theirs:.2f} ms, analyse {1e3 * ours:.2f} ms, ratio {theirs / ours:.2f}"


def main() -> None:
    random = np.random.default_rng(0)
    for spans in (2, 4, 7):
        lengths, udls = (random.uniform(*r, (BATCH, spans)) for r in ((5500, 7000), (22, 34)))
        print(f"{spans} spans: {against_opensees(lengths, udls)}")
        print(f"{spans} spans: {against_pycba(lengths[0], udls[0])}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)  # of the concrete with no tension
    with threadpool_limits(1):
        main()

"""The solver beside OpenSeesPy and PyCBA, on one core each.

Run from the repository: python -m benchmarks.solvers
"""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import openseespy.opensees as ops
import pycba
from threadpoolctl import threadpool_limits

from analysis import Bars, Beam, Concrete, Section, Span, StructureWarning, analyse, analyse_batch
from benchmarks.timing import seconds

ELEMENTS, STEPS, FIBRES, BATCH, PEER_BEAMS = 16, 10, 20, 100_000, 20
CONCRETE = Concrete(30_000, 3.0)
FIELD = Section(300, 500, top=Bars(400, 50), bottom=Bars(1300, 50))
SUPPORT = Section(300, 500, top=Bars(1600, 50), bottom=Bars(600, 50))


def make_beam(lengths: np.ndarray, udls: np.ndarray) -> Beam:
    last = len(lengths) - 1
    spans = [
        Span(
            length,
            [SUPPORT if index else FIELD, FIELD, SUPPORT if index < last else FIELD],
            breaks=(0.25, 0.75),
            udl=udl,
        )
        for index, (length, udl) in enumerate(zip(lengths.tolist(), udls.tolist(), strict=True))
    ]
    return Beam(spans, CONCRETE)


def fibre_model(beam: Beam) -> tuple[list[float], list[float]]:
    """The interior support moments and the mid-span deflections.

    The concrete is nearly linear in compression, and softens to nothing at ten times its
    cracking strain.
    """
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    modulus, ft, peak = beam.concrete.Ec, beam.concrete.ft, 500.0
    strain = 2 * peak / modulus
    ops.uniaxialMaterial("Concrete02", 1, -peak, -strain, -peak, -2 * strain, 0.1, ft, modulus / 9)
    ops.uniaxialMaterial("Elastic", 2, beam.steel.Es)
    ops.geomTransf("Linear", 1)
    for tag, section in enumerate((FIELD, SUPPORT), 1):
        half_depth, half_width = section.depth / 2, section.width / 2
        ops.section("Fiber", tag)
        ops.patch("rect", 1, FIBRES, 1, -half_depth, -half_width, half_depth, half_width)
        for part, _ in section.layers:
            ops.fiber(half_depth - part.depth, 0.0, part.area, 2)
        ops.beamIntegration("Legendre", tag, tag, 3)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.node(0, 0.0, 0.0)
    ops.fix(0, 1, 1, 0)
    node, x = 0, 0.0
    for span in beam.spans:
        for index in range(ELEMENTS):
            node, x = node + 1, x + span.length / ELEMENTS
            section = span.sections[np.searchsorted(span.breaks, (index + 0.5) / ELEMENTS)]
            ops.node(node, x, 0.0)
            ops.element("dispBeamColumn", node, node - 1, node, 1, 1 if section is FIELD else 2)
            ops.eleLoad("-ele", node, "-type", "-beamUniform", -span.udl)
        ops.fix(node, 0, 1, 0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-4, 200)
    ops.algorithm("KrylovNewton")
    ops.integrator("LoadControl", 1 / STEPS)
    ops.analysis("Static")
    if ops.analyze(STEPS):
        raise RuntimeError("the fibre model did not converge")
    moments = [ops.eleForce(end)[5] for end in range(ELEMENTS, node, ELEMENTS)]
    return moments, [-ops.nodeDisp(middle, 2) for middle in range(ELEMENTS // 2, node, ELEMENTS)]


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

    theirs, ours = seconds(elastic, 501), seconds(cracked, 501)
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

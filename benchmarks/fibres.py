"""The benchmarks' beams, and their fibre model in OpenSeesPy."""

import numpy as np
import openseespy.opensees as ops

from analysis import Bars, Beam, Concrete, Section, Span

ELEMENTS, STEPS, FIBRES = 16, 10, 20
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


def build_fibres(beam: Beam, concrete: tuple, start: float = 0.0, ramp: float = 1.0) -> None:
    """`concrete` is a material's name and arguments. From `start`, the load rises for `ramp`."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial(concrete[0], 1, *concrete[1:])
    ops.uniaxialMaterial("Elastic", 2, beam.steel.Es)
    ops.geomTransf("Linear", 1)
    for tag, section in enumerate((FIELD, SUPPORT), 1):
        half_depth, half_width = section.depth / 2, section.width / 2
        ops.section("Fiber", tag)
        ops.patch("rect", 1, FIBRES, 1, -half_depth, -half_width, half_depth, half_width)
        for part, _ in section.layers:
            ops.fiber(half_depth - part.depth, 0.0, part.area, 2)
        ops.beamIntegration("Legendre", tag, tag, 3)
    ops.timeSeries("Path", 1, "-time", start, start + ramp, 1e9, "-values", 0.0, 1.0, 1.0)
    ops.setTime(start)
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
    ops.integrator("LoadControl", ramp / STEPS)
    ops.analysis("Static")


def load_fibres() -> None:
    if ops.analyze(STEPS):
        raise RuntimeError("the fibre model did not converge")


def fibre_answers(beam: Beam) -> tuple[list[float], list[float]]:
    """The interior support moments and the mid-span deflections."""
    last = ELEMENTS * len(beam.spans)
    moments = [ops.eleForce(end)[5] for end in range(ELEMENTS, last, ELEMENTS)]
    return moments, [-ops.nodeDisp(middle, 2) for middle in range(ELEMENTS // 2, last, ELEMENTS)]


def fibre_model(beam: Beam) -> tuple[list[float], list[float]]:
    """The concrete is nearly linear in compression, and softens to nothing at ten times its
    cracking strain.
    """
    modulus, ft, peak = beam.concrete.Ec, beam.concrete.ft, 500.0
    strain = 2 * peak / modulus
    build_fibres(beam, ("Concrete02", -peak, -strain, -peak, -2 * strain, 0.1, ft, modulus / 9))
    load_fibres()
    return fibre_answers(beam)

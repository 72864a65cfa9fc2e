"""The benchmarks' beams, and their fibre model in OpenSeesPy."""

import math
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

from analysis import Beam, Section


class Mesh(NamedTuple):
    elements: int  # in a span; a multiple of 4, so that the sections change at nodes
    fibres: int  # through the depth
    steps: int  # of the load


COARSE = Mesh(16, 20, 10)


def fibre_section(tag: int, section: Section, fibres: int) -> None:
    """Of the materials 1, the concrete, and 2, the steel."""
    flange, web_start, web, web_end, bottom, depth = section.outline
    ops.section("Fiber", tag)
    rectangles = (flange, 0, web_start), (web, web_start, web_end), (bottom, web_end, depth)
    for width, top, base in rectangles:
        if count := math.ceil(fibres * (base - top) / depth):
            ops.patch("rect", 1, count, 1, depth / 2 - base, -width / 2, depth / 2 - top, width / 2)
    for part, _ in section.layers:
        ops.fiber(depth / 2 - part.depth, 0.0, part.area, 2)
    ops.beamIntegration("Legendre", tag, tag, 3)


def build_fibres(
    beam: Beam, concrete: tuple, start: float = 0.0, ramp: float = 1.0, mesh: Mesh = COARSE
) -> None:
    """`concrete` is a material's name and arguments. From `start`, the load rises for `ramp`."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial(concrete[0], 1, *concrete[1:])
    ops.uniaxialMaterial("Elastic", 2, beam.steel.Es)
    ops.geomTransf("Linear", 1)
    sections = list(dict.fromkeys(section for span in beam.spans for section in span.sections))
    for tag, section in enumerate(sections, 1):
        fibre_section(tag, section, mesh.fibres)
    ops.timeSeries("Path", 1, "-time", start, start + ramp, 1e9, "-values", 0.0, 1.0, 1.0)
    ops.setTime(start)
    ops.pattern("Plain", 1, 1)
    ops.node(0, 0.0, 0.0)
    ops.fix(0, 1, 1, 0)
    node, x = 0, 0.0
    for span in beam.spans:
        tags = [sections.index(section) + 1 for section in span.sections]
        for index in range(mesh.elements):
            node, x = node + 1, x + span.length / mesh.elements
            tag = tags[np.searchsorted(span.breaks, (index + 0.5) / mesh.elements)]
            ops.node(node, x, 0.0)
            ops.element("dispBeamColumn", node, node - 1, node, 1, tag)
            ops.eleLoad("-ele", node, "-type", "-beamUniform", -span.udl)
        ops.fix(node, 0, 1, 0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-4, 200)
    ops.algorithm("KrylovNewton")
    ops.integrator("LoadControl", ramp / mesh.steps)
    ops.analysis("Static")


def load_fibres(mesh: Mesh = COARSE) -> None:
    if ops.analyze(mesh.steps):
        raise RuntimeError("the fibre model did not converge")


def fibre_answers(beam: Beam, mesh: Mesh = COARSE) -> tuple[list[float], list[float]]:
    """The interior support moments and the mid-span deflections."""
    each, last = mesh.elements, mesh.elements * len(beam.spans)
    moments = [ops.eleForce(end)[5] for end in range(each, last, each)]
    return moments, [-ops.nodeDisp(middle, 2) for middle in range(each // 2, last, each)]


def fibre_model(
    beam: Beam, softening: float = 10, mesh: Mesh = COARSE, steady: bool = False
) -> tuple[list[float], list[float]]:
    """The concrete is nearly linear in compression. Once it cracks, its tension falls linearly,
    and reaches zero at `softening` times the cracking strain.

    With steep softening, a lightly reinforced section jumps as it cracks, and Newton's method
    fails. `steady` iterates with the initial stiffness, which is slow and follows the jump.
    """
    modulus, ft, peak = beam.concrete.Ec, beam.concrete.ft, 500.0
    strain, slope = 2 * peak / modulus, modulus / (softening - 1)
    material = "Concrete02", -peak, -strain, -peak, -2 * strain, 0.1, ft, slope
    build_fibres(beam, material, mesh=mesh)
    if steady:
        ops.test("NormDispIncr", 1e-4, 20_000)
        ops.algorithm("ModifiedNewton", "-initial")
    load_fibres(mesh)
    return fibre_answers(beam, mesh)

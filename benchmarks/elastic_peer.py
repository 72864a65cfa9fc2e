"""Seeded random elastic beams beside PyCBA: hinges, springs, settlement and shear deformation.

Run from the repository: python -m benchmarks.elastic_peer
"""

import sys
import warnings
from dataclasses import replace

import numpy as np
import pycba

from analysis import (
    Beam,
    Couple,
    DistributedLoad,
    PointLoad,
    Section,
    Span,
    StructureWarning,
    analyse,
)
from tests.support.builders import UNCRACKABLE, detailed, random_beam

BEAMS, AGREEMENT = 1000, 1e-6


def prismatic(seed: int) -> Beam:
    """One section a span, and no load at a span's very end, where the two differ in convention."""
    beam = detailed(random_beam(seed), seed)

    def inside(span):
        return [f for f in span.loads if 0 < getattr(f, "at", 1) < span.length]

    spans = [replace(s, sections=s.sections[0], breaks=(), loads=inside(s)) for s in beam.spans]
    return replace(beam, spans=spans, concrete=UNCRACKABLE, unit_weight=0)


def peer(beam: Beam) -> pycba.BeamAnalysis:
    """In kN and m, with upward and anticlockwise positive."""
    loads, restraints, moves = [], [], []
    for number, span in enumerate(beam.spans, 1):
        loads.append([number, 1, span.udl])
        for load in span.loads:
            match load:
                case PointLoad(at, force):
                    loads.append([number, 2, force / 1e3, at / 1e3])
                case Couple(at, moment):
                    loads.append([number, 4, -moment / 1e6, at / 1e3])
                case DistributedLoad(left, right, start, end):
                    loads.append([number, 5, start, end, left / 1e3, (right - left) / 1e3])
    for index, support in enumerate(beam.supports):
        turning = -1 if support.type == "fixed" else (support.rotational_stiffness or 0) / 1e6
        restraints += [support.stiffness or -support.holds, turning]
        moves += [
            -support.settlement / 1e3 if support.settlement and not support.stiffness else None
        ]
        moves += [None]
        if support.stiffness and support.settlement:  # as the force that the spring's foot exerts
            span = min(index, len(beam.spans) - 1)
            at = (index > span) * beam.spans[span].length / 1e3
            loads.append([span + 1, 2, support.stiffness * support.settlement / 1e3, at])
    sections, modulus = [span.sections[0] for span in beam.spans], beam.concrete.Ec
    shear = [modulus / 2.4 * s.width * s.depth / 1.2e3 for s in sections]
    solved = pycba.BeamAnalysis(
        [span.length / 1e3 for span in beam.spans],
        [modulus * s.properties(beam.concrete, beam.steel).Iun / 1e9 for s in sections],
        restraints,
        loads,
        [1 + support.hinge for support in beam.supports[1:-1]] + [1],
        moves,
        GAv=shear if beam.shear_deformation else None,
    )
    solved.analyze()
    return solved


def differences(beam: Beam) -> list[float]:
    """Of the moments along the beam, and of the nodes' deflections and rotations."""
    ours, theirs = analyse(beam), peer(beam).beam_results
    x = np.concatenate([span.x[3:-3:7] for span in theirs.vRes]) * 1e3
    moments = np.concatenate([span.M[3:-3:7] for span in theirs.vRes]) * 1e6
    nodes, moved = ours.support_positions, np.array(theirs.D)
    jumps = [
        a + getattr(f, "at", 0) for a, s in zip(nodes, beam.spans, strict=False) for f in s.loads
    ]
    clear = np.abs(x[:, None] - [0, *jumps]).min(axis=1) > 1e-3
    pairs = (
        (ours.moment(x[clear]), moments[clear], 1e6),
        (ours.deflection(nodes), -1e3 * moved[::2], 0.1),
        (ours.rotation(nodes), -moved[1::2], 1e-4),
    )
    return [np.abs(a - b).max() / max(np.abs(b).max(), floor) for a, b, floor in pairs]


def under_a_couple() -> tuple[float, float, float]:
    length, moment, section = 2000.0, 100e6, Section(300, 600)
    span = Span(length, section, loads=[Couple(length / 2, moment)])
    beam = Beam([span], UNCRACKABLE, shear_deformation=True)
    bending = -moment * length / (24 * UNCRACKABLE.Ec * 300 * 600**3 / 12)
    sliding = moment / length / (UNCRACKABLE.Ec / 2.4 * 300 * 600 / 1.2)
    return analyse(beam).rotation(0.0), -peer(beam).beam_results.D[1], bending + sliding


def main() -> int:
    warnings.simplefilter("ignore", StructureWarning)
    beams = [prismatic(seed) for seed in range(BEAMS)]
    found = np.array([differences(beam) for beam in beams])
    shear = np.array([beam.shear_deformation for beam in beams])
    couple = np.array([any(isinstance(f, Couple) for s in b.spans for f in s.loads) for b in beams])
    alike = ~(shear & couple)  # PyCBA 1.0.2 leaves out the shear strain that a couple causes
    kinds = {
        "compared": alike,
        "with a hinge": alike & [any(s.hinge for s in b.supports[1:-1]) for b in beams],
        "with a rotational spring": alike
        & [any(s.rotational_stiffness for s in b.supports) for b in beams],
        "with shear deformation": alike & shear,
        "apart, with shear deformation and a couple": ~alike,
    }
    print("the largest difference in moment, deflection and rotation, as a share of the largest")
    for name, chosen in kinds.items():
        print(f"{sum(chosen):5} {name}:", *(f"{d:.1e}" for d in found[chosen].max(axis=0)))
    print("a simple span's end rotation under a couple at mid-span: ours, PyCBA's, by virtual work")
    print(*(f"{rotation:.6e}" for rotation in under_a_couple()))
    return int(found[alike].max() > AGREEMENT)


if __name__ == "__main__":
    sys.exit(main())

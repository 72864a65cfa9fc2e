"""The values of each member of a solved frame. N and mm; places count from 1."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from analysis.frames.frame import Frame
from analysis.frames.model import beam_properties
from analysis.sections.composite import CompositeProperties, CompositeSection
from analysis.solver.records import ACROSS_A, ACROSS_B
from analysis.solver.solution import Solution, Zone


@dataclass(frozen=True)
class FrameBeamResult:
    """Moments sag when positive. They are about the uncracked centroid, and the `top_` pair
    about the top of the slab. Deflections are from the chord; each `drop_` is an end's own.

    `bar_stress` is the greatest in the slab's bars, or None without bars, and `girder_stress` the
    largest in size at either face of the girder. Tension is positive, and where the slab has
    cracked they are those at a crack. Each `_at` is a distance from the beam's left end.
    """

    bay: int
    floor: int
    moment_left: float
    moment_right: float
    top_moment_left: float
    top_moment_right: float
    axial: float
    midspan_deflection: float
    drop_left: float
    drop_right: float
    zones: tuple[Zone, ...]
    shear_left: float
    shear_right: float
    rotation_left: float
    rotation_right: float
    max_moment: float
    max_moment_at: float
    min_moment: float
    max_deflection: float
    max_deflection_at: float
    bar_stress: float | None
    bar_stress_at: float | None
    girder_stress: float
    girder_stress_at: float


@dataclass(frozen=True)
class ColumnResult:
    """A positive moment puts the right face in tension. `shear` is its rise with height."""

    line: int
    storey: int
    moment_bottom: float
    moment_top: float
    axial: float
    shear: float


@dataclass(frozen=True)
class BaseReaction:
    """What the ground gives to a column: to the right, upward and clockwise."""

    line: int
    horizontal: float
    vertical: float
    moment: float


def _steel_stresses(
    section: CompositeSection,
    found: CompositeProperties,
    n: float,
    axial: float,
    moments: list[tuple[float, float]],
) -> tuple[float | None, float | None, float, float]:
    """The greatest under `moments`, each with its place. At a crack front both states count."""
    states = [
        (moment, at, cracked)
        for (moment, at), cracked in product(moments, (True, False))
        if (found.stress_ratio(axial, moment) - 1) * (1 if cracked else -1) > -1e-9
    ]

    def at_depths(*depths: float) -> list[tuple[float, float]]:
        return [
            (n * found.concrete_stress(axial, moment, depth, cracked), at)
            for (moment, at, cracked), depth in product(states, depths)
        ]

    faces = at_depths(section.slab.depth, section.slab.depth + section.girder.depth)
    girder = max(faces, key=lambda pair: round(abs(pair[0]), 6))
    if not section.bars:
        return None, None, *girder
    bars = at_depths(section.bars.effective_cover)
    return *max(bars, key=lambda pair: round(pair[0], 6)), *girder


def _at_zone_ends(
    solution: Solution, zones: list[tuple[Zone, ...]]
) -> list[list[tuple[float, float]]]:
    """Each beam's moments there, with their places. Stress peaks either there or with M."""
    ends = [(i, x) for i, own in enumerate(zones) for zone in own for x in (zone.start, zone.end)]
    numbers, places = np.array([i for i, _ in ends], int), np.array([x for _, x in ends], float)
    moments = solution.moment_and_shear(numbers, places / solution.lengths[numbers])[0]
    found: list[list[tuple[float, float]]] = [[] for _ in zones]
    for (index, x), moment in zip(ends, moments.tolist(), strict=True):
        found[index].append((moment, x))
    return found


def beam_results(
    frame: Frame, solution: Solution, forces: list[list[float]]
) -> tuple[FrameBeamResult, ...]:
    count, n = len(frame.places), frame.steel.Es / frame.concrete.Ec
    drops = solution.movement(ACROSS_A), solution.movement(ACROSS_B)
    summaries, ranges, zones = solution.overview_from(drops)
    fronts = _at_zone_ends(solution, zones[:count])
    bounds, beams = solution.model.elements["first_piece"].tolist(), []
    for index, found in enumerate(beam_properties(frame)):
        (bay, floor), axial = frame.places[index], forces[index][0]
        length, summary, section = frame.bays[bay - 1], summaries[index], frame.beam[floor - 1]
        pieces = ranges[bounds[index] : bounds[index + 1]]
        peaks = [(row[i], row[i + 1] * length) for row in pieces for i in (0, 2)]
        beams.append(
            FrameBeamResult(
                bay,
                floor,
                summary.moment_left,
                summary.moment_right,
                found.top_moment(axial, summary.moment_left),
                found.top_moment(axial, summary.moment_right),
                axial,
                summary.midspan - (summary.drop_left + summary.drop_right) / 2,
                summary.drop_left,
                summary.drop_right,
                zones[index],
                summary.shear_left,
                summary.shear_right,
                summary.rotation_left,
                summary.rotation_right,
                summary.high,
                summary.high_at * length,
                summary.low,
                summary.peak,
                summary.peak_at * length,
                *_steel_stresses(section[bay - 1], found, n, axial, peaks + fronts[index]),
            )
        )
    return tuple(beams)

"""A solved model, and what can be read from its elements. N and mm."""

from dataclasses import dataclass
from struct import Struct
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.lazy import cached_property, filled
from analysis.solver.cracks import cracks_of, fill_cracked_ranges
from analysis.solver.iteration import solve
from analysis.solver.jit import run
from analysis.solver.laws import MEAN, NEVER, PEAK, Law
from analysis.solver.readings import (
    MOMENT_RANGE,
    READING,
    ROUNDING,
    SUMMARY,
    ZONE,
    Summary,
    fill_readings,
    fill_summaries,
)
from analysis.solver.records import NO_CRACKS, Model
from analysis.solver.section_records import span_sections

# Unpacking is several times faster than `tolist` on a few records.
_SUMMARY, _RANGE, _ZONE = Struct(f"{len(Summary._fields)}d"), Struct("4d"), Struct("q5d")


@dataclass(frozen=True)
class Zone:
    """A "sagging" or "hogging" cracked zone, placed from the left end of its span.

    `length` is the cracked length. It is less than `end - start` where a stronger section
    stays uncracked inside the zone. `xi` is ξ, or its mean where the law lets it vary.
    """

    kind: str
    start: float
    end: float
    length: float
    xi: float


class Overview(NamedTuple):
    elements: list[Summary]
    ranges: list[tuple[float, float, float, float]]  # each piece's MOMENT_RANGE
    zones: list[tuple[Zone, ...]]


def without_noise(values: Array, scale: float) -> Array:
    return np.where(np.abs(values) <= ROUNDING * scale, 0.0, values)


class Solution:
    """Solves `model`, which it then owns. Places are an element's number and t = x/L."""

    def __init__(self, model: Model, law: Law) -> None:
        self.piece_sections: list[int] = model.pieces["section"].tolist()  # as they were given
        self._given_sections = model.sections
        if law.by_span:
            sections, numbers = span_sections(model, model.sections, model.pieces["section"][None])
            model.pieces["section"], model = numbers[0], model._replace(sections=sections)
        self.model, self.law = model, law
        self.cycles, self.warnings, self.moment_scale, self._rotation_scale = solve(model, law)

    @cached_property
    def lengths(self) -> Array:
        return self.model.elements["length"]

    @cached_property
    def forces(self) -> Array:
        return self.model.elements["force"]

    @cached_property
    def piece_elements(self) -> Array:
        elements = self.model.elements
        return np.repeat(np.arange(len(elements)), elements["end_piece"] - elements["first_piece"])

    @cached_property
    def cracks(self) -> Array:
        """What the law softens, as `CRACK` records for a later model to keep."""
        return cracks_of(self.model, self.law)

    @cached_property
    def cracked_lengths(self) -> list[Array]:
        """Lists of `CRACK` records: where M passes a section's own Mcr, or the law's for it."""
        law, model = self.law, self.model
        if law.measure == NEVER:
            return [NO_CRACKS]
        if law.measure != PEAK and not law.by_span:
            return [self.cracks]
        model = model._replace(pieces=model.pieces.copy(), sections=self._given_sections)
        model.pieces["section"] = self.piece_sections
        own = cracks_of(model, law._replace(measure=MEAN, by_span=False), afresh=True)
        return [own, self.cracks] if law.by_span else [own]

    def cracked_ranges(self, cracks: Array) -> list[tuple[float, float, float, float]]:
        """Each piece's `MOMENT_RANGE` over the `cracks` that its moments open, or else 0."""
        ranges = np.zeros(len(self.model.pieces), MOMENT_RANGE)
        run(fill_cracked_ranges, self.model, cracks, ranges)
        for name in ("low", "high"):
            ranges[name] = without_noise(ranges[name], self.moment_scale)
        return [*_RANGE.iter_unpack(ranges.tobytes())]

    def moment_and_shear(self, elements: Array, t: Array) -> tuple[Array, Array]:
        """At a jump, the values just right of it; at t = 1, those just inside the element."""
        found = self._read(elements, t, -1.0)
        return found["moment"].copy(), found["shear"].copy()

    def deflection(self, elements: Array, t: Array) -> Array:
        """The movement across the elements, that of their ends included."""
        return self._read(elements, t, self._rotation_scale)["deflection"].copy()

    def rotation(self, elements: Array, t: Array) -> Array:
        """Of the sections, clockwise."""
        return self._read(elements, t, self._rotation_scale)["rotation"].copy()

    def _read(self, elements: Array, t: Array, rotation_scale: float) -> Array:
        out = np.empty(len(t), READING)
        places = np.array(elements, np.int64), np.array(t, float)
        run(fill_readings, self.model, self.law, self.moment_scale, rotation_scale, *places, out)
        return out

    def movement(self, dof: int) -> Array:
        """One of the six end movements of every element."""
        return self.model.dofs["value"][self.model.elements["dofs"][:, dof]]

    @cached_property
    def overview(self) -> Overview:
        return self.overview_from(None)

    def overview_from(self, line: tuple[Array, Array] | None) -> Overview:
        """With each `peak` from a line that has these values at the elements' two ends."""
        model, scales = self.model, (self.moment_scale, self._rotation_scale)
        summaries = np.zeros(len(model.elements), SUMMARY)
        if line:
            summaries["base_left"], summaries["base_right"] = line
        ranges, rows = (
            np.empty(len(model.pieces), MOMENT_RANGE),
            np.empty(len(model.stretches), ZONE),
        )
        count = run(fill_summaries, model, self.law, *scales, summaries, ranges, rows)
        zones: list[tuple[Zone, ...]] = [()] * len(summaries)
        for element, sign, start, end, length, xi in _ZONE.iter_unpack(rows[:count].tobytes()):
            kind = "sagging" if sign > 0 else "hogging"
            zones[element] += (filled(Zone, kind=kind, start=start, end=end, length=length, xi=xi),)
        elements = [
            tuple.__new__(Summary, row) for row in _SUMMARY.iter_unpack(summaries.tobytes())
        ]
        return Overview(elements, [*_RANGE.iter_unpack(ranges.tobytes())], zones)


class Iterated:
    """What the results of beams and frames tell of their iteration."""

    _solution: Solution

    @property
    def history(self) -> tuple[float, ...]:
        """The out-of-balance moment of each cycle, as a share of the load's."""
        return tuple(self._solution.model.history[: self.iterations].tolist())

    @property
    def iterations(self) -> int:
        return self._solution.cycles

"""Beams on pins under uniform loads, as arrays, with the elastic values that networks start from.

Data sets and predictions both go through this class, so both measure an input in the same way.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, mapped
from analysis.errors import InputError
from analysis.model.builder import LoadedSpan, build_model
from analysis.model.layout import beam_layout
from analysis.model.sweep import SolvedRows, solve_rows
from analysis.sections.interface import Ageing, SectionFields, elastic_fields, section_table
from analysis.sections.properties import Properties, SectionDefinition, properties
from analysis.sections.reinforced_state import aged, law_properties, section_fields
from analysis.solver.laws import UNCRACKED, Law
from analysis.structures.supports import PIN

BREAKS = (0.25, 0.75)
LEFT_END, FIELD, RIGHT_END = range(3)  # the segments of a span


class Response(NamedTuple):
    moments: Array  # beams × supports, the ends included
    deflections: Array  # beams × spans, at mid-span


def response(solution: SolvedRows) -> Response:
    moments = np.pad(solution.members["moment_left"][:, 1:], ((0, 0), (1, 1)))
    return Response(moments, solution.members["midspan_deflection"].copy())


def _solve(law: Law, length: Array, udl: Array, sections: Array, numbers: Array) -> SolvedRows:
    """`numbers` is beams × spans × one segment or three, and points into `sections`."""
    breaks = BREAKS if numbers.shape[2] > 1 else ()
    spans = [
        LoadedSpan(length[:, span], list(numbers[:, span].T), udl[:, span], breaks=breaks)
        for span in range(length.shape[1])
    ]
    model = build_model(beam_layout((PIN,) * (len(spans) + 1)), spans, len(length))
    return solve_rows(model, law, sections)


@dataclass(frozen=True, eq=False)
class BeamArrays:
    """`length` and `udl` are beams × spans. `section` (beams × spans × 3) points into `definition`.

    `ageing`, if there is any, has a value for each beam.
    """

    length: Array
    udl: Array
    section: Array
    definition: SectionDefinition
    Ec: float
    ageing: Ageing | None = None

    @cached_property
    def table(self) -> Properties:
        return properties(self.definition)

    def changed(self, **arrays: Any) -> "BeamArrays":
        """Other beams of the same sections, whose properties are not worked out again."""
        other = replace(self, **arrays)
        vars(other)["table"] = self.table
        if "_records" in vars(self):
            vars(other)["_records"] = self._records
        return other

    def mirrored(self) -> "BeamArrays":
        length, udl, section = self.length[:, ::-1], self.udl[:, ::-1], self.section[:, ::-1, ::-1]
        return self.changed(length=length, udl=udl, section=section)

    def at(self, values: Array, segment: int) -> Array:
        """A column of the table, in one segment of every span."""
        return values[self.section[:, :, segment]]

    @cached_property
    def support_section(self) -> Array:
        """Beams × supports. Of two sections that meet, it is the one that cracks first."""
        left, right = self.section[:, :, LEFT_END], self.section[:, :, RIGHT_END]
        before, after = np.hstack([left[:, :1], right]), np.hstack([left, right[:, -1:]])
        strength = self.table.hogging.Mcr
        return np.where(strength[before] <= strength[after], before, after)

    @cached_property
    def free_moment(self) -> Array:
        return self.udl * self.length**2 / 8

    def midspan_moments(self, moments: Array) -> Array:
        return self.free_moment + (moments[:, :-1] + moments[:, 1:]) / 2

    @cached_property
    def mean_inertia(self) -> Array:
        """The mean of Iun at mid-span and at each continuous end."""
        counted = np.ones(self.section.shape[1:])
        counted[0, LEFT_END] = counted[-1, RIGHT_END] = 0
        return (self.table.Iun[self.section] * counted).sum(axis=2) / counted.sum(axis=1)

    @cached_property
    def simple_deflection(self) -> Array:
        """Dss: of each span alone, uncracked."""
        return 5 * self.free_moment * self.length**2 / (48 * self.Ec * self.mean_inertia)

    @cached_property
    def gross_moments(self) -> Array:
        """The papers' Mel, from prismatic spans of gross stiffness."""
        return self._prismatic(self.at(self.table.Ig, FIELD)).moments

    @cached_property
    def mean_deflections(self) -> Array:
        """The papers' Del, from prismatic spans of the mean inertia."""
        return self._prismatic(self.mean_inertia).deflections

    @cached_property
    def uncracked(self) -> Response:
        """With each segment's own transformed section."""
        return response(self.solve(UNCRACKED))

    @property
    def required_ageing(self) -> Ageing:
        if self.ageing is None:
            raise InputError("a long-term quantity needs the creep and the shrinkage")
        return self.ageing

    @cached_property
    def aged(self) -> tuple[Properties, SectionFields]:
        """Of beams × spans × 3 segments, after each beam's own creep and shrinkage."""
        each = Ageing(*(np.reshape(values, (-1, 1, 1)) for values in self.required_ageing))
        return aged(mapped(lambda values: values[self.section], self.definition), self.Ec, each)

    def solve(self, law: Law, long_term: bool = False) -> SolvedRows:
        numbers = self.section
        if long_term:
            sections = section_table(self.aged[1], numbers.shape)
            numbers = np.arange(numbers.size).reshape(numbers.shape)
        elif law.takes_transformed:
            sections = self._records
        else:
            sections = self._records_of(law_properties(self.definition, law))
        return _solve(law, self.length, self.udl, sections, numbers)

    def _records_of(self, sections: Properties) -> Array:
        return section_table(section_fields(sections, self.Ec), len(self.table.Ig))

    @cached_property
    def _records(self) -> Array:
        return self._records_of(self.table)

    def _prismatic(self, inertia: Array) -> Response:
        # Along a grid, long runs of beams differ only in their steel. One solve serves a run.
        is_new = np.ones(len(inertia), bool)
        is_new[1:] = np.any([(a[1:] != a[:-1]) for a in (self.length, self.udl, inertia)], (0, 2))
        stiffness = self.Ec * inertia[is_new]
        sections = section_table(elastic_fields(stiffness, stiffness), stiffness.shape)
        numbers = np.arange(stiffness.size).reshape(*stiffness.shape, 1)
        solution = _solve(UNCRACKED, self.length[is_new], self.udl[is_new], sections, numbers)
        return Response(*(values[is_new.cumsum() - 1] for values in response(solution)))

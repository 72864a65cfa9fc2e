"""Sections as the solver takes them. Each field holds a number, or an array for many sections."""

from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values
from analysis.solver.records import SECTION, Model


class Flexibility(NamedTuple):
    axial: Values = 0.0
    coupling: Values = 0.0
    bending: Values = 0.0
    free: Values = 0.0  # the curvature that needs no force: that of shrinkage


class Cracking(NamedTuple):
    """By default, a side that never cracks."""

    moment: Values = np.inf
    inertia_ratio: Values = 0.0
    extra: Flexibility = Flexibility()


class SectionFields(NamedTuple):
    """The fields of a `SECTION` record, in its order."""

    uncracked: Flexibility
    kern: Values = 0.0
    sagging: Cracking = Cracking()
    hogging: Cracking = Cracking()
    shear: Values = 0.0


def elastic_fields(axial_stiffness: Values, bending_stiffness: Values) -> SectionFields:
    return SectionFields(Flexibility(axial=1 / axial_stiffness, bending=1 / bending_stiffness))


def section_table(fields: SectionFields, shape: int | tuple[int, ...]) -> Array:
    """`SECTION` records from fields that hold arrays of `shape`."""

    def fill(target: Array, values: Any) -> None:
        if target.dtype.names is None:
            target[...] = values
            return
        for name in target.dtype.names:
            fill(target[name], getattr(values, name))

    table = np.empty(shape, SECTION)
    fill(table, fields)
    return table


def span_sections(model: Model, sections: Array, section_of: Array) -> tuple[Array, Array]:
    """New sections, and `section_of` (rows × pieces), for a law that gives a span one inertia.

    A span takes all from its middle section, but hogging from the section at the support on that
    side of its greatest moment. So each span gets two records in a row, the left one first.
    Of two sections that meet at mid-span, it takes the more flexible.
    """
    first, end = model.elements["first_piece"], model.elements["end_piece"]
    left, right = (
        section_of[:, (model.pieces["start"] <= t) & (model.pieces["end"] > t)]
        for t in (0.5 - 1e-9, 0.5 + 1e-9)
    )
    whole = sections["uncracked"]["bending"]
    cracked = sections["sagging"]["extra"]["bending"] + (1 + 1e-6) * whole  # Iun settles a tie
    middle = np.where(cracked[left] > cracked[right], left, right)
    table = sections.take(middle[:, :, None].repeat(2, axis=2))  # faster than indexing
    ends = sections.take(section_of[:, np.column_stack([first, end - 1])])
    table["hogging"] = ends["hogging"]
    for name in Flexibility._fields:
        table["hogging"]["extra"][name] += ends["uncracked"][name] - table["uncracked"][name]
    numbers = np.arange(0, table.size, 2).reshape(len(table), len(first))
    return table.ravel(), numbers.repeat(end - first, axis=1)

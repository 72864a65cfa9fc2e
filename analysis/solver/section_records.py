"""Sections as the solver takes them. Each field holds a number, or an array for many sections."""

from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values
from analysis.solver.records import SECTION


class Flexibility(NamedTuple):
    axial: Values = 0.0
    coupling: Values = 0.0
    bending: Values = 0.0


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

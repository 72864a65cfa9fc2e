"""Sums of deflected shapes, and their largest values. N and mm."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, first_greatest
from analysis.model.solution import Solution
from analysis.solver.inputs import Model
from analysis.solver.iteration.equilibrium import ROUNDING
from analysis.solver.postprocessing.outputs import DEFLECTION, FROM_CHORD, MOMENT, SHEAR
from analysis.watching import watched

COARSE = np.linspace(0, 1, 13)  # the places along a span at which every shape is read
RIVALS = 0.9  # of the largest that those show; whatever passes it is looked at more closely
ZOOM = np.array([-3, -2, -1, 1, 2, 3]) / 4  # each zoom makes the search four times as fine
AT_ONCE = 8192  # shapes × lines, where each span of each row has two

Sum = Sequence[tuple[float, Solution]]  # of deflected shapes, each times a factor


class Peaks(NamedTuple):
    """Each is rows × groups of spans."""

    value: Array
    span: Array  # from 0
    at: Array  # from the span's left end
    shape: Array  # which of the sums


def values_of(shape: Sum, quantity: int, spans: Array, t: Array) -> Array:
    return np.sum([factor * part.values(quantity, spans, t) for factor, part in shape], axis=0)


def _coarse(shape: Sum, quantity: int) -> Array:
    return reduce(add, [factor * part.in_spans(quantity, COARSE) for factor, part in shape])


def _summits(values: Array) -> tuple[Array, Array, Array]:
    """Of each line: the top of a parabola through its greatest value, that value, and its place."""
    lines, at = np.arange(len(values)), values.argmax(axis=1)
    inner = at.clip(1, values.shape[1] - 2)
    left, middle, right = (values[lines, inner + step] for step in (-1, 0, 1))
    bend, greatest = 2 * middle - left - right, values[lines, at]
    is_inside = np.abs(right - left) < 2 * bend
    top = middle + (right - left) ** 2 / (8 * np.where(is_inside, bend, np.inf))
    return np.maximum(np.where(is_inside, top, -np.inf), greatest), greatest, COARSE[at]


def largest_deflections(
    shapes: Sequence[Sum], quantity: int, starts: Array, zooms: int = 4
) -> Peaks:
    """The largest in size of any of the shapes, in each group of spans that begins at `starts`."""
    model = shapes[0][0][1].model
    lengths = np.broadcast_to(model.spans["length"], (model.rows, model.spans.shape[1]))
    (rows, count), signs = lengths.shape, np.tile([1.0, -1.0], lengths.size)
    # Each span has two lines, for its downward and its upward deflection.
    best, which = np.full((3, len(signs)), -np.inf), np.zeros(len(signs), int)
    highest = best[0]
    size, lines = max(1, AT_ONCE // len(signs)), np.arange(len(signs))
    for start in watched("finding the deflections", range(0, len(shapes), size)):
        coarse = np.concatenate(
            [_coarse(shape, quantity) for shape in shapes[start : start + size]]
        )
        both = np.stack([coarse, -coarse], axis=1).reshape(-1, len(COARSE))
        each = np.reshape(_summits(both), (3, -1, len(signs)))
        number, highest = each[0].round(9).argmax(axis=0), np.maximum(highest, each[0].max(axis=0))
        found = each[:, number, lines]
        is_better = found[0].round(9) > best[0].round(9)
        best, which = np.where(is_better, found, best), np.where(is_better, start + number, which)
    group_of = np.searchsorted(starts, np.arange(count), "right") - 1
    groups = (len(starts) * np.arange(rows)[:, None] + group_of).repeat(2)
    tops = np.maximum.reduceat(np.reshape(highest, (rows, -1)), 2 * starts, axis=1).ravel()
    is_rival = best[0] >= RIVALS * tops[groups] - 1e-9  # or all is noise
    value, t = signs * best[1], best[2]
    for number in watched("finding their peaks", np.unique(which[is_rival]).tolist()):
        lines, step = np.flatnonzero(is_rival & (which == number)), COARSE[1]
        for _ in range(zooms):
            beside, step = np.clip(t[lines, None] + step * ZOOM, 0, 1), step / 4
            near = values_of(shapes[number], quantity, lines // 2, beside)
            pick = np.arange(len(lines)), np.abs(near).argmax(axis=1)
            is_larger = np.abs(near[pick]) > np.abs(value[lines])
            value[lines[is_larger]] = near[pick][is_larger]
            t[lines[is_larger]] = beside[pick][is_larger]
    sizes = np.where(is_rival, np.abs(value).round(9), np.nan)
    line = first_greatest(groups, len(tops), sizes).reshape(rows, -1)
    return Peaks(value[line], line // 2 % count, t[line] * lengths.ravel()[line // 2], which[line])


def set_largest_deflections(solution: Solution) -> None:
    """In the `members` of a sum of solutions, whose peaks the solver cannot give."""
    members, found = solution.members, None
    noise = 1e3 * ROUNDING * np.abs(members["drop_left"]).max(axis=1, keepdims=True)
    for name, quantity in (("max_deflection", DEFLECTION), ("relative_deflection", FROM_CHORD)):
        if found is None or noise.any() or members["drop_right"].any():
            spans = np.arange(members.shape[1])
            found = largest_deflections([[(1.0, solution)]], quantity, spans, 8)
        members[name], members[f"{name}_at"] = found.value * (abs(found.value) > noise), found.at


class Precamber(Solution):
    """The parabola by which each span is built upward. `rises` is rows × spans."""

    def __init__(self, model: Model, rises: Array) -> None:
        self.model, self._rises, self._store = model, rises.ravel(), None

    def values(self, quantity: int, spans: Array, t: Array) -> Array:
        return 4 * self._rises[spans, None] * t * (1 - t)


class Difference(Solution):
    """The forces and the zones of `solution`, and its movements less those of `other`."""

    MOVEMENTS = (
        "drop_left drop_right rotation_left rotation_right midspan_deflection midspan_from_chord"
    )

    def __init__(self, solution: Solution, other: Solution) -> None:
        vars(self).update(vars(solution))
        self._other, members = other, self.members
        for name in self.MOVEMENTS.split():
            members[name] -= other.members[name]
        set_largest_deflections(self)

    def values(self, quantity: int, spans: Array, t: Array) -> Array:
        own = super().values(quantity, spans, t)
        return own if quantity in (MOMENT, SHEAR) else own - self._other.values(quantity, spans, t)

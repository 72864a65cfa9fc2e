"""Carries the cracks of one solved model into another, since a crack does not heal.

The later model's pieces are split where a crack starts or ends. Each piece then has one earlier
crack or none, and `element.py` gives it the larger of its own ξ and that crack's.
"""

import numpy as np

from analysis.arrays import Array
from analysis.solver.cubic import Cubic, moment_curve, value
from analysis.solver.jit import kernel, run
from analysis.solver.laws import LOCAL, PEAK, Law
from analysis.solver.records import (
    CRACK,
    NO_CRACK,
    PIECE,
    STRETCHES_PER_PIECE,
    Model,
    Record,
    new_model,
)
from analysis.solver.zones import cracking, driving_moment, find_zones, split_into_runs

SLIVER = 1e-7  # of a span; at a free end, where M has a double root, rounding moves a front so far


def with_room(model: Model, cracks: Array, most: int) -> Model:
    """A model like this one, whose pieces `split_at_cracks` can fill for up to `most` cracks."""
    pieces = np.empty(len(model.pieces) + 2 * most, PIECE)
    free, width = model.band.shape
    parts = model.elements.copy(), pieces, model.sections, model.dofs.copy()
    return new_model(*parts, free, width // 2)._replace(cracks=cracks)


def with_cracks(model: Model, cracks: Array) -> Model:
    """An unsolved model that keeps `cracks`."""
    if not len(cracks):
        return model
    split = with_room(model, cracks, len(cracks))
    return split._replace(pieces=split.pieces[: run(split_at_cracks, model, split, 0, len(cracks))])


def cracks_of(model: Model, law: Law, afresh: bool = False) -> Array:
    """What `law` softens in a solved model. With `afresh`, the zones are first found again."""
    if afresh:
        spare = {"stretches": np.empty_like(model.stretches), "elements": model.elements.copy()}
        model = model._replace(**spare)
    cracks = np.empty(len(model.stretches), CRACK)
    return cracks[: run(list_cracks, model, law, afresh, cracks)].copy()


def merged(cracks: list[Array]) -> Array:
    """The lengths that any of these lists holds, for each sign. Only their places count."""
    found = np.concatenate(cracks, dtype=CRACK)
    if not len(found):
        return found
    found = found[np.lexsort([found["start"], found["sign"], found["element"]])]
    # Each element and sign gets a range of its own on one line.
    offset = 4 * found["element"] + found["sign"]
    reach = np.maximum.accumulate(found["end"] + offset)
    firsts = np.flatnonzero(np.append(True, (found["start"] + offset)[1:] > reach[:-1] + SLIVER))
    joined = found[firsts]
    joined["end"] = np.maximum.reduceat(found["end"], firsts)
    return joined


@kernel
def list_cracks(model: Model, law: Law, afresh: bool, cracks: Array) -> int:
    for number in range(len(model.elements) if afresh else 0):
        find_zones(model, model.elements[number], law, True)
    return add_cracks(model, law, cracks, 0)


@kernel
def add_cracks(model: Model, law: Law, cracks: Array, count: int) -> int:
    """Store the model's softened stretches after the first `count`. Return the new count."""
    for number in range(len(model.elements)):
        element = model.elements[number]
        first = STRETCHES_PER_PIECE * element.first_piece
        for index in range(first, first + element.stretch_count):
            stretch = model.stretches[index]
            if law.measure == PEAK and stretch.ratio <= 1.0:
                continue
            side, crack = cracking(model, stretch.section, stretch.sign), cracks[count]
            curve, scale = Cubic(0.0, stretch.ratio, 0.0, 0.0, 0.0), 1.0
            if law.measure == LOCAL:
                curve = driving_moment(model, element, stretch.piece)
                scale = stretch.sign / side.moment
            crack.element, crack.start, crack.end = number, stretch.start, stretch.end
            crack.sign, crack.inertia_ratio = stretch.sign, side.inertia_ratio
            crack.origin, crack.c0, crack.c1 = curve.origin, scale * curve.c0, scale * curve.c1
            crack.c2, crack.c3 = scale * curve.c2, scale * curve.c3
            count += 1
    return count


@kernel
def copy_part(whole: Record, start: float, end: float, part: Record) -> None:
    s = start - whole.start
    part.start, part.end, part.section = start, end, whole.section
    part.c0 = whole.c0 + s * (whole.c1 + s * (whole.c2 + s * whole.c3))
    part.c1 = whole.c1 + s * (2.0 * whole.c2 + 3.0 * s * whole.c3)
    part.c2, part.c3 = whole.c2 + 3.0 * s * whole.c3, whole.c3


@kernel
def split_at_cracks(model: Model, split: Model, following: int, last: int) -> int:
    """Give `split` the model's loads, in pieces that end at its cracks `following` to `last`.

    Return the number of pieces.
    """
    count, cracks = 0, split.cracks
    for number in range(len(model.elements)):
        element, copy = model.elements[number], split.elements[number]
        copy.length, copy.first_piece = element.length, count
        copy.reaction_left, copy.reaction_right = element.reaction_left, element.reaction_right
        for index in range(element.first_piece, element.end_piece):
            whole = model.pieces[index]
            start = whole.start
            while start < whole.end:
                while following < last and (
                    cracks[following].element < number
                    or (
                        cracks[following].element == number
                        and cracks[following].end <= start + SLIVER
                    )
                ):
                    following += 1
                end, part = whole.end, split.pieces[count]
                part.crack = NO_CRACK
                if following < last and cracks[following].element == number:
                    end = cracks[following].start
                    if end <= start + SLIVER:
                        end, part.crack = cracks[following].end, following
                if end >= whole.end - SLIVER:
                    end = whole.end
                copy_part(whole, start, end, part)
                start, count = end, count + 1
        copy.end_piece = count
    return count


@kernel
def fill_cracked_ranges(model: Model, cracks: Array, ranges: Array) -> None:
    """Widen each piece's range of moment, from 0, by the moments that open one of `cracks`."""
    last = 0
    for number in range(len(model.elements)):
        element, first = model.elements[number], last
        while last < len(cracks) and cracks[last].element == number:
            last += 1
        for index in range(split_into_runs(model, element)):
            part = model.runs[index]
            bounds = ranges[part.piece]
            curve = moment_curve(model.pieces[part.piece], element.force, 0.0)
            for each in range(first, last):
                crack = cracks[each]
                start, end = max(part.start, crack.start), min(part.end, crack.end)
                if end - start > SLIVER:
                    for t in (start, end):
                        moment = value(curve, t)
                        if crack.sign > 0.0 and moment > bounds.high:
                            bounds.high, bounds.high_at = moment, t
                        elif crack.sign < 0.0 and moment < bounds.low:
                            bounds.low, bounds.low_at = moment, t

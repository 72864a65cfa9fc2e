"""Reads a study's inputs and output from beams, for the grids and for real beams alike."""

from collections.abc import Callable, Iterable

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.sections.interface import Ageing
from analysis.solver.laws import LAWS, Law
from models.inputs.beam_arrays import BeamArrays, response
from models.inputs.long_term import AGEING, PREFIX
from models.inputs.places import SUPPORTS, PlaceKind
from training.studies.design import Points
from training.studies.place_study import PlaceStudy, Variable
from training.studies.study import OffGrid

NUDGE = 1e-6  # of an output, to find how its error carries into the answer
AGEING_VARIABLES = {
    "creep": Variable(0, 10, optional=True),
    "shrinkage": Variable(0, 0.002, optional=True),
}


def ageing_at(points: Points) -> Ageing | None:
    return Ageing(*(points[name] for name in AGEING)) if "creep" in points else None


def beam_names(kind: PlaceKind, study: PlaceStudy) -> tuple[list[str], list[str]]:
    """The inputs and outputs that a study may take. Long-term ones need the grid to age."""
    given = [name for name in AGEING if name in study.grid]
    names = [name.strip().casefold() for name in (*study.inputs, study.output)]
    if any(name in AGEING or name.startswith(PREFIX) for name in names):
        if len(given) < len(AGEING):
            raise InputError("grid: a long-term quantity needs both creep and shrinkage")
        if LAWS[study.law].gross:
            raise InputError(f"the law {study.law} takes no creep and shrinkage; use another")
    if given and not names[-1].startswith(PREFIX):
        raise InputError(f"output: {given[0]} has no effect on it; take one that starts {PREFIX}")
    return kind.input_names, list(kind.outputs)


def beam_quantities(
    kind: PlaceKind, study: PlaceStudy, beams: BeamArrays, place: Array, law: Law
) -> tuple[Points, Array]:
    """The study's inputs and output at one place (from 0) of each beam, and the cycles."""
    output = kind.outputs[study.output]
    solution = beams.solve(law, output.is_long_term)
    found = kind.inputs(beams, study.inputs)
    found[study.output] = output.encode(beams, response(solution))
    rows = np.arange(len(place))
    return {
        name: found[name][rows, place] for name in (*study.inputs, study.output)
    }, solution.cycles


def off_grid_rows(
    kind: PlaceKind,
    study: PlaceStudy,
    groups: Iterable[BeamArrays],
    law: Law,
    read: Callable[[BeamArrays], Array],
) -> OffGrid:
    """`read` tells which of beams × places give a row. A moment's error counts against that
    moment, and a deflection's against the beam's largest, since a span may hardly move.
    """
    parts, output = [], kind.outputs[study.output]
    for beams in groups:
        if (at := read(beams)).any():
            exact = output.encode(beams, response(beams.solve(law, output.is_long_term)))
            values, inputs = output.decode(beams, exact), kind.inputs(beams, study.inputs)
            size = values if kind is SUPPORTS else np.abs(values).max(axis=1, keepdims=True)
            weight = (output.decode(beams, exact + NUDGE) - values) / (NUDGE * size)
            parts.append(
                (np.column_stack([inputs[n][at] for n in study.inputs]), exact[at], weight[at])
            )
    empty = np.empty((0, len(study.inputs))), np.empty(0), np.empty(0)
    return OffGrid(*map(np.concatenate, zip(empty, *parts, strict=True)))

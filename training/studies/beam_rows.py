"""Reads a study's inputs and output from beams, for the grids and for real beams alike."""

from collections.abc import Callable, Iterable

import numpy as np

from analysis.arrays import Array
from analysis.solver.laws import Law
from models.inputs.beam_arrays import BeamArrays, response
from models.inputs.places import SUPPORTS, PlaceKind
from training.studies.study import OffGrid, Points, Study

NUDGE = 1e-6  # of an output, to find how its error carries into the answer


def beam_quantities(
    kind: PlaceKind, study: Study, beams: BeamArrays, place: Array, law: Law
) -> tuple[Points, Array]:
    """The study's inputs and output at one place (from 0) of each beam, and the cycles."""
    answers = beams.solve(law)
    found = kind.inputs(beams, study.inputs)
    found[study.output] = kind.outputs[study.output].encode(beams, response(answers))
    rows = np.arange(len(place))
    return {
        name: found[name][rows, place] for name in (*study.inputs, study.output)
    }, answers.cycles


def off_grid_rows(
    kind: PlaceKind,
    study: Study,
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
            exact = output.encode(beams, response(beams.solve(law)))
            values, inputs = output.decode(beams, exact), kind.inputs(beams, study.inputs)
            size = values if kind is SUPPORTS else np.abs(values).max(axis=1, keepdims=True)
            weight = (output.decode(beams, exact + NUDGE) - values) / (NUDGE * size)
            parts.append(
                (np.column_stack([inputs[n][at] for n in study.inputs]), exact[at], weight[at])
            )
    empty = np.empty((0, len(study.inputs))), np.empty(0), np.empty(0)
    return OffGrid(*map(np.concatenate, zip(empty, *parts, strict=True)))

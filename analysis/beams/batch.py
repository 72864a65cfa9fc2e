"""Many beams of one build, at once."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.beams.model import beam_model
from analysis.beams.plausibility import beam_doubts
from analysis.doubts import SERVICE_ONLY, SLENDERNESS
from analysis.errors import InputError, warn_of
from analysis.solver.batch import Answers, solve_batch
from analysis.solver.flat_stretches import BOWED
from analysis.solver.laws import LAWS


@dataclass(frozen=True, eq=False)
class BatchResult:
    """Arrays of beams × spans, in N and mm, and the cycles that each beam took."""

    moment_left: Array
    moment_right: Array
    midspan_deflection: Array
    iterations: Array
    warnings: tuple[str, ...] = ()


def analyse_batch(beam: Beam, lengths: ArrayLike, udls: ArrayLike) -> BatchResult:
    """Analyse `beam` once for each row of span `lengths` and uniform loads `udls`.

    Each is an array of beams × spans, or one row for all. The beam gives the sections, the
    supports and the law, and may have no other load.
    """
    if not isinstance(beam, Beam):
        raise InputError("analyse_batch takes a Beam; for frames, call analyse on each")
    if beam.unit_weight or any(span.loads or span.live_udl for span in beam.spans):
        raise InputError("a batch takes uniform dead loads only; use analyse for this beam")
    if beam.long_term:
        raise InputError("a batch is short-term; use analyse for a beam with long_term")
    count = len(beam.spans)
    try:
        sizes, loads, _ = np.broadcast_arrays(
            np.asarray(lengths, float), np.asarray(udls, float), np.empty((1, count))
        )
        if sizes.shape[1:] != (count,):
            raise ValueError
    except (TypeError, ValueError):
        raise InputError(f"lengths and udls must be arrays of beams × {count} spans") from None
    if not (np.isfinite(sizes).all() and np.isfinite(loads).all() and (sizes > 0).all()):
        raise InputError("lengths must be finite and greater than 0, and udls finite")
    layout, _ = beam_model(beam, LAWS[beam.law])
    section_of = np.tile(layout.pieces["section"], (len(sizes), 1))
    answers = solve_batch(
        layout, LAWS[beam.law], sizes.copy(), loads.copy(), layout.sections, section_of
    )
    spans, doubts = answers.elements, _batch_doubts(beam, sizes, loads, answers)
    warn_of(doubts)
    middle = spans["midspan"] + (spans["drop_left"] + spans["drop_right"]) / 2
    return BatchResult(spans["left"], spans["right"], middle, answers.cycles, doubts)


def _batch_doubts(beam: Beam, lengths: Array, udls: Array, answers: Answers) -> tuple[str, ...]:
    """The rows with the shortest span, the longest and the heaviest load stand for all."""
    rows = {
        int(f(values) // lengths.shape[1])
        for f, values in ((np.argmin, lengths), (np.argmax, lengths), (np.argmax, np.abs(udls)))
        if len(lengths)
    }
    doubts = []
    for row in sorted(rows):
        sizes = zip(beam.spans, lengths[row].tolist(), udls[row].tolist(), strict=True)
        doubts += beam_doubts(
            replace(beam, spans=tuple(replace(s, length=a, udl=w) for s, a, w in sizes))
        )
    slack = (np.abs(answers.elements["midspan"]) * SLENDERNESS > lengths).any(axis=1)
    for marked, what in (
        (slack, f"a deflection is past any service state; {SERVICE_ONLY}"),
        (answers.bowed, BOWED),
    ):
        if marked.any():
            doubts.append(f"in {marked.sum():,} row(s), first in row {marked.argmax() + 1}, {what}")
    return tuple(dict.fromkeys(doubts))

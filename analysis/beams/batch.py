"""Many beams of one build, at once."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array
from analysis.beams.batch_rows import BySection, Rows
from analysis.beams.batch_states import solved_states
from analysis.beams.beam import Beam
from analysis.beams.long_term import MULTIPLIER, LongTerm
from analysis.beams.plausibility import beam_doubts
from analysis.doubts import SERVICE_ONLY, SLENDERNESS
from analysis.errors import ConvergenceError, InputError, choose, warn_of
from analysis.solver.batch import UNSETTLED
from analysis.solver.flat_stretches import BOWED

BLOCK = 4096  # rows, whose arrays stay in the processor's cache


def _nothing() -> Array:
    return np.empty((0, 0))


@dataclass(frozen=True, eq=False)
class BatchResult:
    """Arrays of beams × spans, named as in a span's result, and the cycles that each beam took.

    `reactions` is beams × supports. `long_term` holds the same under the sustained load, or None.
    With it, `total_deflection` is the largest in each span of that deflection plus what the rest of
    the live load adds.

    `errors` says why each row that has no answer has none, by its index. Its values are NaN.
    """

    moment_left: Array
    moment_right: Array
    midspan_deflection: Array
    iterations: Array
    warnings: tuple[str, ...] = ()
    max_deflection: Array = field(default_factory=_nothing)
    max_deflection_at: Array = field(default_factory=_nothing)
    reactions: Array = field(default_factory=_nothing)
    errors: Mapping[int, str] = field(default_factory=dict)
    long_term: "BatchResult | None" = None
    total_deflection: Array | None = None


def analyse_batch(
    beam: Beam,
    lengths: ArrayLike | None = None,
    udls: ArrayLike | None = None,
    *,
    live_udls: ArrayLike | None = None,
    width: BySection | None = None,
    depth: BySection | None = None,
    flange_width: BySection | None = None,
    flange_depth: BySection | None = None,
    top_area: BySection | None = None,
    bottom_area: BySection | None = None,
    top_cover: BySection | None = None,
    bottom_cover: BySection | None = None,
    Ec: ArrayLike | None = None,
    ft: ArrayLike | None = None,
    Es: ArrayLike | None = None,
    creep: ArrayLike | None = None,
    shrinkage: ArrayLike | None = None,
    errors: str = "raise",
) -> BatchResult:
    """Analyse `beam`, which has uniform loads only, once for each row of the values given.

    `lengths`, `udls` and `live_udls` are arrays of beams × spans, or one row for all. Each other
    has one value a beam. A section's value holds for all the sections that have it, or a dict
    gives it by section or by name. An area is that of all of a face's bars, and a cover the
    effective one of its outer layer. All the live load acts at once.

    A row that is no beam, or has no solution, raises an error. With `errors="report"` it gets NaN.
    """
    given = {name: value for name, value in locals().items() if name not in ("beam", "errors")}
    is_strict = choose("errors", errors, ("raise", "report")) == "raise"
    rows = Rows.of(_prepared(beam, creep is not None or shrinkage is not None), given)
    failed = dict[int, str]()

    def fail(row: int, why: str) -> None:
        if is_strict:
            kind = ConvergenceError if UNSETTLED in why else InputError
            raise kind(f'row {row + 1}, {why}; errors="report" would keep the other rows')
        failed.setdefault(row, why)

    for row in rows.suspects():
        try:
            rows.beam_at(row)
        except InputError as error:
            fail(row, str(error))
    states, notes = solved_states(rows, np.delete(np.arange(len(rows)), [*failed]), BLOCK), []
    is_failed = np.zeros(len(rows), bool)
    for state, when in zip(states, ("", " in the long term"), strict=False):
        for row, why in sorted(state.failures):
            fail(row, why + when)
        is_failed[[*failed]] = True
        slack = np.abs(state.values["max_deflection"]) * SLENDERNESS > rows["lengths"]
        past = f"a deflection{when} is past any service state; {SERVICE_ONLY}"
        notes += _counted(slack.any(axis=1) & ~is_failed, past) + _counted(state.bowed, BOWED)
    for state in states:
        state.clear(is_failed)
    notes += _counted(is_failed, "there is no answer; `errors` says why")
    if live_udls is None and len(beam.bays) > 1 and any(span.live_udl for span in beam.spans):
        notes.append("all live load acts at once; give live_udls for a pattern, or use analyse")
    doubts = tuple(dict.fromkeys([*_row_doubts(rows, ~is_failed), *notes]))
    warn_of(doubts)
    shared: dict[str, Any] = {"warnings": doubts, "errors": dict(sorted(failed.items()))}
    first, *later = (BatchResult(**(state.values | shared)) for state in states)
    return replace(first, long_term=later[0]) if later else first


def _prepared(beam: Beam, is_aged: bool) -> Beam:
    if not isinstance(beam, Beam):
        raise InputError("analyse_batch takes a Beam; for frames, call analyse on each")
    if any(span.loads for span in beam.spans):
        raise InputError("a batch takes uniform loads only; use analyse for this beam")
    term = beam.long_term or (LongTerm(0.0, 0.0) if is_aged else None)
    beam = replace(beam, long_term=term)
    if term and beam.long_term_method == MULTIPLIER:
        raise InputError("a batch takes creep and shrinkage; for ACI's multiplier, use analyse")
    return beam


def _counted(marked: Array, what: str) -> list[str]:
    if not marked.any():
        return []
    return [f"in {marked.sum():,} row(s), first in row {marked.argmax() + 1}, {what}"]


def _row_doubts(rows: Rows, is_sound: Array) -> Iterator[str]:
    """The rows with the least and the greatest of each value stand for all."""
    sound = np.flatnonzero(is_sound)
    extremes = {
        int(sound[pick(values) // values[0].size])
        for values in (rows if is_sound.all() else rows.part(sound)).values.values()
        for pick in (np.argmin, np.argmax)
        if len(sound)
    }
    for row in sorted(extremes):
        yield from beam_doubts(rows.beam_at(row))

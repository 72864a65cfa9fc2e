"""Many beams of one build, at once."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array
from analysis.beams.batch_rows import BySection, Rows, sections_of
from analysis.beams.beam import Beam
from analysis.beams.long_term import MULTIPLIER, LongTerm
from analysis.beams.model import beam_model
from analysis.beams.plausibility import beam_doubts
from analysis.beams.section_state import as_analysed
from analysis.doubts import SERVICE_ONLY, SLENDERNESS
from analysis.errors import ConvergenceError, InputError, choose, warn_of
from analysis.solver.batch import UNSETTLED, solve_rows
from analysis.solver.flat_stretches import BOWED
from analysis.solver.laws import LAWS
from analysis.solver.readings import end_forces
from analysis.solver.section_records import section_table

BLOCK = 4096  # rows, whose arrays stay in the processor's cache
OF_SPANS = (
    "moment_left",
    "moment_right",
    "midspan_deflection",
    "max_deflection",
    "max_deflection_at",
)


def _nothing() -> Array:
    return np.empty((0, 0))


@dataclass(frozen=True, eq=False)
class BatchResult:
    """Arrays of beams × spans, named as in a span's result, and the cycles that each beam took.

    `reactions` is beams × supports. `long_term` holds the same under the sustained load, or None.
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
    states, notes = [], []
    for term in [None, *filter(None, [rows.beam.long_term])]:
        when = " in the long term" * bool(term)
        state, bowed, failures = _solved(rows, np.delete(np.arange(len(rows)), [*failed]), term)
        for row, why in failures:
            fail(row, why + when)
        slack = (np.abs(state.max_deflection) * SLENDERNESS > rows["lengths"]).sum(axis=1) > 0
        notes += _counted(slack, f"a deflection{when} is past any service state; {SERVICE_ONLY}")
        notes += _counted(bowed, BOWED)
        states.append(state)
    is_failed = np.zeros(len(rows), bool)
    is_failed[[*failed]] = True
    for state in states:
        _clear(state, is_failed)
    notes += _counted(is_failed, "there is no answer; `errors` says why")
    if live_udls is None and len(beam.bays) > 1 and any(span.live_udl for span in beam.spans):
        notes.append("all live load acts at once; give live_udls for a pattern, or use analyse")
    doubts = tuple(dict.fromkeys([*_row_doubts(rows, ~is_failed), *notes]))
    warn_of(doubts)
    first, *later = (
        replace(s, warnings=doubts, errors=dict(sorted(failed.items()))) for s in states
    )
    return replace(first, long_term=later[0]) if later else first


def _prepared(beam: Beam, is_aged: bool) -> Beam:
    if not isinstance(beam, Beam):
        raise InputError("analyse_batch takes a Beam; for frames, call analyse on each")
    if any(span.loads for span in beam.spans):
        raise InputError("a batch takes uniform loads only; use analyse for this beam")
    term = beam.long_term or (LongTerm(0.0, 0.0) if is_aged else None)
    if term and term.method_for(beam.law) == MULTIPLIER:
        raise InputError("a batch takes creep and shrinkage; for ACI's multiplier, use analyse")
    return replace(beam, long_term=term)


def _loads(rows: Rows, live_share: float) -> Array:
    loads, beam = rows["udls"] + live_share * rows["live_udls"], rows.beam
    for index, span in enumerate(beam.spans if beam.unit_weight else ()):
        area, *others = (rows.outline(section).area for section in span.sections)
        if any(np.any(area != other) for other in others):
            raise InputError(
                f"span {index + 1}: its self weight is not uniform, as its sections differ in "
                "size; for a batch, put the weight in udls"
            )
        loads[:, index] += beam.unit_weight * area
    return loads


def _solved(
    rows: Rows, chosen: Array, term: LongTerm | None
) -> tuple[BatchResult, Array, list[tuple[int, str]]]:
    """The `chosen` rows' values, whether each row was bowed, and the rows that failed."""
    beam, law, shape = rows.beam, LAWS[rows.beam.law], rows["lengths"].shape
    layout, states = beam_model(replace(beam, unit_weight=0.0), law)
    sections = sections_of(beam)
    numbers = np.array([sections.index(states[n].section) for n in layout.pieces["section"]])
    found = {name: np.zeros(shape) for name in OF_SPANS}
    reactions, holds = np.zeros((len(rows), shape[1] + 1)), [s.holds for s in beam.supports]
    cycles, bowed, failures = np.zeros(len(rows), int), np.zeros(len(rows), bool), []
    for start in range(0, len(chosen), BLOCK):
        block = chosen[start : start + BLOCK]
        at = slice(start, start + BLOCK) if len(chosen) == len(rows) else block
        part = rows.part(at)
        lengths, loads = part["lengths"], _loads(part, term.sustained_live if term else 1.0)
        tables = []
        for section in sections:
            ageing = part.ageing(section, term) if term else None
            taken = part.makeup(section), part.materials[0], law, ageing, beam.shear_deformation
            tables.append(section_table(as_analysed(*taken)[1], len(block)))
        section_of = len(block) * numbers + np.arange(len(block))[:, None]
        answers = solve_rows(layout, law, lengths, loads, np.concatenate(tables), section_of, True)
        spans, peaks, half = answers.elements, answers.peaks, 0.5 * loads * lengths
        middle = spans["midspan"] + (spans["drop_left"] + spans["drop_right"]) / 2
        columns = spans["left"], spans["right"], middle, peaks["value"], peaks["at"] * lengths
        for name, values in zip(OF_SPANS, columns, strict=True):
            found[name][at] = values
        left, right = end_forces(lengths, half, half, spans["right"] - spans["left"])
        reactions[at, :-1] = left * holds[:-1]
        reactions[at, 1:] += right * holds[1:]
        cycles[at], bowed[at] = answers.cycles, answers.bowed
        failures += [(int(block[row]), why) for row, why in answers.failures()]
    state = BatchResult(iterations=cycles, reactions=reactions, **found)  # type: ignore[arg-type]
    _clear(state, np.array([row for row, _ in failures], int))
    return state, bowed, failures


def _clear(state: BatchResult, rows: Array) -> None:
    for name in (*OF_SPANS, "reactions"):
        getattr(state, name)[rows] = np.nan
    state.iterations[rows] = 0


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

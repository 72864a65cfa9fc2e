"""The warnings of many rows' results. Each message comes with the rows that it holds for."""

import numpy as np

from analysis.arrays import Array
from analysis.codes.common import LINEAR_CREEP
from analysis.plausibility import SERVICE_ONLY
from analysis.results.cases import Cases
from analysis.results.check_warnings import check_warnings
from analysis.results.checks import Checker
from analysis.results.stress_limits import LINEAR_UP_TO, creeps, other_states, stresses_past
from analysis.results.sway_warnings import MOST_BUCKLING_SHARE, MOST_TILT, SECOND_ORDER, swaying
from analysis.results.warnings import MOST_SAG, NOT_LINEAR, only_stresses_count, when
from analysis.structures.frame import Frame

Marks = dict[str, Array]


def add_marks(marks: Marks, more: Marks) -> None:
    for note, rows in more.items():
        marks[note] = marks.get(note, False) | (rows > 0)


def timed(what: str, cases: Cases) -> str:
    return f"{what} {when(cases)}".rstrip()


def _of_iteration(cases: Cases) -> Marks:
    found: Marks = {}
    for solution in cases.solutions:
        add_marks(found, solution.warnings())
    return found


def solver_marks(cases: Cases) -> Marks:
    """Those that need no stresses."""
    past = f"{timed('a deflection', cases)} is past any service state; {SERVICE_ONLY}"
    sag = np.max([each.status["sag"] for each in cases.solutions], axis=0)
    return {past: sag > MOST_SAG} | _of_iteration(cases)


def _of_stresses(cases: Cases) -> Marks:
    if (past := stresses_past(cases)) is None:
        return {}
    yields = f"is past yield; {SERVICE_ONLY}"
    bends = f"is past {LINEAR_UP_TO}·fc, which is far from linear; {SERVICE_ONLY}"
    if creeps(cases):
        bends = f"is past {LINEAR_CREEP}·fc, so {NOT_LINEAR} and the true deflection is larger"
    parts = ("steel", yields), ("concrete", bends), ("structural steel", yields)
    return {
        f"{timed(f'the {part} stress', cases)} {why}": rows
        for (part, why), rows in zip(parts, past, strict=True)
    }


def _of_sway(frame: Frame, cases: Cases) -> Marks:
    _, is_past, tilt, share = swaying(frame, cases)
    swayed = timed("a storey's sway", cases) + f" is past any service state; {SERVICE_ONLY}"
    slender = timed("a storey or a column is slender", cases) + f", and {SECOND_ORDER}"
    is_slender = (tilt > MOST_TILT).any(axis=1) | (share > MOST_BUCKLING_SHARE).any(axis=1)
    return {swayed: np.asarray(is_past.any(axis=1)), slender: np.asarray(is_slender)}


def result_marks(first: Cases, checker: Checker) -> Marks:
    """A row has one wherever `analyse` warns of its result."""
    found = check_warnings(first, lambda: checker)
    for cases in (first, *other_states(first)):
        if only_stresses_count(cases):
            add_marks(found, _of_stresses(cases))
            continue
        add_marks(found, solver_marks(cases) | _of_stresses(cases))
        if isinstance(frame := first.load_cases.structure, Frame):
            found |= _of_sway(frame, cases)
    return found

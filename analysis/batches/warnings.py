"""The warnings of many rows' results. Each message comes with the rows that it holds for."""

import numpy as np

from analysis.arrays import Array
from analysis.codes.eurocode2 import SUSTAINED_SHARE
from analysis.plausibility import SERVICE_ONLY
from analysis.results.cases import Cases
from analysis.results.checks import Checker
from analysis.results.sway_warnings import MOST_BUCKLING_SHARE, MOST_TILT, SECOND_ORDER, swaying
from analysis.results.warnings import (
    LINEAR_UP_TO,
    MOST_SAG,
    creeps,
    may_pass,
    stress_limits,
    stresses_past,
)
from analysis.structures.frame import Frame

Marks = dict[str, Array]


def add_marks(marks: Marks, more: Marks) -> None:
    for note, rows in more.items():
        marks[note] = marks.get(note, False) | (rows > 0)


def when(cases: Cases) -> str:
    return " in the long term" * cases.is_long_term


def _of_iteration(cases: Cases) -> Marks:
    found: Marks = {}
    for solution in cases.solutions:
        add_marks(found, solution.warnings())
    return found


def solver_marks(cases: Cases) -> Marks:
    """Those that need no stresses."""
    past = f"a deflection{when(cases)} is past any service state; {SERVICE_ONLY}"
    sag = np.max([each.status["sag"] for each in cases.solutions], axis=0)
    return {past: sag > MOST_SAG} | _of_iteration(cases)


def _of_stresses(cases: Cases) -> Marks:
    limits = stress_limits(cases)
    if cases.load_cases.with_bounds:
        bounds = np.max([each.status["stress_bounds"] for each in cases.solutions], axis=0).T
        if not may_pass(bounds, limits):
            return {}
    bars, concrete, girder = stresses_past(cases, limits)
    past = f"{LINEAR_UP_TO}·fc, which is far from linear; {SERVICE_ONLY}"
    if creeps(cases):
        past = f"{SUSTAINED_SHARE}·fc, so creep is not linear and the true deflection is larger"
    return {
        f"the steel stress{when(cases)} is past yield; {SERVICE_ONLY}": bars,
        f"the concrete stress{when(cases)} is past {past}": concrete,
        f"the structural steel stress{when(cases)} is past yield; {SERVICE_ONLY}": girder,
    }


def _of_sway(frame: Frame, cases: Cases) -> Marks:
    _, is_past, tilt, share = swaying(frame, cases)
    swayed = f"a storey's sway{when(cases)} is past any service state; {SERVICE_ONLY}"
    slender = f"a storey or a column is slender{when(cases)}, and {SECOND_ORDER}"
    is_slender = (tilt > MOST_TILT).any(axis=1) | (share > MOST_BUCKLING_SHARE).any(axis=1)
    return {swayed: np.asarray(is_past.any(axis=1)), slender: np.asarray(is_slender)}


def result_marks(first: Cases, checker: Checker) -> Marks:
    """A row has one wherever `analyse` warns of its result."""
    found = checker.warnings if Checker.may_warn(first) else {}
    for cases in filter(None, (first, first.long_term)):
        add_marks(found, solver_marks(cases) | _of_stresses(cases))
        if isinstance(frame := first.load_cases.structure, Frame):
            found |= _of_sway(frame, cases)
    return found

"""The warnings of many rows' results. Each message comes with the rows that it holds for."""

import numpy as np

from analysis.arrays import Array
from analysis.codes.eurocode2 import SUSTAINED_SHARE
from analysis.plausibility import SERVICE_ONLY
from analysis.results.cases import Cases
from analysis.results.checks import Checker
from analysis.results.warnings import (
    LINEAR_UP_TO,
    MOST_SAG,
    creeps,
    may_pass,
    past_service,
    steel_stress_limit,
    stress_limits,
    stresses_past,
    swaying,
)
from analysis.structures.beam import Beam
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


def beam_marks(beam: Beam, first: Cases, checker: Checker) -> Marks:
    """A row has one wherever `analyse` warns of its result."""
    found = checker.warnings if Checker.may_warn(beam, first) else {}
    for cases in filter(None, (first, first.long_term)):
        add_marks(found, solver_marks(cases))
        limits = stress_limits(beam, cases)
        bounds = np.max([each.status["stress_bounds"] for each in cases.solutions], axis=0).T
        if not may_pass(bounds, limits):
            continue
        steel, concrete = stresses_past(cases, limits)
        past = f"{LINEAR_UP_TO}·fc, which is far from linear; {SERVICE_ONLY}"
        if creeps(beam, cases):
            past = f"{SUSTAINED_SHARE}·fc, so creep is not linear and the true deflection is larger"
        found[f"the steel stress{when(cases)} is past yield; {SERVICE_ONLY}"] = steel
        found[f"the concrete stress{when(cases)} is past {past}"] = concrete
    return found


def frame_marks(frame: Frame, cases: Cases) -> Marks:
    """The same for a frame."""
    limit = steel_stress_limit(frame)
    bars, _, members = stresses_past(cases, (limit, np.inf, limit))
    bent = past_service(cases)[:, : len(frame.places)]
    faults = {
        "a deflection is past any service state": bent.any(axis=1),
        "a storey's sway is past any service state": swaying(frame, cases)[1].any(axis=1),
        "the stress in a slab's bars is past yield": bars,
        "the stress in a girder or a column is past yield": members,
    }
    return _of_iteration(cases) | {f"{f}; {SERVICE_ONLY}": rows for f, rows in faults.items()}

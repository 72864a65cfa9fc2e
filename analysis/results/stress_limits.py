"""The stresses past which the method does not hold, and the rows that pass them. In MPa."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from analysis.arrays import Array, Values, in_any_row
from analysis.codes.checks import EFFECTIVE_MODULUS
from analysis.codes.common import LINEAR_CREEP
from analysis.model.load_cases import Stage
from analysis.model.patterns import NO_LIVE_LOAD
from analysis.plausibility import STEEL_STRESS
from analysis.results.cases import Cases
from analysis.results.fibres import at_cracks, fibre_stresses
from analysis.watching import watched

LINEAR_UP_TO = 0.8  # of fc; ordinary beams reach 0.6, and by here the curve has plainly bent over
Parts = Sequence[Values] | Array  # of the bars, the concrete and structural steel


def creeps(cases: Cases) -> bool:
    """Whether their load stays, on concrete that creeps under it."""
    term = cases.load_cases.term
    if not (
        term and cases.stage is not Stage.FULL and cases.load_cases.method == EFFECTIVE_MODULUS
    ):
        return False
    return in_any_row(term.creep) or term.humidity is not None


def stress_limits(cases: Cases) -> Parts:
    """Past these, a material or its creep is not linear."""
    structure = cases.load_cases.structure
    share = LINEAR_CREEP if creeps(cases) else LINEAR_UP_TO
    steel = STEEL_STRESS if structure.steel.fy is None else structure.steel.fy
    if cases.stage is Stage.SUSTAINED:  # the full load has tested the steel
        steel = math.inf
    return steel, share * structure.strength(cases.is_aged), steel


def _greatest_stresses(cases: Cases) -> Array:
    """Parts × rows, of any place and pattern."""

    def compute(index: int) -> Array:
        places, found = cases.places(index), np.zeros((3, cases.model.rows))
        bars, concrete, girder = fibre_stresses(cases.load_cases, cases.stage, places)
        if cases.load_cases.structure.steel.fy is not None:  # without, only a slip is looked for
            bars = at_cracks(cases.load_cases, cases.stage, places.records, bars)
        rows = places.records["span"] // cases.model.spans.shape[1]
        firsts = np.flatnonzero(np.diff(rows, prepend=-1))
        for most, stress in zip(found, (bars, concrete, abs(girder)), strict=True):
            if isinstance(stress, np.ndarray) and len(rows):  # or else no section has that part
                most[rows[firsts]] = np.fmax.reduceat(stress, firsts)
        return found

    patterns = watched("finding the stresses", range(len(cases.patterns)))
    each = (cases.kept(index, "greatest", partial(compute, index)) for index in patterns)
    return np.fmax.reduce([np.zeros((3, cases.model.rows)), *each])


def _bounds(cases: Cases) -> Parts:
    """No stress passes these. The solver gives them for a concrete beam, at almost no cost."""
    if not cases.load_cases.with_bounds:
        return _greatest_stresses(cases)
    if cases.model.rows > 1:
        return *np.max(cases.stress_bounds(), axis=0).T, 0.0
    return *map(max, zip(*(each[0].tolist() for each in cases.stress_bounds()), strict=True)), 0.0


def _may_pass(bounds: Parts, limits: Parts) -> bool:
    return any(in_any_row(a > 0.999 * b) for a, b in zip(bounds, limits, strict=True))


def stresses_past(cases: Cases) -> Array | None:
    """Parts × rows: whether any pattern passes each of the `stress_limits`. None if no row does."""
    limits = stress_limits(cases)
    if cases.load_cases.with_bounds and not _may_pass(_bounds(cases), limits):
        return None
    found = _greatest_stresses(cases) > [np.broadcast_to(each, cases.model.rows) for each in limits]
    return found if found.any() else None


def other_states(cases: Cases) -> Iterator[Cases]:
    """Those of the structure's life that may warn too. Bounds spare most structures two of them."""
    later = cases if cases.is_long_term else cases.long_term
    if later and creeps(later):
        limits = math.inf, LINEAR_CREEP * cases.load_cases.structure.strength(False), math.inf
        # The sustained load lies between the dead load and the full one.
        if (
            cases is later
            or NO_LIVE_LOAD not in cases.patterns
            or _may_pass(_bounds(cases), limits)
        ):
            yield later.at_loading
    if later and later is not cases:
        yield later
        sums = [first + then for first, then in zip(_bounds(cases), _bounds(later), strict=True)]
        if not _may_pass(sums, stress_limits(cases)):
            return
    if cases.late:
        yield cases.late

"""The stresses past which the method does not hold, and the rows that pass them. In MPa."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from analysis.arrays import Array, Values, in_any_row
from analysis.codes.checks import EFFECTIVE_MODULUS
from analysis.codes.common import LINEAR_CREEP
from analysis.model.fibres import at_cracks, fibre_stresses, yield_strengths
from analysis.model.patterns import NO_LIVE_LOAD
from analysis.results.solved_step import SolvedStep
from analysis.sections.interface import likely_yield
from analysis.watching import watched

LINEAR_UP_TO = 0.8  # of fc; ordinary beams reach 0.6, and by here the curve has plainly bent over
# The stress of the bars as a share of their yield, that of the concrete, and the girder's share.
Parts = Sequence[Values] | Array


def creeps(solved: SolvedStep) -> bool:
    """Whether their load stays, on concrete that creeps under it."""
    term = solved.analysis.term
    if not (term and solved.step.is_sustained and solved.analysis.method == EFFECTIVE_MODULUS):
        return False
    return in_any_row(term.creep) or term.humidity is not None


def stress_limits(solved: SolvedStep) -> Parts:
    """Past these, a material or its creep is not linear."""
    step, share = solved.step, LINEAR_CREEP if creeps(solved) else LINEAR_UP_TO
    steel = math.inf if step.is_sustained and not step.is_aged else 1.0  # the full load tests it
    return steel, share * solved.analysis.structure.strength(solved.is_aged), steel


def _greatest_stresses(solved: SolvedStep) -> Array:
    """Parts × rows, of any place and pattern."""

    def compute(index: int) -> Array:
        places, found = solved.places(index), np.zeros((3, solved.model.rows))
        bars, concrete, girder = fibre_stresses(solved.analysis, solved.step, places)
        fy, girder_fy = (
            yield_strengths(solved.analysis, places.records, p) for p in ("bars", "girder")
        )
        if solved.analysis.has_girders:  # without fy, only a slip is looked for
            at_crack = at_cracks(solved.analysis, solved.step, places.records, bars)
            bars, girder = np.where(np.isnan(fy), bars, at_crack), girder / likely_yield(girder_fy)
        rows = places.records["span"] // solved.model.spans.shape[1]
        firsts = np.flatnonzero(np.diff(rows, prepend=-1))
        for most, stress in zip(
            found, (bars / likely_yield(fy), concrete, abs(girder)), strict=True
        ):
            if isinstance(stress, np.ndarray) and len(rows):  # or else no section has that part
                most[rows[firsts]] = np.fmax.reduceat(stress, firsts)
        return found

    patterns = watched("finding the stresses", range(len(solved.patterns)))
    each = (solved.kept(index, "greatest", partial(compute, index)) for index in patterns)
    return np.fmax.reduce([np.zeros((3, solved.model.rows)), *each])


def _bounds(solved: SolvedStep) -> Parts:
    """No stress passes these. The solver gives them for a concrete beam, at almost no cost."""
    if not solved.analysis.with_bounds:
        return _greatest_stresses(solved)
    if solved.model.rows > 1:
        return *np.max(solved.stress_bounds(), axis=0).T, 0.0
    return *map(max, zip(*(each[0].tolist() for each in solved.stress_bounds()), strict=True)), 0.0


def _may_pass(bounds: Parts, limits: Parts) -> bool:
    return any(in_any_row(a > 0.999 * b) for a, b in zip(bounds, limits, strict=True))


def stresses_past(solved: SolvedStep) -> Array | None:
    """Parts × rows: whether any pattern passes each of the `stress_limits`. None if no row does."""
    limits = stress_limits(solved)
    if solved.analysis.with_bounds and not _may_pass(_bounds(solved), limits):
        return None
    found = _greatest_stresses(solved) > [
        np.broadcast_to(each, solved.model.rows) for each in limits
    ]
    return found if found.any() else None


def other_steps(solved: SolvedStep) -> Iterator[SolvedStep]:
    """The other steps that may warn too. Bounds spare most structures two of them."""
    if not solved.analysis.term:
        return
    later = solved if solved.is_long_term else solved.long_term
    if later and creeps(later):
        limits = math.inf, LINEAR_CREEP * solved.analysis.structure.strength(False), math.inf
        # The sustained load lies between the dead load and the full one.
        if (
            solved is later
            or NO_LIVE_LOAD not in solved.patterns
            or _may_pass(_bounds(solved), limits)
        ):
            yield later.at_loading
    if later and later is not solved:
        yield later
        sums = [first + then for first, then in zip(_bounds(solved), _bounds(later), strict=True)]
        if not _may_pass(sums, stress_limits(solved)):
            return
    if solved.late:
        yield solved.late

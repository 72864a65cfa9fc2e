"""Warnings about stresses that are past what the method holds for. In MPa."""

import math
from collections.abc import Iterator, Sequence
from functools import partial, reduce

import numpy as np

from analysis.arrays import Array, Values, in_any_row
from analysis.codes.checks import EFFECTIVE_MODULUS
from analysis.codes.common import LINEAR_CREEP
from analysis.codes.design_code import MATURE
from analysis.errors import first_few
from analysis.model.blocks import own_spans
from analysis.model.fibres import Tensions, fibre_stresses, girder_strengths, tensions
from analysis.model.patterns import NO_LIVE_LOAD
from analysis.plausibility import SERVICE_LOADS, SERVICE_ONLY
from analysis.results.solved_step import LateLoad, SolvedStep
from analysis.results.stresses import FINDING, pattern_stresses, worst_in_spans
from analysis.results.warnings.finding import Finding, timed
from analysis.sections.interface import likely_yield
from analysis.sections.reinforced import Section
from analysis.solver.postprocessing.outputs import LEFT_END

NOT_LINEAR = "creep is not linear"
LINEAR_UP_TO = 0.8  # of fc; ordinary beams reach 0.6, and by here the curve has plainly bent over
# The steel bars' stress as a share of their yield, the concrete's stress, and the shares of the
# girder's yield and of the FRP's strength.
Parts = Sequence[Values] | Array


def _creeps(solved: SolvedStep) -> bool:
    """Whether their load stays, on concrete that creeps under it."""
    term = solved.analysis.term
    stays = solved.step.is_sustained and solved.analysis.method == EFFECTIVE_MODULUS
    return bool(term and stays and (in_any_row(term.creep) or term.humidity is not None))


def _concrete_limit(solved: SolvedStep) -> Values:
    """Past this, the concrete or its creep is not linear."""
    share = LINEAR_CREEP if _creeps(solved) else LINEAR_UP_TO
    return share * solved.strength


def _against_yield(pulled: Tensions) -> Array:
    """Without fy only a slip is looked for, so what a slab's cracks add is left out."""
    if pulled.bars is pulled.steel:
        return pulled.bars
    return np.where(np.isnan(pulled.fy), np.fmin(pulled.bars, pulled.steel), pulled.bars)


def _greatest_stresses(solved: SolvedStep) -> Array:
    """Parts × rows, of any place and pattern."""
    analysis, step = solved.analysis, solved.step

    def compute(block: SolvedStep, index: int) -> Array:
        places, found = block.places(index), np.zeros((4, block.model.rows))
        stresses, own = fibre_stresses(analysis, step, places), places.records
        pulled, girder = tensions(analysis, step, own, stresses), stresses.girder
        if analysis.has_girders:
            girder = abs(girder) / likely_yield(girder_strengths(analysis, own))
        bars = _against_yield(pulled) / likely_yield(pulled.fy)
        rows = own["span"] // solved.model.spans.shape[1]
        firsts = np.flatnonzero(np.diff(rows, prepend=-1))
        parts = bars, stresses.concrete, girder, pulled.frp_use
        for most, stress in zip(found, parts, strict=True):
            if isinstance(stress, np.ndarray) and len(rows):  # or else no section has that part
                most[rows[firsts]] = np.fmax.reduceat(stress, firsts)
        return found.T

    each = solved.each(FINDING, lambda b, i: b.kept(i, "greatest", partial(compute, b, i)))
    return np.fmax(np.fmax.reduce(each), 0.0).T


def _bounds(solved: SolvedStep) -> Parts:
    """No stress passes these. The solver gives them for a concrete beam, at almost no cost."""
    if not (analysis := solved.analysis).with_bounds:
        return _greatest_stresses(solved)
    each = [solution.status["stress_bounds"] for solution in solved.solutions]
    if isinstance(solved, LateLoad):  # whose stress lies between those of the two ages
        tables = (analysis.table("stress_rates", s) for s in (solved.step, analysis.steps.final))
        rates = np.maximum(*tables).reshape(-1, 2, 2)
        each = [total.stress_bounds(rates) for total in solved.solutions]
    most = reduce(np.maximum, each)
    return *(most.T if len(most) > 1 else most[0].tolist()), 0.0, 0.0


def _may_pass(bounds: Parts, limits: Parts) -> bool:
    return any(in_any_row(a > 0.999 * b) for a, b in zip(bounds, limits, strict=True))


def may_overstress(solved: SolvedStep) -> bool:
    """Return False if the solver's bounds show that steel and concrete stay linear at a crack."""
    limits = 1.0, LINEAR_UP_TO * solved.analysis.structure.strength(MATURE), 1.0, 1.0
    return not solved.analysis.with_bounds or _may_pass(_bounds(solved), limits)


def other_steps(solved: SolvedStep) -> Iterator[SolvedStep]:
    """The other steps that may warn too. Bounds spare most structures two of them."""
    later = solved if solved.step.is_aged else solved.long_term
    if later and not later.is_final:  # the result at one age
        return
    if solved.casting and not solved.step.is_aged:
        yield solved.casting
    if later and _creeps(later):
        linear = LINEAR_CREEP * solved.analysis.structure.strength(solved.analysis.steps.first.age)
        limits = math.inf, linear, math.inf, math.inf
        # The sustained load lies between the dead load and the full one.
        is_bounded = solved is not later and NO_LIVE_LOAD in solved.patterns
        if not is_bounded or _may_pass(_bounds(solved), limits):
            yield later.at_loading
    if later and later is not solved:
        yield later
        sums = [first + then for first, then in zip(_bounds(solved), _bounds(later), strict=True)]
        if not _may_pass(sums, (1.0, _concrete_limit(solved), 1.0, 1.0)):
            return
    if solved.late:
        yield solved.late


def of_stresses(solved: SolvedStep) -> Iterator[Finding]:
    steel = math.inf if solved.step.cracks_of and not solved.step.is_aged else 1.0
    # At loading, the full load has tested the steel and the FRP.
    limits = steel, _concrete_limit(solved), steel, steel
    if not _may_pass(_bounds(solved), limits):
        return
    bars, concrete, girder, frp = map(np.greater, _greatest_stresses(solved), limits)
    yields = f"is past yield; {SERVICE_ONLY}"
    bends = f"is past {LINEAR_UP_TO}·fc, which is far from linear; {SERVICE_ONLY}"
    if _creeps(solved):
        bends = f"is past {LINEAR_CREEP}·fc, so {NOT_LINEAR} and the true deflection is larger"
    for name, part, rows, why in (
        ("steel", "bars", bars, yields),
        ("structural steel", "girder", girder, yields),
        ("FRP", "frp", frp, f"is past its strength; {SERVICE_ONLY}"),
        ("concrete", "concrete", concrete, bends),
    ):
        if rows.any():
            cause = f"{timed(f'the {name} stress', solved.step)} {why}"
            yield Finding(cause, rows, partial(_messages, solved, part))


def _sizes(solved: SolvedStep, part: str, stresses: Array) -> tuple[Array, Array]:
    """Each place's stress, and the share of its limit that it uses."""
    if part == "concrete":
        return stresses[part], stresses[part] / _concrete_limit(solved)
    if part == "frp":
        return stresses[part], stresses["frp_use"]
    size = np.abs(stresses["girder"])
    if part == "bars":
        size = _against_yield(Tensions(*(stresses[name] for name in Tensions._fields)))
    return size, size / likely_yield(_yield_strengths(solved, part, stresses))


def _yield_strengths(solved: SolvedStep, part: str, stresses: Array) -> Array:
    return girder_strengths(solved.analysis, stresses) if part == "girder" else stresses["fy"]


def _cut_offs(solved: SolvedStep, part: str, worst: Array) -> dict[int, str]:
    """By span, the name of a section that starts at the worst place, and is within its limit."""
    sections, beside = solved.analysis.sections, dict[int, list[tuple[str, float]]]()
    for block, index, _ in solved.blocks(FINDING) if part in ("bars", "concrete") else ():
        stresses = pattern_stresses(block, index)
        spans = own_spans(solved.model, stresses["span"])
        own = {name: worst[name][spans] for name in ("section", "at", "moment")}
        is_beside = (stresses["section"] != own["section"]) & (stresses["kind"] < LEFT_END)
        is_beside &= np.abs(stresses["at"] - own["at"]) < 1e-3
        is_beside &= np.abs(stresses["moment"] - own["moment"]) < 1e-6 * np.abs(own["moment"])
        near = stresses.take(np.flatnonzero(is_beside))
        for place, use in zip(near, _sizes(solved, part, near)[1], strict=True):
            other, span = sections[place["section"]], own_spans(solved.model, place["span"])
            has_bars = isinstance(other, Section) or (part != "concrete" and other.all_bars)
            if has_bars and other != sections[worst["section"][span]]:
                beside.setdefault(span, []).append((other.name or "beside it", use))
    return {span: own[0][0] for span, own in beside.items() if not any(u > 1 for _, u in own)}


def _messages(solved: SolvedStep, part: str) -> list[str]:
    """Of the worst pattern for each member."""
    structure, found = solved.analysis.structure, []
    strength, shown = solved.strength, structure._units.stress.text
    fc = f"fc = {shown(strength, '.3g')}" + " (estimated)" * (not structure.concrete.fc)
    is_young = structure.is_loaded_young and not solved.is_final and solved.step.age < MATURE
    fc += f" at {solved.step.age:g} days" * bool(is_young)
    worst = worst_in_spans(solved, lambda stresses: _sizes(solved, part, stresses)[::-1])[0]
    (sizes, uses), cut_offs = _sizes(solved, part, worst), _cut_offs(solved, part, worst)
    strengths = _yield_strengths(solved, part, worst)
    what, usual = "bar" if solved.analysis.is_frame else "steel", "ordinary bars"
    if part == "girder":
        what, usual = "structural steel", "any grade"
    for span in np.flatnonzero(uses > 1).tolist():
        advice, size, fy = SERVICE_ONLY, sizes[span], strengths[span]
        if span in cut_offs:
            face = "top" if worst["hogs"][span] else "bottom"
            advice = (
                f"{SERVICE_LOADS}, and this is the cut-off of the {face} bars of the section "
                f"{cut_offs[span]}, so move that break to make the bars longer"
            )
        past = f"the yield of {usual}" if np.isnan(fy) else f"fy = {shown(fy)}"
        stress, why = f"{what} stress reaches {shown(size, '.0f')}", f"past {past}; {advice}"
        if part == "frp":
            stress = f"FRP stress reaches {uses[span]:.0%} of its strength"
            why = f"so it breaks; {advice}"
        if part == "concrete":
            stress = f"concrete stress reaches {shown(size, '.1f')}"
            why = f"which is far from linear with {fc}; {advice}"
        if part == "concrete" and size <= LINEAR_UP_TO * strength:
            why = f"past {LINEAR_CREEP}·fc with {fc}; under such a sustained load {NOT_LINEAR}, "
            why += "so the true deflection is larger"
        at = structure._units.length.text(worst["at"][span], ".2f")
        found.append(f"{structure.member_name(span)}: the {stress} at {at}, {why}")
    return first_few(found)

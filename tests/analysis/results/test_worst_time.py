"""Each check takes the worst time of a structure's life."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Column,
    CompositeSection,
    Concrete,
    Frame,
    Girder,
    Limits,
    LongTerm,
    Section,
    Slab,
    Span,
    Steel,
    Support,
    analyse,
    analyse_batch,
)
from analysis.results.stresses import pattern_stresses
from tests.support.builders import CASES
from tests.support.checking import case, checks

C30, LIGHT, HEAVY = Concrete.from_code(30, "EC2"), Bars.of(3, 12, 45), Bars.of(4, 25, 45)
BOTH = Section(300, 500, top=Bars.of(4, 20, 45), bottom=Bars.of(4, 20, 45))
LIFTING = Section(300, 500, top=HEAVY, bottom=LIGHT)
SAGGING = Section(300, 500, top=LIGHT, bottom=HEAVY)
GIRDER = CompositeSection(Slab(1200, 120), Girder(300, 5380, 83.6e6), Bars.of(10, 12, 35))
CREEP, SHRINKAGE = LongTerm(2.5, 0, sustained_live=1), LongTerm(0, 0.0004, sustained_live=1)
LIMITS = Limits(total=250, long_term=250, after_finishes=500, live=360)
CHECKED = {"steel": Steel(fy=500), "code": "Eurocode 2", "limits": LIMITS}


def beam(section, term, supports=("pin", "pin"), **loads):
    spans = [Span(6000, section, **loads)] * (len(supports) - 1)
    return Beam(spans, C30, supports=supports, long_term=term, **CHECKED)


def frame(section, column, term, udl, **others):
    return Frame([6000], [3000], udl, section, column, C30, long_term=term, **CHECKED, **others)


def under_aci(structure):
    term = replace(structure.long_term, method="effective-modulus")
    return replace(structure, code="ACI 318-19", law="pointwise", long_term=term)


SINKING = "pin", Support("pin", settlement=25), "pin"
SOFT, STIFF = Column(5000, 4e6, depth=100), Column(30_000, 2e9, depth=600)
LITTLE = replace(SHRINKAGE, shrinkage=1e-4)
CREEPING, RELAXING = beam(BOTH, CREEP, udl=20), beam(BOTH, CREEP, SINKING)
LIFTED = beam(LIFTING, LITTLE, udl=2, live_udl=2)
RESTRAINED = beam(SAGGING, SHRINKAGE, ["pin"] * 3, udl=3)
CREEPING_FRAME, SHRINKING_FRAME = frame(BOTH, SOFT, CREEP, 20), frame(BOTH, BOTH, SHRINKAGE, 3)
LIFTED_FRAME = frame(LIFTING, SOFT, LITTLE, 2, live_udl=2)
RELAXING_FRAME = frame(GIRDER, BOTH, CREEP, 40)  # whose columns creep more than its girder
PUSHED_FRAME = frame(BOTH, Column(8000, 1e8, depth=300), LITTLE, 45)  # by its cracked beam
# For each check: a structure in which it is worst at loading, and one in which it is worst later.
GOVERNED = {
    "total": [LIFTED, CREEPING, LIFTED_FRAME, CREEPING_FRAME],
    "long_term": [LIFTED, CREEPING, LIFTED_FRAME, CREEPING_FRAME],
    "after_finishes": [LIFTED, CREEPING, LIFTED_FRAME, CREEPING_FRAME],
    "drift": [None, None, PUSHED_FRAME, SHRINKING_FRAME],
    "crack_width": [RELAXING, CREEPING, RELAXING_FRAME, CREEPING_FRAME],
    "bar_spacing": [*map(under_aci, (RELAXING, CREEPING, RELAXING_FRAME, SHRINKING_FRAME))],
    "steel_stress": [RELAXING, CREEPING, RELAXING_FRAME, SHRINKING_FRAME],
    "concrete_stress": [CREEPING, RESTRAINED, CREEPING_FRAME, SHRINKING_FRAME],
    "sustained_concrete_stress": [CREEPING, RESTRAINED, CREEPING_FRAME, SHRINKING_FRAME],
    "structural_steel_stress": [
        beam(GIRDER, CREEP, SINKING),
        beam(GIRDER, CREEP, udl=20),
        RELAXING_FRAME,
        CREEPING_FRAME,
    ],
}
TIMES = "beam at loading", "beam later", "frame at loading", "frame later"
EACH = {
    f"{name}, {time}": (name, structure, "later" in time)
    for name, structures in GOVERNED.items()
    for time, structure in zip(TIMES, structures, strict=True)
    if structure
}
IN_RESULTS = {
    "drift": ["drift"],
    "crack_width": ["crack_width"],
    "bar_spacing": ["steel", "bar_stress"],
    "steel_stress": ["steel", "bar_stress"],
    "concrete_stress": ["concrete", "concrete_stress"],
    "sustained_concrete_stress": ["concrete", "concrete_stress"],
    "structural_steel_stress": ["girder", "girder_stress", "structural_steel_stress"],
}


def largest(result, name):
    """From the values that a result shows, and not from its checks."""
    is_beam = hasattr(result, "spans")
    if name not in IN_RESULTS:
        return max(abs(each.max_deflection) for each in (result.spans if is_beam else result.beams))
    parts = (
        result.span_stresses + result.hogging_stresses if is_beam else result.beams + result.columns
    )
    return max(abs(getattr(part, key, 0) or 0) for part in parts for key in IN_RESULTS[name])


@pytest.mark.parametrize(("name", "structure", "is_later"), EACH.values(), ids=EACH)
def test_a_check_takes_the_worse_of_two_ages(name, structure, is_later):
    result, check = analyse(structure), checks(structure)[name]
    first, later = largest(result, name), largest(result.long_term, name)
    assert check.long_term is is_later
    assert later > 1.01 * first if is_later else first > 1.01 * later
    if name == "after_finishes":
        dead = largest(result.envelope.cases[0] if result.envelope else result, name)
        assert check.value == approx(max(first, later) - dead, rel=1e-3)
    elif name != "bar_spacing" and not (name == "steel_stress" and structure is RELAXING_FRAME):
        assert abs(check.value) == approx(max(first, later), rel=1e-3)


def test_the_allowed_bar_spacing_falls_as_creep_raises_the_stress():
    stress = analyse(CREEPING).long_term.span_stresses[0].steel
    allowed = min(380 * 280 / stress - 2.5 * 35, 300 * 280 / stress)
    assert checks(under_aci(CREEPING))["bar_spacing"].limit == approx(allowed)


@pytest.mark.parametrize("structure", [LIFTED, LIFTED_FRAME], ids=["beam", "frame"])
def test_the_live_load_deflection_has_no_age(structure):
    aged, alone = checks(structure)["live"], checks(replace(structure, long_term=None))["live"]
    assert (aged.value, aged.long_term, alone.long_term) == (alone.value, False, None)


def test_live_load_also_comes_after_creep_and_shrinkage():
    result = analyse(girder := case("girder-stress-with-live-load"))
    check = checks(girder)["structural_steel_stress"]
    assert (check.value, check.passes, check.long_term) == (approx(254.8, rel=2e-3), False, True)
    full, later = result.span_stresses[0], result.long_term.span_stresses[0]
    assert check.value == approx(later.girder + full.girder * (1 - later.moment / full.moment))
    (warning,) = result.warnings
    assert warning.startswith("under the full load in the long term, span 1: the structural steel")
    rows = analyse_batch(girder, live_udls=[[0], [girder.spans[0].live_udl]])
    assert rows.checks["structural_steel_stress"].fails.tolist() == [False, True]
    assert rows.warnings[-1] == f"in 1 row(s), first in row 2, {warning}"


@pytest.mark.parametrize("supports", [("fixed", "pin"), ("fixed", "fixed")])
def test_the_late_stress_of_a_restrained_girder_is_a_sum_of_three_analyses(supports):
    """It does not crack, so the stresses at its fixed end add up."""
    term, strong = LongTerm(2, 0.0003, sustained_live=0.25), Concrete(33_000, 1e6)

    def at_end(live, term):
        spans = [Span(6000, GIRDER, udl=20, live_udl=live)]
        result = analyse(Beam(spans, strong, supports=supports, long_term=term))
        return result, (result.long_term or result).support_stresses[0].girder

    result, later = at_end(24, term)
    total = later + at_end(24, None)[1] - at_end(6, None)[1]
    assert result.checks[-1].value == approx(abs(total))


def test_the_wind_adds_to_the_long_term_drift():
    result = analyse(leaning := case("drift-with-wind"))
    check = checks(leaning)["drift"]
    assert (check.value, check.passes, check.long_term) == (approx(7.75, rel=2e-3), False, True)
    later, calm = result.long_term.columns[0], result.columns[0]
    windy = result.envelope.cases[check.case - 1].columns[0]
    assert check.value == approx(later.drift + windy.drift - calm.drift)


def test_the_wind_adds_to_the_long_term_stress_of_a_steel_column():
    column, term = Column(8000, 1e8, depth=300), LongTerm(2, 0.0004)
    windy = replace(frame(BOTH, column, term, 10, wind=[20_000]), concrete=Concrete(33_000, 1e6))
    result, check = analyse(windy), checks(windy)["structural_steel_stress"]
    states = result.long_term, result.envelope.cases[check.case - 1], result
    names = "axial", "moment_bottom", "moment_top"
    forces = [[getattr(s.column(check.line, 1), n) for s in states] for n in names]
    axial, *moments = np.abs(np.array(forces) @ [1, 1, -1])
    assert check.long_term
    assert check.value == approx(axial / 8000 + max(moments) * 150 / 1e8)


def test_the_sustained_stress_is_that_at_loading():
    loaded = case("stress-at-loading")
    result, check = analyse(loaded), checks(loaded)["sustained_concrete_stress"]
    assert (check.value, check.limit, check.passes) == (approx(15.85, rel=2e-3), 13.5, False)
    assert result.long_term.span_stresses[0].concrete == approx(10.50, rel=2e-3)
    for (warning,) in (result.warnings, result.long_term.warnings):
        assert warning.startswith("at loading, span 1: the concrete stress reaches 15.9 MPa")
        assert "creep is not linear" in warning


def test_live_load_that_passes_does_not_count_for_creep():
    passing = beam(BOTH, replace(CREEP, sustained_live=0.2), udl=20, live_udl=15)
    found = checks(passing)
    assert found["concrete_stress"].value > 13.5 > found["sustained_concrete_stress"].value
    assert found["sustained_concrete_stress"].value == approx(
        23 / 35 * found["concrete_stress"].value
    )
    assert analyse(passing).warnings == ()


def test_the_limits_at_loading_take_the_strength_at_that_age():
    loaded = case("stress-at-loading")
    young = replace(loaded, long_term=replace(loaded.long_term, loading_age=7))
    limits = [checks(young)[f"{name}concrete_stress"].limit for name in ("", "sustained_")]
    assert limits == approx([0.6 * 21.6, 0.45 * 21.6], rel=2e-3)
    assert "fc = 21.6 MPa at 7 days" in analyse(young).warnings[0]


def test_the_limits_in_the_long_term_take_the_mature_strength():
    young = replace(RESTRAINED, long_term=replace(SHRINKAGE, loading_age=7))
    check = checks(young)["concrete_stress"]
    assert (check.long_term, check.limit) == (True, 18)


def test_a_sustained_stress_that_rises_with_time_warns_of_creep_too():
    tee = replace(LIFTING, bottom=Bars.of(5, 28, 45), flange_width=2000, flange_depth=120)
    notes = analyse(beam(tee, LongTerm(0.3, 0.0008), ["pin"] * 3, udl=32)).warnings
    assert notes[0].startswith("in the long term, span 1: the concrete stress")
    assert "creep is not linear" in notes[0]


def test_the_time_is_shown_only_for_a_structure_with_long_term(crackspan):
    aged, plain = (CASES / f"{name}.toml" for name in ("stress-at-loading", "wide-beam"))
    assert "FAILS  at loading" in crackspan("analyse", aged).stdout
    assert "when" not in crackspan("analyse", plain).stdout
    assert crackspan.json("analyse", aged)["checks"][0]["long_term"] is True
    assert "long_term" not in crackspan.json("analyse", plain)["checks"][0]


def test_a_late_live_load_opens_the_cracks_of_the_long_term():
    """The full load is too small to crack the beam at first, but 0.71·Mcr is passed later."""
    result = analyse(light := beam(BOTH, replace(CREEP, sustained_live=0), udl=7.5, live_udl=1))
    assert (result.span_stresses[0].cracked, result.long_term.span_stresses[0].cracked) == (0, 1)
    at_a_crack = analyse(CREEPING).span_stresses[0].steel / 20  # of 1 kN/m
    late = result.long_term.span_stresses[0].steel + at_a_crack
    assert checks(light)["steel_stress"].value == approx(late)


def test_a_late_live_load_opens_the_cracks_of_every_other_pattern():
    spans = beam(BOTH, replace(CREEP, sustained_live=0), ["pin"] * 3, udl=6, live_udl=12)
    late = analyse(spans)._solved.late
    found = pattern_stresses(late, late.patterns.index(frozenset([1])))
    (sagging,) = found.take(((found["span"] == 0) & (found["moment"] > 1e6)).nonzero()[0][-1:])
    assert (sagging["moment"] < 20e6, sagging["cracked"]) == (True, True)


def test_a_load_that_reverses_the_moment_finds_no_creep_in_its_crack():
    lifted = beam(BOTH, replace(CREEP, sustained_live=0), udl=5, live_udl=-30)
    check, stress = checks(lifted)["concrete_stress"], analyse(lifted).hogging_stresses[0]
    assert (check.value, check.long_term) == (approx(stress.concrete), False)


def test_the_wind_does_not_count_in_a_deflection():
    calm = frame(BOTH, BOTH, CREEP, 10, live_udl=2)
    windy = checks(replace(calm, wind=[60_000]))
    for name in ("live", "total", "after_finishes"):
        assert (windy[name].value, windy[name].wind) == (approx(checks(calm)[name].value), 0)


def test_a_drift_to_the_left_counts_as_one_to_the_right():
    left = replace(frame(BOTH, BOTH, CREEP, 10, wind=[20_000]), horizontal=[-30_000])
    result, check = analyse(left), checks(left)["drift"]
    states = result.long_term, result.envelope.cases[check.case - 1], result
    later, windy, calm = (state.column(check.line, 1).drift for state in states)
    assert (check.wind, check.value) == (-1, approx(later + windy - calm))


def test_an_upward_deflection_can_fail_in_a_batch():
    lifted = analyse_batch(beam(BOTH, CREEP, udl=1), udls=[[-60], [-5]]).checks["total"]
    assert (lifted.fails.tolist(), lifted.passes.tolist()) == ([True, False], [False, True])

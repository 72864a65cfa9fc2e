"""Inputs that could pass a structure that fails, or get a false warning or none."""

from dataclasses import replace
from pathlib import Path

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
    InputError,
    LongTerm,
    Section,
    Slab,
    Span,
    Steel,
    Support,
    analyse,
    analyse_batch,
    load_structure,
)
from tests.support.builders import CASES, CONCRETE, SECTION, UNCRACKABLE
from tests.support.checking import checks, close, warned

PCF = 16.018463  # kg/m³


@pytest.fixture
def case(folder):
    """A case's structure, with some of its text replaced."""

    def case(name, old="", new=""):
        text = (CASES / f"{name}.toml").read_text("utf-8")
        assert old in text
        Path("case.toml").write_text(text.replace(old, new), "utf-8")
        return load_structure("case.toml")

    return case


@pytest.mark.parametrize("law", ["aci-318-14", "aci-318-19"])
def test_under_acis_laws_a_beam_gains_nothing_from_its_columns_thrust(case, law):
    frame = replace(case("aci-frame-arches"), law=law)
    (member,), rigid = frame.members[:1], Column(1e10, 1e15, depth=900)
    span = Span(frame.bays[0], member.sections, udl=frame.udl[0][0], live_udl=frame.live_udl[0][0])
    shared = {name: getattr(frame, name) for name in ("law", "long_term", "unit_weight", "code")}
    fixed = Beam([span], frame.concrete, frame.steel, supports=["fixed"] * 2, **shared)
    own, held, least = (
        checks(each)["after_finishes"].value
        for each in (frame, replace(frame, column=rigid), fixed)
    )
    assert own > held == close(least)
    if law == "aci-318-19":
        assert (least / 25.4, checks(frame)["after_finishes"].passes) == (close(0.785), False)


def test_acis_multiplier_with_another_law_warns_of_the_thrust(case):
    frame = case("aci-frame-arches")
    assert analyse(frame).warnings == ()
    assert warned(replace(frame, law="zone-average"), "no shrinkage to take that thrust away")


def test_a_spring_that_stands_for_columns_creeps(case):
    assert len(warned(case("springs-for-columns"), "give creeps = true")) == 2
    for creeps, deflection, passes in (("true", 37.28, False), ("false", 23.08, True)):
        beam = case("springs-for-columns", "29550", f"29550, creeps = {creeps}")
        check = checks(beam)["long_term"]
        assert (check.value, check.passes) == (close(deflection), passes)
        assert not warned(beam, "creeps")
        assert analyse_batch(beam).long_term.max_deflection[0, 0] == approx(check.value)


def on_springs(term, creeps):
    supports = [Support("spring", stiffness=6000, creeps=creeps)] * 2
    concrete = replace(UNCRACKABLE, fc=30)
    return Beam([Span(6000, SECTION, udl=10)], concrete, supports=supports, long_term=term)


@pytest.mark.parametrize("term", [LongTerm(2, 0), LongTerm(humidity=50)])
def test_a_vertical_spring_that_creeps_settles_by_one_plus_phi(term):
    result = analyse(on_springs(term, True))
    assert result.deflection(0) == approx(5)
    assert result.long_term.deflection(0) == approx(5 * (1 + result.long_term.creep))


def test_acis_multiplier_warns_of_a_vertical_spring():
    term = LongTerm(method="aci")
    for creeps, count in ((None, 2), (True, 2), (False, 0)):
        assert len(warned(on_springs(term, creeps), "does not make the spring settle")) == count


def test_only_a_spring_can_creep():
    with pytest.raises(InputError, match="creeps goes with a stiffness"):
        Support("pin", creeps=True)


def test_lightweight_concrete_needs_its_density(case, crackspan):
    assert warned(case("lightweight"), "give the concrete its density")
    beam = case("lightweight", "fc = 4000", "fc = 4000, density = 110")
    check = checks(beam)["after_finishes"]
    assert (check.value / 25.4, check.passes, analyse(beam).warnings) == (close(0.366), False, ())
    concrete = crackspan.json("analyse", "case.toml")["concrete"]
    by_hand = 33 * 110**1.5 * 4000**0.5, 0.825 * 7.5 * 4000**0.5, 4000, 110
    assert tuple(concrete.values()) == approx(by_hand)


@pytest.mark.parametrize(("pcf", "share"), [(95, 0.75), (120, 0.9), (145, 1)])
def test_acis_lambda_lies_between_three_quarters_and_one(pcf, share):
    concrete = Concrete.from_code(25, "ACI 318", density=pcf * PCF)
    assert (concrete.Ec, concrete.ft) == approx((0.043 * (pcf * PCF) ** 1.5 * 5, share * 3.1))


def test_section_11_of_eurocode_2():
    normal, light, dense = (Concrete.from_code(30, "EC2", density=d) for d in (None, 1760, 2400))
    assert (light.Ec, light.ft) == approx((0.64 * normal.Ec, 0.88 * normal.ft))
    assert dense == normal
    term = LongTerm(humidity=50)
    (creep, shrinkage), own = (term.ageing(SECTION, each) for each in (normal, light))
    assert own == approx((0.64 * creep, 1.2 * (shrinkage - 50e-6) + 50e-6))


@pytest.mark.parametrize(
    ("density", "weight", "words"),
    [(1800, 25e-6, "does not set it"), (1800, 15e-6, "does not set it"), (110, 0, "covers 800")],
)
def test_a_density_that_does_not_fit_warns(density, weight, words):
    concrete = Concrete.from_code(30, "EC2", density=density)
    assert warned(Beam([Span(5000, SECTION, udl=5)], concrete, unit_weight=weight), words)


def test_bars_inside_a_link_have_their_side_cover(case):
    beam = case("wide-beam")
    check = checks(beam)["bar_spacing"]
    assert (check.value, check.passes, analyse(beam).warnings) == (close(310.5), False, ())


def wide(code, count, udl):
    section = Section(1100, 300, bottom=Bars.of(count, 25, 59))
    return Beam([Span(5000, section, udl=udl)], Concrete.from_code(30, code), code=code)


@pytest.mark.parametrize(
    ("code", "count", "udl", "what"),
    [("ACI 318-19", 4, 36, "spacing"), ("Eurocode 2", 4, 38, "crack width")],
)
def test_bars_with_no_link_warn_where_the_two_readings_differ(code, count, udl, what):
    assert warned(wide(code, count, udl), f"their {what} would get another verdict")
    assert analyse(wide(code, count, 10)).warnings == ()


def test_the_check_of_a_slabs_bars_holds_the_tension_stiffening(case):
    girder = case("slab-bars-over-a-girder")
    check, shown = checks(girder)["steel_stress"], analyse(girder).governing_stress
    assert (check.value, check.passes, shown.steel) == (close(442), False, close(322))
    ratio, bars = 280 / shown.steel, girder.spans[0].sections[0].bars
    clear = bars.effective_cover - bars.diameter / 2
    assert shown.bar_spacing == approx(min(380 * ratio - 2.5 * clear, 300 * ratio))
    assert warned(replace(girder, steel=Steel(fy=430)), "the steel stress reaches 442 MPa")


def girder(width=1500, bars=None):
    return CompositeSection(Slab(width, 130), Girder(270, 4590, 57.9e6), bars)


def test_a_slabs_crack_does_not_narrow_as_its_bars_move_apart():
    def width(spacing):
        section = girder(1000, Bars.spaced(12, spacing, 35, width=1000))
        beam = Beam([Span(2000, section, udl=45)], CONCRETE, supports=["fixed", "free"])
        return checks(beam)["crack_width"].value

    assert (np.diff([width(spacing) for spacing in range(150, 260, 10)]) > 0).all()


def tee(width):
    return replace(SECTION, flange_width=width, flange_depth=100)


@pytest.mark.parametrize(
    ("section", "supports", "code", "effective"),
    [
        (girder(4000), ["pin"] * 2, None, 1500),
        (girder(1500), ["pin"] * 2, None, None),
        (girder(1500), ["pin"] * 3, None, 0.85 * 1500),
        (girder(1500), ["pin", Support("pin", hinge=True), "pin"], None, None),
        (girder(1500), ["fixed"] * 2, None, 0.7 * 1500),
        (girder(3000), ["fixed", "free"], None, None),
        (tee(4300), ["pin"] * 2, None, 300 + 2 * (0.2 * 2000 + 600)),
        (tee(2700), ["pin"] * 2, None, None),
        (tee(2000), ["pin"] * 2, "ACI 318-19", 300 + 2 * 750),
        (tee(1800), ["pin"] * 2, "ACI 318-19", None),
    ],
)
def test_a_slab_or_a_flange_that_is_too_wide_warns(section, supports, code, effective):
    spans = [Span(6000, section, udl=1)] * (len(supports) - 1)
    found = warned(Beam(spans, CONCRETE, supports=supports, code=code), "effective width")
    assert f"which is {effective:g} mm" in found[0] if effective else not found


def test_a_frame_gets_the_warnings_of_proportions():
    column = Column(8000, 1e8)
    assert warned(Frame([6000], [3000], 5, girder(4000), column, CONCRETE), "which is 1500 mm")
    assert warned(Frame([1250], [3000], 5, SECTION, column, CONCRETE), "bay 1, floor 1 is only 2.5")
    assert warned(Frame([6000], [1250], 5, SECTION, SECTION, CONCRETE), "storey 1 is only 2.5")


@pytest.mark.parametrize(
    ("length", "supports", "code", "warns"),
    [
        (1250, None, None, True),
        (1500, None, None, False),
        (1900, None, "ACI 318-19", True),
        (700, ["fixed", "free"], None, True),
        (750, ["fixed", "free"], None, False),
    ],
)
def test_a_deep_beam_warns(length, supports, code, warns):
    beam = Beam([Span(length, SECTION, udl=20)], CONCRETE, supports=supports, code=code)
    assert bool(warned(beam, "plane sections do not stay plane")) is warns


def test_a_short_overhang_is_no_deep_beam():
    spans = [Span(6000, SECTION, udl=20), Span(400, SECTION, udl=20)]
    assert analyse(Beam(spans, CONCRETE, supports=["pin", "pin", "free"])).warnings == ()


def test_a_steel_frame_under_a_side_load_needs_no_concrete_and_no_udl(case, crackspan):
    given = analyse(case("side-load-only"))
    lines = 'concrete = { fc = 30, code = "Eurocode 2" }\nbays = [6]\nstoreys = [3.5]\nudl = 0\n'
    bare = analyse(case("side-load-only", lines, "bays = [6]\nstoreys = [3.5]\n"))
    assert (bare.sway, bare.warnings, given.warnings) == (given.sway, (), ())
    assert crackspan.json("analyse", "case.toml")["concrete"]["Ec"] is None
    crackspan("analyse", "case.toml", "--report", "page.html")
    assert "Ec =" not in Path("page.html").read_text("utf-8")


def test_a_concrete_member_needs_its_concrete():
    with pytest.raises(InputError, match="'concrete' is missing"):
        Frame([6000], [3000], 5, SECTION, Column(8000, 1e8))


def test_tension_stiffening_adds_nothing_where_the_slab_is_whole():
    section = girder(1000, Bars.spaced(12, 150, 35, width=1000))
    beam = Beam([Span(2000, section, udl=5)], CONCRETE, supports=["fixed", "free"])
    shown = analyse(beam).governing_stress
    assert (shown.cracked, checks(beam)["steel_stress"].value) == (False, approx(shown.steel))

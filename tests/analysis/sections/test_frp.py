"""Bars and plates of FRP in service, and the checks that fit them."""

import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    CompositeSection,
    Concrete,
    Frame,
    Girder,
    InputError,
    Limits,
    LongTerm,
    Plate,
    Section,
    Slab,
    Span,
    Steel,
    analyse,
    analyse_batch,
)
from analysis.output.records import result_record
from analysis.output.summary import result_text
from tests.support import studies
from tests.support.mesh import Mesh
from tests.support.random_members import mixed_frame, with_frp

CONCRETE, STEEL = Concrete(30e3, 3, fc=30), Steel(fy=500)
OF_GLASS = {"material": "frp", "E": 45e3, "strength": 700}
BARS, GLASS = Bars.of(4, 20, 50), Bars.of(4, 20, 50, **OF_GLASS)
CARBON = {"width": 200, "thickness": 1.2, "E": 165e3, "strength": 2800}
PLATE = Plate(**CARBON)
OF_FRP, PLATED = (
    Section(300, 500, top=BARS, bottom=GLASS),
    Section(300, 500, bottom=BARS, bottom_plate=PLATE),
)


def simple(section, udl=15, **options):
    return Beam(Span(6000, section, udl=udl), CONCRETE, options.pop("steel", STEEL), **options)


def checks_of(result):
    return {check.name: check for check in result.checks}


def reasons_of(result):
    return {each.name: each.reason for each in result.unchecked}


@pytest.mark.parametrize(
    ("bottom", "plate", "values", "stresses", "failure"),
    [
        ({}, None, (42.957, 1087.49, 8.009, 260.32), (177.1, 0), "crushing"),
        (OF_GLASS, None, (38.548, 305.77, 27.829, 318.96), (0, 169.0), "crushing"),
        ({}, CARBON, (44.284, 1265.10, 6.903, 341.15), (147.8, 141.7), "debonding"),
    ],
)
def test_the_values_of_a_separate_prototype(bottom, plate, values, stresses, failure):
    layers = {"top": {"area": 400, "effective_cover": 50}}
    layers |= {"bottom": {"area": 1250, "effective_cover": 50} | bottom, "bottom_plate": plate}
    keys = {"concrete": {"Ec": 30e3, "ft": 3, "fc": 30}, "steel": {"fy": 500}}
    found = studies.record(studies.beam(None, layers, tension_stiffening="pointwise", **keys))
    side, (span,) = found["sections"][0]["sagging"], found["spans"]
    own = side["Mcr"], side["Icr"] / 1e6, span["midspan_deflection"], side["Mu"]
    assert own == approx(values, rel=1e-4)
    assert [span["stress"][key] or 0 for key in ("steel", "frp")] == approx(stresses, rel=5e-4)
    assert side["failure"] == failure


def close(ours, theirs):
    return np.abs(np.subtract(ours, theirs)).max() <= 5e-4 * np.abs(theirs).max()


def test_a_continuous_beam_against_a_mesh_at_both_ages():
    plates = {"top_plate": Plate(300, 4, 70e3), "bottom_plate": PLATE}
    mixed = Section(
        300, 500, top=GLASS, bottom=[BARS, replace(GLASS, effective_cover=100)], **plates
    )
    bare = Section(300, 500, top=BARS, bottom_plate=Plate(300, 3, 165e3))
    spans = [Span(6000, [bare, mixed], breaks=[0.6], udl=25), Span(5000, mixed, udl=25)]
    beam = Beam(spans, CONCRETE, long_term=LongTerm(2, 5e-4))
    result, first = analyse(beam), Mesh(beam).solve()
    for state, mesh in ((result, first), (result.long_term, Mesh(beam, True).solve())):
        assert close([span.midspan_deflection for span in state.spans], mesh.midspan)
        assert close(state.moment(mesh.bars[0].x), mesh.bars[0].forces(mesh.forces[0])[:, 1])


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_frame_against_a_mesh_at_both_ages(seed):
    frame = replace(with_frp(mixed_frame(seed, 2), seed), long_term=LongTerm(2, 4e-4))
    result, first = analyse(frame), Mesh(frame).solve()
    assert frame._has_frp
    for state, mesh in ((result, first), (result.long_term, Mesh(frame, True).solve())):
        assert close([b.midspan_deflection for b in state.beams], mesh.midspan[: len(state.beams)])
        assert close(state.sway, mesh.sway)


def test_the_stresses_of_a_frame_balance_its_forces():
    """At the greatest moment, the steel's and the plate's stresses give the plane of strains."""
    section = Section(
        300, 500, top=BARS, bottom=BARS, top_plate=Plate(300, 5, 100e3), bottom_plate=PLATE
    )
    beam = analyse(
        Frame([7000], [3000], 35, section, Section(300, 300, top=BARS, bottom=BARS), CONCRETE)
    ).beams[0]
    assert beam.frp_stress_at == approx(beam.bar_stress_at) == approx(3500) and beam.axial < -1e4
    curvature = (beam.frp_stress / 165e3 - beam.bar_stress / 200e3) / 50.6
    y, offsets = np.linspace(-250, 250, 100_001), np.array([-252.5, -200, 200, 250.6])
    strain, own = (beam.bar_stress / 200e3 + curvature * (at - 200) for at in (y, offsets))
    concrete = 300 * 30e3 * np.minimum(strain, 0)
    layers = own * [1500 * 100e3, BARS.area * 170e3, BARS.area * 200e3, 240 * 165e3]
    assert np.trapezoid(concrete, y) + layers.sum() == approx(beam.axial, rel=1e-5)
    assert np.trapezoid(concrete * y, y) + layers @ offsets == approx(beam.max_moment, rel=1e-5)


def test_the_frp_stress_is_checked_at_its_worst_time():
    term, limits = LongTerm(2.5, 0.0), Limits(frp_stress=150)
    beam = Beam(Span(6000, PLATED, udl=14, live_udl=6), CONCRETE, long_term=term, limits=limits)
    result = analyse(beam)
    full, later = (state.span_stresses[0].frp for state in (result, result.long_term))
    check = checks_of(result)["frp_stress"]
    assert check.value == approx(later + full * (20 - 15.8) / 20)
    assert check.long_term and check.passes is False and result.passes is False


@pytest.mark.parametrize(
    ("code", "names"),
    [("Eurocode 2", {"crack_width", "steel_stress"}), ("ACI 318-19", {"bar_spacing"})],
)
@pytest.mark.parametrize(
    "section", [OF_FRP, Section(300, 500, top=BARS, bottom_plate=Plate(300, 2, 165e3))]
)
def test_a_rule_for_steel_is_not_checked_for_frp(code, names, section):
    result = analyse(simple(section, code=code))
    of_steel = {name for name, why in reasons_of(result).items() if "made for steel bars" in why}
    assert of_steel == names and not names & checks_of(result).keys()
    assert "no frp_stress limit" in reasons_of(result)["frp_stress"]
    assert checks_of(result)["frp_stress"].passes is None and result.passes is not True
    stress = result.span_stresses[0]
    assert stress.cracked and stress.crack_width is stress.bar_spacing is None
    assert sum("made for steel bars" in note for note in result.warnings) == len(names)


def test_frp_alone_needs_no_fy_to_say_so():
    result = analyse(simple(Section(300, 500, bottom=GLASS), steel=Steel(), code="Eurocode 2"))
    assert reasons_of(result)["steel_stress"].startswith("all the reinforcement is FRP")


def test_the_steel_of_a_mixed_beam_is_still_checked():
    both = analyse(simple(Section(300, 500, bottom=[BARS, GLASS]), code="Eurocode 2"))
    assert checks_of(both)["steel_stress"].passes and "crack_width" in reasons_of(both)
    stress = both.span_stresses[0]
    assert stress.frp / stress.steel == approx(45 / 200)
    continuous = Beam([Span(6000, OF_FRP, udl=25)] * 2, CONCRETE, STEEL, code="Eurocode 2")
    for name in ("steel_stress", "crack_width"):
        check = checks_of(analyse(continuous))[name]
        assert check.value > 0 and not check.complete and check.passes is None
    cantilever = replace(simple(OF_FRP, 3, code="ACI 318-19"), supports=["fixed", "free"])
    assert checks_of(analyse(cantilever))["bar_spacing"].complete


def test_a_plated_beam_can_pass_once_its_frp_has_a_limit():
    beam = simple(PLATED, 12, code="Eurocode 2", long_term=LongTerm(1.5, 3e-4))
    assert analyse(beam).passes is None
    result = analyse(replace(beam, limits=Limits(frp_stress=1000)))
    assert result.passes is True and checks_of(result)["crack_width"].value > 0
    text = result_text(result_record(result) | {"file": ""})
    assert "bonded before any load" in text and "debonding" in text


def test_a_beam_of_steel_bars_shows_nothing_of_frp():
    beam = simple(Section(300, 500, bottom=BARS), code="Eurocode 2")
    assert not re.search("FRP|plate|Mu", result_text(result_record(analyse(beam)) | {"file": ""}))
    assert reasons_of(analyse(replace(beam, limits=Limits(frp_stress=500))))["frp_stress"]


def test_frp_in_a_composite_slab():
    def over_the_support(bars, steel):
        section = CompositeSection(Slab(1200, 120), Girder(360, 7270, 162.7e6, E=2e5, fy=355), bars)
        result = analyse(Beam([Span(7000, section, udl=35)] * 2, CONCRETE, steel, code="EC2"))
        return result, result.support_stresses[1]

    (result, frp), (_, twin) = over_the_support(GLASS, STEEL), over_the_support(BARS, Steel(45e3))
    assert (frp.frp, frp.moment, frp.steel, frp.crack_width) == (
        approx(twin.steel),
        approx(twin.moment),
        None,
        None,
    )
    assert "made for steel bars" in reasons_of(result)["crack_width"]


def test_frp_in_compression_does_not_lower_acis_multiplier():
    def multiplier(top):
        beam = simple(
            Section(300, 500, top=top, bottom=BARS), code="ACI 318-14", long_term=LongTerm()
        )
        return analyse(beam).long_term.multipliers[0]

    assert multiplier(GLASS) == multiplier(()) == 2 > multiplier(BARS)


def test_only_steel_has_a_likely_range():
    def likely(section, **options):
        return analyse(simple(section, **options)).spans[0].likely_deflection

    plain = Section(300, 500, bottom=BARS)
    assert likely(plain) and likely(Section(300, 500, bottom=replace(BARS, E=190e3)))
    assert not (likely(OF_FRP) or likely(PLATED) or likely(plain, steel=Steel(45e3)))
    assert not likely(Section(300, 500, bottom=replace(BARS, E=45e3)))


@pytest.mark.parametrize(
    ("beam", "words"),
    [
        (
            simple(Section(300, 500, bottom=BARS), steel=Steel(45e3)),
            "Es is 45000 MPa, which is far",
        ),
        (simple(Section(300, 500, bottom=replace(BARS, E=45e3))), 'give them material = "frp"'),
        (simple(replace(PLATED, bottom_plate=Plate(400, 1.2, 165e3))), "its face only 300 mm"),
        (simple(replace(PLATED, bottom_plate=Plate(200, 50, 165e3))), "thickness is 50 mm"),
        (simple(Section(300, 500, bottom=replace(GLASS, strength=70)), 4), "strength is 70 MPa"),
    ],
)
def test_unlikely_materials_warn(beam, words):
    assert sum(words in note for note in analyse(beam).warnings) == 1


def test_a_stress_past_the_strength_of_any_frp_warns():
    section = Section(300, 500, bottom=[GLASS, replace(GLASS, effective_cover=90, strength=100)])
    under, over = (
        analyse(replace(simple(section, udl), concrete=Concrete(30e3, 3))) for udl in (20, 30)
    )
    assert under.warnings == ()
    assert re.match(r"span 1: the FRP stress reaches 1\d\d% of its strength", over.warnings[0])


@pytest.mark.parametrize("law", ["branson", "branson-section", "aci-318-14"])
def test_bransons_laws_warn_where_a_lightly_reinforced_section_cracks(law):
    light = Section(300, 500, bottom=Bars(500, 50, **OF_GLASS))

    def warns(section, udl, law=law):
        return any("Branson's law" in n for n in analyse(simple(section, udl, law=law)).warnings)

    assert warns(light, 11) and not (warns(light, 7) or warns(light, 11, "aci-318-19"))
    assert not warns(Section(300, 500, top=Bars(100, 50), bottom=BARS), 15)
    (note,) = analyse_batch(simple(light, law=law), udls=[7, 11, 12]).warnings
    assert note.startswith("in 2 row(s), first in row 2, a section cracks under sagging")


def test_a_batch_keeps_the_materials():
    beam = simple(replace(OF_FRP, bottom_plate=PLATE), code="EC2", long_term=LongTerm(2, 3e-4))
    batch = analyse_batch(beam, depth=[450, 600], Es=[190e3, 210e3])
    for row, (depth, Es) in enumerate([(450, 190e3), (600, 210e3)]):
        section = replace(beam.spans[0].sections[0], depth=depth)
        one = analyse(replace(beam, spans=[Span(6000, section, udl=15)], steel=Steel(Es, 500)))
        assert batch.long_term.midspan_deflection[row, 0] == approx(one.long_term.deflection(3000))
        assert batch.span_stresses.frp[row, 0] == approx(one.span_stresses[0].frp)
        assert batch.checks["frp_stress"].value[row] == approx(checks_of(one)["frp_stress"].value)
    assert {each.name for each in batch.unchecked} == reasons_of(one).keys()


@pytest.mark.parametrize(
    ("part", "words"),
    [
        ({"bottom": studies.BARS | {"material": "frp"}}, "bottom[1]: bars of FRP need their own"),
        ({"bottom": studies.BARS | {"material": "wood"}}, "unknown material 'wood'"),
        ({"bottom": studies.BARS | {"E": 45e3, "strength": 700}}, 'add material = "frp"'),
        ({"bottom": studies.BARS | OF_GLASS | {"fy": 500}}, "FRP does not yield"),
        ({"bottom": studies.BARS | OF_GLASS | {"E": 45}}, "45 looks like GPa"),
        ({"bottom_plate": CARBON | {"thickness": 0.0012}}, "looks like m"),
        ({"bottom_plate": CARBON | {"fy": 355}}, "a plate is of FRP"),
        ({"bottom_plate": {"width": 200, "thickness": 1}}, "'E' is missing"),
        ({"bottom_plate": {"width": 0, "thicknes": 1}}, "did you mean 'thickness'"),
        ({"plate": CARBON}, "did you mean 'bottom_plate'"),
    ],
)
def test_a_file_with_a_wrong_material_gets_one_message(part, words):
    with pytest.raises(InputError, match=re.escape(words)):
        studies.record(studies.beam(None, part))


def test_a_plate_of_no_size_is_absent():
    none = studies.record(studies.beam())
    for size in ("width", "thickness"):
        assert studies.record(studies.beam(None, {"bottom_plate": CARBON | {size: 0}})) == none
    absent = studies.BARS | OF_GLASS | {"count": 0}
    assert studies.record(studies.beam(None, {"bottom": [studies.BARS, absent]})) == none
    assert Section(300, 500, top_plate=Plate(200, 0, 0)) == Section(300, 500)

"""Layers of bars and girders that are not of their structure's steel."""

from dataclasses import asdict, replace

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
    analyse,
)
from analysis.output.records import result_record
from tests.support.varied import numbers_of

CONCRETE, SOFT = Concrete(30e3, 3, fc=30), Steel(170e3, 700)
BARS, GIRDER = Bars.of(4, 20, 50), Girder(360, 7270, 162.7e6)


def made_of(part, material):
    return replace(part, E=material.Es, fy=material.fy) if material else part


@pytest.mark.parametrize("kind", ["beam", "girder", "frame"])
def test_parts_that_all_have_one_material_do_not_feel_the_structures(kind):
    def numbers(own, steel):
        bars, column = made_of(BARS, own), made_of(Column(11_800, 149.2e6, depth=260), own)
        section = Section(300, 500, top=bars, bottom=bars)
        options = {"long_term": LongTerm(2, 4e-4), "code": "Eurocode 2"}
        if kind == "girder":
            section = CompositeSection(Slab(1200, 120), made_of(GIRDER, own), bars)
        structure = Beam([Span(6000, section, udl=25, live_udl=8)] * 2, CONCRETE, steel, **options)
        if kind == "frame":
            columns = [[section, column]]
            structure = Frame([6000], [3500], 30, section, columns, CONCRETE, steel, **options)
        record = result_record(analyse(structure))
        return numbers_of(record)

    assert numbers(SOFT, Steel(fy=300)) == approx(numbers(None, SOFT), rel=1e-9, abs=1e-9)


def test_two_layers_share_the_tension_by_their_moduli():
    outer, inner = made_of(Bars(800, 50, 16), SOFT), Bars(600, 70, 16)
    result = analyse(Beam(Span(6000, Section(300, 500, bottom=[inner, outer]), udl=20), CONCRETE))
    areas, depths = np.array([170 / 30 * 800, 200 / 30 * 600]), np.array([450, 430])
    axis = max(np.roots([150, areas.sum(), -areas @ depths]))
    inertia = 100 * axis**3 + areas @ (depths - axis) ** 2
    assert result.span_stresses[0].steel == approx(200 / 30 * 90e6 * (430 - axis) / inertia)
    assert result.span_stresses[0].concrete == approx(90e6 * axis / inertia)


def test_the_kernel_takes_each_layers_modulus_under_an_axial_force():
    section = Section(300, 500, top=BARS, bottom=[made_of(Bars(800, 50), SOFT), Bars(600, 100)])
    result = analyse(Frame([6000], [3000], 40, section, section, CONCRETE))
    places = result._solved.places(-1)
    at = places.records["moment"].argmax()
    place, (strain, curvature) = places.records[at], places.planes[at].tolist()
    assert place["cracked"] and place["axial"] < -1e4
    y = np.linspace(-250, 250, 200_001)
    concrete = 300 * 30e3 * np.minimum(strain + curvature * y, 0)
    offsets = np.array([-200, 200, 150])
    bars = np.array([BARS.area * 170e3, 800 * 170e3, 600 * 200e3]) * (strain + curvature * offsets)
    assert np.trapezoid(concrete, y) + bars.sum() == approx(place["axial"], rel=1e-6)
    assert np.trapezoid(concrete * y, y) + bars @ offsets == approx(place["moment"], rel=1e-6)


def test_a_girder_and_its_bars_each_have_their_own_yield_strength():
    section = CompositeSection(Slab(1200, 120), made_of(GIRDER, Steel(fy=160)), BARS)
    beam = Beam([Span(7000, section, udl=45)] * 2, CONCRETE, Steel(fy=500), code="Eurocode 2")
    result = analyse(beam)
    limits = {check.name: check.limit for check in result.checks}
    assert (limits["steel_stress"], limits["structural_steel_stress"]) == (400, 160)
    assert result.warnings and all("past fy = 160 MPa" in note for note in result.warnings)
    usual = replace(beam.spans[0], sections=replace(section, girder=GIRDER))
    assert analyse(replace(beam, spans=[usual] * 2)).warnings == ()


@pytest.mark.parametrize("part", [BARS, GIRDER, Column(11_800, 149.2e6)])
def test_a_part_can_be_made_again_from_its_fields(part):
    assert type(part)(**asdict(part)) == part


def test_an_inner_layer_of_a_weaker_steel_governs():
    section = Section(300, 500, bottom=[Bars.of(3, 20, 50), Bars.of(2, 20, 100, fy=250)])
    beam = Beam(Span(6000, section, udl=31), CONCRETE, Steel(fy=500), code="Eurocode 2")
    axis = section.properties(CONCRETE, Steel()).sagging.cracked_axis
    outer = analyse(beam).span_stresses[0].steel

    def check(**changes):
        return {c.name: c for c in analyse(replace(beam, **changes)).checks}["steel_stress"]

    assert (check().value, check().limit) == approx((outer * (400 - axis) / (450 - axis), 200))
    assert check(limits=Limits(steel_stress=300)).value == approx(outer)
    heavy = analyse(replace(beam, spans=[Span(6000, section, udl=42)]))
    assert heavy.span_stresses[0].steel < 500
    assert any("past fy = 250 MPa" in note for note in heavy.warnings)


def test_steel_is_checked_only_if_all_of_it_has_an_fy():
    def reasons(top, girder=None):
        sections = [Section(300, 500, top=top, bottom=replace(BARS, fy=420))]
        if girder:
            sections = [girder, replace(girder, fy=355)]
        spans = [Span(5000, section, udl=10) for section in sections]
        return {e.name: e.reason for e in analyse(Beam(spans, CONCRETE, code="EC2")).unchecked}

    assert reasons(BARS)["steel_stress"] == "the steel's fy is not given"
    assert "steel_stress" not in reasons(replace(BARS, fy=300))
    assert "only some" in reasons((), Column(11_800, 149.2e6, depth=260))["structural_steel_stress"]

"""The worst stress and the worst span/deflection, wherever they lie."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from analysis import Beam, PointLoad, Span, Support, analyse, load_structure
from tests.support.builders import CASES, CONCRETE, EI, ROOT, SECTION, UNCRACKABLE, random_beam
from tests.support.quadrature import steel_stress


def test_hogging_past_the_end_of_the_top_bars():
    result = analyse(load_structure(CASES / "bars-cut-off.toml"))
    stress = result.governing_stress
    assert (stress.steel, stress.span, stress.at) == (approx(415, abs=0.5), 1, approx(5950))
    assert stress.bar_spacing == approx(380 * 280 / stress.steel - 2.5 * 37)
    assert stress.moment == approx(result.envelope.cases[1].moment(5950))
    assert stress.pattern == (2,)
    assert result.warnings == ()


def test_a_span_that_only_hogs():
    result = analyse(load_structure(CASES / "corridor-span.toml"))
    assert (result.governing_stress.span, result.governing_stress.steel) == (
        2,
        approx(990, abs=0.5),
    )
    assert "span 2: the steel stress reaches 990 MPa" in result.warnings[0]


@given(st.integers(0, 2**32))
def test_no_point_under_any_pattern_has_more_steel_stress(seed):
    beam = random_beam(seed, most_spans=3, live=True)
    result, found = analyse(beam), [0.0]
    for case in result.envelope.cases if result.envelope else [result]:
        for start, span in zip(result.support_positions, beam.spans, strict=False):
            jumps = [*span.breaks, *(getattr(load, "at", 0) / span.length for load in span.loads)]
            t = np.add.outer([*np.linspace(0, 1, 201), *jumps], [-1e-7, 1e-7]).clip(1e-7, 1 - 1e-7)
            moments, which = case.moment(start + t * span.length), np.searchsorted(span.breaks, t)
            found += [
                steel_stress(s, beam, moments[which == n]).max(initial=0)
                for n, s in enumerate(span.sections)
            ]
    governing = result.governing_stress.steel if result.governing_stress else 0.0
    assert max(found) == approx(governing, rel=1e-3, abs=1e-3)


def test_the_envelope_gives_its_own_span_over_deflection():
    result = analyse(load_structure(ROOT / "examples" / "floor-beam.toml"))
    for spans, ratios in (
        (result.spans, [2052, 1306, 680]),
        (result.envelope.spans, [1347, 903, 380]),
    ):
        assert [span.span_over_deflection for span in spans] == approx(ratios, abs=0.5)
        assert [span.span_over_relative_deflection for span in spans] == approx(ratios, abs=0.5)
    worst = result.governing_deflection
    assert (worst.span, worst.at, worst.span_over_deflection) == (3, 2000, approx(380, abs=0.5))
    assert (worst.pattern, worst.deflection < 0) == ((2,), True)  # its neighbour lifts it


@pytest.mark.parametrize("right", [Support(settlement=30), Support("spring", stiffness=900)])
@pytest.mark.parametrize("lengths", [[6000], [1000, 5000]])
def test_the_check_leaves_out_the_movement_of_the_supports(right, lengths):
    supports = [Support(settlement=5), *["free"] * (len(lengths) - 1), right]
    result = analyse(
        Beam([Span(a, SECTION, udl=10) for a in lengths], UNCRACKABLE, supports=supports)
    )
    worst, last = result.governing_deflection, result.spans[-1]
    assert worst.deflection == approx(5 * 10 * 6000**4 / (384 * EI))
    assert worst.at == approx(lengths[-1] - 3000)
    assert worst.span_over_deflection == approx(6000 / worst.deflection)
    assert last.span_over_deflection == approx(lengths[-1] / last.max_deflection)
    assert last.max_deflection >= 30


def test_a_cantilever_is_measured_from_its_root():
    span = Span(2000, SECTION, loads=PointLoad(2000, 1e4))
    beam = Beam(span, UNCRACKABLE, supports=[Support("fixed", settlement=8), "free"])
    assert analyse(beam).governing_deflection.deflection == approx(1e4 * 2000**3 / (3 * EI))


def test_a_beam_that_only_settles_has_nothing_to_govern():
    beam = Beam(Span(5000, SECTION), CONCRETE)
    for case in (beam, replace(beam, supports=["pin", Support(settlement=7)])):
        assert analyse(case).governing_deflection is None
    assert analyse(beam).governing_stress is None


@pytest.mark.parametrize("share", [0.1, 0.2, 0.3, 0.4])
def test_the_relative_deflection_stays_exact_on_a_steep_chord(share):
    length, near = 6000, share * 6000
    span = Span(length, SECTION, loads=[PointLoad(force=50e3, at=length - near)])
    result = analyse(Beam([span], UNCRACKABLE, supports=["pin", Support(settlement=100)]))
    exact = 50e3 * near * (length**2 - near**2) ** 1.5 / (9 * 3**0.5 * length * EI)
    assert result.spans[0].relative_deflection == approx(exact, rel=1e-9)


@pytest.mark.parametrize("udl", [5, 10, 20])
def test_a_settlement_leaves_the_relative_deflection_of_a_cracked_simple_span(udl):
    span = Span(6000, SECTION, udl=udl, loads=[PointLoad(force=50e3, at=1500)])
    level, tilted = (
        analyse(Beam([span], CONCRETE, supports=["pin", Support(settlement=drop)])).spans[0]
        for drop in (0, 100)
    )
    assert tilted.relative_deflection == approx(level.max_deflection, rel=1e-9)

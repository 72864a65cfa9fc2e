"""Beams that never crack, against statics and closed forms."""

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Beam,
    Couple,
    DistributedLoad,
    InputError,
    PointLoad,
    Span,
    Support,
    analyse,
    equal_span_moments,
)
from tests.support.builders import EI, SECTION, UNCRACKABLE


def span(length, *loads, udl=0):
    return Span(length, SECTION, udl=udl, loads=loads)


def solve(*spans, **options):
    return analyse(Beam(spans, UNCRACKABLE, **options))


@pytest.mark.parametrize("count", [2, 3, 7])
def test_the_three_moment_equation(count):
    random = np.random.default_rng(count)
    lengths, udls = random.uniform(3e3, 9e3, count), random.uniform(5, 40, count)
    result = solve(*(span(length, udl=udl) for length, udl in zip(lengths, udls, strict=True)))
    m, a, b = np.array(result.support_moments), lengths[:-1], lengths[1:]
    left = m[:-2] * a + 2 * m[1:-1] * (a + b) + m[2:] * b
    assert left == approx(-(udls[:-1] * a**3 + udls[1:] * b**3) / 4, rel=1e-10)
    assert result.iterations == 1
    assert not any(each.zones for each in result.spans)


def test_reactions_under_an_off_centre_load():
    result = solve(span(8000, PointLoad(2000, 60e3)))
    assert result.reactions == approx([45e3, 15e3])
    assert result.shear([1999, 2001]) == approx([45e3, -15e3])
    assert (result.spans[0].max_moment, result.spans[0].max_moment_at) == approx((90e6, 2000))


@pytest.mark.parametrize("at", [0, 1000, 2000, 4000])
def test_a_couple_anywhere_in_a_span(at):
    assert solve(span(4000, Couple(at, 12e6))).reactions == approx([-3e3, 3e3])


@pytest.mark.parametrize(
    "spans",
    [(span(5000, PointLoad(5000, 50e3)), span(4000)), (span(5000), span(4000, PointLoad(0, 50e3)))],
)
def test_a_load_exactly_on_a_support(spans):
    result = solve(*spans)
    assert result.reactions == approx([0, 50e3, 0], abs=1e-6)
    assert result.moment(np.linspace(0, 9000, 10)) == approx(0, abs=1e-3)


def test_a_position_off_by_rounding():
    result = solve(span(600, PointLoad((0.2 + 0.4) * 1000, 10e3)), supports=["fixed", "free"])
    assert result.spans[0].moment_left == approx(-6e6)
    assert result.spans[0].max_deflection == approx(10e3 * 600**3 / (3 * EI))


@pytest.mark.parametrize(
    "load", [PointLoad(7000, 1), Couple(-1, 1), DistributedLoad(0, 6001, 1, 1)]
)
def test_a_load_beyond_its_span_is_refused(load):
    with pytest.raises(InputError, match=r"loads\[1\].*outside the span"):
        span(6000, load)


def test_the_largest_deflection_of_a_propped_cantilever():
    found = solve(span(6000, udl=10), supports=["fixed", "pin"]).spans[0]
    assert found.max_deflection == approx(0.0054161 * 10 * 6000**4 / EI, rel=1e-5)
    assert found.max_deflection_at == approx(0.57846 * 6000, rel=1e-5)
    assert found.span_over_deflection == approx(6000 / found.max_deflection)


def test_a_triangular_load_on_fixed_ends():
    result = solve(span(6000, DistributedLoad(0, 6000, 0, 10)), supports=["fixed", "fixed"])
    assert result.support_moments == approx([-10 * 6000**2 / 30, -10 * 6000**2 / 20])


def test_an_overhang():
    result = solve(span(6000), span(2000, PointLoad(2000, 9e3)), supports=["pin", "pin", "free"])
    assert result.reactions == approx([-3e3, 12e3, 0])
    assert result.support_moments[1] == approx(-18e6)
    assert result.deflection(3000) == approx(-18e6 * 6000**2 / (16 * EI))


def test_a_spring():
    supports = ["pin", Support("spring", stiffness=4000)]
    assert solve(span(5000, udl=8), supports=supports).deflection(5000) == approx(5)


def test_settlement():
    result = solve(span(5000), span(5000), supports=["pin", Support(settlement=4), "pin"])
    assert result.support_moments[1] == approx(3 * EI * 4 / 5000**2)
    assert result.deflection(5000) == approx(4)


def test_settlement_of_a_determinate_beam_gives_no_force():
    result = solve(span(5000), span(1000), supports=["pin", Support(settlement=5), "free"])
    assert result.deflection(6000) == approx(6)
    assert result.reactions == approx([0, 0, 0], abs=1e-6)


def test_self_weight():
    assert sum(solve(span(4000), unit_weight=25e-6).reactions) == approx(0.3 * 0.5 * 4 * 25e3)


@pytest.mark.parametrize("supports", [["pin", "free"], ["free", "free"]])
def test_a_mechanism_is_refused(supports):
    with pytest.raises(InputError, match=f"unstable.*{', '.join(supports)}"):
        solve(span(5000), supports=supports)


def test_a_place_off_the_beam_is_refused():
    with pytest.raises(InputError, match="on the beam"):
        solve(span(5000)).deflection(5001)


@pytest.mark.parametrize("count", [1, 2, 5, 15, 40])
def test_equal_spans(count):
    solved = solve(*[span(4000, udl=3)] * count).support_moments[1:-1]
    assert equal_span_moments(count, 4000, 3) == approx(solved, rel=1e-10)
    assert equal_span_moments(count, 4000, 3, "series") == approx(solved, abs=2.2e-6 * 3 * 4000**2)

"""Spans that meet with no support and no hinge are one member, whose results are given by span."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Beam, Couple, LongTerm, PointLoad, Section, Span, analyse, analyse_batch
from analysis.solver.laws import LAWS, LOCAL
from tests.support.builders import CONCRETE, SECTION, aged, random_beam
from tests.support.quadrature import joined


def cut(beam, parts):
    (span,) = beam.spans
    supports = [beam.supports[0], *["free"] * (parts - 1), beam.supports[1]]
    return replace(
        beam, spans=[replace(span, length=span.length / parts)] * parts, supports=supports
    )


def test_acis_effective_inertia_holds_for_a_span_in_twelve_parts():
    section = Section(300, 500, bottom=Bars(1250, 50))
    beam = cut(Beam(Span(6000, section, udl=20), CONCRETE, law="aci-318-14"), 12)
    gross, n = 300 * 500**3 / 12, 200 / 30
    axis = max(np.roots([150, n * 1250, -n * 1250 * 450]))
    cracked, kept = 100 * axis**3 + n * 1250 * (450 - axis) ** 2, (3 * gross / 250 / 90e6) ** 3
    by_hand = 5 * 20 * 6000**4 / (384 * 30_000 * (kept * gross + (1 - kept) * cracked))
    result = analyse(beam)
    assert len(result.spans) == 12
    assert result.spans[5].max_deflection == approx(by_hand)
    assert analyse_batch(beam).max_deflection[0, 6] == approx(by_hand)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("ends", [("pin", "pin"), ("fixed", "pin"), ("fixed", "free")])
def test_cutting_a_span_changes_nothing(law, ends):
    length = 2500 if "free" in ends else 7000
    term = LongTerm() if LAWS[law].gross else LongTerm(2, 0.0005)
    span = Span(length, SECTION, udl=18, live_udl=12)
    beam = Beam(span, CONCRETE, supports=ends, law=law, long_term=term)
    whole, parts, x = analyse(beam), analyse(cut(beam, 7)), np.linspace(0, length, 29)
    # A kept crack puts a kink into a pointwise ξ, which limits the Gauss rule.
    rel = 1e-4 if LAWS[law].measure == LOCAL else 1e-6
    for one, other in ((whole, parts), (whole.long_term, parts.long_term)):
        assert other.deflection(x) == approx(one.deflection(x), rel, 1e-6)
        assert other.reactions == approx([one.reactions[0], *[0] * 6, one.reactions[1]], rel)
        cracked = [sum(z.length for s in each.spans for z in s.zones) for each in (one, other)]
        assert cracked[1] == approx(cracked[0], rel, 1e-2)
    ours, theirs = ([check.value for check in each.checks] for each in (parts, whole))
    assert ours == approx(theirs, max(rel, 1e-5))


def test_each_span_has_its_own_side_of_a_load_at_the_joint():
    left = Span(2000, SECTION, loads=[PointLoad(2000, 6e4)])
    right = Span(4000, SECTION, loads=[Couple(0, 12e6)])
    first, second = analyse(Beam([left, right], CONCRETE, supports=["pin", "free", "pin"])).spans
    assert (first.shear_right, second.shear_left) == approx((38e3, -22e3))
    assert (first.moment_right, second.moment_left) == approx((76e6, 88e6))
    assert (first.max_moment_at, second.max_moment_at) == (2000, 0)
    assert (first.zones[0].end, second.zones[0].start) == (2000, 0)
    assert first.rotation_right == approx(second.rotation_left)


@pytest.mark.parametrize(("seed", "law"), enumerate(name for name in LAWS if not LAWS[name].gross))
def test_random_spans_act_as_the_one_span_that_they_make(seed, law):
    spans = [random_beam([seed, i], most_spans=1, live=True).spans[0] for i in range(3)]
    beam = aged(Beam(spans, CONCRETE, supports=["fixed", "free", "free", "pin"], law=law), seed)
    parts, whole = analyse(beam), analyse(joined(beam))
    x = np.linspace(0, whole.spans[0].length, 41)[:-1]
    assert parts.total_deflection(x) == approx(whole.total_deflection(x), rel=1e-5, abs=1e-6)
    assert parts.governing_stress.steel == approx(whole.governing_stress.steel)

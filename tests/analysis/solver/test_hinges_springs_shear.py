"""Hinges, rotational springs, shear deformation and rotations, by hand and by quadrature."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Beam,
    Couple,
    InputError,
    LongTerm,
    PointLoad,
    Span,
    Support,
    analyse,
    analyse_batch,
)
from tests.support.builders import CONCRETE, EI, SECTION, UNCRACKABLE, aged, detailed, random_beam
from tests.support.quadrature import Quadrature, assert_matches

GAS = 30_000 / 2.4 * 5 / 6 * 300 * 500


def elastic(lengths, supports=None, shear=False, **loads):
    spans = [Span(length, SECTION, **loads) for length in lengths]
    return Beam(spans, UNCRACKABLE, supports=supports, shear_deformation=shear)


def test_end_rotations_of_a_simple_span_are_clockwise_at_the_left():
    result = analyse(elastic([10_000], loads=PointLoad(5000, 100e3)))
    span, expected = result.spans[0], 2.08333e-3 * 3e14 / EI
    assert (span.rotation_left, span.rotation_right) == approx((expected, -expected), rel=1e-5)
    assert result.rotation([0, 2500, 5000]) == approx([expected, 0.75 * expected, 0], rel=1e-5)


def test_a_hinge_between_fixed_ends_makes_two_cantilevers():
    result = analyse(elastic([5000, 5000], ["fixed", "hinge", "fixed"], udl=9))
    assert result.reactions == approx((45e3, 0, 45e3))
    assert result.support_moments == approx((-112.5e6, 0, -112.5e6))
    assert result.deflection(5000) == approx(9 * 5000**4 / (8 * EI))
    left, right = result.spans
    assert left.rotation_right == approx(9 * 5000**3 / (6 * EI)) == approx(-right.rotation_left)
    assert (left.rotation_left, right.rotation_right) == (0, 0)
    assert left.bay_length == 10_000


def test_a_hinge_over_a_support_makes_two_simple_spans():
    span = Span(6000, SECTION, udl=25)
    joined = analyse(Beam([span] * 2, CONCRETE, supports=["pin", Support(hinge=True), "roller"]))
    alone = analyse(Beam(span, CONCRETE)).spans[0]
    assert alone.zones
    assert joined.support_moments == (0, 0, 0)
    assert joined.spans[1].max_deflection == approx(alone.max_deflection)


@pytest.mark.parametrize("stiffness", [1e9, 4e10, 1e13])
def test_rotational_springs_at_both_ends(stiffness):
    result = analyse(elastic([6000], [Support(rotational_stiffness=stiffness)] * 2, udl=20))
    moment = -20 * 6000**2 / 12 / (1 + 2 * EI / (stiffness * 6000))
    assert result.support_moments == approx((moment, moment))
    assert result.rotation(0) == approx(-moment / stiffness)


def test_one_rotational_spring_holds_a_cantilever():
    root = Support("spring", stiffness=1e5, rotational_stiffness=5e10)
    result = analyse(elastic([2000], [root, "free"], loads=PointLoad(2000, 1e4)))
    assert result.deflection(2000) == approx(1e4 * (2000**3 / (3 * EI) + 2000**2 / 5e10 + 1e-5))


def test_shear_deformation_of_a_cantilever_and_its_creep():
    beam = elastic([2000], ["fixed", "free"], shear=True, loads=PointLoad(2000, 50e3))
    assert analyse(beam).deflection(2000) == approx(50e3 * (2000**3 / (3 * EI) + 2000 / GAS))
    assert analyse(beam).rotation(2000) == approx(50e3 * 2000**2 / (2 * EI))
    later = [
        analyse(replace(beam, shear_deformation=on, long_term=LongTerm(2, 0))).long_term
        for on in (True, False)
    ]
    assert later[0].deflection(2000) - later[1].deflection(2000) == approx(3 * 50e3 * 2000 / GAS)


def test_the_largest_deflection_can_lie_at_the_kink_under_a_load():
    result = analyse(elastic([1200], shear=True, loads=PointLoad(550, 1e5)))
    x = np.arange(1201)
    assert result.spans[0].max_deflection == approx(result.deflection(x).max())
    assert result.spans[0].max_deflection_at == approx(550)


def test_a_couple_on_a_simple_span_shears_it_without_bending_it_further():
    plain, sheared = (analyse(elastic([3000], shear=on, loads=Couple(1000, 1e7))) for on in (0, 1))
    x = np.linspace(0, 3000, 7)
    assert sheared.deflection(x) == approx(plain.deflection(x))
    assert sheared.rotation(x) - plain.rotation(x) == approx([1e7 / 3000 / GAS] * 7)


@pytest.mark.parametrize(
    ("supports", "words"),
    [
        (["pin", "hinge", "pin"], r"hinge at support 2 \(4 m\), spans 1 to 2 .* from 0 to 8 m"),
        (["fixed", "hinge", "free"], "hinge at support 2 .*span 2 can move freely, from 4 to 8 m"),
        (["free", Support(hinge=True), "fixed"], "span 1 can move freely"),
        (["pin", "pin", "hinge", "hinge", "pin"], r"hinges at supports 3 \(8 m\), 4 .* 3 to 4"),
        (["hinge", "pin", "pin"], "support 1: a hinge joins two spans"),
    ],
)
def test_a_mechanism_is_refused_by_place(supports, words):
    with pytest.raises(InputError, match=words):
        elastic([4000] * (len(supports) - 1), supports)


def test_just_the_mechanisms_are_refused():
    """A beam is stable if no straight movement of its spans meets every support."""
    ends = [Support(), Support("fixed"), Support("free"), Support(rotational_stiffness=1e9)]
    inner = [*ends, Support("hinge"), Support(hinge=True)]
    for supports in product(ends, inner, inner, inner, ends):
        drops, rows = np.eye(5), [np.zeros(5)]
        slopes = np.diff(drops, axis=0)
        for index, support in enumerate(supports):
            rows += [drops[index]] * support.holds + [slopes[min(index, 3)]] * support.clamps
            if 0 < index < 4 and not support.hinge:
                rows.append(slopes[index] - slopes[index - 1])
        if np.linalg.matrix_rank(rows) == 5:
            elastic([4000] * 4, supports)
        else:
            with pytest.raises(InputError, match="unstable"):
                elastic([4000] * 4, supports)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"type": "fixed", "hinge": True}, "takes no hinge"),
        ({"type": "fixed", "rotational_stiffness": 1e9}, "only a pin or a spring"),
        ({"hinge": True, "rotational_stiffness": 1e9}, "without a hinge"),
        ({"type": "hinge", "settlement": 3}, "a hinge has no settlement"),
        ({"rotational_stiffness": -1}, "greater than 0"),
        ({"hinge": "no"}, "True or False"),
    ],
)
def test_supports_that_make_no_sense(given, words):
    with pytest.raises(InputError, match=words):
        Support(**given)


def test_a_rotational_stiffness_in_the_files_unit_warns():
    result = analyse(elastic([6000], [Support(rotational_stiffness=40_000), "pinned"], udl=9))
    assert any("rotational_stiffness" in warning for warning in result.warnings)


def test_live_load_is_patterned_on_each_side_of_a_hinge():
    beam = elastic([6000, 3000], ["fixed", "hinge", "fixed"], live_udl=10)
    result = analyse(beam)
    assert len(result.envelope.cases) == 4
    # With the long side alone loaded, the hinge carries 20 kN, and the peak is V²/2w.
    assert result.envelope.spans[0].moment.max == approx(20e3**2 / 20)


def test_a_batch_takes_them_all():
    supports = [Support(rotational_stiffness=4e10), "pin", "hinge", "fixed"]
    spans = [Span(length, SECTION, udl=30) for length in (6000, 1500, 4000)]
    beam = Beam(spans, CONCRETE, supports=supports, shear_deformation=True)
    batch = analyse_batch(beam, [6000, 1500, 4000], [30] * 3)
    assert batch.midspan_deflection[0] == approx(
        [s.midspan_deflection for s in analyse(beam).spans]
    )


LAWS = ["zone-average", "pointwise", "branson", "patel", "aci-318-19", "none"]


@pytest.mark.parametrize("seed", range(24))
def test_random_beams_match_the_quadrature(seed):
    beam = detailed(random_beam(seed, most_spans=4, law=LAWS[seed % 6]), seed)
    assert_matches(analyse(beam), Quadrature(beam).solve())


@pytest.mark.parametrize("seed", range(30, 40))
def test_random_beams_match_the_quadrature_in_the_long_term(seed):
    beam = aged(detailed(random_beam(seed, most_spans=4, live=True), seed), seed)
    first = Quadrature(beam).solve() if beam.has_live_load else None
    assert_matches(analyse(beam).long_term, Quadrature(beam, True, first).solve())

"""Each warning of a result starts at its limit: it is silent 2% below, and given 2% above."""

import numpy as np
import pytest

from analysis import Beam, Column, Concrete, Frame, LongTerm, Span, analyse
from analysis.batches.documents import analyse_rows
from analysis.lockstep import Varied
from tests.support.builders import CONCRETE, EI, SECTION, UNCRACKABLE
from tests.support.checking import warned

C30 = Concrete.from_code(30, "EC2")
both_sides = pytest.mark.parametrize("share", [0.98, 1.02])


def warns(structure, words):
    return bool(warned(structure, words))


def stressed(part, stress, concrete=C30, **options):
    """A cracked simple span, in which the stresses follow the load."""

    def beam(udl):
        return Beam([Span(6000, SECTION, udl=udl)], concrete, **options)

    return beam(30 * stress / getattr(analyse(beam(30)).span_stresses[0], part))


@both_sides
def test_the_concrete_is_far_from_linear_past_80_percent(share):
    assert warns(stressed("concrete", share * 0.8 * 30), "far from linear") is (share > 1)


@both_sides
def test_bars_with_no_fy_warn_past_700(share):
    assert warns(stressed("steel", share * 700), "the yield of ordinary bars") is (share > 1)


@both_sides
def test_creep_warns_past_45_percent_of_the_strength_at_loading(share):
    beam = stressed("concrete", share * 0.45 * 21.6, long_term=LongTerm(2, 0, loading_age=7))
    assert warns(beam, "creep is not linear") is (share > 1)


def test_creep_warns_once_where_both_ages_pass_the_limit():
    beam = stressed("concrete", 16, long_term=LongTerm(0.2, 0))
    assert analyse(beam).long_term.span_stresses[0].concrete > 13.5
    assert [note[:10] for note in analyse(beam).warnings] == ["at loading"]


@both_sides
def test_a_deflection_warns_past_a_fiftieth_of_the_span(share):
    udl = share * 6000 / 50 * 384 * EI / (5 * 6000**4)
    beam = Beam([Span(6000, SECTION, udl=udl)], UNCRACKABLE)
    assert warns(beam, "past any service state") is (share > 1)


@both_sides
def test_a_span_warns_past_80_times_its_depth(share):
    beam = Beam([Span(share * 80 * 500, SECTION, udl=0.1)], CONCRETE)
    assert warns(beam, "times its depth") is (share > 1)


@both_sides
def test_a_column_warns_past_a_quarter_of_its_euler_load(share):
    load = share * np.pi**2 * 200_000 * 5e6 / 4000**2 / 4
    frame = Frame([6000], [4000], load / 3000, Column(1e4, 1e9), Column(3000, 5e6))
    assert warns(frame, "of its Euler load") is (share > 1)


def test_a_row_warns_of_a_slender_column_in_a_stiff_storey():
    """The middle column takes about 5/8 of the load, and the outer two hold the storey."""
    columns = [{"area": 3e4, "inertia": 2e9}, {"lines": [2], "area": 3000, "inertia": 5e6}]
    frame = {"kind": "frame", "bays": [6, 6], "storeys": [4], "column": columns}
    frame |= {"beam": {"area": 1e4, "inertia": 2e8}, "udl": Varied(np.array([10.0, 40.0]))}
    (rows,) = analyse_rows(frame, 2, []).warnings.values()
    assert rows.tolist() == [False, True]


@both_sides
def test_a_storey_warns_past_a_stability_coefficient_of_a_tenth(share):
    """Under a rigid beam, each column's Δ/V is h³/(12·EI)."""
    load, members = share * 1.2 * 200_000 * 2e7 / 4000**2, (Column(1e7, 1e12), Column(1e4, 2e7))
    frame = Frame([6000], [4000], load / 3000, *members, horizontal=[1000])
    assert warns(frame, "stability coefficient") is (share > 1)

"""Bottom flanges, and bars by spacing and by clear cover."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Beam, Concrete, InputError, Section, Span, Steel, analyse
from tests.support.builders import CONCRETE
from tests.support.quadrature import section_values

FOOT = {"bottom_flange_width": 600, "bottom_flange_depth": 150}
INVERTED = Section(250, 500, top=Bars(1200, 50), bottom=Bars(1000, 50), **FOOT)


def test_an_inverted_tee_by_hand():
    found = INVERTED.properties(Concrete(30_000, 3), Steel(210_000))
    assert (found.Iun, found.sagging.Icr, found.hogging.Icr) == approx(
        (4.41861e9, 0.94158e9, 1.24223e9), rel=1e-5
    )


@pytest.mark.parametrize("seed", range(30))
def test_i_sections_match_strips_wherever_the_axis_lies(seed):
    random = np.random.default_rng(seed)
    top, bottom = (Bars(10 ** random.uniform(2.3, 4), 45) for _ in range(2))
    deep = random.uniform(30, 420)
    section = Section(
        150,
        500,
        top=top,
        bottom=bottom,
        flange_width=random.uniform(150, 900),
        flange_depth=random.uniform(20, 480 - deep),
        bottom_flange_width=random.uniform(150, 900),
        bottom_flange_depth=deep,
    )
    found = section.properties(Concrete(10_000, 3), Steel())
    ours = found.Iun, *found.sagging[:2], *found.hogging[:2]
    assert ours == approx(section_values(section, 20, 3), rel=1e-5)


def test_the_area_and_the_drying_faces_of_an_i_section():
    section = replace(INVERTED, flange_width=1000, flange_depth=100)
    assert section.gross_area == 1000 * 100 + 250 * 250 + 600 * 150
    assert section.area_within(200, from_bottom=True) == 600 * 150 + 250 * 50
    assert section.outline.notional_size == approx(2 * 252_500 / (1000 + 750 + 350 + 600 + 2 * 500))


def test_an_inverted_tee_is_a_tee_upside_down():
    top, bottom = Bars.of(3, 20, 50), Bars.of(5, 16, 45)
    inverted = replace(INVERTED, top=top, bottom=bottom)
    tee = Section(250, 500, top=bottom, bottom=top, flange_width=600, flange_depth=150)
    up, down = (
        analyse(Beam([Span(6000, section, udl=udl)] * 2, CONCRETE))
        for section, udl in ((tee, -35), (inverted, 35))
    )
    assert up.deflection(2500) == approx(-down.deflection(2500))
    assert up.hogging_stresses[0].crack_width == approx(down.span_stresses[0].crack_width)
    assert down.span_stresses[0].crack_width > 0


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bottom_flange_depth": None}, "needs both bottom_flange_width"),
        ({"bottom_flange_width": 200}, "bottom_flange_width must be at least"),
        ({"flange_width": 900, "flange_depth": 350}, "leave no web"),
    ],
)
def test_flanges_that_do_not_fit(changes, words):
    with pytest.raises(InputError, match=words):
        replace(INVERTED, **changes)


def test_bars_by_spacing_and_clear_cover():
    bars = Bars.spaced(12, 150, width=1000, clear_cover=25, link=8)
    assert (bars.area, bars.effective_cover) == approx((1000 / 150 * math.pi * 36, 39))
    assert Bars.of(3, 20, clear_cover=30).effective_cover == 40


@pytest.mark.parametrize(
    ("covers", "words"),
    [
        ({}, "give either effective_cover"),
        ({"effective_cover": 40, "clear_cover": 25}, "give either effective_cover"),
        ({"effective_cover": 40, "link": 8}, "link goes with clear_cover"),
    ],
)
def test_one_cover_only(covers, words):
    with pytest.raises(InputError, match=words):
        Bars.of(3, 20, **covers)


def test_a_narrow_strip_of_slab_cracks_as_a_wide_one():
    def width(strip):
        section = Section(strip, 200, bottom=Bars.spaced(12, 100, 31, width=strip))
        return analyse(Beam(Span(5000, section, udl=strip / 100), CONCRETE)).span_stresses[0]

    assert width(200).crack_width == approx(width(1000).crack_width)
    with pytest.raises(InputError, match="overlap"):
        Bars.spaced(20, 15, 40, width=300)

import math

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Beam, Concrete, InputError, Section, Span, Steel, analyse
from analysis.codes.common import bar_spacing as aci_bar_spacing
from tests.support.builders import random_section
from tests.support.quadrature import section_values

RECTANGLE = Section(300, 440, bottom=Bars(1350, 50, diameter=20))
N_OF_6_6 = Concrete(200_000 / 6.6, 3), Steel()


def test_a_textbook_rectangle():
    side = RECTANGLE.properties(*N_OF_6_6).sagging
    assert side.cracked_axis == approx(125.4, abs=0.05)
    assert side.Icr == approx(821e6, rel=1e-3)


def test_a_tee_with_its_neutral_axis_in_the_web():
    tee = Section(250, 600, flange_width=1000, flange_depth=60, bottom=Bars(2500, 50))
    side = tee.properties(Concrete(25_000, 3), Steel()).sagging
    assert side.cracked_axis > 60
    assert side.Icr == approx(4.14231e9, rel=2e-6)


@pytest.mark.parametrize("seed", range(15))
def test_layered_rectangles_and_tees_match_a_sum_over_strips(seed):
    section = random_section(np.random.default_rng(seed), 280, 520)
    found = section.properties(Concrete(25_000, 3), Steel())
    ours = found.Iun, found.sagging.Mcr, found.sagging.Icr, found.hogging.Mcr, found.hogging.Icr
    assert ours == approx(section_values(section, 8.0, 3.0), rel=1e-5)


def stress_under(moment):
    span = Span(4000, RECTANGLE, udl=8 * moment / 4000**2)
    return analyse(Beam(span, Concrete(30_000, 3), Steel(6.6 * 30_000))).span_stresses[0]


def test_stresses_at_a_crack_balance_the_moment():
    stress = stress_under(100e6)
    force = 100e6 / (390 - 125.4 / 3)
    assert stress.cracked
    assert stress.steel == approx(force / 1350, rel=1e-3)
    assert stress.concrete == approx(2 * force / (300 * 125.4), rel=1e-3)
    assert stress.bar_spacing == approx(aci_bar_spacing(stress.steel, clear_cover=40))


def test_an_uncracked_section_has_no_spacing_limit():
    stress = stress_under(10e6)
    assert not stress.cracked
    assert stress.bar_spacing is None


@pytest.mark.parametrize(("stress", "cover", "spacing"), [(280, 50, 255), (280, 20, 300)])
def test_aci_bar_spacing(stress, cover, spacing):
    assert aci_bar_spacing(stress, cover) == approx(spacing)


@pytest.mark.parametrize(
    ("code", "fc", "modulus", "strength"),
    [
        ("ACI 318", 25, 23_500, 3.1),
        ("ACI 318-14", 25, 23_500, 3.1),
        ("aci 318M-19", 25, 23_500, 3.1),
        ("Eurocode 2", 30, 33_000, 2.9),
        ("ec2", 70, 41_000, 4.6),
    ],
)
def test_concrete_matches_the_codes_tables(code, fc, modulus, strength):
    concrete = Concrete.from_code(fc, code)
    assert concrete.Ec == approx(modulus, abs=500)
    assert concrete.ft == approx(strength, abs=0.05)


def test_bars_by_count_and_diameter():
    assert Bars.of(4, 20, 50).area == approx(400 * math.pi)


@pytest.mark.parametrize(
    "options",
    [
        {"top": Bars(500, 500)},
        {"flange_width": 900},
        {"flange_width": 200, "flange_depth": 100},
        {"flange_width": 900, "flange_depth": math.nan},
        {"bottom": Bars(2e5, 50)},
    ],
)
def test_an_impossible_section_is_refused(options):
    with pytest.raises(InputError):
        Section(300, 500, **options)

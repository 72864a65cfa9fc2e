"""Creep, shrinkage and crack width, against structuralcodes."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2

from analysis import Bars, Beam, Concrete, LongTerm, Section, Span, analyse
from analysis.codes.eurocode2 import creep_coefficient, shrinkage_strain

CLIMATES = list(product((20, 33, 38, 78), (40, 55, 90, 99), (80, 136.5, 420, 900), "SNR"))


@pytest.mark.parametrize(("start", "age"), [(1, 30), (7, 18263), (90, 400)])
def test_creep(start, age):
    for fcm, humidity, size, cement in CLIMATES:
        loaded = ec2.t0_adj(start, ec2.alpha_cement(cement))
        of_air = ec2.phi_RH(size, fcm, humidity, ec2.alpha_1(fcm), ec2.alpha_2(fcm))
        final = ec2.phi_0(of_air, ec2.beta_fcm(fcm), ec2.beta_t0(loaded))
        reached = ec2.beta_c(start, age, ec2.beta_H(size, fcm, humidity, ec2.alpha_3(fcm)))
        ours = creep_coefficient(fcm, humidity, size, start, age, cement)
        assert ours == approx(ec2.phi(final, reached))


@pytest.mark.parametrize(("start", "age"), [(1, 30), (28, 18263)])
def test_shrinkage(start, age):
    for fcm, humidity, size, cement in CLIMATES:
        factors = ec2.alpha_ds1(cement), ec2.alpha_ds2(cement)
        basic = ec2.eps_cd_0(*factors, fcm, ec2.beta_RH(humidity))
        drying = ec2.eps_cd(ec2.beta_ds(age, start, size), ec2.k_h(size), basic)
        sealed = ec2.eps_ca(ec2.beta_as(age), ec2.eps_ca_inf(fcm - 8))
        ours = shrinkage_strain(fcm, humidity, size, start, age, cement)
        assert ours == approx(ec2.eps_cs(drying, sealed))


C30 = Concrete.from_code(30, "Eurocode 2")


def under(section, moment):
    span = Span(4000, section, udl=8 * moment / 4000**2)
    return analyse(Beam(span, C30, long_term=LongTerm(2, 0.0005)))


def slab(spacing):
    return Section(1000, 250, bottom=Bars.of(1000 / spacing, 12, 41))


def test_the_crack_width_of_a_slab():
    result = under(slab(150), 25e6)
    stress = result.long_term.governing_stress
    assert stress.steel == approx(176.5, abs=0.05)
    assert stress.crack_width == approx(0.152, abs=5e-4)
    assert result.governing_stress.crack_width is None  # it cracks only with time


@pytest.mark.parametrize(
    ("section", "is_close"),
    [
        (slab(200), True),
        (slab(210), False),
        (Section(300, 500, bottom=Bars.of(4, 20, 50)), True),
        (Section(400, 500, bottom=Bars.of(2, 20, 45)), False),
    ],
)
@pytest.mark.parametrize("moment", [62e6, 110e6])
def test_short_term_crack_widths(section, is_close, moment):
    stress, (bars,) = under(section, moment).governing_stress, section.bottom
    n, h, d = 200_000 / C30.Ec, section.depth, section.depth - bars.effective_cover
    x = max(np.roots([section.width / 2, n * bars.area, -n * bars.area * d]))
    ratio = bars.area / (section.width * ec2.hc_eff(h, d, x))
    cover = bars.effective_cover - bars.diameter / 2
    spacing = (
        ec2.sr_max_close(cover, bars.diameter, ratio, 0.8, 0.5)
        if is_close
        else ec2.sr_max_far(h, x)
    )
    strain = ec2.eps_sm_eps_cm(moment / (bars.area * (d - x / 3)), n, ratio, 0.6, C30.ft, 200_000)
    assert stress.crack_width == approx(ec2.wk(spacing, strain))


def test_hogging_mirrors_sagging_and_mixed_bars_take_the_equivalent_diameter():
    def width(face, layers, moment):
        return under(Section(300, 500, **{face: layers}), moment).governing_stress.crack_width

    mixed = [Bars.of(2, 25, 52.5), Bars.of(2, 16, 52.5)]
    diameter = ec2.phi_eq(2, 2, 25, 16)
    alike = Bars(sum(bars.area for bars in mixed), 52.5, diameter)
    assert width("top", mixed, -1e8) == approx(width("bottom", mixed, 1e8))
    ratio = alike.area / (300 * 2.5 * 52.5)  # nearly; the covers alone differ
    spacings = [ec2.sr_max_close(c, diameter, ratio, 0.8, 0.5) for c in (40, 52.5 - diameter / 2)]
    assert width("bottom", mixed, 1e8) / width("bottom", alike, 1e8) == approx(
        np.divide(*spacings), 2e-3
    )

"""A law of tension stiffening that is a user's formula."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from analysis import (
    Bars,
    Beam,
    Concrete,
    Frame,
    InputError,
    LongTerm,
    Section,
    Span,
    Steel,
    TensionStiffening,
    analyse,
    analyse_batch,
)
from analysis.output.records import numbers_record
from analysis.solver import jit
from analysis.solver.laws import LAWS
from analysis.solver.rows import over_rows
from tests.support.builders import CONCRETE, ROOT, aged, random_beam
from tests.support.random_members import mixed_frame, random_girder
from tests.support.varied import numbers_of

SQUARE, BRANSON = {"xi": "1 - 1 / r^2"}, {"Ie": "Iun / r^3 + (1 - 1 / r^3) * Icr", "moment": "peak"}
AS_FORMULAS = {
    "zone-average": SQUARE,
    "pointwise": SQUARE | {"moment": "local"},
    "bischoff": {"Ie": "Icr / (1 - (1 - Icr / Iun) / r^2)", "moment": "peak"},
    "branson": BRANSON,
    "branson-section": {"Ie": "Icr + (Iun - Icr) / r^m", "moment": "local", "constants": {"m": 4}},
    "patel": {"xi": "1 - (0.8 / r)^2", "one_inertia": True},
    "none": {"xi": "1"},
    "aci-318-14": BRANSON | {"section": "gross"},
    "aci-318-19": SQUARE | {"moment": "peak", "section": "gross", "cracking_share": 2 / 3},
}
SECTION = Section(300, 500, bottom=Bars(1200, 50))
SIMPLE = Beam(Span(6000, SECTION, udl=20), CONCRETE)
# By hand, with n = 20/3. The depths of the two neutral axes come first.
WHOLE = (150_000 * 250 + 6800 * 450) / 156_800
CRACKED = (math.sqrt(8000**2 + 2 * 300 * 8000 * 450) - 8000) / 300
IUN = 300 * 500**3 / 12 + 150_000 * (WHOLE - 250) ** 2 + 6800 * (450 - WHOLE) ** 2
ICR, MCR = 100 * CRACKED**3 + 8000 * (450 - CRACKED) ** 2, 3.0 * IUN / (500 - WHOLE)


def values(result):
    """Its moments, deflections and stresses. A place can be either of two that tie."""
    found = numbers_of(numbers_record(result))
    words = "moment", "deflection", "reaction", "sway", "steel", "crack_width", "value", "xi"
    skipped = "likely", "_at", "span_over", "'at'", "'span'", "'pattern'", "'case'"
    return {
        path: value
        for path, value in found.items()
        if any(word in str(path) for word in words) and not any(w in str(path) for w in skipped)
    }


@pytest.mark.parametrize("name", LAWS)
def test_a_built_in_law_gives_its_own_results_as_a_formula(name):
    is_gross = LAWS[name].gross
    structures = [random_beam(seed, 3, True, name) for seed in range(4)]
    heavy = Section(300, 400, top=Bars(6000, 40), bottom=Bars(6000, 40))  # its Icr passes its Ig
    structures.append(Frame([6000], [3500], 150, heavy, heavy, CONCRETE, horizontal=2e5, law=name))
    if not is_gross:
        structures += [mixed_frame(1, 2, law=name), random_girder(2, 3, law=name)]
    for seed, given in enumerate(structures):
        given = replace(given, long_term=LongTerm()) if is_gross else aged(given, seed)
        own = analyse(given, TensionStiffening(**AS_FORMULAS[name]))
        assert values(own) == approx(values(analyse(given)), rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "xi"),
    [
        ("1 - 0.6 / r^2", lambda r: 1 - 0.6 / r**2),
        ("1 - r^-2.5", lambda r: 1 - r**-2.5),
        (
            "1 - exp(-0.9 * r) * sqrt(Icr / Iun)",
            lambda r: 1 - math.exp(-0.9 * r) * (ICR / IUN) ** 0.5,
        ),
    ],
)
def test_a_local_law_against_the_integral_of_its_curvature(text, xi):
    def work(x):
        moment = 10 * x * (6000 - x)
        share = xi(moment / MCR) if moment > MCR else 0
        return x * moment * (share / ICR + (1 - share) / IUN) / CONCRETE.Ec

    front = 3000 - math.sqrt(3000**2 - MCR / 10)
    expected = quad(work, 0, 3000, points=[front], epsrel=1e-12)[0]
    law = TensionStiffening(xi=text, moment="local")
    assert analyse(SIMPLE, law).deflection(3000) == approx(expected, rel=1e-9)


def test_an_effective_inertia_gives_the_closed_form():
    law = {"Ie": "Icr / (1 - (1.72 - 0.72 / r) / r^2 * (1 - Icr / Iun))", "moment": "peak"}
    r = 20 * 6000**2 / 8 / MCR
    inertia = ICR / (1 - (1.72 - 0.72 / r) / r**2 * (1 - ICR / IUN))
    expected = 5 * 20 * 6000**4 / (384 * CONCRETE.Ec * inertia)
    assert analyse(SIMPLE, law).deflection(3000) == approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("min(r, 3, 9) + max(0, r - 2) + abs(1 - r) + -(+1)", lambda r: 3 * r - 4),
        (
            "log(r) + log10(r) + sin(r) + cos(r)",
            lambda r: math.log(r) + math.log10(r) + math.sin(r) + math.cos(r),
        ),
        ("tan(r / 20) * pi + SQRT(r)", lambda r: math.tan(r / 20) * math.pi + r**0.5),
        ("floor(r) + ceil(r) + r // 0.3 + r % 0.3", lambda r: 5 + r // 0.3 + r % 0.3),
        (
            "round(r) + round(r, 1) + round(-10 * r, -1) / 100",
            lambda r: round(r) + round(r, 1) - 0.2,
        ),
        ("(1 < r <= 3) + 2 * (r > 2 and r >= 9) + 4 * (r == 1 or r != 1)", lambda r: 5),
        ("(2 if not r > 2 else 3) + default(sqrt(1 - r), true) + (-2)^(1 + 1)", lambda r: 8),
        ("r^r / (1 + r^r) + r^0 + r^1", lambda r: r**r / (1 + r**r) + 1 + r),
    ],
)
def test_each_operation_both_compiled_and_interpreted(text, function):
    r = 20 * 6000**2 / 8 / MCR
    assert 2 < r < 2.45
    law = TensionStiffening(xi=f"({text}) / 100", moment="peak")
    for is_interpreted in (True, False):
        with jit.interpreted(is_interpreted):
            (zone,) = analyse(SIMPLE, law).spans[0].zones
        assert zone.xi == approx(function(r) / 100, rel=1e-12)


def test_it_needs_no_compilation_and_gives_the_same_bits_without_one():
    law = TensionStiffening(Ie="Icr + (Iun - Icr) * exp(1 - r) / r^1.5", moment="local")
    beam = aged(random_beam(3, 2, True), 3)
    found = []
    for is_interpreted in (True, False):
        with jit.interpreted(is_interpreted):
            found.append(values(analyse(beam, law)))
    assert found[0] == found[1]
    assert len(jit._compiled(over_rows).signatures) == 1


def test_a_local_law_that_starts_with_a_jump_converges_as_fast_as_one_without():
    def cycles(beta):
        law = TensionStiffening(xi="1 - beta / r^2", moment="local", constants={"beta": beta})
        return np.mean([analyse(random_beam(seed), law).iterations for seed in range(40)])

    assert cycles(0.4) < cycles(1) + 1


def test_a_peak_law_that_jumps_at_cracking_holds_the_moment_there():
    """Uncracked, the fixed ends would pass Mcr. With ξ = 0.5 they would stay under it."""
    section = Section(300, 500, top=Bars(1200, 50), bottom=Bars(1200, 50))
    cracking = section.properties(CONCRETE, Steel()).hogging.Mcr
    span = Span(6000, section, udl=1.03 * 12 * cracking / 6000**2)
    law = {"xi": "1 - 0.5 / r^2", "moment": "peak"}
    result = analyse(Beam(span, CONCRETE, supports=["fixed"] * 2), law)
    assert 1 < -result.support_moments[0] / cracking < 1.0005
    assert 0 < result.spans[0].zones[0].xi < 0.5
    assert "where the law's ξ jumps" in result.warnings[0]
    assert not analyse(SIMPLE, law).warnings


@pytest.mark.parametrize("make", [random_beam, random_girder, mixed_frame])
def test_a_cracking_share_is_a_lower_tensile_strength_in_the_long_term_too(make):
    given = aged(make(4, 2), 4)
    weaker = replace(given, concrete=Concrete(given.concrete.Ec, 0.7 * given.concrete.ft))
    own, other = analyse(given, SQUARE | {"cracking_share": 0.7}), analyse(weaker)
    for a, b in ((own, other), (own.long_term, other.long_term)):
        members = "beams" if make is mixed_frame else "spans"
        found, expected = ([m.max_deflection for m in getattr(r, members)] for r in (a, b))
        assert found == approx(expected, rel=1e-9)


def test_a_batch_takes_it():
    beam = replace(SIMPLE, law=TensionStiffening(xi="1 - c / r", constants={"c": 0.9}))
    batch = analyse_batch(beam, udls=[20, 30], depth=[500, 550])
    assert batch.midspan_deflection[0, 0] == approx(analyse(beam).deflection(3000), rel=1e-12)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "either xi or Ie"),
        (SQUARE | {"Ie": "Icr"}, "either xi or Ie"),
        ({"xi": "1 - 2 / r^2"}, "negative ξ at r = 1;"),
        ({"xi": "1 - (r - 1) / 5"}, "negative ξ at r = 7;"),
        ({"Ie": "1.1 * Iun"}, "Ie must lie between 0 and Iun"),
        ({"xi": "1 / (r - 1)"}, "no number at r = 1;"),
        ({"xi": "sqrt(3 - r) / 2"}, "no number at r = 4;"),
        ({"Ie": "0"}, "no number"),
        ({"Ie": "Icr + 0.01"}, "depends on the unit"),
        ({"xi": "1 / (1 + Iun / 1e9)"}, "use only their ratio"),
        ({"xi": "1 - beta / r"}, "constants = { beta = 0.5 }"),
        ({"xi": "1 - 1 / R"}, "did you mean 'r'"),
        (SQUARE | {"constants": {"beta": 1}}, "does not use the constant beta"),
        (SQUARE | {"constants": {"r": 1}}, "the analysis gives r"),
        ({"xi": "b", "constants": {"b": math.nan}}, "finite number"),
        ({"xi": "spans[1].max_moment"}, "no result"),
        ({"xi": "__import__('os')"}, "unknown function"),
        (SQUARE | {"moment": "max"}, "mean, peak, local"),
        (SQUARE | {"cracking_share": 0}, "greater than 0"),
        (SQUARE | {"momnet": "peak"}, "did you mean 'moment'"),
    ],
)
def test_a_law_that_is_refused(keys, message):
    with pytest.raises(InputError) as caught:
        replace(SIMPLE, law=keys)
    assert message in str(caught.value)


@pytest.mark.parametrize("moment", ["mean", "peak", "local"])
def test_a_fault_between_the_values_that_are_tried_gives_no_result(moment):
    law = TensionStiffening(xi="-0.1 if 0.3 < Icr / Iun < 0.5 else 0.9", moment=moment)
    with pytest.raises(InputError, match="negative ξ, at an r or an Icr/Iun of this structure"):
        analyse(SIMPLE, law)


@pytest.mark.parametrize(
    ("keys", "warnings"),
    [
        (BRANSON, []),
        ({"xi": "1 / r"}, ["falls as r grows, by r = 1.01"]),
        ({"xi": "0.3 * r"}, ["passes 1, by r = 4"]),
        ({"Ie": "0.84 * Icr"}, ["passes 1, by r = 1;"]),
        (SQUARE | {"cracking_share": 67}, ["cracking_share is 67"]),
    ],
)
def test_a_law_that_warns(keys, warnings):
    found = analyse(replace(SIMPLE, law=keys)).warnings
    assert len(found) == len(warnings)
    assert all(words in note for words, note in zip(warnings, found, strict=True))


def test_in_a_file_it_is_named_in_full_and_gets_no_likely_range(crackspan, folder):
    law = 'tension_stiffening = { XI = "1 - β / r^2", constants = { "β" = 1 } }\n'
    plain = ROOT / "examples" / "two-span.toml"
    (folder / "own.toml").write_text(law + plain.read_text(), "utf-8")
    own, usual = (crackspan.json("analyse", file) for file in ("own.toml", plain))
    assert own["law"] == "xi = 1 - β / r^2 (β = 1, mean moment)"
    assert own["supports"][1]["moment"] == approx(usual["supports"][1]["moment"], rel=1e-9)
    assert usual["spans"][0]["likely_deflection"]
    assert own["spans"][0]["likely_deflection"] is None
    assert own["law"] in crackspan("analyse", "own.toml", "--report", "own.html").stdout
    assert own["law"] in (folder / "own.html").read_text("utf-8")
    (folder / "own.toml").write_text(law.replace("= 1 }", "= 2 }") + plain.read_text(), "utf-8")
    assert "tension_stiffening: xi: it gives a negative ξ" in crackspan.refuses(
        "analyse", "own.toml"
    )


@pytest.mark.parametrize(
    ("xi", "by_hand", "error"),
    [
        ("sqrt(1 - 1 / r)", lambda r: np.sqrt(1 - 1 / r), 1e-5),
        ("min(0.9, r - 1)", lambda r: np.minimum(0.9, r - 1), 5e-4),
        ("0.3 if r < 1.5 else 0.9", lambda r: np.where(r < 1.5, 0.3, 0.9), 0.025),
    ],
)
def test_the_gauss_rule_on_a_law_that_is_not_smooth(xi, by_hand, error):
    """The errors are those of docs/own-law.md."""
    loads = np.linspace(1.05, 6, 200)[:, None] * 8 * MCR / 6000**2
    beam = replace(SIMPLE, law=TensionStiffening(xi=xi, moment="local"))
    found = analyse_batch(beam, udls=loads).midspan_deflection
    front = 3000 - np.sqrt(3000**2 - 2 * MCR / loads)
    x = front + (3000 - front) * (np.arange(5000) + 0.5) / 5000
    moments = loads * x * (6000 - x) / 2
    added = (by_hand(moments / MCR) * moments * x).mean(axis=1, keepdims=True) * (3000 - front)
    expected = (5 * loads * 6000**4 / (384 * IUN) + added * (1 / ICR - 1 / IUN)) / CONCRETE.Ec
    assert found == approx(expected, rel=error)

"""Beams whose checks can mislead, and the top-level code. The values are from a prototype."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Concrete,
    InputError,
    Limits,
    LongTerm,
    Section,
    Span,
    analyse,
    analyse_batch,
    load_structure,
)
from analysis.plots import plot_deflections
from tests.support.builders import CASES, CONCRETE, ROOT, mirrored
from tests.support.checking import case, checks, close


@pytest.fixture
def edited(folder):
    """A case's file with lines put at its top."""

    def edited(name, *lines):
        Path("beam.toml").write_text("\n".join([*lines, (CASES / f"{name}.toml").read_text()]))
        return "beam.toml"

    return edited


def test_a_crack_that_the_live_load_made_has_a_width_under_the_sustained_load():
    """Its bars are far apart, so (7.14) gives a longer crack spacing at loading than later."""
    beam = case("crack-under-live-load")
    assert analyse(beam).long_term.span_stresses[0].crack_width == close(0.464)
    crack = checks(beam)["crack_width"]
    assert (crack.value, crack.passes, crack.long_term) == (close(0.500), False, False)


def test_a_crack_that_the_sustained_load_closes_is_explained(crackspan, folder):
    text = (
        (CASES / "crack-under-live-load.toml")
        .read_text()
        .replace("udl = 9, live = 13", "live = 22")
    )
    Path("beam.toml").write_text(text.replace("humidity = 50", "humidity = 50, sustained_live = 0"))
    assert "does not open those cracks" in " ".join(crackspan.json("analyse", "beam.toml")["notes"])


def test_one_layer_without_a_diameter_does_not_hide_the_other():
    beam = case("bars-by-area")
    crack = checks(beam)["crack_width"]
    assert (round(crack.value, 2), crack.limit, crack.passes) == (0.40, 0.2, False)
    assert "the top bars of section 's' have no diameter" in analyse(beam).warnings[0]


def test_an_edition_of_aci_on_the_concrete_alone_warns(edited):
    result = analyse(case("aci-edition"))
    assert checks(result.beam)["after_finishes"].value == close(5.56)
    assert 'set code = "ACI 318-19"' in result.warnings[0]
    beam = load_structure(edited("aci-edition", 'code = "ACI 318-19"'))
    finishes = checks(beam)["after_finishes"]
    assert (finishes.value, finishes.passes, analyse(beam).warnings) == (close(20.46), False, ())


def test_a_slab_loaded_at_seven_days(crackspan):
    file = CASES / "loaded-at-seven-days.toml"
    record = crackspan.json("analyse", file)
    assert (record["concrete"]["ft"], record["concrete"]["Ec"]) == close((2.256, 30_464))
    assert (record["checks"][0]["value"], record["checks"][0]["passes"]) == (close(18.55), False)
    assert "ft = 2.256" in " ".join(crackspan("analyse", file).stdout.split())
    assert analyse_batch(load_structure(file)).total_deflection[0, 0] == close(18.55)


def test_a_high_sustained_stress_warns_that_creep_is_not_linear():
    beam = case("high-concrete-stress")
    assert "past 0.45·fc" in analyse(beam).warnings[0]
    assert analyse(replace(beam, spans=replace(beam.spans[0], udl=22))).warnings == ()


@pytest.mark.parametrize("law", ["aci-318-14", "patel"])
def test_a_break_at_mid_span_takes_the_worse_side(law):
    beam = replace(case("break-at-mid-span"), law=law, long_term=LongTerm(method="aci"))
    totals = [checks(each)["total"].value for each in (beam, mirrored(beam))]
    assert totals[0] == approx(totals[1])
    if law == "patel":
        weaker = Span(6000, beam.spans[0].sections[0], udl=20)
        assert totals[0] == approx(checks(replace(beam, spans=weaker))["total"].value)
    else:
        assert totals[0] == close(28.04)


def test_an_unloaded_overhang_stays_straight():
    later = analyse(case("unloaded-overhang")).long_term
    slope = (later.deflection(7000) - later.deflection(6999)) / 1
    assert later.deflection([7750, 8500]) == close([750 * slope, -17.07])


def test_the_multiplier_does_not_grow_a_settlement():
    result = analyse(case("settlement-by-aci"))
    assert checks(result.beam)["after_finishes"].value == approx(0, abs=1e-9)
    assert result.long_term.deflection(3000) == approx(result.deflection(3000))


def test_the_stations_and_the_plot_show_the_least_total(crackspan, folder):
    crackspan("analyse", CASES / "balcony.toml", "--stations", "stations.csv")
    tip = pd.read_csv("stations.csv").iloc[-1]
    assert (tip.min_total_deflection, tip.total_deflection) == close((-10.45, 4.99))
    lines = plot_deflections(analyse(case("balcony")), Figure().subplots()).get_lines()
    assert min(min(line.get_ydata(), default=0) for line in lines) == close(-10.45)


@pytest.mark.parametrize(
    ("code", "law", "method", "limits"),
    [
        (
            "EN 1992-1-1",
            "pointwise",
            "effective-modulus",
            {
                "long_term": 20,
                "after_finishes": 10,
                "crack_width": 0.3,
                "steel_stress": 400,
                "concrete_stress": 18,
                "sustained_concrete_stress": 13.5,
            },
        ),
        ("ACI 318-14", "aci-318-14", "aci", {"after_finishes": 5000 / 480, "live": 5000 / 360}),
        ("ACI 318-19", "aci-318-19", "aci", {"after_finishes": 5000 / 480, "live": 5000 / 360}),
    ],
)
def test_a_code_gives_its_concrete_its_law_its_method_and_its_checks(
    folder, code, law, method, limits
):
    text = (CASES / "crack-under-live-load.toml").read_text().replace(', code = "Eurocode 2"', "")
    text = text.replace("humidity = 50", "") if method == "aci" else text
    Path("beam.toml").write_text(f'code = "{code}"\n{text}')
    beam = load_structure("beam.toml")
    assert (beam.law, beam.long_term_method) == (law, method)
    assert beam.concrete.Ec == close(4700 * 30**0.5 if method == "aci" else 32_837)
    found = checks(beam)
    if method == "aci":  # two bars in a web of 300 with 42 to their centres, and Table 24.3.2
        area, spacing = 2 * np.pi * 7**2, found.pop("bar_spacing")
        ratio = 200_000 / beam.concrete.Ec * area / (300 * 608)
        axis = (ratio**2 + 2 * ratio) ** 0.5 - ratio
        stress = 22 * 5000**2 / 8 / (area * 608 * (1 - axis / 3))
        table = min(380 * 280 / stress - 2.5 * 35, 300 * 280 / stress)
        assert (spacing.value, spacing.limit, spacing.passes) == (216, approx(table), False)
    assert {name: check.limit for name, check in found.items()} == approx(limits)


def test_the_stresses_and_the_long_term_deflection_of_eurocode_2():
    beam = replace(case("crack-under-live-load"), code="Eurocode 2")
    result, found = analyse(beam), checks(beam)
    (first,), (later,) = result.span_stresses, result.long_term.span_stresses
    assert found["long_term"].value == approx(result.long_term.spans[0].max_deflection)
    stays = later.moment / first.moment  # both states are cracked, so stresses follow the moment
    assert found["steel_stress"].value == approx(later.steel + (1 - stays) * first.steel)
    assert found["concrete_stress"].value == approx(first.concrete)
    assert found["sustained_concrete_stress"].value == approx(stays * first.concrete)


def test_a_key_that_is_set_wins_over_the_code(crackspan, edited):
    file = edited("aci-edition", 'code = "ACI 318-19"', 'tension_stiffening = "zone-average"')
    record = crackspan.json("analyse", file)
    assert (record["law"], record["code"]) == ("zone-average", "ACI 318-19")
    assert "not those of ACI 318-19" in " ".join(record["notes"])


def test_limits_are_switched_off_or_given_in_mm(crackspan, edited):
    file = edited("balcony", "limits = { total = false, after_finishes = { mm = 20 } }")
    record = crackspan.json("analyse", file)
    assert "total" not in {check["name"] for check in record["checks"]}
    assert [c["limit"] for c in record["span_checks"] if c["name"] == "after_finishes"] == [20, 20]
    assert "Switched off: total deflection." in record["notes"]
    assert load_structure(file).limits == Limits(total=False, after_finishes={"mm": 20})


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('code = "ACI 318"', "name one"),
        ('code = "BS 8110"', "Eurocode 2"),
        ("limits = { total = true }", "false for no check"),
        ("limits = { total = { cm = 2 } }", "mm"),
        ("limits = { total = { mm = 0 } }", "greater than 0"),
    ],
)
def test_bad_codes_and_limits(edited, line, words):
    with pytest.raises(InputError, match=words):
        load_structure(edited("balcony", line))


def test_a_check_that_cannot_be_made_says_why():
    section = Section(300, 500, bottom=Bars(1250, 50))
    result = analyse(Beam(Span(6000, section, udl=20), CONCRETE, code="Eurocode 2"))
    reasons = {each.name: each.reason for each in result.unchecked}
    assert (result.checks, len(reasons)) == ((), 6)
    assert "[long_term]" in reasons["long_term"]
    assert "fy" in reasons["steel_stress"]
    assert "fc" in reasons["concrete_stress"]
    assert "no diameter" in reasons["crack_width"]


def test_without_a_code_the_total_is_called_stricter(crackspan, edited):
    assert "stricter" in crackspan("analyse", edited("balcony")).stdout
    assert "stricter" not in crackspan("analyse", edited("balcony", 'code = "EC2"')).stdout


def test_strict_has_an_exit_code_for_a_failed_check(crackspan):
    failing, passing = CASES / "crack-under-live-load.toml", ROOT / "examples" / "office-floor.toml"
    plain = crackspan("analyse", passing, failing)
    strict = crackspan("analyse", passing, failing, "--strict", code=4)
    assert strict.stdout == plain.stdout
    assert strict.stderr.endswith("crack-under-live-load.toml: crack_width\n")
    assert crackspan("analyse", passing, "--strict").stderr == ""
    for name, words in (("two-span", "is not checked"), ("wind-frame", "has no depth")):
        assert words in crackspan("analyse", ROOT / "examples" / f"{name}.toml", "--strict").stderr


def test_a_batch_gives_the_total_that_analyse_checks():
    section = Section(300, 500, top=Bars(1200, 50), bottom=Bars(1250, 50))
    term, udls = LongTerm(2, 0.0005), np.array([2.0, 4, 9, 20])
    beam = Beam([Span(7000, section), Span(6000, section)], Concrete(30_000, 3), long_term=term)
    batch = analyse_batch(beam, udls=udls[:, None], live_udls=12)
    for row, udl in enumerate(udls):
        spans = [replace(span, udl=udl, live_udl=12) for span in beam.spans]
        result = analyse(replace(beam, spans=spans))
        assert batch.long_term.moment_right[row, 0] == approx(result.long_term.support_moments[1])
        total = result.total_deflection(np.linspace(0, 7000, 500)).max()
        assert batch.total_deflection[row, 0] == approx(total, rel=1e-4)

"""Creep and shrinkage in beams. The values of the first tests are from a separate prototype."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Concrete,
    InputError,
    LongTerm,
    PointLoad,
    Section,
    Span,
    Support,
    analyse,
    load_structure,
)
from analysis.solver.laws import LAWS
from tests.support.builders import CONCRETE, ROOT, aged, mirrored, random_beam
from tests.support.quadrature import Quadrature, assert_matches

F = Section(300, 500, top=Bars(400, 50), bottom=Bars(1250, 50))
S = Section(300, 500, top=Bars(1500, 50), bottom=Bars(600, 50))
TERM = LongTerm(2, 0.0005)
AGEING_LAWS = [name for name, law in LAWS.items() if not law.gross]


def middles(result):
    return [span.midspan_deflection for span in result.spans]


def simple(term=TERM, concrete=CONCRETE, **loads):
    return analyse(Beam(Span(6000, F, **loads), concrete, long_term=term))


@pytest.mark.parametrize(
    ("udl", "term", "first", "final"),
    [(0, TERM, 0, 1.464), (20, TERM, 7.820, 16.352), (20, LongTerm(2, 0), 7.820, 12.281)],
)
def test_a_simple_span(udl, term, first, final):
    result = simple(term, udl=udl)
    assert middles(result) + middles(result.long_term) == approx([first, final], abs=1e-3)
    assert result.long_term.spans[0].max_deflection == approx(final, abs=1e-3)
    assert (result.long_term.creep, result.long_term.shrinkage) == (2, term.shrinkage)
    assert result.warnings == ()


def test_shrinkage_alone_gives_a_continuous_beam_a_moment():
    result = analyse(Beam([Span(6000, F)] * 2, Concrete(30_000, 4), long_term=TERM))
    assert result.support_moments[1] == 0
    assert result.long_term.support_moments[1] == approx(-21.092e6, abs=1e3)


def test_two_cracked_spans():
    spans = [Span(7000, [F, S], breaks=0.75, udl=25), Span(6000, [S, F], breaks=0.25, udl=25)]
    result = analyse(Beam(spans, CONCRETE, long_term=TERM))
    for state, values in (
        (result, (-133.584, 8.796, 1.601)),
        (result.long_term, (-140.763, 17.148, 5.260)),
    ):
        assert (state.support_moments[1] / 1e6, *middles(state)) == approx(values, abs=1e-3)
    assert result.long_term.iterations <= 6  # as only a true tangent gives


@pytest.mark.parametrize("law", AGEING_LAWS)
@pytest.mark.parametrize("seed", range(4))
def test_random_beams_match_the_fine_quadrature(law, seed):
    beam = aged(random_beam(seed, most_spans=3, live=seed % 2 == 0, law=law), seed)
    first = Quadrature(beam).solve() if beam.has_live_load else None
    assert_matches(analyse(beam).long_term, Quadrature(beam, True, first).solve())


@pytest.mark.parametrize("seed", range(60))
def test_the_largest_deflection_is_found_and_mirrors(seed):
    beam = aged(random_beam(seed), seed)
    later, twin = analyse(beam).long_term, analyse(mirrored(beam)).long_term
    ends = later.support_positions
    dense = np.abs(later.deflection(np.linspace(ends[:-1], ends[1:], 400))).max(axis=0)
    found = np.abs([span.max_deflection for span in later.spans])
    assert (found >= dense - 1e-4 * dense.max()).all()
    assert middles(twin)[::-1] == approx(middles(later), abs=1e-5 * dense.max())


def test_an_unloaded_beam_on_springs_only_warps():
    springs = [Support("spring", stiffness=1e4)] * 2
    later = analyse(Beam(Span(6000, F), CONCRETE, supports=springs, long_term=TERM)).long_term
    assert middles(later) == approx([1.464], abs=1e-3)


def test_the_total_adds_what_a_late_live_load_gives_at_once():
    """The beam is well cracked by its dead load, so a late live load is the worse."""
    result = simple(udl=14, live_udl=10, loads=[PointLoad(3000, 20e3, live=True)])
    sustained = simple(udl=17, loads=[PointLoad(3000, 6e3)])
    (full,), (dead,) = middles(result), middles(simple(udl=14))
    assert middles(result.long_term)[0] > middles(sustained.long_term)[0]
    total = middles(sustained.long_term)[0] + full - middles(sustained)[0]
    assert result.total_deflection(3000) == approx(total)
    found = {check.name: check.value for check in result.checks}
    assert found == approx({"total": total, "after_finishes": total - dead, "live": full - dead})


def test_the_cracks_of_the_live_load_stay():
    result = simple(udl=4, live_udl=12)
    assert middles(result.long_term) == approx([6.978], abs=1e-3)
    assert result.total_deflection(3000) == approx(9.796, abs=1e-3)
    assert middles(simple(udl=4 + 0.3 * 12).long_term) == approx([4.911], abs=1e-3)


def test_the_kept_cracks_move_the_moments_of_two_spans():
    loads = {"udl": 4, "live_udl": 12}
    spans = [Span(7000, [F, S], breaks=0.75, **loads), Span(6000, [S, F], breaks=0.25, **loads)]
    later = analyse(Beam(spans, CONCRETE, long_term=TERM)).long_term
    found = later.support_moments[1] / 1e6, *middles(later)
    assert found == approx((-43.345, 5.606, 1.773), abs=1e-3)


@pytest.mark.parametrize(("cement", "s"), [("S", 0.38), ("N", 0.25), ("R", 0.2)])
def test_young_concrete_has_its_own_stiffness_and_strength(cement, s):
    """At 7 days, (3.2) of EN 1992-1-1 gives exp(−s)."""
    mature, term = Concrete.from_code(30, "EC2"), replace(TERM, loading_age=7, cement=cement)
    young = Concrete(mature.Ec * np.exp(-0.3 * s), mature.ft * np.exp(-s))
    found, by_hand = simple(term, mature, udl=20), simple(TERM, young, udl=20)
    assert middles(found) == approx(middles(by_hand))
    assert middles(found.long_term) == approx(middles(by_hand.long_term))
    assert simple(term, mature, udl=12).warnings == ()


def test_a_given_value_and_old_concrete_stay_as_they_are():
    mature, term = Concrete.from_code(30, "EC2"), LongTerm(humidity=50, loading_age=7)
    used = simple(term, replace(mature, ft=3.0)).beam.loaded_concrete
    assert (used.Ec, used.ft) == approx((30_464, 3.0), abs=1)
    assert simple(replace(term, loading_age=90), mature).beam.loaded_concrete == mature


def test_a_loading_age_that_changes_nothing_warns():
    assert "no account of loading_age" in simple(replace(TERM, loading_age=7), udl=20).warnings[0]


def test_young_concrete_of_aci_warns():
    result = simple(LongTerm(method="aci", loading_age=7), Concrete.from_code(30, "ACI"), udl=20)
    assert result.beam.loaded_concrete == result.beam.concrete
    assert "7 days" in result.warnings[0]


@pytest.mark.parametrize(("months", "factor"), [(3, 1.0), (6, 1.2), (12, 1.4), (60, 2), (600, 2)])
@pytest.mark.parametrize("law", ["aci-318-14", "aci-318-19", "zone-average"])
def test_the_aci_multiplier(law, months, factor):
    term = LongTerm(method=None if "aci" in law else "aci", age=28 + months * 365 / 12)
    result = analyse(Beam(Span(6000, F, udl=20), CONCRETE, law=law, long_term=term))
    growth = factor / (1 + 50 * 400 / (300 * 450))
    assert result.long_term.multipliers == approx([growth])
    assert middles(result.long_term) == approx([(1 + growth) * middles(result)[0]])
    assert result.long_term.creep is None
    assert result.warnings == ()


def test_the_multiplier_leaves_moments_and_settlements_alone():
    supports = [Support("pin", settlement=6), "free", "pin", "free"]
    spans = [Span(3000, F, udl=20), Span(3000, F, udl=20), Span(2000, S, udl=30)]
    result = analyse(Beam(spans, CONCRETE, supports=supports, long_term=LongTerm(method="aci")))
    inner, outer = (2 / (1 + 50 * area / (300 * 450)) for area in (400, 600))
    x = np.linspace(0, 8000, 17)
    chord = np.interp(x, [0, 6000], [6, 0])
    # The overhang turns with the span behind it, and only its own bending grows by its own λ.
    turned = (result.rotation(6000) + 6 / 6000) * np.maximum(x - 6000, 0)
    chord -= 6 / 6000 * np.maximum(x - 6000, 0)
    bent = result.deflection(x) - chord - turned
    expected = chord + turned * (1 + inner) + bent * (1 + np.where(x <= 6000, inner, outer))
    assert result.long_term.deflection(x) == approx(expected)
    assert result.long_term.support_moments == result.support_moments
    assert result.long_term.spans[2].max_deflection == approx(expected[-1])


def test_the_climate_gives_each_section_its_own_values():
    term = LongTerm(humidity=55, loading_age=7, curing=28, age=18263, notional_size=136.5)
    concrete = Concrete.from_code(30, "Eurocode 2")
    later = simple(term, concrete, udl=20).long_term
    assert (later.creep, later.shrinkage * 1e3) == approx((3.083, 0.483), abs=5e-4)
    own, given = (simple(replace(term, notional_size=h), concrete) for h in (None, 187.5))
    assert own.long_term.creep == given.long_term.creep < later.creep


@pytest.mark.parametrize(
    ("term", "words"),
    [
        (LongTerm(2, 500), "microstrain"),
        (LongTerm(2, 0.5), "microstrain"),
        (LongTerm(2, -0.0005), "shortening is positive"),
        (LongTerm(20, 0.0005), "creep is 20"),
        (LongTerm(2), "shrinkage is not given"),
        (LongTerm(2, 0.0005, curing=3), "no account of curing"),
        (LongTerm(2, 0.0005, method="aci"), "no account of creep, shrinkage"),
        (LongTerm(humidity=0.5), "covers 40 to 100%"),
        (LongTerm(humidity=50, age=50), "ages are in days"),
        (LongTerm(method="aci", age=50), "table starts at 3"),
    ],
)
def test_slips_warn(term, words):
    assert words in simple(term, Concrete.from_code(30, "EC2"), udl=20).warnings[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("", "give creep and shrinkage, or humidity"),
        ("creep = -1", "must not be negative"),
        ("creep = 2\nhumidity = 50", "give either"),
        ("humidity = 150", "from 0 to 100"),
        ("humidity = 50\nage = 20", "age must be greater"),
        ("humidity = 50\ncement = 'X'", "unknown cement"),
        ("creep = 2\nsustained_live = 30", "from 0 to 1"),
    ],
)
def test_bad_keys_are_refused(folder, keys, words):
    text = (ROOT / "examples" / "two-span.toml").read_text()
    (folder / "beam.toml").write_text(f"{text}\n[long_term]\n{keys}")
    with pytest.raises(InputError, match=f"long_term: .*{words}"):
        load_structure("beam.toml")


def test_what_cannot_age_says_so(folder):
    with pytest.raises(InputError, match="need the concrete's fc"):
        simple(LongTerm(humidity=50))
    with pytest.raises(InputError, match="takes ACI's multiplier"):
        Beam(
            Span(6000, F),
            CONCRETE,
            law="aci-318-19",
            long_term=replace(TERM, method="effective-modulus"),
        )
    bare = Section(300, 500, bottom=Bars(3000, 50))
    with pytest.raises(InputError, match="under hogging in the long term"):
        analyse(Beam([Span(6000, bare)] * 2, CONCRETE, long_term=TERM))
    text = (ROOT / "examples" / "wind-frame.toml").read_text()
    (folder / "frame.toml").write_text(text + '\n[long_term]\nmethod = "aci"')
    with pytest.raises(InputError, match="has no meaning for a composite section"):
        load_structure(folder / "frame.toml")

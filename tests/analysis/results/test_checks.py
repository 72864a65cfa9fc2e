"""The checks against limits, and the likely range of a deflection."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Beam, Concrete, Limits, LongTerm, Section, Span, Support, analyse
from analysis.model.shapes import values_of
from analysis.results.prediction_interval import RATIOS
from analysis.solver.postprocessing.outputs import DEFLECTION
from tests.support.builders import CONCRETE, ROOT, aged, detailed, random_beam

BARS = Bars.of(4, 20, 50)
SECTION = Section(300, 500, top=BARS, bottom=BARS)
BEAM = Beam([Span(6000, SECTION, udl=20, live_udl=12)] * 2, CONCRETE, long_term=LongTerm(2, 5e-4))


def limits(**changes):
    return {check.name: check.limit for check in analyse(replace(BEAM, **changes)).checks}


def test_limits_follow_the_code_unless_given():
    eurocode = {"total": 24, "after_finishes": 12, "live": None, "crack_width": 0.3}
    aci = {"total": 25, "after_finishes": 12.5, "live": 6000 / 360, "crack_width": None}
    assert limits() == limits(concrete=Concrete.from_code(30, "EC2")) == eurocode
    assert limits(concrete=Concrete.from_code(30, "ACI 318-19")) == limits(law="aci-318-14") == aci
    assert limits(limits=Limits(live=600, crack_width=0.2)) == eurocode | {
        "live": 10,
        "crack_width": 0.2,
    }
    assert list(limits(long_term=None)) == ["live", "crack_width"]
    assert "divides the span" in analyse(replace(BEAM, limits=Limits(total=25))).warnings[0]


def test_a_check_names_its_pattern_and_fails_past_its_limit():
    total, _, live, crack = analyse(replace(BEAM, limits=Limits(total=2000))).checks
    assert (total.span, total.pattern, total.passes) == (1, (1,), False)
    assert total.use == approx(total.value / 3)
    assert (live.use, live.passes) == (None, None)
    assert (crack.at, crack.pattern, crack.passes) == (6000, (1, 2), True)


def test_no_crack_check_passes_on_bars_without_a_diameter():
    span = replace(BEAM.spans[0], sections=replace(SECTION, top=Bars(1200, 50)))
    result = analyse(replace(BEAM, spans=[span] * 2))
    crack = result.checks[-1]
    assert (crack.name, crack.complete, crack.passes) == ("crack_width", False, None)
    assert crack.value < crack.limit
    assert "top bars" in result.unchecked[0].reason
    assert "top bars" in result.warnings[0]


@pytest.mark.parametrize("seed", range(25))
def test_no_point_under_any_pattern_passes_the_checked_total(seed):
    beam = aged(random_beam(seed, most_spans=3, live=True), seed)
    result = analyse(beam)
    ends, holds = result.support_positions, [support.holds for support in beam.supports]
    x = np.linspace(ends[:-1], ends[1:], 300).T
    totals = []
    for pattern in result.envelope.cases if result.envelope else [result]:
        spans = [
            span
            if index in pattern.live_on
            else replace(span, live_udl=0, loads=[f for f in span.loads if not f.live])
            for index, span in enumerate(beam.spans)
        ]
        alone = analyse(replace(beam, spans=spans))
        sums = alone._solved.analysis.totals(alone.live_on)  # a late live load, or an early one
        for shape in (*sums, [(1.0, alone._solution)]):
            total, at_supports = (
                values_of(shape, DEFLECTION, *alone._locate(p))[:, 0] for p in (x, ends[holds])
            )
            totals.append(np.abs(total.reshape(x.shape) - np.interp(x, ends[holds], at_supports)))
    found = [abs(check.value) for check in result.span_checks if check.name == "total"]
    assert found == approx(
        [np.array(totals)[:, bay.spans].max() for bay in beam.bays], rel=2e-3, abs=1e-6
    )


def likely(udl, **options):
    span = analyse(Beam(Span(6000, SECTION, udl=udl), CONCRETE, **options)).spans[0]
    return span.likely_deflection and np.divide(span.likely_deflection, span.midspan_deflection)


def test_the_likely_range_is_wider_just_past_cracking():
    near, beyond = likely(14), likely(35)
    assert near[0] < beyond[0] < 1 < beyond[1] < near[1]


def test_the_likely_range_is_the_calculated_deflection_times_measured_over_calculated():
    """With no tension stiffening the calculation is too large, so the range leans below it."""
    stored = json.loads(RATIOS.read_text("utf-8"))["laws"]["none"]["first"]["near cracking"]
    low, high = likely(14, law="none")
    assert [low, high] == approx(stored)
    assert low * high < 0.5


def test_a_settlement_does_not_widen_the_likely_range():
    plain, settled = (
        analyse(Beam(Span(6000, SECTION, udl=35), CONCRETE, supports=[Support(settlement=s)] * 2))
        for s in (0, 10)
    )
    assert settled.spans[0].likely_deflection == approx(
        np.add(plain.spans[0].likely_deflection, 10)
    )


def test_there_is_no_likely_range_where_no_test_speaks_for_one():
    assert likely(3) is likely(-35) is likely(5, supports=["fixed", "free"]) is None
    spans = [Span(7000, SECTION, udl=35), Span(5000, SECTION, udl=35)]
    result = analyse(Beam(spans, CONCRETE))
    assert [bool(span.likely_deflection) for span in result.spans] == [True, False]
    assert result.uncracked.spans[0].likely_deflection is None


def test_the_checks_open_the_text_and_the_page_and_stand_in_the_json(crackspan, folder):
    file = ROOT / "examples" / "office-floor.toml"
    text, record = (
        crackspan("analyse", file, "--report", "page.html").stdout,
        crackspan.json("analyse", file),
    )
    page, total = (folder / "page.html").read_text("utf-8"), record["checks"][0]
    assert (total["name"], total["limit"], total["pattern"]) == ("total", 26, [1, 3])
    assert 2 < total["at"] < 4
    assert f"{total['value']:.2f}  26.00" in text.split("\n\n")[1]
    assert f"{total['value']:.2f}" in page[: page.index("</table>")]
    later = record["long_term"]
    assert later["spans"][0].keys() == record["spans"][0].keys()
    assert later.keys() >= {"supports", "envelope", "governing_stress", "creep", "shrinkage"}
    weight = 25 * (0.3 * 0.52 + 0.9 * 0.14)
    assert sum(s["reaction"] for s in later["supports"]) == approx(20.5 * (18 + 3.6 + weight))
    assert record["warnings"] == []


def test_a_span_that_moves_only_by_rounding_is_checked():
    beam = aged(detailed(random_beam(2980, most_spans=8, live=True), 2980), 2980)
    live = [abs(check.value) for check in analyse(beam).span_checks if check.name == "live"]
    assert len(live) == 4
    assert min(live) < 1e-9

"""The checks and the warnings of a load history, and of a precamber."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Beam, Frame, InputError, Limits, LoadCase, Section, Span, analyse
from analysis.output.records import result_record
from tests.support.histories import C30, days_of, propped_slab, spread, young


def checks(structure):
    return {check.name: check for check in analyse(structure).checks}


def when(check):
    return check.age, check.just_before


@pytest.mark.parametrize(
    ("finishes", "state"), [(60, (60, True)), (45, (45, False)), (200, (200, False)), (7, None)]
)
def test_after_finishes_counts_from_just_before_their_day(finishes, state):
    result = analyse(propped_slab(finishes_age=finishes))
    check = next(check for check in result.checks if check.name == "after_finishes")
    before = result.at_age(*state).deflection(3000) if state else 0
    assert check.value == approx(23.824 - before, abs=2e-3)
    assert when(check) == (18_250, False)


def test_without_a_finishes_age_it_counts_from_the_first_loading():
    """Props that come on that day leave again, so their deflection is no part of it."""
    slab = propped_slab()
    first = analyse(replace(slab, spans=replace(slab.spans[0], loads=()), cases={}))
    early = replace(slab, cases=slab.cases | {"props": LoadCase(7, 28)})
    for beam in (slab, early):
        final = analyse(beam).long_term.deflection(3000)
        expected = max(final, analyse(beam).at_age(28, True).deflection(3000))
        assert checks(beam)["after_finishes"].value == approx(expected - first.deflection(3000))


def test_the_live_load_that_stays_before_the_finishes_is_left_out():
    slab = propped_slab(live=2.5, finishes_age=200)
    span = replace(slab.spans[0], loads=())
    beam = replace(slab, spans=span, cases={})
    sustained = analyse(replace(beam, spans=replace(span, udl=7, live_udl=0))).at_age(200)
    expected = analyse(beam).total_deflection(3000) - sustained.deflection(3000)
    assert checks(beam)["after_finishes"].value == approx(expected)
    assert "arrives before that, at 7 days" in " ".join(result_record(analyse(beam))["notes"])


def test_heavy_props_govern_and_take_the_strength_of_their_day():
    slab = replace(propped_slab(props=9, finishes_age=60), limits=Limits(total=250))
    found, result = checks(slab), analyse(slab)
    propped, fc = result.at_age(28, just_before=True), 38 * young(C30, 14)[1] / C30.ft - 8
    for name in ("total", "long_term"):
        assert (found[name].value, *when(found[name])) == approx(
            (propped.deflection(3000), 28, True)
        )
    assert found["crack_width"].value == approx(propped.span_stresses[0].crack_width)
    assert found["steel_stress"].value == approx(propped.span_stresses[0].steel)
    assert when(found["after_finishes"]) == (18_250, False)
    term = replace(slab.long_term, loading_age=14)
    span = replace(slab.spans[0], udl=15.25, loads=())
    at_once = analyse(replace(slab, spans=span, cases={}, long_term=term)).span_stresses[0].concrete
    for name, share in (("concrete_stress", 0.6), ("sustained_concrete_stress", 0.45)):
        assert (found[name].value, found[name].limit) == approx((at_once, share * fc))
        assert (*when(found[name]), found[name].long_term) == (14, False, False)
    (warning,) = result.warnings
    assert warning.startswith("at 14 days, span 1: the concrete stress reaches 12.7 MPa")
    assert f"fc = {fc:.3g} MPa at 14 days" in warning


def test_a_yield_under_the_props_warns():
    (warning, *_) = analyse(
        propped_slab(props=7, section=Section(1000, 250, bottom=Bars(550, 35, 10)))
    ).warnings
    assert warning.startswith("at 14 days, span 1: the steel stress reaches")


def test_the_states_between_the_changes_are_hardly_worse_than_the_checks():
    """A crack width can peak inside an interval, as creep and shrinkage move the moments."""
    slab = propped_slab((7500, 4000), live=3, props=8)
    found, result = checks(slab), analyse(slab)
    for state in (result.at_age(age) for age in (*days_of(slab), *np.geomspace(8, 18_000, 12))):
        stresses = [each for each in (*state.span_stresses, *state.support_stresses) if each]
        uses = [abs(span.relative_deflection) * 250 / span.length for span in state.spans]
        assert max(uses) <= found["long_term"].use + 1e-6
        assert max(each.steel for each in stresses) <= found["steel_stress"].value + 1e-6
        assert max(each.crack_width or 0 for each in stresses) < 1.003 * found["crack_width"].value


@pytest.mark.parametrize("law", ["pointwise", "bischoff", "patel"])
def test_a_crack_from_the_props_stays_open(law):
    """The slab's own weight and its finishes would not crack it."""
    slab = replace(propped_slab((4000,), props=12), law=law)
    assert (
        not analyse(replace(propped_slab((4000,), props=0), law=law))
        .long_term.span_stresses[0]
        .cracked
    )
    result = analyse(slab)
    for state in (result, result.at_age(30), result.long_term):
        assert state.span_stresses[0].cracked
        assert state.span_stresses[0].crack_width > 0


def test_a_crack_width_takes_the_ft_of_the_first_loading():
    slab = propped_slab(props=0)
    slab = replace(slab, spans=replace(slab.spans[0], udl=14))
    span = replace(slab.spans[0], udl=16.5, loads=())
    staged, at_once = (
        checks(b)["crack_width"].value for b in (slab, replace(slab, spans=span, cases={}))
    )
    assert staged == approx(at_once, rel=0.01)


def test_a_precamber_counts_in_two_checks_alone():
    slab = replace(propped_slab(live=2.5, finishes_age=60), limits=Limits(total=250, live=360))
    flat, raised = (replace(slab, spans=replace(slab.spans[0], precamber=size)) for size in (0, 10))
    for name, check in checks(raised).items():
        less = 10 * (name in ("total", "long_term"))
        assert check.value == approx(checks(flat)[name].value - less)
    assert analyse(raised).long_term.spans == analyse(flat).long_term.spans


def test_too_much_precamber_governs_upward_and_warns():
    slab = propped_slab()
    result = analyse(replace(slab, spans=replace(slab.spans[0], precamber=30)))
    first = analyse(replace(slab, spans=replace(slab.spans[0], loads=()), cases={}))
    assert (result.checks[0].value, result.checks[0].age) == approx(
        (first.deflection(3000) - 30, 7)
    )
    assert "advises at most span/250" in result.warnings[0]


def test_a_precamber_is_a_parabola_on_each_span():
    slab = propped_slab((7500, 6500))
    result = analyse(replace(slab, spans=[replace(slab.spans[0], precamber=8), slab.spans[1]]))
    t = np.linspace(0, 1, 2001)
    net = result.long_term.deflection(7500 * t) - 32 * t * (1 - t)
    first, second = (c.value for c in result.span_checks if c.name == "long_term")
    assert first == approx(net.max(), rel=1e-4)
    assert second == next(
        c.value for c in analyse(slab).span_checks if (c.name, c.span) == ("long_term", 2)
    )


def test_a_precamber_that_counts_nowhere_warns():
    beam = Beam(Span(6000, propped_slab().spans[0].sections, udl=6, precamber=10), C30)
    assert "precamber has no effect" in analyse(beam).warnings[0]


def test_a_frame_names_the_time_of_its_checks_and_takes_a_precamber():
    slab, bars = propped_slab(), Bars.of(4, 20, 45)
    section = Section(300, 500, top=bars, bottom=bars)
    options = {"loads": [(1, 1, spread(25, "props"))], "cases": {"props": LoadCase(14, 28)}}
    options |= {"long_term": slab.long_term, "code": "Eurocode 2", "wind": 5e3}
    frame = Frame(7000, 3500, 14, section, section, C30, slab.steel, **options)
    result, found = analyse(frame), checks(frame)
    propped = result.at_age(28, just_before=True).beams[0].max_deflection
    assert (found["long_term"].value, *when(found["long_term"])) == approx(
        (propped, 28, True), rel=1e-4
    )
    assert (found["concrete_stress"].age, found["concrete_stress"].wind) == (14, 0)
    assert checks(replace(frame, precamber=2))["long_term"].value == approx(propped - 2, rel=1e-4)
    windy = next(case for case in result.envelope.cases if case.wind)
    assert windy.checks
    with pytest.raises(InputError, match="without wind"):
        windy.at_age(20)

"""A step that no structure has, as a record that the analysis is given."""

from dataclasses import replace

import pytest
from pytest import approx

from analysis import Bars, Beam, Concrete, LongTerm, Section, Span, Support, analyse
from analysis.model.analysis import Analysis
from analysis.model.patterns import live_patterns


@pytest.mark.parametrize("method", ["effective-modulus", "aci"])
def test_a_step_at_another_age_under_another_load(method):
    def beam(**changes):
        bars, term = Bars.of(4, 20, 50), LongTerm(humidity=50, method=method)
        span = Span(6000, Section(300, 500, top=bars, bottom=bars), udl=15, live_udl=15)
        spring = Support(rotational_stiffness=2e10, creeps=True)
        concrete, supports = Concrete.from_code(30, "Eurocode 2"), [spring, "pin", "pin"]
        return Beam([span] * 2, concrete, supports=supports, long_term=replace(term, **changes))

    analysis, full = Analysis(beam()), live_patterns(beam())[-1]
    steps = replace(analysis.steps.final, age=200.0, live_share=0.6), analysis.steps.final
    expected = analyse(beam(age=200, sustained_live=0.6)), analyse(beam())
    found = [analysis.solution(full, step).members["midspan_deflection"][0] for step in steps]
    for ours, result in zip(found, expected, strict=True):
        assert ours == approx([span.midspan_deflection for span in result.long_term.spans])
    assert found[0] != approx(found[1], rel=0.01)


def test_a_step_with_more_load_than_the_one_before_it():
    def beam(live):
        section = Section(300, 500, bottom=Bars.of(4, 20, 50))
        return Beam(Span(6000, section, udl=10, live_udl=live), Concrete(3e4, 3))

    analysis = Analysis(beam(8))
    propping = replace(analysis.steps.first, live_share=2.0, cracks_of=analysis.steps.first)
    found = analysis.solution(frozenset([0]), propping).members["midspan_deflection"]
    assert found[0, 0] == approx(analyse(beam(16)).deflection(3000))

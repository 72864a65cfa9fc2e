from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from analysis import Beam, PointLoad, Span, Steel, analyse
from tests.support.builders import CONCRETE, SECTION, UNCRACKABLE


def test_two_elastic_spans_give_the_textbook_coefficients():
    envelope = analyse(Beam([Span(1000, SECTION, live_udl=1)] * 2, UNCRACKABLE)).envelope
    assert envelope.supports[1].moment == approx((-1e6 / 8, 0))
    assert envelope.spans[0].moment.max == approx(49 / 512 * 1e6)
    assert envelope.supports[0].reaction == approx((-1000 / 16, 7000 / 16))


@pytest.mark.parametrize(("count", "tolerance"), [(4, 1e-9), (8, 2e-3)])
def test_the_envelope_is_that_of_every_pattern_analysed_by_hand(count, tolerance):
    lengths = np.random.default_rng(count).uniform(5e3, 7e3, count)
    spans = [Span(length, SECTION, udl=15, live_udl=20) for length in lengths]
    cases = [
        analyse(
            Beam(
                [
                    replace(s, udl=15 + 20 * on, live_udl=0)
                    for s, on in zip(spans, pattern, strict=True)
                ],
                CONCRETE,
            )
        )
        for pattern in product((0, 1), repeat=count)
    ]
    result = analyse(Beam(spans, CONCRETE))
    hogging = np.min([case.support_moments for case in cases], axis=0)
    sagging = np.max([[span.max_moment for span in case.spans] for case in cases], axis=0)
    assert [support.moment.min for support in result.envelope.supports] == approx(
        hogging, tolerance
    )
    assert [span.moment.max for span in result.envelope.spans] == approx(sagging, tolerance)
    assert result.support_moments == approx(cases[-1].support_moments)


def test_a_long_beam_takes_a_fixed_number_of_patterns():
    result = analyse(Beam([Span(6000, SECTION, udl=10, live_udl=10)] * 60, CONCRETE))
    assert len(result.envelope.cases) == 22


def test_without_live_load_there_is_no_envelope():
    assert analyse(Beam([Span(6000, SECTION, udl=10)], CONCRETE)).envelope is None


def test_a_pattern_past_fy_warns_though_the_full_load_does_not():
    def beam(live):
        span = Span(6000, SECTION, loads=[PointLoad(3000, 150e3, live=live)])
        return Beam([span] * 2, CONCRETE, Steel(fy=360))

    assert not analyse(beam(live=False)).warnings
    assert len(analyse(beam(live=True)).warnings) == 2

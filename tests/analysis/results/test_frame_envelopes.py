"""A frame's envelope, against every combination of its live load and its wind."""

from dataclasses import fields, replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from analysis import Column, Frame, LongTerm, analyse, load_structure
from analysis.model.analysis import Analysis
from analysis.output.notes import PATTERN_MISS, result_notes
from analysis.results.envelope import Range
from tests.support.builders import ROOT

OFFICE = load_structure(ROOT / "examples" / "office-frame.toml")
CONCRETE_FRAME = load_structure(ROOT / "examples" / "concrete-frame.toml")
PARTS = OFFICE.beam[0][0], Column(11_800, 149e6, depth=260), OFFICE.concrete
UNEVEN = Frame([7500, 5000, 7500], [4000, 3500, 3500], 18, *PARTS, live_udl=18)


def every_combination(frame):
    """Each as a frame of its own, under dead load and horizontal forces alone."""
    plain = replace(frame, live_udl=0, wind=(), long_term=None)
    winds = [way * np.array(frame.wind) for way in (0, 1, -1)] if frame.wind else [0]
    for on, wind in product(product((0, 1), repeat=len(frame.places)), winds):
        udl = frame.udl + np.reshape(on, np.shape(frame.udl)) * frame.live_udl
        forces = np.add(frame.horizontal, wind).tolist()
        yield analyse(replace(plain, udl=udl.tolist(), horizontal=forces))


def assert_holds_the_worst(envelope, cases, share):
    for kind in ("beams", "columns", "reactions"):
        for index, found in enumerate(getattr(envelope, kind)):
            members = [getattr(case, kind)[index] for case in cases]
            for field in fields(found):
                ours, names = getattr(found, field.name), [field.name]
                if field.name == "moment" and kind == "beams":
                    names = ["min_moment", "max_moment"]
                values = [v for m in members for n in names if (v := getattr(m, n)) is not None]
                if not values:
                    assert ours is None
                elif isinstance(ours, Range):
                    assert ours == approx((min(values), max(values)), rel=share), field.name
                else:
                    worst = max(values, key=None if field.name == "bar_stress" else abs)
                    assert ours == approx(worst, rel=share), field.name
    sway = np.array([case.sway for case in cases])
    assert approx(np.array([sway.min(0), sway.max(0)]), rel=share) == np.array(envelope.sway).T


def test_the_frame_that_the_usual_patterns_miss():
    cases, result = list(every_combination(UNEVEN)), analyse(UNEVEN)
    assert result.envelope.method == "every combination"
    assert_holds_the_worst(result.envelope, cases, 1e-6)
    usual = analyse(replace(UNEVEN, patterns="usual"))
    worst, found = (
        np.array([(b.moment_left.min, b.moment_right.min) for b in each.envelope.beams])
        for each in (result, usual)
    )
    assert round(100 * (worst / found - 1).max()) == PATTERN_MISS
    assert (usual.envelope.method, len(usual.envelope.cases)) == ("usual patterns", 8)
    assert f"{PATTERN_MISS}%" in list(result_notes(usual))[-1]
    assert not any("pattern" in note for note in result_notes(result))


def test_the_search_comes_within_one_percent(monkeypatch):
    monkeypatch.setattr("analysis.model.patterns.EVERY_UP_TO", 0)
    frame = Frame([7500, 4500], [3500] * 4, 16, *PARTS, live_udl=[20, 24], horizontal=4e3)
    result = analyse(frame)
    assert result.envelope.method == "search"
    assert_holds_the_worst(result.envelope, list(every_combination(frame)), 0.01)
    assert "Not every combination was tried" in list(result_notes(result))[-1]


def test_wind_acts_either_way_or_not_at_all_and_does_not_stay():
    frame = replace(CONCRETE_FRAME, horizontal=[5e3, 0])
    result, calm = analyse(frame), analyse(replace(frame, wind=()))
    assert_holds_the_worst(result.envelope, list(every_combination(frame)), 1e-6)
    assert (result.wind, {case.wind for case in result.envelope.cases}) == (0, {0, 1, -1})
    assert (result.sway, result.long_term.sway) == (calm.sway, calm.long_term.sway)
    assert result.long_term.envelope.sway == calm.long_term.envelope.sway
    windy = next(case for case in result.envelope.cases if case.wind)
    assert windy.long_term is None
    assert "drift" in [check.name for check in windy.checks]


def test_the_winners_of_many_trials_hold_the_worst_with_wind_and_in_the_long_term(monkeypatch):
    sizes = {
        "bays": [7000, 5000, 6000],
        "storeys": [3500] * 2,
        "wind": 2e4,
        "long_term": LongTerm(2, 5e-4),
    }
    frame = Frame(udl=18, beam=PARTS[0], column=PARTS[1], concrete=PARTS[2], live_udl=15, **sizes)
    every = analyse(frame)
    assert len(every.envelope.cases) == 3 * 2**6
    for module in ("model.patterns", "results.pattern_search"):
        monkeypatch.setattr(f"analysis.{module}.ALL_PATTERNS_UP_TO", 0)
    monkeypatch.setattr("analysis.model.patterns.EVERY_UP_TO", 0)
    sought = analyse(frame)
    assert len(sought.envelope.cases) < len(every.envelope.cases)
    assert_holds_the_worst(sought.envelope, every.envelope.cases, 1e-6)
    assert_holds_the_worst(sought.long_term.envelope, every.long_term.envelope.cases, 1e-6)
    assert [c.value for c in sought.member_checks] == approx([c.value for c in every.member_checks])


def test_a_large_frame_says_what_it_took_instead():
    result = analyse(Frame([6000] * 3, [3000] * 7, 10, *PARTS, live_udl=5))
    assert (result.envelope.method, len(result.envelope.cases)) == ("usual patterns", 8)
    assert "since more than 20 beams carry live load" in list(result_notes(result))[-1]


@pytest.mark.parametrize("law", ["zone-average", "pointwise", "bischoff", "none"])
def test_the_short_cut_of_a_trial_keeps_its_forces_and_deflections(law):
    frame = replace(CONCRETE_FRAME, law=law, long_term=LongTerm(2, 5e-4))
    analysis, beams = Analysis(frame), frozenset(frame.live_beams)
    masks = np.random.default_rng(0).integers(2, size=(12, len(frame.members)))
    for step in (analysis.steps.first, analysis.steps.final):
        trials, exact = (
            rows(masks).solution(beams, step) for rows in (analysis.trials, analysis._with_masks)
        )
        elements = trials.state().elements
        assert (elements["force"] != elements["known_force"]).any()  # so the short cut was taken
        for name in ("axial", "moment_left", "moment_right", "relative_deflection"):
            size = np.abs(exact.members[name]).max()
            error = np.abs(trials.members[name] - exact.members[name]).max()
            assert error < (1e-6 if "deflection" in name else 1e-7) * size

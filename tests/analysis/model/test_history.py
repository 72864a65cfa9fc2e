"""The states of a load history, against worked values and against other solutions."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Concrete,
    DistributedLoad,
    FrameResult,
    InputError,
    LoadCase,
    LongTerm,
    PointLoad,
    Section,
    Span,
    Support,
    TensionStiffening,
    analyse,
    analyse_batch,
)
from analysis.model.analysis import Analysis
from analysis.model.patterns import WIND, live_patterns
from analysis.output.records import result_record
from analysis.results.solved_step import SolvedStep
from analysis.solver.jit import interpreted
from analysis.solver.laws import LAWS
from tests.support.builders import detailed, mirrored, random_beam
from tests.support.histories import (
    C30,
    StagedMesh,
    ageing,
    propped_slab,
    random_slab,
    spread,
    with_history,
)
from tests.support.random_members import mixed_frame, random_girder
from tests.support.stepwise import errors_of

NO_CREEP = LongTerm(0, 0)
TIMES = (20, False), (28, False), (60, True), (60, False), (365, False), (18_250, False)


def middles(result):
    return [each.midspan_deflection for each in getattr(result, "spans", None) or result.beams]


def test_the_worked_values_of_a_propped_slab():
    """They come from a separate prototype."""
    one, two = analyse(propped_slab()), propped_slab((7500, 6500))
    wall = PointLoad(3000, 10e3, case="finishes")
    first, second = two.spans
    two = analyse(replace(two, spans=[replace(first, loads=(*first.loads, wall)), second]))
    assert [middles(one.at_age(*time))[0] for time in TIMES] == approx(
        [20.775, 13.326, 13.935, 18.040, 21.702, 23.824], rel=2e-4
    )
    assert [middles(two.at_age(*time))[0] for time in TIMES] == approx(
        [24.108, 15.423, 16.126, 26.341, 31.517, 34.359], rel=2e-4
    )
    assert [two.at_age(*time).support_moments[1] / 1e6 for time in TIMES] == approx(
        [-67.381, -37.768, -37.838, -60.332, -60.772, -60.969], rel=2e-4
    )
    assert two.long_term.spans == two.at_age(18_250).spans


def test_an_uncracked_beam_without_bars_adds_the_creep_of_each_load():
    """For such a beam, the method is exact."""
    slab = propped_slab(section=Section(1000, 700))
    result, per_load = analyse(slab), 5 * 6000**4 / 384 / (1000 * 700**3 / 12)
    for age in (10, 20, 28, 100):
        changes = [(day, w) for day, w in ((7, 6.25), (14, 5), (28, -5), (60, 2.5)) if day <= age]
        expected = sum(per_load * size * ageing(slab, age, day)[0] for day, size in changes)
        assert middles(result.at_age(age)) == approx([expected])


@pytest.mark.parametrize("seed", range(6))
def test_the_error_against_small_steps_of_time_is_what_the_docs_say(seed):
    found = errors_of(random_slab(seed))
    assert -0.022 <= found["under the props"] <= 0.012
    assert -0.050 <= found["final"] <= 0.011
    assert -0.079 <= found["from just before the finishes"] <= 0.015
    assert -0.017 <= found["final support moment"] <= 0.010


def on_pins(beam):
    return replace(beam, supports=None)


@pytest.mark.parametrize(
    "structure",
    [
        on_pins(random_beam(3, 3, True, "pointwise")),
        on_pins(random_beam(5, 3, True, "bischoff")),
        on_pins(random_girder(3, 3, True, "zone-average")),
        mixed_frame(4, 2, True, "pointwise"),
    ],
    ids=["pointwise", "cracks on both faces", "girder", "frame"],
)
def test_a_random_history_against_the_mesh(structure):
    structure = with_history(structure, 1, 3)
    result, mesh = analyse(structure), StagedMesh(structure)
    first, count = mesh.short_term(), len(middles(result))
    pairs = [(result, first), (result.long_term, mesh.state(18_250, mesh.days[-1], first))]
    pairs += zip((result.at_age(day, True) for day in mesh.days[1:]), mesh.before, strict=True)
    assert len(pairs) > 4
    for ours, theirs in pairs:
        assert middles(ours) == approx(
            theirs.midspan[:count], abs=2e-3 * max(map(abs, middles(ours)))
        )


@pytest.mark.parametrize(
    "law", [*LAWS, TensionStiffening(xi="1 - 1 / r^3", moment="local")], ids=str
)
def test_the_heaviest_load_leaves_its_cracks_whenever_it_comes(law):
    """With no creep, a simple span keeps its flexibility, so its deflection follows its load."""
    term = LongTerm(method="aci") if law in LAWS and LAWS[law].gross else NO_CREEP
    for sizes in ((20, 5, 12), (5, 20, 12), (5, 12, 20)):
        loads = [spread(size, str(n)) for n, size in enumerate(sizes)]
        cases = {str(n): LoadCase(30 + n, 30 + n + 1e-6) for n in range(3)}
        span = Span(6000, Section(300, 500, bottom=Bars(1200, 50)), udl=10, loads=loads)
        result = analyse(Beam(span, C30, law=law, long_term=term, cases=cases))
        heaviest = Beam(replace(span, udl=30, loads=()), C30, law=law, long_term=term)
        cracked = analyse(heaviest) if term.method else analyse(heaviest).long_term
        assert middles(result)[0] == approx(middles(cracked)[0] / 3, rel=1e-6)


def test_the_list_of_cracks_does_not_grow_with_the_changes():
    cases = {str(n): LoadCase(30 + n) for n in range(40)}
    loads = [spread(0.2, name) for name in cases]
    beam = propped_slab((7500, 6500))
    spans = [replace(span, loads=loads) for span in beam.spans]
    analysis = Analysis(replace(beam, spans=spans, long_term=NO_CREEP, cases=cases))
    assert len(analysis.earlier_cracks(analysis.steps.first)) == 4


@pytest.mark.parametrize("seed", range(8))
def test_a_history_has_the_mirror_image_of_its_results(seed):
    beam = with_history(detailed(random_beam(seed, 3, True, "branson-section"), seed), seed)
    one, other = (analyse(each).long_term for each in (beam, mirrored(beam)))
    assert middles(one) == approx(middles(other)[::-1], rel=1e-4, abs=1e-4)


def test_a_sliver_of_an_earlier_crack_at_a_change_of_section():
    """It must not share a zone with a crack of the other face, or ξ is infinite."""
    result = analyse(with_history(mixed_frame(1240, 3, True), 6204))
    assert np.isfinite([check.value for check in result.checks]).all()


def test_a_column_in_tension_whose_constant_moment_only_just_opens_an_earlier_crack():
    frame = with_history(mixed_frame(1880, 3, True), 9404)
    case = FrameResult._of(SolvedStep(Analysis(frame), [frozenset([1, WIND[-1]])]))
    pushes = sum(base.horizontal for base in case.reactions)
    # The slight curve that the solver adds to M is a load of some tens of newtons.
    assert pushes == approx(sum(frame.wind) - sum(frame.horizontal), abs=1e-3 * sum(frame.wind))
    assert any("flat stretch" in warning for warning in case.warnings)


def test_plain_python_gives_the_bits_of_the_compiled_code():
    beam = with_history(random_beam(3, 3, law="pointwise"), 1, 3)
    with interpreted():
        plain = analyse(beam).long_term.spans
    assert plain == analyse(beam).long_term.spans


@pytest.mark.parametrize(
    "term", [LongTerm(2.5, 4e-4), LongTerm(humidity=50, loading_age=7), LongTerm(method="aci")]
)
def test_cases_that_arrive_with_the_dead_load_are_dead_load(term):
    def record(case, **cases):
        span = Span(6000, Section(300, 500, bottom=Bars.of(4, 20, 50)), udl=9, live_udl=8)
        loads = DistributedLoad.uniform(udl=4, case=case), PointLoad(2000, 9e3, case=case)
        beam = Beam(replace(span, loads=loads), C30, long_term=term, cases=cases)
        return result_record(analyse(beam))

    assert record("walls", walls=LoadCase(term.loading_age)) == record(None)
    assert record(None).keys().isdisjoint({"history", "changes"})
    assert "age" not in record(None)["checks"][0]


def test_acis_multiplier_is_the_mean_of_those_of_the_changes():
    month, section = 365 / 12, Section(1000, 250, bottom=Bars(1340, 35))
    cases = {
        "props": LoadCase(30 + 6 * month, 30 + 9 * month),
        "finishes": LoadCase(30 + 9 * month),
    }
    term, concrete = LongTerm(loading_age=30), Concrete.from_code(30, "ACI 318")
    spans = propped_slab(section=section).spans
    result = analyse(Beam(spans, concrete, code="ACI 318-14", long_term=term, cases=cases))
    state, mean = result.at_age(30 + 12 * month), (6.25 * 1.4 + 5 * (1.2 - 1.0) + 2.5 * 1.0) / 8.75
    assert state.multipliers == approx([mean])
    propped = analyse(Beam(Span(6000, section, udl=11.25), concrete, code="ACI 318-14"))
    assert middles(state)[0] == approx((1 + mean) * middles(propped)[0] * 8.75 / 11.25)


def test_a_spring_that_creeps_takes_the_mean_creep():
    slab, spring = propped_slab(), Support("spring", stiffness=2e4, creeps=True)
    state = analyse(replace(slab, supports=[spring, spring])).at_age(100)
    assert state.deflection(0) == approx(8.75 * 3000 / 2e4 * (1 + state.creep))


def test_concrete_does_not_dry_before_its_curing_ends():
    slab = propped_slab(curing=14)
    autogenous = 2.5e-6 * (30 - 10) * (1 - np.exp(-0.2 * 10**0.5))
    assert analyse(slab).at_age(10).shrinkage == approx(autogenous)


def test_each_row_of_a_batch_has_its_own_history():
    slab = propped_slab((7000, 6000), live=2.5)
    lengths, live = [[7000, 6000], [6000, 7500], [5000, 5500]], [[2.5, 2.5], [0, 0], [0, 4]]
    batch = analyse_batch(slab, lengths, live_udls=live, depth=[250, 240, 200])
    assert [batch.at_age(age).patterns for age in (20, 100)] == [((),), ((1, 2),)]
    assert batch.at_age(100).envelope is None
    for row, depth in enumerate((250, 240, 200)):
        section = replace(slab.spans[0].sections[0], depth=depth)
        sizes = zip(slab.spans, lengths[row], live[row], strict=True)
        spans = [replace(s, length=a, live_udl=w, sections=section) for s, a, w in sizes]
        result = analyse(replace(slab, spans=spans))
        assert batch.long_term.midspan_deflection[row] == approx(middles(result.long_term))
        assert batch.at_age(28, True).midspan_deflection[row] == approx(
            middles(result.at_age(28, True))
        )
        for check in result.checks:
            own = batch.checks[check.name]
            assert (own.value[row], own.age[row]) == approx((check.value, check.age))


def test_the_trials_of_a_frame_keep_the_cracks_of_its_history():
    frame = with_history(mixed_frame(4, 2, True), 1, 3)
    analysis, full = Analysis(frame), live_patterns(frame)[-1]
    masks = np.zeros((2, len(frame.members)))
    masks[1] = 1
    trials = analysis.trials(masks).solution(full, analysis.steps.final).members
    for row, pattern in zip(trials, (frozenset(), full), strict=True):
        alone = analysis.solution(pattern, analysis.steps.final).members[0]
        assert row["midspan_deflection"] == approx(alone["midspan_deflection"])


def test_little_load_after_much_warns_and_then_is_refused():
    assert not analyse(propped_slab()).warnings
    slab = propped_slab()

    def under(udl):
        return replace(slab, spans=replace(slab.spans[0], udl=udl))

    assert "over three times the load that is left" in analyse(under(1.5)).warnings[0]
    for udl in (0.4, 0):
        with pytest.raises(InputError, match="left at 28 days is under 10% of an earlier change"):
            analyse(under(udl))
    batch = analyse_batch(slab, udls=[6.25, 0.4], errors="report")
    assert [*batch.errors] == [1]
    assert batch.long_term.midspan_deflection[0, 0] == approx(23.824, rel=2e-4)


def test_a_load_that_turns_the_beam_over_after_years_is_refused():
    span = replace(propped_slab().spans[0], loads=spread(-9, "lift"))
    beam = replace(propped_slab(), spans=span, cases={"lift": LoadCase(2000)})
    with pytest.raises(InputError, match="at 2000 days, the creep of earlier loads works against"):
        analyse(beam)


def test_a_beam_may_wait_for_its_first_load():
    span = replace(propped_slab().spans[0], udl=0, loads=spread(9, "late"))
    late = replace(propped_slab(), spans=span, cases={"late": LoadCase(60)})
    term, plain = replace(late.long_term, loading_age=60), replace(span, udl=9, loads=())
    expected = analyse(replace(late, spans=plain, long_term=term, cases={}))
    assert middles(analyse(late).long_term) == approx(middles(expected.long_term))

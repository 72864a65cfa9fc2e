"""A batch's loads, patterns, stresses and checks, against `analyse` on each row."""

import pickle
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Concrete,
    InputError,
    Limits,
    LongTerm,
    PointLoad,
    Section,
    Span,
    Steel,
    StructureWarning,
    analyse,
    analyse_batch,
)
from analysis.batches import engine
from analysis.solver.laws import LAWS
from tests.support.builders import aged, detailed, random_beam, stronger

ROWS = 3
BARS = Bars.of(4, 20, 50)
TEE = Section(300, 500, top=BARS, bottom=BARS, flange_width=900, flange_depth=120, name="tee")


def assert_row(arrays, at, one, patterns):
    """`arrays` holds what `one` does, at an index of each array."""
    if one is None:
        assert np.isnan(getattr(arrays, "at", arrays)[at])
    elif is_dataclass(one):
        for name in (field.name for field in fields(one)):
            ours, theirs = getattr(arrays, name), getattr(one, name)
            if name == "pattern":
                assert patterns[ours[at]] == theirs
            elif name in ("name", "unit"):
                assert ours == theirs
            else:
                assert_row(ours, at, bool(theirs) if name == "passes" else theirs, patterns)
    elif isinstance(one, tuple):
        for pair in zip(arrays, one, strict=True):
            assert_row(pair[0], at, pair[1], patterns)
    else:
        assert arrays[at] == approx(one, rel=1e-7, abs=1e-6)


def assert_same(batch, row, one):
    def each(arrays, items):
        for index, item in enumerate(items):
            assert_row(arrays, (row, index), item, batch.patterns)

    each(batch.max_deflection, [span.max_deflection for span in one.spans])
    each(batch.moment_right, [span.moment_right for span in one.spans])
    for name in ("reactions", "span_stresses", "hogging_stresses", "support_stresses"):
        each(getattr(batch, name), getattr(one, name))
    for name in ("governing_stress", "governing_deflection"):
        assert_row(getattr(batch, name), row, getattr(one, name), batch.patterns)
    assert (batch.envelope is None) == (one.envelope is None)
    if one.envelope:
        each(batch.envelope.spans, one.envelope.spans)
        each(batch.envelope.supports, one.envelope.supports)
    made = [name for name, check in batch.checks.items() if not np.isnan(check.value[row])]
    assert made == [check.name for check in one.checks]
    for check in one.checks:
        assert_row(batch.checks[check.name], row, check, batch.patterns)
        own = [c.value for c in one.span_checks if c.name == check.name]
        assert batch.span_checks[check.name].value[row] == approx(own, rel=1e-7, abs=1e-6)
    assert batch.unchecked == one.unchecked


def with_diameters(section):
    faces = {f: [replace(b, diameter=16) for b in getattr(section, f)] for f in ("top", "bottom")}
    return replace(section, **faces)


@pytest.mark.parametrize(("seed", "law"), enumerate([*LAWS, *LAWS]))
def test_each_row_is_what_analyse_gives(seed, law, monkeypatch):
    monkeypatch.setattr(engine, "MOST_ROWS", 2)
    beam = detailed(random_beam(seed, most_spans=3, live=True, law=law), seed)
    spans = [replace(s, sections=list(map(with_diameters, s.sections))) for s in beam.spans]
    beam = replace(beam, spans=spans, limits=Limits(bar_spacing=200, steel_stress=400))
    beam = replace(beam, long_term=LongTerm()) if LAWS[law].gross else aged(beam, seed)
    random = np.random.default_rng(seed)
    longer, heavier, deeper = random.uniform(1, 1.1, (3, ROWS))

    def row_beam(row):
        def varied(span):
            return replace(
                span,
                length=span.length * longer[row],
                sections=[replace(s, depth=s.depth * deeper[row]) for s in span.sections],
                loads=[stronger(load, heavier[row]) for load in span.loads],
            )

        return replace(beam, spans=list(map(varied, beam.spans)))

    sizes = ("force", "moment", "start", "end")
    batch = analyse_batch(
        beam,
        np.outer(longer, [span.length for span in spans]),
        depth={s: s.depth * deeper for span in spans for s in span.sections},
        loads={
            (i, j): {name: getattr(load, name) * heavier for name in sizes if hasattr(load, name)}
            for i, span in enumerate(spans, 1)
            for j, load in enumerate(span.loads, 1)
        },
    )
    for row in range(ROWS):
        one = analyse(row_beam(row))
        assert_same(batch, row, one)
        assert_same(batch.long_term, row, one.long_term)


def floor(fc=30, humidity=50, at=2000, code="Eurocode 2"):
    loads = PointLoad(at, 3e4, live=True)
    return Beam(
        [Span(6500, TEE, udl=15, live_udl=8, loads=loads), Span(6000, TEE, udl=15, live_udl=8)],
        Concrete.from_code(fc, code),
        Steel(fy=500),
        long_term=LongTerm(humidity=humidity, loading_age=10),
        code=code,
    )


def test_fc_and_humidity_give_the_codes_concrete_creep_and_limits():
    varied = {"fc": [25, 40, 70], "humidity": [45, 60, 85]}
    beam, places = floor(), [1000, 3000, 6500]
    batch = analyse_batch(beam, **varied, loads={beam.spans[0].loads[0]: {"at": places}})
    young = np.exp(0.25 * (1 - 2.8**0.5)) * np.array([33, 48, 78]) - 8  # fck at 10 days
    assert batch.checks["concrete_stress"].limit == approx(0.6 * young)
    for row, values in enumerate(zip(*varied.values(), places, strict=True)):
        one = analyse(floor(*values))
        assert_same(batch, row, one)
        assert_same(batch.long_term, row, one.long_term)
        total = one.total_deflection(np.linspace(0, 6500, 2001)).max()
        assert batch.total_deflection[row, 0] == approx(total, rel=1e-5)


def test_a_given_modulus_does_not_follow_fc():
    beam = floor(code="ACI 318-19")
    batch = analyse_batch(beam, fc=[25, 40], Ec=21_000)
    concrete = replace(Concrete.from_code(40, "ACI 318-19"), Ec=21_000)
    assert_same(batch, 1, analyse(replace(beam, concrete=concrete)))


def test_a_row_does_not_depend_on_the_live_load_of_the_others():
    beam = replace(floor(), spans=[Span(6500, TEE, udl=25)] * 2, law="zone-average")
    alone, beside = (analyse_batch(beam, live_udls=w) for w in ([[0, 0]], [[0, 0], [9, 9]]))
    assert (alone.long_term.max_deflection[0] == beside.long_term.max_deflection[0]).all()


def test_a_row_that_fails_under_another_pattern_never_passes():
    bare = Section(300, 500, top=BARS, name="bare")
    beam = Beam([Span(6000, TEE, udl=9), Span(4000, bare, udl=9)], Concrete(3e4, 3))
    beam, live = replace(beam, limits=Limits(live=300)), [[30, 1], [40, 32]]
    with pytest.raises(InputError, match="row 2, span 2: section 'bare' cracks under sagging"):
        _ = analyse_batch(beam, live_udls=live).checks
    batch = analyse_batch(beam, live_udls=live, errors="report")
    assert not batch.errors
    with pytest.warns(StructureWarning, match="first in row 2, there is no answer"):
        check = batch.checks["live"]
    assert list(batch.errors) == [1]
    assert (check.passes.tolist(), check.fails.tolist()) == ([True, False], [False, False])


def test_checks_warn_of_a_stress_past_yield():
    batch = analyse_batch(Beam(Span(4000, TEE), Concrete(3e4, 3), Steel(fy=400)), udls=[20, 120])
    with pytest.warns(
        StructureWarning, match="first in row 2, span 1: the steel stress reaches 453 MPa"
    ):
        assert (batch.governing_stress.steel > 400).tolist() == [False, True]


def test_later_results_come_from_the_arrays_as_they_were_given():
    udls = np.array([[15.0, 15.0]])
    batch = analyse_batch(floor(), udls=udls)
    udls *= 2
    assert_same(pickle.loads(pickle.dumps(batch)), 0, pickle.loads(pickle.dumps(analyse(floor()))))


def test_a_batch_with_no_sound_row_has_empty_checks():
    assert analyse_batch(floor(), np.empty((0, 2))).span_checks["long_term"].value.shape == (0, 2)
    assert not analyse_batch(floor(), fc=-1, errors="report").checks["crack_width"].passes.any()

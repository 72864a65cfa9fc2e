"""What the checks of any beam must do, under every law and both long-term methods."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Concrete,
    Limits,
    LongTerm,
    PointLoad,
    Section,
    Span,
    Steel,
    analyse,
)
from analysis.solver.laws import LAWS
from tests.support.builders import aged, detailed, mirrored, random_beam, stronger

METHODS = [
    (law, method)
    for law in LAWS
    for method in ("effective-modulus", "aci")
    if method == "aci" or not LAWS[law].gross
]
EVERY_CHECK = Limits(
    total=250,
    long_term=250,
    after_finishes=500,
    live=360,
    crack_width=0.3,
    bar_spacing=250,
    steel_stress=400,
    concrete_stress=18,
    sustained_concrete_stress=13.5,
)
SEEDS = 6
HELD = "kept moving"
FROM_DEAD_LOAD = {"live", "after_finishes"}  # each is a deflection less that under the dead load
JUMP_AT_CRACKING = ("none", "patel")


def seeds(law, method):
    """Each law and method has beams of its own."""
    first = SEEDS * METHODS.index((law, method))
    return range(first, first + SEEDS)


def continuous(seed, law, method):
    """Its bars have diameters, and some of its breaks lie exactly at mid-span."""
    beam = aged(detailed(random_beam(seed, most_spans=3, live=True, law=law), seed), seed)

    def sized(section):
        faces = {face: getattr(section, face) for face in ("top", "bottom")}
        return replace(section, **{f: [replace(b, diameter=16) for b in faces[f]] for f in faces})

    spans = [
        replace(
            s,
            sections=list(map(sized, s.sections)),
            breaks=[0.5] if len(s.breaks) == 1 and seed % 2 else s.breaks,
        )
        for s in beam.spans
    ]
    term = beam.long_term
    if method == "aci":
        term = LongTerm(method="aci", sustained_live=term.sustained_live)
    return replace(beam, spans=spans, long_term=term, limits=EVERY_CHECK)


def simple(seed, law, method):
    """Loaded from well under its cracking moment to well past it."""
    random = np.random.default_rng([seed, 5])
    length, depth = random.uniform(4000, 8000), random.uniform(350, 650)
    bottom = Bars.of(int(random.integers(2, 6)), float(random.choice([14, 20, 25])), 50)
    section = Section(300, depth, top=[Bars.of(2, 12, 50)] * (seed % 2), bottom=bottom)
    load = random.uniform(0.5, 3) * 8 * (2.9 * 300 * depth**2 / 6) / length**2
    dead = random.uniform(0.2, 0.8)
    point = PointLoad(random.uniform(0.2, 0.8) * length, load * length / 10, live=seed % 3 == 0)
    span = Span(length, section, udl=dead * load, live_udl=(1 - dead) * load, loads=point)
    term = LongTerm(method="aci") if method == "aci" else LongTerm(humidity=random.uniform(40, 90))
    concrete = Concrete.from_code(30, "ACI 318" if LAWS[law].gross else "Eurocode 2")
    return Beam(span, concrete, Steel(fy=500), law=law, long_term=term, limits=EVERY_CHECK)


def loaded(beam, dead=1.0, live=1.0):
    (span,) = beam.spans
    loads = [stronger(load, live if load.live else dead) for load in span.loads]
    span = replace(span, udl=dead * span.udl, live_udl=live * span.live_udl, loads=loads)
    return replace(beam, spans=span)


def weakened(beam, share):
    """The limits of the concrete's stress follow its strength, as the code's do."""
    fc = share * beam.concrete.fc
    limits = replace(beam.limits, concrete_stress=0.6 * fc, sustained_concrete_stress=0.45 * fc)
    return replace(beam, concrete=Concrete.from_code(fc, beam.concrete.code), limits=limits)


def uses(beam):
    return {check.name: check.use for check in analyse(beam).checks}


@pytest.mark.parametrize(("law", "method"), METHODS)
def test_a_mirrored_beam_gives_mirrored_results(law, method):
    for seed in seeds(law, method):
        beam = continuous(seed, law, method)
        result, twin = analyse(beam), analyse(mirrored(beam))
        if any(HELD in warning for warning in result.warnings):  # the law has no exact solution
            assert any(HELD in warning for warning in twin.warnings)
            continue
        x = np.linspace(0.013, 0.987, 20) * result.support_positions[-1]
        for ours, theirs in (
            (result.long_term.deflection, twin.long_term.deflection),
            (result.total_deflection, twin.total_deflection),
        ):
            assert theirs(x[::-1]) == approx(ours(x), abs=1e-5 * np.abs(ours(x)).max())
        for name in {check.name for check in (*result.checks, *twin.checks)}:
            ours, theirs = (
                [c.use for c in r.span_checks if c.name == name] for r in (result, twin)
            )
            assert theirs[::-1] == approx(ours, rel=1e-4, abs=1e-6), (seed, name)


def test_a_cut_that_never_settles_warns_in_both_directions():
    beam = continuous(23, "bischoff", "effective-modulus")
    for each in (beam, mirrored(beam)):
        assert all(
            HELD in " ".join(case.warnings) for case in analyse(each).long_term._each_pattern
        )


@pytest.mark.parametrize(("law", "method"), METHODS)
def test_more_load_or_weaker_concrete_lowers_no_check(law, method):
    """So no limit is failed before, and passed after. docs/checks.md gives the exceptions."""
    for seed in seeds(law, method):
        beam = simple(seed, law, method)
        before = uses(beam)
        jumps = {"total", *FROM_DEAD_LOAD} if law in JUMP_AT_CRACKING else set()
        for worse, excepted in (
            (loaded(beam, 1.15, 1.15), jumps),
            (loaded(beam, live=1.3), jumps),
            (loaded(beam, dead=1.3), jumps | FROM_DEAD_LOAD),
            (weakened(beam, 0.8), jumps | FROM_DEAD_LOAD | {"crack_width"}),
        ):
            after = uses(worse)
            assert after.keys() == before.keys() == EVERY_CHECK.given.keys()
            lower = {name for name in before if after[name] < (1 - 1e-9) * before[name]}
            assert lower <= excepted, seed
            assert after["crack_width"] >= 0.98 * before["crack_width"]


@pytest.mark.parametrize(("law", "method"), METHODS)
def test_a_check_from_the_dead_load_falls_only_by_what_the_dead_load_has_already_bent(law, method):
    def with_dead_load(beam):
        dead = analyse(loaded(beam, live=0)).spans[0].max_deflection
        checks = analyse(beam).checks
        names = {"live"} if law in JUMP_AT_CRACKING else FROM_DEAD_LOAD
        return np.array([check.value + dead for check in checks if check.name in names])

    for seed in seeds(law, method)[:3]:
        beam = simple(seed, law, method)
        before = with_dead_load(beam)
        for worse in (loaded(beam, dead=1.3), weakened(beam, 0.8)):
            assert (with_dead_load(worse) > before).all()


@pytest.mark.parametrize(("law", "method"), METHODS)
def test_a_place_that_is_shown_as_cracked_has_a_crack_width(law, method):
    shown = 0
    for seed in seeds(law, method):
        for beam in (simple(seed, law, method), continuous(seed, law, method)):
            result = analyse(beam)
            cases = [case for state in (result, result.long_term) for case in state._each_pattern]
            cracked = {n for case in cases for n, span in enumerate(case.spans) if span.zones}
            for case in cases:
                for stress in (*case.support_stresses, *case.span_stresses, *case.hogging_stresses):
                    if stress and stress.cracked:
                        assert stress.crack_width > 0
                        cracked.add(stress.span - 1)
            widths = [check.value for check in result.span_checks if check.name == "crack_width"]
            for bay, width in zip(beam.bays, widths, strict=True):
                assert (width > 0) == bool(cracked & set(bay.spans)), seed
            shown += len(cracked)
    assert shown > SEEDS

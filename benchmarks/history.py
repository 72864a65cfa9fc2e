"""A load history: its error against small steps of time, its speed, and OpenSeesPy's TDConcrete.

Run from the repository: python -m benchmarks.history [errors] [peer] [growth]
"""

import sys
import warnings
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import openseespy.opensees as ops
from threadpoolctl import threadpool_limits

from analysis import (
    Bars,
    Beam,
    Concrete,
    DistributedLoad,
    LoadCase,
    LongTerm,
    Section,
    Span,
    StructureWarning,
    analyse,
    analyse_batch,
)
from analysis.codes.registry import CODES, usual_code
from benchmarks.creep_peer import SOFTENING
from benchmarks.fibres import COARSE, build_fibres, fibre_answers
from benchmarks.timing import seconds
from tests.support.histories import C30, days_of, random_slab
from tests.support.stepwise import errors_of

SLABS, BATCH = 100, 20_000
CREEP, SHRINKAGE = 2.35, 5e-4  # at the end of time, for a load that arrives at STRUCK
STRUCK, RAMP = 7.0, 1e-3  # days
TIME_STEPS, FEW_STEPS = (20, 20, 20, 160), (10, 10, 10, 40)  # of the peer, in each interval
CURVES = "TDConcrete"  # the name of a code that has its creep and shrinkage


def errors() -> None:
    """In %, by the size of the props' load over that of the slab's weight."""
    for props in ((0.3, 1.2), (3, 3), (8, 8)):
        found = [errors_of(random_slab(seed, props)) for seed in range(SLABS)]
        print(f"{SLABS} slabs, with props of {props[0]} to {props[1]} times their weight")
        for name in found[0]:
            each = 100 * np.array([own[name] for own in found])
            print(
                f"  {name}: {each.min():+.1f} to {each.max():+.1f}, median {np.median(each):+.1f}"
            )


def peers_ageing(*given: Any) -> tuple[Any, Any]:
    """ACI 209's curves, as TDConcrete has them."""
    loaded, cured, age = given[4]
    creep = CREEP * (loaded / STRUCK) ** -0.118 * (1 - 10 / (10 + (age - loaded) ** 0.6))
    return creep, SHRINKAGE * (age - cured) / (35 + age - cured)


def slab(concrete: Concrete, cases: dict[str, LoadCase], sizes: dict[str, float]) -> Beam:
    section = Section(1000, 250, top=Bars(1340, 35), bottom=Bars(1340, 35))
    loads = [DistributedLoad.uniform(udl=size, case=name) for name, size in sizes.items()]
    spans = [Span(length, section, udl=6.25, loads=loads) for length in (7500, 6500)]
    term = LongTerm(humidity=50, loading_age=STRUCK, curing=STRUCK)
    return Beam(spans, concrete, law="pointwise", long_term=term, cases=cases)


def stepped(beam: Beam, time_steps: Sequence[int] = TIME_STEPS) -> list[tuple[float, float]]:
    """The support moment and the first mid-span deflection, at the end of each interval."""
    of_time = STRUCK, -SHRINKAGE, 35.0, STRUCK, CREEP, 0.6, 10.0, 0.0
    material = "TDConcrete", -500.0, beam.concrete.ft, beam.concrete.Ec, SOFTENING, *of_time
    build_fibres(beam, material, STRUCK, RAMP)
    for tag, load in enumerate(beam.spans[0].loads, 2):
        case = beam.cases[load.case]
        ages = case.age, case.age + RAMP, case.until or 1e8, (case.until or 1e8) + RAMP
        ops.timeSeries("Path", tag, "-time", *ages, "-values", 0.0, 1.0, 1.0, 0.0)
        ops.pattern("Plain", tag, tag)
        last = COARSE.elements * len(beam.spans)
        ops.eleLoad("-range", 1, last, "-type", "-beamUniform", -load.start)
    ops.setCreep(1)
    ops.integrator("LoadControl", 0.0)
    found = []
    intervals = pairwise([*days_of(beam), beam.long_term.age])
    for (start, end), count in zip(intervals, time_steps, strict=True):
        loading = RAMP * np.arange(1, COARSE.steps + 1) / COARSE.steps
        for elapsed in (*loading, *np.geomspace(0.01, end - start, count)):
            ops.setTime(float(start + elapsed))
            if ops.analyze(1):
                raise RuntimeError(f"the fibre model did not converge at {start + elapsed:g} days")
        (moment,), (deflection, _) = fibre_answers(beam)
        found.append((moment, deflection))
    ops.setCreep(0)
    return found


def ours(beam: Beam) -> list[tuple[float, float]]:
    result = analyse(beam)
    states = *(result.at_age(day, just_before=True) for day in days_of(beam)[1:]), result.long_term
    return [(each.support_moments[1], each.spans[0].midspan_deflection) for each in states]


def peer() -> None:
    """Both take the peer's creep and shrinkage, and one Ec and ft for all ages."""
    usual = usual_code()
    ageing = usual.ageing._replace(creep_and_shrinkage=peers_ageing)
    CODES[CURVES] = replace(
        usual,
        name=CURVES,
        family=CURVES,
        spellings={"tdconcrete": CURVES},
        young=None,
        ageing=ageing,
    )
    cases = {"props": LoadCase(14, until=28), "finishes": LoadCase(60)}

    def beam(ft: float) -> Beam:
        concrete = Concrete(C30.Ec, ft, fc=30, code=CURVES)
        return slab(concrete, cases, {"props": 5, "finishes": 2.5})

    for label, own_ft, ft in (
        ("never cracking", 100, 100),
        ("with almost no tension", 0.01, 0.01),
        ("as it is", C30.ft, C30.ft),
        ("the peer cracks at 0.71 of ft too", C30.ft, 0.5**0.5 * C30.ft),
    ):
        print(label)
        pairs = zip(ours(beam(own_ft)), stepped(beam(ft)), strict=True)
        for age, (own, other) in zip((14, 28, 60, 18250), pairs, strict=True):
            print(
                f"  just before {age} days: moment {own[0] / 1e6:.2f} against {other[0] / 1e6:.2f} "
                f"kNm, deflection {own[1]:.2f} against {other[1]:.2f} mm"
            )
    one, udls = beam(C30.ft), np.linspace(6, 8, BATCH)[:, None]
    fast, row = seconds(lambda: ours(one), 301), seconds(lambda: analyse_batch(one, udls=udls), 3)
    print(f"analyse {1e3 * fast:.2f} ms; a row of a batch {1e6 * row / BATCH:.0f} us")
    for steps in (FEW_STEPS, TIME_STEPS, [2 * count for count in TIME_STEPS]):
        slow, final = seconds(lambda steps=steps: stepped(one, steps), 1), fibre_answers(one)[1][0]
        print(
            f"TDConcrete with {sum(steps)} steps: {final:.2f} mm in {slow:.1f} s; ratios "
            f"{slow / fast:,.0f} and {slow * BATCH / row:,.0f}"
        )


def growth() -> None:
    """The analysis with all its checks, as cases of props come and go."""
    for count in (5, 10, 25, 50):
        cases = {f"props {n}": LoadCase(14 + 10 * n, 21 + 10 * n) for n in range(count)}
        beam = slab(C30, cases, {name: 3 + n % 4 for n, name in enumerate(cases)})
        time = seconds(lambda beam=beam: analyse(beam).checks, 15)
        print(f"{2 * count} changes: {1e3 * time:.0f} ms, {500 * time / count:.2f} ms for each")


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)
    parts = {part.__name__: part for part in (errors, peer, growth)}
    with threadpool_limits(1):
        for name in sys.argv[1:] or parts:
            parts[name]()

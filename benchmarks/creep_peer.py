"""A two-span beam under sustained load beside OpenSeesPy's TDConcrete, stepped through time.

Run from the repository: python -m benchmarks.creep_peer
"""

import warnings
from dataclasses import replace

import numpy as np
import openseespy.opensees as ops
from threadpoolctl import threadpool_limits

from analysis import Beam, Concrete, LongTerm, StructureWarning, analyse, analyse_batch
from benchmarks.fibres import build_fibres, fibre_answers, load_fibres
from benchmarks.timing import seconds
from benchmarks.workloads import CONCRETE, make_beam

CREEP, SHRINKAGE = 2.0, 5e-4
LOADING_AGE, AGE, BATCH = 28.0, 18250.0, 100_000
TIME_STEPS = 160  # with which a plain bar of this material reaches 98% of φ and 99% of ε
SOFTENING = 0.4  # the exponent of the tension that cracked concrete keeps


def stepped(beam: Beam, time_steps: int = TIME_STEPS) -> tuple[list[float], list[float]]:
    """With ACI 209's curves in time, scaled to reach `CREEP` and `SHRINKAGE` at `AGE`.

    Drying starts at loading, so that all of the shrinkage acts on the loaded beam.
    """
    days = AGE - LOADING_AGE
    creep, shrinkage = CREEP * (10 + days**0.6) / days**0.6, SHRINKAGE * (35 + days) / days
    of_time = LOADING_AGE, -shrinkage, 35.0, LOADING_AGE, creep, 0.6, 10.0, 0.0
    material = "TDConcrete", -500.0, beam.concrete.ft, beam.concrete.Ec, SOFTENING, *of_time
    build_fibres(beam, material, LOADING_AGE, 1e-3)
    load_fibres()
    ops.setCreep(1)
    ops.integrator("LoadControl", 0.0)
    for elapsed in np.geomspace(0.01, days, time_steps):
        ops.setTime(LOADING_AGE + elapsed)
        if ops.analyze(1):
            raise RuntimeError(f"the fibre model did not converge after {elapsed:g} days")
    ops.setCreep(0)
    return fibre_answers(beam)


def compare(label: str, beam: Beam) -> None:
    later, (moments, deflections) = analyse(beam).long_term, stepped(beam)
    finer = stepped(beam, 2 * TIME_STEPS)[1][0] / deflections[0] - 1
    ours = later.support_moments[1] / 1e6, later.spans[0].midspan_deflection
    print(f"{label} (twice the steps change the peer's deflection by {100 * finer:.1f}%)")
    for name, a, b in zip(
        ("moment, kNm", "deflection, mm"), ours, (moments[0] / 1e6, deflections[0]), strict=True
    ):
        print(f"  {name}: ours {a:.2f}, TDConcrete {b:.2f}, difference {100 * (a / b - 1):+.1f}%")


def main() -> None:
    beam = make_beam(np.array([7000.0, 5500.0]), np.array([30.0, 30.0]))
    beam = replace(beam, long_term=LongTerm(CREEP, SHRINKAGE))
    compare("as it is", beam)
    for label, strength in (("never cracking", 100.0), ("with almost no tension", 0.01)):
        compare(label, replace(beam, concrete=Concrete(CONCRETE.Ec, strength)))
    theirs, ours = (
        seconds(lambda: stepped(beam), 3),
        seconds(lambda: analyse(beam).long_term.spans, 501),
    )
    creep = np.linspace(1.5, 3, BATCH)
    row = seconds(lambda: analyse_batch(beam, creep=creep, shrinkage=creep / 4000)) / BATCH
    print(
        f"TDConcrete {1e3 * theirs:.0f} ms; analyse {1e3 * ours:.2f} ms, ratio {theirs / ours:,.0f}"
    )
    print(f"a row of a batch {1e6 * row:.1f} us, ratio {theirs / row:,.0f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)
    with threadpool_limits(1):
        main()

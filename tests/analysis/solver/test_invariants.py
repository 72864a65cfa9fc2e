"""What must hold for every beam."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from analysis import Concrete, Steel, analyse
from tests.support.builders import detailed, mirrored, random_beam, stronger
from tests.support.quadrature import all_loads, load_moment

beams = st.integers(0, 2**32).map(lambda seed: detailed(random_beam(seed), seed))


def near(values, floor):
    return approx(values, abs=1e-6 * max(np.abs(values).max(), floor))


@given(beams)
def test_equilibrium(beam):
    result = analyse(beam)
    x = result.support_positions
    if any(support.clamps for support in beam.supports):
        far, shift = 2 * x[-1], x[-1]  # fixing moments drop out of the difference: a force balance
    else:
        far, shift = 1.5 * x[-1], 0.0

    def moment(at):
        loads = [
            load_moment(f, at - a)
            for a, s in zip(x, beam.spans, strict=False)
            for f in all_loads(beam, s)
        ]
        return sum(loads) + np.dot(result.reactions, at - x)

    miss = moment(far + shift) - (moment(far) if shift else 0)
    assert abs(miss) <= 1e-8 * x[-1] * max(np.abs(result.reactions).max(), 1e3)


@given(beams)
def test_mirror_symmetry(beam):
    result, twin = analyse(beam), analyse(mirrored(beam))
    x = np.linspace(0.013, 0.987, 41) * result.support_positions[-1]
    other = twin.support_positions[-1] - x * (1 + 1e-9)
    assert twin.reactions[::-1] == near(result.reactions, 1e3)
    assert twin.deflection(other) == near(result.deflection(x), 1e-3)
    assert -twin.rotation(other) == near(result.rotation(x), 1e-6)


@given(beams, st.floats(0.01, 100))
def test_scaling_loads_strength_and_stiffness_scales_the_forces_alone(beam, factor):
    scaled = replace(
        beam,
        spans=[
            replace(span, udl=factor * span.udl, loads=[stronger(f, factor) for f in span.loads])
            for span in beam.spans
        ],
        concrete=Concrete(factor * beam.concrete.Ec, factor * beam.concrete.ft),
        steel=Steel(factor * beam.steel.Es),
        supports=[
            replace(
                s,
                stiffness=s.stiffness and factor * s.stiffness,
                rotational_stiffness=s.rotational_stiffness and factor * s.rotational_stiffness,
            )
            for s in beam.supports
        ],
        unit_weight=factor * beam.unit_weight,
    )
    result, other = analyse(beam), analyse(scaled)
    assert np.divide(other.reactions, factor) == near(result.reactions, 1e3)
    middles = [[span.midspan_deflection for span in each.spans] for each in (result, other)]
    assert middles[1] == near(middles[0], 1e-3)


def test_random_beams_converge_to_finite_numbers():
    cycles = []
    for seed in range(400):
        result = analyse(detailed(random_beam(seed, most_spans=6, live=seed % 8 == 0), seed))
        assert np.isfinite([*result.reactions, *(s.max_deflection for s in result.spans)]).all()
        cycles.append(result.iterations)
    assert np.median(cycles) <= 6

"""The inputs and outputs of the wide networks, which hold on real beams.

They start from the uncracked analysis with transformed sections. At a support or mid-span:

- demand is M/Mcr, positive where a support hogs or a span sags;
- loss is ln(Iun/Icr) for that sign of moment, and reverse loss is that for the other sign;
- softening is ln(1 + ξ·(Iun/Icr − 1)), with ξ = 1 − 1/demand² once the demand passes 1.

A place that does not exist, or an end support, has 0 for each.
"""

from typing import NamedTuple

import numpy as np

from analysis.laws import inverse_square
from analysis.records import Array
from models.beam_arrays import FIELD, BeamArrays
from models.beam_inputs import Output, padded


class _State(NamedTuple):
    demand: Array
    loss: Array
    reverse_loss: Array
    softening: Array


def _state(demand: Array, loss: Array, reverse_loss: Array) -> _State:
    xi = inverse_square(np.maximum(demand, 1.0), 0.0)  # type: ignore[arg-type]
    return _State(demand, loss, reverse_loss, np.log1p(xi * np.expm1(loss)))


def _states(beams: BeamArrays) -> tuple[_State, _State]:
    """Of the supports and of the spans."""
    table, moments, at = beams.table, beams.uncracked.moments, beams.support_section
    sagging, hogging = (
        np.log(table.Iun / np.where(side.has_steel, side.Icr, table.Iun))
        for side in (table.sagging, table.hogging)
    )
    return (
        _state(-moments / table.hogging.Mcr[at], padded(hogging[at[:, 1:-1]], 0.0), sagging[at]),
        _state(
            beams.midspan_moments(moments) / beams.at(table.sagging.Mcr, FIELD),
            beams.at(sagging, FIELD),
            beams.at(hogging, FIELD),
        ),
    )


def _named(state: _State, **places: slice) -> dict[str, Array]:
    return {
        f"{quantity}_{place}": values[:, part]
        for place, part in places.items()
        for quantity, values in state._asdict().items()
    }


def _restraints(beams: BeamArrays) -> tuple[Array, Array]:
    """For each span, its left and its right neighbour's share of their joint stiffness."""
    stiffness = padded(beams.mean_inertia / beams.length, 0.0)
    before, own, after = stiffness[:, :-2], stiffness[:, 1:-1], stiffness[:, 2:]
    return before / (before + own), after / (after + own)


def _tee(beams: BeamArrays) -> Array:
    return np.log(beams.table.hogging.Mcr / beams.table.sagging.Mcr)


def wide_support_inputs(beams: BeamArrays) -> dict[str, Array]:
    """Beams × interior supports. Left and right are spans; previous and next are supports."""
    supports, spans = _states(beams)
    left, right = _restraints(beams)
    beyond, free = padded(spans.softening, 0.0), beams.free_moment
    return {
        **_named(supports, previous=slice(-2), support=slice(1, -1), next=slice(2, None)),
        **_named(spans, left=slice(-1), right=slice(1, None)),
        "softening_far_left": beyond[:, :-3],
        "softening_far_right": beyond[:, 3:],
        "restraint_previous": left[:, :-1],
        "restraint_next": right[:, 1:],
        "log_stiffness_ratio": np.log(left[:, 1:] / right[:, :-1]),
        "log_free_moment_ratio": np.log(free[:, :-1] / free[:, 1:]),
        "log_cracking_ratio": _tee(beams)[beams.support_section[:, 1:-1]],
    }


def wide_span_inputs(beams: BeamArrays) -> dict[str, Array]:
    """Beams × spans. Left and right are supports; previous and next are spans."""
    supports, spans = _states(beams)
    left, right = _restraints(beams)
    neighbours = _State(*(padded(values, 0.0) for values in spans))
    beyond = padded(supports.softening, 0.0)
    return {
        **_named(supports, left=slice(-1), right=slice(1, None)),
        **_named(neighbours, previous=slice(-2), span=slice(1, -1), next=slice(2, None)),
        "softening_far_left": beyond[:, :-3],
        "softening_far_right": beyond[:, 3:],
        "restraint_left": left,
        "restraint_right": right,
        "log_cracking_ratio": beams.at(_tee(beams), FIELD),
    }


def _moment_scale(beams: BeamArrays) -> Array:
    """The root sum of squares of the uncracked moments at a support and at its two neighbours."""
    squares = beams.uncracked.moments**2
    return np.sqrt(squares[:, :-2] + squares[:, 1:-1] + squares[:, 2:])


def _deflection_scale(beams: BeamArrays) -> Array:
    """Dss, with the root sum of squares of the free and end moments in place of the free one."""
    squares = beams.uncracked.moments**2
    moment = np.sqrt(beams.free_moment**2 + squares[:, :-1] + squares[:, 1:])
    return beams.simple_deflection * moment / beams.free_moment


# Over its own free moment alone, a light span between heavy ones gives outputs that swamp the fit.
WIDE_SUPPORT_OUTPUTS = {
    "moment_change": Output(
        lambda beams, cracked: (
            (cracked.moments - beams.uncracked.moments)[:, 1:-1] / _moment_scale(beams)
        ),
        lambda beams, output: beams.uncracked.moments[:, 1:-1] + output * _moment_scale(beams),
    ),
}
WIDE_SPAN_OUTPUTS = {
    "deflection_growth": Output(
        lambda beams, cracked: np.arcsinh(
            (cracked.deflections - beams.uncracked.deflections) / _deflection_scale(beams)
        ),
        lambda beams, output: (
            beams.uncracked.deflections + np.sinh(output) * _deflection_scale(beams)
        ),
    ),
}

"""The inputs and outputs of the wide networks, which hold on real beams.

They start from the uncracked analysis with transformed sections. At a support or mid-span:

- demand is M/Mcr, positive where a support hogs or a span sags;
- loss is ln(Iun/Icr) for that sign of moment, and reverse loss is that for the other sign;
- softening is ln(1 + ξ·(Iun/Icr − 1)), with ξ = 1 − 1/demand² once the demand passes 1.

At a quarter point, where the sections change, the input is the softening of the softer one, with
the sign of the moment. A place that does not exist, or an end support, has 0 for each.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.codes.common import distribution_coefficient
from analysis.sections.properties import Bending, Properties
from models.inputs.beam_arrays import BREAKS, FIELD, LEFT_END, RIGHT_END, BeamArrays
from models.inputs.beams import Output, padded


class _State(NamedTuple):
    demand: Array
    loss: Array
    reverse_loss: Array
    softening: Array


def softening(demand: Array, loss: Array) -> Array:
    xi = distribution_coefficient(np.maximum(demand, 1.0))
    return np.log1p(xi * np.expm1(loss))


def _state(demand: Array, loss: Array, reverse_loss: Array) -> _State:
    return _State(demand, loss, reverse_loss, softening(demand, loss))


def _loss(table: Properties, side: Bending) -> Array:
    """A face without steel may not crack, so it has no loss of its own and takes the other's."""
    other = table.hogging if side is table.sagging else table.sagging
    inertia = np.select([side.has_steel, other.has_steel], [side.Icr, other.Icr], table.Iun)
    return np.log(table.Iun / inertia)


def _quarters(beams: BeamArrays) -> list[Array]:
    """The signed softening at the left and the right quarter point of every span."""
    table, moments, found = beams.table, beams.uncracked.moments, []
    for t, end in zip(BREAKS, (LEFT_END, RIGHT_END), strict=True):
        moment = (
            4 * t * (1 - t) * beams.free_moment + (1 - t) * moments[:, :-1] + t * moments[:, 1:]
        )
        sections = beams.section[:, :, [end, FIELD]]
        sagging, hogging = (
            softening(sign * moment[:, :, None] / side.Mcr[sections], _loss(table, side)[sections])
            for sign, side in ((1, table.sagging), (-1, table.hogging))
        )
        found.append(sagging.max(axis=2) - hogging.max(axis=2))
    return found


def _states(beams: BeamArrays) -> tuple[_State, _State]:
    """Of the supports and of the spans."""
    table, moments, at = beams.table, beams.uncracked.moments, beams.support_section
    sagging, hogging = _loss(table, table.sagging), _loss(table, table.hogging)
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
    """Beams × interior supports. Left and right are spans; previous and next are supports.

    Far is one further on. A quarter is the one nearest to the support that it is named for, or,
    for left, right and far, the one of that span which lies nearer to this support.
    """
    supports, spans = _states(beams)
    left, right = _restraints(beams)
    beyond, free = padded(spans.softening, 0.0), beams.free_moment
    first, last = (padded(values, 0.0) for values in _quarters(beams))
    outer, demand = padded(supports.softening, 0.0), padded(spans.demand, 0.0)
    return {
        **_named(supports, previous=slice(-2), support=slice(1, -1), next=slice(2, None)),
        **_named(spans, left=slice(-1), right=slice(1, None)),
        "softening_far_left": beyond[:, :-3],
        "softening_far_right": beyond[:, 3:],
        "demand_far_left": demand[:, :-3],
        "demand_far_right": demand[:, 3:],
        "softening_far_previous": outer[:, :-4],
        "softening_far_next": outer[:, 4:],
        "quarter_far_left": last[:, :-3],
        "quarter_previous": first[:, 1:-2],
        "quarter_left": last[:, 1:-2],
        "quarter_right": first[:, 2:-1],
        "quarter_next": last[:, 2:-1],
        "quarter_far_right": first[:, 3:],
        "restraint_previous": left[:, :-1],
        "restraint_next": right[:, 1:],
        "log_stiffness_ratio": np.log(left[:, 1:] / right[:, :-1]),
        "log_free_moment_ratio": np.log(free[:, :-1] / free[:, 1:]),
        "log_cracking_ratio": _tee(beams)[beams.support_section[:, 1:-1]],
    }


def wide_span_inputs(beams: BeamArrays) -> dict[str, Array]:
    """Beams × spans. Left and right are supports; previous and next are spans.

    Far is one further on. The quarters are this span's two, and the nearer one of each neighbour.
    """
    supports, spans = _states(beams)
    left, right = _restraints(beams)
    neighbours = _State(*(padded(values, 0.0) for values in spans))
    beyond = padded(supports.softening, 0.0)
    first, last = (padded(values, 0.0) for values in _quarters(beams))
    return {
        **_named(supports, left=slice(-1), right=slice(1, None)),
        **_named(neighbours, previous=slice(-2), span=slice(1, -1), next=slice(2, None)),
        "softening_far_left": beyond[:, :-3],
        "softening_far_right": beyond[:, 3:],
        "quarter_previous": last[:, :-2],
        "quarter_left": first[:, 1:-1],
        "quarter_right": last[:, 1:-1],
        "quarter_next": first[:, 2:],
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

"""The inputs and outputs of the beam networks of Patel, Chaudhary and Nagpal.

C = Icr/Ig, R = Mcr/|Mel| and S = Ec·Ig/L. A ratio is the left span's value over the right one's.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from models.inputs.beam_arrays import FIELD, BeamArrays, Response

END_R = 20.0  # stands for the zero moment at an end support
SMALLEST_MOMENT = 1e-12  # of Mcr; keeps R finite


class Output(NamedTuple):
    """How a cracked value and a network's output follow from each other, at every place."""

    encode: Callable[[BeamArrays, Response], Array]
    decode: Callable[[BeamArrays, Array], Array]
    is_long_term: bool = False


def padded(values: Array, fill: float) -> Array:
    """With one more place at each end."""
    return np.pad(values, ((0, 0), (1, 1)), constant_values=fill)


class _Ratios(NamedTuple):
    C_span: Array
    C_support: Array
    R_span: Array
    R_support: Array
    stiffness: Array  # at each interior support
    load: Array


def _ratios(beams: BeamArrays) -> _Ratios:
    table, moments = beams.table, beams.gross_moments

    def cracking_ratio(cracking: Array, moment: Array) -> Array:
        return cracking / np.maximum(np.abs(moment), SMALLEST_MOMENT * cracking)

    at_supports = cracking_ratio(table.hogging.Mcr[beams.support_section], moments)
    stiffness = beams.at(table.Ig, FIELD) / beams.length
    return _Ratios(
        beams.at(table.sagging.Icr / table.Ig, FIELD),
        (table.hogging.Icr / table.Ig)[beams.support_section],
        cracking_ratio(beams.at(table.sagging.Mcr, FIELD), beams.midspan_moments(moments)),
        padded(at_supports[:, 1:-1], END_R),
        stiffness[:, :-1] / stiffness[:, 1:],
        beams.udl[:, :-1] / beams.udl[:, 1:],
    )


def support_inputs(beams: BeamArrays) -> dict[str, Array]:
    """Beams × interior supports. Left and right are spans; previous and next are supports."""
    ratios = _ratios(beams)
    return {
        "C_left": ratios.C_span[:, :-1],
        "C_support": ratios.C_support[:, 1:-1],
        "C_right": ratios.C_span[:, 1:],
        "R_previous": ratios.R_support[:, :-2],
        "R_left": ratios.R_span[:, :-1],
        "R_support": ratios.R_support[:, 1:-1],
        "R_right": ratios.R_span[:, 1:],
        "R_next": ratios.R_support[:, 2:],
        "stiffness_ratio": ratios.stiffness,
        "load_ratio": ratios.load,
    }


def span_inputs(beams: BeamArrays) -> dict[str, Array]:
    """Beams × spans. Left and right are supports; previous and next are spans, or NaN."""
    ratios = _ratios(beams)
    spans, stiffness, load = (padded(r, np.nan) for r in (ratios.R_span, *ratios[-2:]))
    return {
        "C_left": ratios.C_support[:, :-1],
        "C_span": ratios.C_span,
        "C_right": ratios.C_support[:, 1:],
        "R_previous": spans[:, :-2],
        "R_left": ratios.R_support[:, :-1],
        "R_span": ratios.R_span,
        "R_right": ratios.R_support[:, 1:],
        "R_next": spans[:, 2:],
        "stiffness_ratio_left": stiffness[:, :-1],
        "stiffness_ratio_right": stiffness[:, 1:],
        "load_ratio_left": load[:, :-1],
        "load_ratio_right": load[:, 1:],
    }


SUPPORT_OUTPUTS = {
    "moment_ratio": Output(  # Mel/Min
        lambda beams, cracked: beams.gross_moments[:, 1:-1] / cracked.moments[:, 1:-1],
        lambda beams, output: beams.gross_moments[:, 1:-1] / output,
    ),
}
SPAN_OUTPUTS = {
    "deflection_ratio": Output(  # Del/Din
        lambda beams, cracked: beams.mean_deflections / cracked.deflections,
        lambda beams, output: beams.mean_deflections / output,
    ),
    "deflection_change": Output(  # (Din − Del)/Dss
        lambda beams, cracked: (
            (cracked.deflections - beams.mean_deflections) / beams.simple_deflection
        ),
        lambda beams, output: beams.mean_deflections + output * beams.simple_deflection,
    ),
}

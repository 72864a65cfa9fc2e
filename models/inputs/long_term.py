"""The inputs and outputs of beams under sustained load, after creep and shrinkage.

A long-term output is its short-term namesake with the final value in place of the cracked one.
"""

import numpy as np

from analysis.arrays import Array
from models.inputs.beam_arrays import FIELD, BeamArrays
from models.inputs.beams import Output
from models.inputs.wide import softening

PREFIX = "long_term_"
AGEING = ("creep", "shrinkage")


def long_term_outputs(outputs: dict[str, Output]) -> dict[str, Output]:
    return {PREFIX + name: output._replace(is_long_term=True) for name, output in outputs.items()}


def _ageing(beams: BeamArrays, places: int) -> dict[str, Array]:
    shape, ageing = (len(beams.length), places), beams.required_ageing
    return {n: np.broadcast_to(np.reshape(v, (-1, 1)), shape) for n, v in ageing._asdict().items()}


def long_term_support_inputs(beams: BeamArrays) -> dict[str, Array]:
    return _ageing(beams, beams.length.shape[1] - 1)


def long_term_span_inputs(beams: BeamArrays) -> dict[str, Array]:
    """Beams × spans, at mid-span. Curvatures are over that of the first uncracked state."""
    (table, fields), middle = beams.aged, np.s_[:, :, FIELD]
    moment = beams.midspan_moments(beams.uncracked.moments)
    first = 1 / (beams.Ec * beams.at(beams.table.Iun, FIELD))
    loss = np.log(table.Iun / np.where(table.sagging.has_steel, table.sagging.Icr, table.Iun))
    curvature, free = first * beams.free_moment, fields.uncracked.free + np.zeros(loss.shape)
    demand = moment / table.sagging.Mcr[middle]
    return _ageing(beams, beams.length.shape[1]) | {
        f"{PREFIX}flexibility": np.log(fields.uncracked.bending[middle] / first),
        f"{PREFIX}demand": demand,
        f"{PREFIX}loss": loss[middle],
        f"{PREFIX}softening": softening(demand, loss[middle]),
        f"{PREFIX}warp_uncracked": free[middle] / curvature,
        f"{PREFIX}warp_cracked": (free + fields.sagging.extra.free)[middle] / curvature,
    }

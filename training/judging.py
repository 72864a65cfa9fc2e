"""Ranks fits on structures off their study's grid.

A grid does not determine a network between its points: fits with the same test error can be far
apart on a real structure.
"""

import logging
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.solver.laws import LAWS
from models.network import SLACK, Network
from training.studies.study import NetworkSettings, OffGrid, Study

MARGIN = 0.9  # of the goal, so that the test rows are likely to meet it too
LEAST_ROWS = 20
_log = logging.getLogger("crackspan")
STREAM = 1  # keeps the structures apart from all else that the seed draws


@dataclass(frozen=True)
class Judge:
    rows: OffGrid
    goal: float  # for the validation MSE, in the target's units

    def error(self, network: Network) -> float:
        """The mean size, as a share of each structure's largest value."""
        inputs, output, weight = self.rows
        return float(np.abs(weight * (network.compute(inputs) - output)).mean())

    def __call__(self, network: Network, mse: float) -> tuple[float, float]:
        """Those that meet the goal come first, and the others by how far they miss it."""
        return max(mse, MARGIN * self.goal), self.error(network)


def off_grid_judge(
    study: Study,
    settings: NetworkSettings,
    names: list[str],
    ranges: Array,
    scale: float,
    seed: int,
) -> Judge | None:
    """On the rows whose inputs, `names`, lie within `ranges`. The goal is for MSE/`scale`²."""
    study = study.model_copy(update={"inputs": names})
    law, random = (
        LAWS[settings.off_grid_law or study.law],
        np.random.default_rng([seed, 0, STREAM]),
    )
    found = study.off_grid(settings.off_grid or 0, law, random)
    markers = np.array([study.markers.get(name, np.nan) for name in names])
    slack = SLACK * np.abs(ranges).max(axis=1)
    inside = (found.inputs >= ranges[:, 0] - slack) & (found.inputs <= ranges[:, 1] + slack)
    kept = (inside | (found.inputs == markers)).all(axis=1)
    if kept.sum() < LEAST_ROWS:
        _log.warning(
            "Only %d rows off the grid lie within the table's ranges, so the starts are chosen on "
            "the validation rows; raise network.off_grid, or widen the grid.",
            kept.sum(),
        )
        return None
    return Judge(OffGrid(*(values[kept] for values in found)), (settings.goal or np.inf) * scale**2)

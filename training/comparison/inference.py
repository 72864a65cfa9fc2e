"""The evidence for what we infer of the beam papers' procedure, from their published weights.

The weights are a record of the rows that they were fitted to. The nearer regenerated rows come to
what they compute, the nearer the procedure is to the authors'.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.solver.laws import LAWS, Law
from models.network import Network
from training.metrics import rms
from training.studies.beam_grids import BeamGrid
from training.studies.design import Points

SAMPLE = 8000  # rows of each kind
MOST_POINTS = 100_000  # that are screened for one sample
DRAWN_POINTS = 1_000_000  # from a larger grid, of which few are balanced
ROUNDINGS, ROUNDED_ROWS = 100, 500


class Rows(NamedTuple):
    points: Points
    scale: Array  # on the loads


@dataclass(frozen=True)
class Trial:
    """A published network on samples of a study's rows.

    In a balanced row, the spans in the inputs all have the same wL².
    """

    study: BeamGrid
    network: Network
    seed: int

    @cached_property
    def _points(self) -> Points:
        plan = self.study.plan
        if plan.size <= MOST_POINTS:
            return plan.values(0, plan.size, self.seed)
        return plan.draw(DRAWN_POINTS, np.random.default_rng(self.seed))

    def rows(self, balanced: bool | None = None) -> Rows:
        """A sample of the balanced rows, of the others, or by default of all."""
        points = self._points
        is_balanced = np.ones(len(points[self.study.KIND.name]), bool)
        for name in (name for name in points if name.startswith("load_ratio")):
            is_balanced &= np.isclose(points[name], points[name.replace("load", "stiffness")] ** 2)
        at = np.flatnonzero((is_balanced == balanced) | (balanced is None))[:MOST_POINTS]
        points = {name: values[at] for name, values in points.items()}
        cases = self.study.screen(points)
        at = np.sort(np.random.default_rng(self.seed).permutation(len(cases.point))[:SAMPLE])
        return Rows({n: values[cases.point[at]] for n, values in points.items()}, cases.scale[at])

    def solved(self, rows: Rows, law: Law | None = None) -> tuple[Array, Array]:
        """The network's inputs, and the output that `law` gives; by default the study's law."""
        found = self.study.solve(*rows, law or LAWS[self.study.law]).state
        return np.column_stack([found[n] for n in self.network.inputs]), found[self.study.output]

    def error(self, rows: Rows, law: Law | None = None) -> float:
        """The rms error of the network's output."""
        inputs, output = self.solved(rows, law)
        return rms(self.network.compute(inputs) - output)


def rounding_error(network: Network, inputs: Array, seed: int, ranges: bool = False) -> float:
    """The rms change of the output that printing the weights to two decimals can cause.

    With `ranges`, the least and greatest values that scale the inputs and the output count too.
    Those of an input that stays under 0.01 are printed to four decimals.
    """
    random = np.random.default_rng(seed)
    inputs = random.permutation(inputs)[:ROUNDED_ROWS]

    def moved(values: Any, last_digit: Any = 0.01) -> Any:
        return values + last_digit * random.uniform(-0.5, 0.5, np.shape(values))

    def other() -> Network:
        names = "hidden_weights", "hidden_biases", "output_weights", "output_bias"
        changes = {name: moved(getattr(network, name)) for name in names}
        for offset, scale in (("input_offsets", "input_scales"), ("output_offset", "output_scale")):
            low, reach = getattr(network, offset), getattr(network, scale)
            digit = ranges * np.where(reach < 0.01, 1e-4, 0.01)
            changes[offset] = moved(low, digit)
            changes[scale] = moved(low + reach, digit) - changes[offset]
        return replace(network, **changes)

    answers = network.compute(inputs)
    return rms(np.concatenate([other().compute(inputs) - answers for _ in range(ROUNDINGS)]))


def uncracked_span(
    trial: Trial, beam: Mapping[str, float], side: str, cracked: str
) -> list[dict[str, float]]:
    """The answers as the Icr of a span that does not crack changes, which cannot matter.

    The span has the inputs C_`side` and R_`side`. The load is such that the input `cracked` is 0.5.
    """
    ratios, column = np.array([0.1, 0.3, 0.7]), trial.network.inputs.index
    points = {name: np.full(len(ratios), float(value)) for name, value in beam.items()}
    points[f"C_{side}"] = ratios
    scale = trial.solved(Rows(points, np.ones(len(ratios))))[0][:, column(cracked)] / 0.5
    inputs, output = trial.solved(Rows(points, scale))
    columns = {
        f"C_{side}": ratios,
        f"R_{side}": inputs[:, column(f"R_{side}")],
        "procedure": output,
        "published": trial.network.compute(inputs),
    }
    return [
        {name: float(values[i]) for name, values in columns.items()} for i in range(len(ratios))
    ]

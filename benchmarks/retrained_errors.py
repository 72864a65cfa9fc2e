"""The worst errors of the `retrained` beam networks within their own ranges, by a search.

Not every combination of their inputs belongs to a beam. So the search moves through the variables
of each network's own recipe, between the points of its grid, and analyses each beam.

Run from the repository: python -m benchmarks.retrained_errors
"""

import math

import numpy as np

from models import load_network
from models.accuracy import place_text, signed_errors
from training.studies.design import Axis
from training.studies.structure.region import Region
from training.studies.study_file import GROUPS, built_in_study
from training.worst_error.fresh import Columns, fresh_errors, search_errors
from training.worst_error.trial import Trial


class Beams(Region):
    """The variable `turn` picks the place whose R takes the value of the variable `R`."""

    seconds_per_row = 1e-5

    def __init__(self, name: str) -> None:
        self.grid, self.network = built_in_study(name), load_network(f"retrained:{name}")
        self.axes = {"turn": Axis(min=0, max=1)}
        for variable, axis in self.grid.grid.items():
            low, high = axis.bounds
            is_listed = variable == self.grid.KIND.name or low == high
            self.axes[variable] = axis if is_listed else Axis(min=low, max=high, log=True)
        self.names = list(dict.fromkeys([*self.grid.columns, *self.axes]))
        self.vocabulary = {}  # no variable is a word

    def rows(self, shares: np.ndarray) -> np.ndarray:
        study, points = self.grid, self.points(shares)
        rows = np.full((len(shares), len(self.names)), np.nan)
        cases = study.screen(points)
        order = np.argsort(cases.point, kind="stable")
        at, first, count = np.unique(cases.point[order], return_index=True, return_counts=True)
        if len(at):
            chosen = order[first + np.minimum(points["turn"][at] * count, count - 1).astype(int)]
            own = {name: values[at] for name, values in points.items()}
            found = own | study.solve(own, cases.scale[chosen]).state
            found["output"] = found[study.output]
            rows[at] = np.column_stack([found[name] for name in self.names])
        rows[self.network.outside(rows[:, : len(study.inputs)]).any(axis=1)] = np.nan
        return rows


def report(name: str) -> None:
    beams = Beams(name)
    network, names = beams.network, list(beams.network.inputs)
    columns = Columns(beams, names, beams.places(names), beams.names.index("output"))
    predict, unseen = columns.predictor(network), np.empty((0, len(columns.both)))
    trial = Trial(beams, np.random.default_rng(0), columns.both, unseen, math.inf, effort=8)
    trial.spread()
    search_errors(trial, columns, predict)
    found = fresh_errors(trial, columns, predict)
    place, largest = found["worst_at"], found["worst_absolute_at"]
    test = network.metrics["test"]
    print(
        f"{name}: test MAPE {test['mape']:.2g}% and RMSE {test['rmse']:.2g}; "
        f"on {found['rows']:,} beams, "
        f"p95 {100 * found['p95']:.2g}%, worst {signed_errors(place)[0]}% "
        f"({place['prediction']:.3g} for {place['target']:.3g}), worst absolute "
        f"{signed_errors(largest)[1]} ({largest['prediction']:.3g} for {largest['target']:.3g})"
        f"{'; the ratio reaches zero' * found.get('reaches_zero', False)}\n"
        f"  at {place_text(network, place, 3)}"
    )


if __name__ == "__main__":
    for name in (*GROUPS["moments"], *GROUPS["deflections"]):
        report(name)

"""The evidence for what we infer of the moment paper's procedure, from its published weights.

The weights are a record of the rows that they were fitted to. The nearer regenerated rows come to
what they compute, the nearer the procedure is to the authors'.
"""

from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.solver.laws import DEFAULT_LAW, LAWS, Law
from models.network import Network
from training.metrics import rms
from training.studies.beam_grids import BeamGrid
from training.studies.study import Points

FACTORS = (0.6, 0.7, 0.8, 0.9, 1.0)
SAMPLE = 8000  # rows of each kind


def _errors(study: BeamGrid, network: Network, points: Points, scale: Array, law: Law) -> float:
    found = study.solve(points, scale, law).state
    rows = np.column_stack([found[name] for name in network.inputs])
    return rms(network.compute(rows) - found[study.output])


def against_procedures(study: BeamGrid, network: Network, seed: int) -> dict[str, Any]:
    """The network's rms error on samples of the study's rows, as other laws would give them.

    A balanced row has the same wL² in both spans.
    """
    grid = study.plan.values(0, study.plan.size, seed)
    cases = study.screen(grid)
    points, random = study.at_cases(grid, cases), np.random.default_rng(seed)
    is_balanced = np.isclose(points["load_ratio"], points["stiffness_ratio"] ** 2)

    def sample(marked: Array) -> tuple[Points, Array]:
        at = np.sort(random.permutation(np.flatnonzero(marked))[:SAMPLE])
        return {name: values[at] for name, values in points.items()}, cases.scale[at]

    balanced, law = sample(is_balanced), LAWS[study.law]
    by_factor = {
        str(f): _errors(study, network, *balanced, law._replace(factor=f)) for f in FACTORS
    }
    return {
        "by_factor": by_factor,
        "balanced": by_factor[str(law.factor)],
        "unbalanced": _errors(study, network, *sample(~is_balanced), law),
        "by_segment": _errors(study, network, *balanced, law._replace(by_span=False)),
        "default_law": _errors(study, network, *balanced, LAWS[DEFAULT_LAW]),
    }


def uncracked_span(study: BeamGrid, network: Network) -> list[dict[str, float]]:
    """Two equal spans, of which the right one does not crack in sagging, as its Icr changes."""
    ratios = np.array([0.1, 0.3, 0.7])
    fixed = {"support": 2, "stiffness_ratio": 1, "load_ratio": 2, "C_left": 0.1, "C_support": 0.5}
    points = {name: np.full(len(ratios), float(v)) for name, v in fixed.items()} | {
        "C_right": ratios
    }
    scale = study.solve(points, np.ones(len(ratios))).state["R_support"] / 0.5
    found = study.solve(points, scale).state
    answers = network.compute(np.column_stack([found[name] for name in network.inputs]))
    columns = {
        "C_right": ratios,
        "R_right": found["R_right"],
        "procedure": found[study.output],
        "published": answers,
    }
    return [
        {name: float(values[i]) for name, values in columns.items()} for i in range(len(ratios))
    ]

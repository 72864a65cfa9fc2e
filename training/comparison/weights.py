"""Published against retrained weights.

Hidden units have no fixed order, so the networks are compared by what they compute.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.arrays import Array
from models.network import Network
from training.comparison.importance import garson, olden
from training.metrics import measure, rms
from training.studies.place_study import PlaceStudy

BANDS = 5  # equal parts of an input's range
CURVE_POINTS = 40


def compare(networks: Mapping[str, Network], rows: Array, targets: Array) -> dict[str, Any]:
    """Each network's errors and importances on the same rows. All take the same inputs."""
    limits = next(iter(networks.values())).limits()
    shares = (rows - limits[:, 0]) / (limits[:, 1] - limits[:, 0])
    bands = (BANDS * shares).astype(int).clip(0, BANDS - 1)
    found = {}
    for name, network in networks.items():
        predicted = network.compute(rows)
        error = predicted - targets
        found[name] = {
            "metrics": measure(targets, predicted),
            "rms_percent": 100 * rms(error / targets),
            "rms_by_input": [
                [
                    rms(error[column == band]) if (column == band).any() else None
                    for band in range(BANDS)
                ]
                for column in bands.T
            ],
            "garson": garson(network, rows).tolist(),
            "olden": olden(network, rows).tolist(),
        }
    return found


def response_curves(study: PlaceStudy, networks: Mapping[str, Network]) -> list[dict[str, Any]]:
    """The procedure and each network, as one variable of a well cracked structure changes.

    The inputs depend on each other, so the curves follow real structures and not single inputs.
    They stop where an input leaves its range, or the study would drop the structure.
    """
    base = {}
    for name, axis, _ in study.plan.dimensions:  # the middle value; a low C makes cracking tell
        base[name] = axis.at(np.array([0.25 if name.startswith("C_") else 0.49]))
    scales = study.screen(base).scale
    heavy = np.quantile(scales, 0.85)
    sweeps = {"load": np.linspace(scales.min(), scales.max(), CURVE_POINTS)}
    for name, axis, _ in study.plan.dimensions:
        if not study.VARIABLES[name].whole and len(axis.values or ()) > 2:
            sweeps[name] = np.geomspace(*axis.bounds, CURVE_POINTS)
    curves = []
    for name, values in sweeps.items():
        points = {key: values if key == name else v.repeat(CURVE_POINTS) for key, v in base.items()}
        loads = values if name == "load" else np.full(CURVE_POINTS, heavy)
        found = study.quantities(study.solve(points, loads).state)
        rows = np.column_stack([found[key] for key in study.inputs])
        inside = ~next(iter(networks.values())).outside(rows).any(axis=1)
        inside &= np.isin(np.arange(CURVE_POINTS), study.screen(points).point)
        lines = {"procedure": found[study.output]} | {
            n: net.compute(rows) for n, net in networks.items()
        }
        curves.append(
            {
                "variable": name,
                "x": (values / heavy if name == "load" else values).tolist(),
                "lines": {n: np.ma.array(line, mask=~inside).tolist() for n, line in lines.items()},
            }
        )
    return curves

"""A dense sample of a study, with its edges and corners, that owes nothing to the search."""

import tomllib

import numpy as np
from pyarrow import parquet

from scripts import generate


def dense_rows(study, points, folder):
    """By `generate`, on a copy whose variables run past their ranges and are clipped to them."""
    keys = dict(study) if isinstance(study, dict) else tomllib.loads(study.read_text("utf-8"))
    clipped = {}
    for name, axis in keys["grid"].items():
        low, high, share = axis["min"], axis["max"], f"min(max(share_{name}, 0), 1)"
        spaced = f"{low} * ({high} / {low}) ** {share}"
        clipped[name] = spaced if axis.get("log") else f"{low} + ({high} - {low}) * {share}"
    keys |= {
        "design": {"method": "latin-hypercube", "points": points},
        "grid": {f"share_{name}": {"min": -0.3, "max": 1.3} for name in clipped},
        "inputs": keys.get("inputs", list(clipped)),
        "outputs": keys.get("outputs", list(keys["quantities"])),
        "quantities": clipped | keys["quantities"],
    }
    generate(keys, folder / "dense.parquet", jobs=1, seed=12345)
    table = parquet.read_table(folder / "dense.parquet")
    return {name: table[name].to_numpy() for name in table.column_names}


def errors_of(network, columns):
    """The sizes of the relative and of the absolute errors."""
    rows, true = np.column_stack([columns[n] for n in network.inputs]), columns[network.output]
    errors = np.abs(network.compute(rows) - true)
    return errors / np.abs(true), errors

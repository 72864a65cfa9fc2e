"""How near a fibre model of the papers' description comes to the FEM values that they print.

The model needs OpenSeesPy, so `benchmarks/softening.py` runs it and stores its results.
"""

import json

from analysis.output.text import Grid, fixed
from scripts.reproduction.printed import (
    BEAMS,
    DATA,
    TESTS,
    Figures,
    example,
    is_counted,
    printed,
)
from training.metrics import rms

RESULTS = DATA / "fibre_model.json"
QUANTITIES = {
    "moments": "support moments of EB1 to EB5",
    "deflections": "deflections of EB1 to EB5",
    "tests": "deflections of Yu and Winter's beams",
}


def _rms_errors(results: Figures) -> dict[str, float]:
    theirs = printed()["examples"]
    pairs: dict[str, list[tuple[float, float]]] = {quantity: [] for quantity in QUANTITIES}
    for name in BEAMS:
        fem = [support["fem"] for support in theirs[name]["supports"]]
        pairs["moments"] += zip(results[name]["moments"], fem, strict=True)
        spans = results[name]["deflections"], theirs[name]["spans"], example(name).spans
        pairs["deflections"] += [
            (ours, row["fem"])
            for ours, row, span in zip(*spans, strict=True)
            if is_counted(span.length, row["elastic"])
        ]
    pairs["tests"] = [(results[name]["deflections"][0], theirs[name]["fem"]) for name in TESTS]
    return {key: rms([100 * (ours / fem - 1) for ours, fem in each]) for key, each in pairs.items()}


def errors(record: Figures | None = None) -> Figures:
    """The rms errors in %, for each softening strain and at the best one for each quantity."""
    record = record or json.loads(RESULTS.read_text("utf-8"))
    by_softening = {key: _rms_errors(results) for key, results in record["results"].items()}
    return {
        "elements": record["mesh"]["elements"],
        "by_softening": by_softening,
        "least": {key: min(e[key] for e in by_softening.values()) for key in QUANTITIES},
    }


def error_grid(found: Figures) -> Grid:
    by_softening = found["by_softening"]
    return Grid(
        "A fibre model against the printed FEM values: rms error, %",
        ["tension ends at, in cracking strains", *by_softening],
        [
            [label, *(fixed(each[key], 1) for each in by_softening.values())]
            for key, label in QUANTITIES.items()
        ],
    )

"""The stored results of the fibre model, against a layered calculation of the simple spans."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy.optimize.elementwise import find_root

from scripts.reproduction.papers import fibre_model
from scripts.reproduction.printed import BEAMS, TESTS, example, printed

RECORD = json.loads(fibre_model.RESULTS.read_text())


def layered_deflection(beam, softening):
    (span,) = beam.spans
    (section,), (Ec, ft) = span.sections, (beam.concrete.Ec, beam.concrete.ft)
    y = (np.arange(300) + 0.5) * section.depth / 300
    area = np.array([section.width_at(depth) for depth in y]) * section.depth / 300
    bar_area, bar_y = np.array([part[:2] for part, _ in section.layers]).T

    def forces(axis, curvature):
        stress = Ec * curvature[:, None] * (y - axis[:, None])
        falling = np.maximum(softening * ft - stress, 0) / (softening - 1)
        bars = beam.steel.Es * curvature[:, None] * (bar_y - axis[:, None]) * bar_area
        return np.hstack([np.minimum(stress, falling) * area, bars])

    curvature = np.linspace(1e-8, 3e-5, 600)
    axis = find_root(lambda a, k: forces(a, k).sum(axis=1), (0, section.depth), args=(curvature,)).x
    moment = np.maximum.accumulate(forces(axis, curvature) @ np.concatenate([y, bar_y]))
    x = np.linspace(0, span.length / 2, 2000)
    return np.trapezoid(np.interp(span.udl * x * (span.length - x) / 2, moment, curvature) * x, x)


@pytest.mark.parametrize("softening", [4, 10])
def test_the_stored_simple_spans_match_a_layered_calculation(softening):
    stored = [RECORD["results"][str(softening)][name]["deflections"][0] for name in TESTS]
    assert stored == approx([layered_deflection(example(n), softening) for n in TESTS], rel=0.01)


def test_the_errors_count_the_spans_that_the_paper_counts():
    """The printed networks, in the model's place, have the paper's own errors."""
    theirs = printed()["examples"]
    results = {name: {"deflections": [1.1 * theirs[name]["fem"]]} for name in TESTS}
    for name in BEAMS:
        results[name] = {
            "moments": [support["network"] for support in theirs[name]["supports"]],
            "deflections": [span["network"] for span in theirs[name]["spans"]],
        }
    found = fibre_model.errors(RECORD | {"results": {"2": results}})["least"]
    assert found == approx({"moments": 2.97, "deflections": 4.78, "tests": 10}, abs=0.01)

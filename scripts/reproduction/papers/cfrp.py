"""Farahnaki and Azimi (2018): the ultimate load of beams strengthened with CFRP."""

import json
from itertools import product

import numpy as np

from analysis.output.text import Grid, fixed
from models import load_network
from scripts.output.pages import Blocks
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.papers import cfrp_tests
from scripts.reproduction.printed import DATA, Figures, printed
from scripts.reproduction.retraining import Run
from scripts.reproduction.verdicts import Verdict, grade, verdict


def figures(run: Run) -> Figures:
    network = load_network("published:cfrp")
    ranges = np.array(network.input_ranges)
    middle, corners = ranges.mean(axis=1), network.compute(np.array(list(product(*ranges))))
    inputs = []
    for index, name in enumerate(network.inputs):
        rows = np.array([middle, middle])
        rows[:, index] = ranges[index]
        inputs.append(
            {
                "input": name,
                "range": ranges[index].tolist(),
                "loads": network.compute(rows).tolist(),
            }
        )
    least = printed()["claims"]["cfrp_loads"][0]
    return {
        "claims": compare.by_topic(
            accuracy=[
                compare.claims.unchecked(
                    "The equation fits the 83 tests", None, "tests not printed"
                )
            ],
            procedure=[
                compare.claims.outcome(
                    "The least load within the ranges of Table 1, kN",
                    least,
                    float(corners.min()),
                    "positive",
                    bool(corners.min() > 0),
                    "The equation's output is linear, so nothing keeps it above zero.",
                )
            ],
        ),
        "at_middle": float(network.compute(middle[None])[0]),
        "at_minima": float(corners[0]),
        "corners_not_positive_percent": float(100 * np.mean(corners <= 0)),
        "inputs": inputs,
    }


def _finding(tests: Figures | None) -> dict[str, float]:
    """Without the workbook, it is that of the run which is stored."""
    if tests is None:
        return json.loads((DATA / "cfrp_tests.json").read_text("utf-8"))
    return {"beams": tests["beams"]} | {n: own["error"] for n, own in tests["methods"].items()}


def _accuracy(tests: Figures | None) -> Verdict:
    found, words = _finding(tests), "No figure to check"
    evidence = f"On {found['beams']} public tests, its median error is {found['published']:.0f}%."
    if "mechanics" in found:
        evidence += f" That of plane sections, with nothing fitted, is {found['mechanics']:.1f}%."
        words += ", but mechanics does better" * (found["mechanics"] < found["published"])
    evidence += " These figures are stored; --tests works them out." * (tests is None)
    return verdict("unchecked", evidence, "independent") | {"verdict": words}


def verdicts(found: Figures) -> dict[str, Verdict]:
    return {
        "procedure": verdict(
            grade(compare.of_topic(found, "procedure")),
            f"It gives no positive load at {found['corners_not_positive_percent']:.0f}% of the "
            "corners of its own ranges.",
            "independent",
            no="as its equation can fail",
        ),
        "data": verdict("unchecked", "Its 83 tests are not printed.", None),
        "training": verdict("unchecked", "Its text gives no error.", None),
        "accuracy": _accuracy(found.get("tests")),
    }


def blocks(found: Figures, studies: show.Studies) -> Blocks:
    rows = [
        [
            item["input"],
            *(f"{end:g}" for end in item["range"]),
            *(fixed(load, 1) for load in item["loads"]),
        ]
        for item in found["inputs"]
    ]
    header = ["input", "least", "greatest", "load at least, kN", "at greatest"]
    return {
        "inputs": Grid("Each input across Table 1, with the others at mid-range", header, rows),
        **(cfrp_tests.blocks(found["tests"]) if "tests" in found else {}),
    }

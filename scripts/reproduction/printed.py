"""The papers' printed figures and example structures."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from analysis import load_structure

DATA = Path(__file__).parents[1] / "data"
BEAMS = [f"eb{number}" for number in range(1, 6)]
TESTS = [f"yu-winter-{letter}1" for letter in "abcdef"]

Figures = dict[str, Any]


@cache
def printed() -> Figures:
    return json.loads((DATA / "printed.json").read_text(encoding="utf-8"))


def example(name: str) -> Any:
    return load_structure(DATA / "structures" / f"{name}.toml")


def percent_errors(rows: list[Figures], method: str, reference: str) -> list[float]:
    return [100 * (row[method] / row[reference] - 1) for row in rows]


def is_counted(length: float, elastic_deflection: float) -> bool:
    """The deflection paper's errors leave out the spans that deflect less than L/5000."""
    return length <= 5000 * abs(elastic_deflection)

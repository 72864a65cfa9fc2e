"""The papers' printed figures and example structures, and how a claim of theirs is judged."""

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


def _claim(
    claim: str, theirs: float | None, ours: float | None, test: str, agrees: bool | None
) -> Figures:
    return {"claim": claim, "printed": theirs, "ours": ours, "test": test, "agrees": agrees}


def at_most(claim: str, theirs: float, ours: float) -> Figures:
    """For an error: ours agrees if it is no larger."""
    return _claim(claim, theirs, ours, "no larger", bool(ours <= theirs))


def within(claim: str, theirs: float, ours: float, percent: float) -> Figures:
    agrees = bool(abs(ours / theirs - 1) <= percent / 100)
    return _claim(claim, theirs, ours, f"within {percent:g}%", agrees)


def matches(claim: str, largest_difference: float, percent: float) -> Figures:
    """For a whole printed table: the largest difference from it, in %."""
    agrees = bool(largest_difference <= percent)
    return _claim(
        f"{claim}: largest difference, %", None, largest_difference, f"at most {percent:g}%", agrees
    )


def unchecked(claim: str, theirs: float | None, reason: str) -> Figures:
    return _claim(claim, theirs, None, reason, None)


def percent_errors(rows: list[Figures], method: str, reference: str) -> list[float]:
    return [100 * (row[method] / row[reference] - 1) for row in rows]

"""One line of a check's working."""

from typing import NamedTuple


class Line(NamedTuple):
    """Its `formula` names the symbols of earlier lines in braces, as in "{sr}·{Δε}"."""

    words: str
    symbol: str
    value: float  # in N and mm, from the code that made the check, and never from the formula
    quantity: str = "plain"  # the field of `Units` that gives its unit
    formula: str = ""
    clause: str = ""

"""The wording of a warning about a value that no real structure has, and the ranges that beams
and frames share. The ranges are wide: they catch slips of unit, and pass laboratory beams.
"""

from typing import NamedTuple


class Usual(NamedTuple):
    """The sizes that real structures have. Zero always passes, since it means none."""

    low: float
    high: float
    unit: str

    def warnings(self, what: str, value: float | None) -> tuple[str, ...]:
        if not value or self.low <= abs(value) <= self.high:
            return ()
        side, bound = ("below", self.low) if abs(value) < self.low else ("above", self.high)
        return (
            f"{what} is {value:.4g} {self.unit}, and real structures are not {side} "
            f"{bound:g} {self.unit}; check the value and its unit",
        )


SPAN = Usual(300, 200_000, "mm")
FORCE = Usual(200, 1e8, "N")
COUPLE = Usual(1e4, 1e12, "Nmm")
LINE_LOAD = Usual(0, 5000, "N/mm")
STEEL_STRESS = 700  # MPa; past the yield of Grade 100 bars and of S690, the strongest in use
LEAST_SPAN_OVER_DEFLECTION = 50  # no service state comes near it
SERVICE_LOADS = "the method holds for service loads only"
SERVICE_ONLY = f"{SERVICE_LOADS}, so check the loads, sizes and units"
PAST_SERVICE = f"which is past any service state; {SERVICE_ONLY}"

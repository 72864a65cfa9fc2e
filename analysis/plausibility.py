"""The wording of a warning about a value that no real structure has, and the ranges that beams
and frames share. The ranges are wide: they catch slips of unit, and pass laboratory beams.
"""

from typing import NamedTuple

from analysis.units import SI, Unit, in_use

# A program gives these in N and mm, so a warning in SI units does too.
_AS_IN_PYTHON = SI._replace(
    length=Unit("mm"),
    force=Unit("N"),
    moment=Unit("Nmm"),
    line_load=Unit("N/mm"),
    spring=Unit("N/mm"),
)


def warning_unit(kind: str) -> Unit:
    """`kind` is a field of `Units`, or "%"."""
    units = _AS_IN_PYTHON if in_use() is SI else in_use()
    return Unit(kind) if kind == "%" else getattr(units, kind)


class Usual(NamedTuple):
    """The sizes that real structures have, in N and mm. Zero always passes, since it means none."""

    low: float
    high: float
    kind: str

    def warnings(self, what: str, value: float | None) -> tuple[str, ...]:
        if not value or self.low <= abs(value) <= self.high:
            return ()
        side, bound = ("below", self.low) if abs(value) < self.low else ("above", self.high)
        unit = warning_unit(self.kind)
        return (
            f"{what} is {unit.text(value, '.4g')}, and real structures are not {side} "
            f"{unit.text(bound, 'g' if in_use() is SI else '.2g')}; check the value and its unit",
        )


SPAN = Usual(300, 200_000, "length")
FORCE = Usual(200, 1e8, "force")
COUPLE = Usual(1e4, 1e12, "moment")
LINE_LOAD = Usual(0, 5000, "line_load")
STRONGEST_STEEL = 700  # MPa; past the yield of Grade 100 bars and of S690, the strongest in use
LEAST_SPAN_OVER_DEFLECTION = 50  # no service state comes near it
SERVICE_LOADS = "the method holds for service loads only"
SERVICE_ONLY = f"{SERVICE_LOADS}, so check the loads, sizes and units"
PAST_SERVICE = f"is past any service state; {SERVICE_ONLY}"

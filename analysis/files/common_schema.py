"""What beam files and frame files share: sizes in file units, materials and bars."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated, Any

from pydantic import AfterValidator

from analysis.errors import InputError, located
from analysis.files.documents import Positive, Schema
from analysis.sections.materials import Concrete, Steel
from analysis.sections.reinforced import Bars, cover_to_centre


def build_each(key: str, tables: Sequence[Any], build: Callable[[Any], Any]) -> list[Any]:
    built = []
    for number, table in enumerate(tables, 1):
        with located(f"{key}[{number}]"):
            built.append(build(table))
    return built


def plausible(unit: str, low: float, high: float, **slips: tuple[float, float]) -> AfterValidator:
    """Refuses a value that was plainly typed in another unit.

    `slips` holds, for other units, the values that could be in no unit but that one.
    """

    def check(value: float) -> float:
        if not low <= value <= high:
            other = next((name for name, (a, b) in slips.items() if a <= value <= b), None)
            fault = (
                f"looks like {other}" if other else f"is too {'small' if value < low else 'large'}"
            )
            raise ValueError(f"{value:g} {fault}; give it in {unit}")
        return value

    return AfterValidator(check)


Metres = Annotated[Positive, plausible("m", 1e-3, 200, mm=(1000, 1e5))]
Millimetres = Annotated[Positive, plausible("mm", 4, 1e5, m=(0.01, 0.7))]
Diameter = Annotated[Positive, plausible("mm", 1, 200, m=(0.003, 0.06))]
Area = Annotated[Positive, plausible("mm²", 0.5, math.inf, **{"m²": (0, 0.04)})]
Modulus = Annotated[Positive, plausible("MPa", 1000, 2e6, GPa=(5, 600))]


class ConcreteTable(Schema):
    Ec: Modulus | None = None
    ft: Positive | None = None
    fc: Annotated[Positive, plausible("MPa", 1, 250)] | None = None
    code: str | None = None

    def build(self, design_code: str | None = None) -> Concrete:
        code = design_code if self.code is None else self.code
        if self.fc is not None and code is not None:
            derived = Concrete.from_code(self.fc, code)
            return replace(derived, Ec=self.Ec or derived.Ec, ft=self.ft or derived.ft)
        if self.code is not None or (self.fc is not None and None in (self.Ec, self.ft)):
            raise InputError('fc and code go together, as in fc = 30, code = "ACI 318"')
        if self.Ec is None or self.ft is None:
            missing = "Ec" if self.Ec is None else "ft"
            other = "fc" if design_code else "fc and code"
            raise InputError(f"the key {missing!r} is missing; give Ec and ft, or {other}")
        return Concrete(self.Ec, self.ft, fc=self.fc)


class SteelTable(Schema):
    Es: Modulus = Steel.Es
    fy: Annotated[Positive, plausible("MPa", 10, 1e4, GPa=(0.2, 2))] | None = None


class BarsTable(Schema):
    HINT = (
        " (effective_cover runs from the face to the centre of the bars, clear_cover to the link)"
    )

    area: Area | None = None
    count: Positive | None = None
    diameter: Diameter | None = None
    spacing: Annotated[Positive, plausible("mm", 4, 1e5, m=(0.03, 1))] | None = None
    effective_cover: Millimetres | None = None
    clear_cover: Millimetres | None = None
    link: Diameter | None = None

    def build(self, width: float) -> Bars:
        """`width` is what bars given by their spacing lie across."""
        cover = cover_to_centre(self.diameter, self.effective_cover, self.clear_cover, self.link)
        amounts = [amount for amount in (self.area, self.count, self.spacing) if amount]
        if self.area and len(amounts) == 1:
            return Bars(self.area, cover, self.diameter)
        if self.diameter and len(amounts) == 1:
            if self.count:
                return Bars.of(self.count, self.diameter, cover)
            return Bars.spaced(self.diameter, amounts[0], cover, width=width)
        raise InputError("give either area, or count and diameter, or spacing and diameter")

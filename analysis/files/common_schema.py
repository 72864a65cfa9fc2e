"""What beam files and frame files share: sizes in file units, materials and bars."""

import math
from typing import Annotated

from pydantic import AfterValidator

from analysis.errors import InputError, located
from analysis.files.documents import Positive, Schema
from analysis.sections.materials import Concrete, Steel
from analysis.sections.reinforced import Bars
from analysis.solver.laws import DEFAULT_LAW, law_name


def plausible(unit: str, low: float, below: str, high: float, above: str) -> AfterValidator:
    """Refuses a value that was plainly typed in another unit."""

    def check(value: float) -> float:
        if not low <= value <= high:
            other = below if value < low else above
            hint = f"looks like {other}" if other else "is out of scale"
            raise ValueError(f"{value:g} {hint}; give it in {unit}")
        return value

    return AfterValidator(check)


Metres = Annotated[Positive, plausible("m", 1e-3, "", 200, "mm")]
Millimetres = Annotated[Positive, plausible("mm", 4, "m", 1e5, "")]
Area = Annotated[Positive, plausible("mm²", 0.5, "m²", math.inf, "")]
Modulus = Annotated[Positive, plausible("MPa", 1000, "GPa", 2e6, "Pa, kPa or psi")]


class ConcreteTable(Schema):
    Ec: Modulus | None = None
    ft: Positive | None = None
    fc: Annotated[Positive, plausible("MPa", 1, "GPa", 250, "kPa or psi")] | None = None
    code: str | None = None

    def build(self) -> Concrete:
        if self.fc is not None and self.code is not None:
            derived = Concrete.from_code(self.fc, self.code)
            return Concrete(self.Ec or derived.Ec, self.ft or derived.ft)
        if self.fc is not None or self.code is not None:
            raise InputError('fc and code go together, as in fc = 30, code = "ACI 318"')
        if self.Ec is None or self.ft is None:
            missing = "Ec" if self.Ec is None else "ft"
            raise InputError(f"the key {missing!r} is missing; give Ec and ft, or fc and code")
        return Concrete(self.Ec, self.ft)


class SteelTable(Schema):
    Es: Modulus = Steel.Es
    fy: Annotated[Positive, plausible("MPa", 10, "GPa", 1e4, "kPa or psi")] | None = None


class BarsTable(Schema):
    area: Area | None = None
    count: Positive | None = None
    diameter: Annotated[Positive, plausible("mm", 1, "m", 200, "")] | None = None
    effective_cover: Millimetres

    def build(self) -> Bars:
        if self.area is not None and self.count is None:
            return Bars(self.area, self.effective_cover, self.diameter)
        if self.area is None and self.count is not None and self.diameter is not None:
            return Bars.of(self.count, self.diameter, self.effective_cover)
        raise InputError("give either area, or count and diameter")


class StructureTable(Schema):
    kind: str
    format_version: int = 1
    concrete: ConcreteTable
    steel: SteelTable | None = None
    tension_stiffening: str = DEFAULT_LAW

    def materials(self) -> tuple[Concrete, Steel]:
        with located("concrete"):
            concrete = self.concrete.build()
        return concrete, Steel(self.steel.Es, self.steel.fy) if self.steel else Steel()

    def law(self) -> str:
        with located("tension_stiffening"):
            return law_name(self.tension_stiffening)

"""The keys that stand at the top of both a beam file and a frame file."""

from typing import Annotated, Any, ClassVar

from pydantic import create_model

from analysis.codes.checks import CHECKS
from analysis.codes.names import design_code_name
from analysis.errors import InputError, located
from analysis.files.common_schema import ConcreteTable, Millimetres, SteelTable, plausible
from analysis.files.documents import Number, Positive, Schema
from analysis.sections.materials import Steel
from analysis.solver.laws import law_name
from analysis.structures.limits import Limits
from analysis.structures.long_term import LongTerm
from analysis.structures.structure import USUAL_LAW
from analysis.units import KN, M

UNIT_WEIGHT = 25.0  # kN/m³ of reinforced concrete, EN 1991-1-1 Table A.1


class LongTermTable(Schema):
    creep: Number | None = None
    shrinkage: Number | None = None
    sustained_live: Number | None = None
    method: str | None = None
    humidity: Number | None = None
    loading_age: Number | None = None
    age: Number | None = None
    curing: Number | None = None
    cement: str | None = None
    notional_size: Millimetres | None = None

    def build(self) -> LongTerm:
        with located("long_term"):
            return LongTerm(**{name: value for name, value in self if value is not None})


_LimitKeys: Any = create_model("LimitKeys", __base__=Schema, **dict.fromkeys(CHECKS, (Any, None)))  # type: ignore[call-overload]


class LimitsTable(_LimitKeys):
    HINT: ClassVar[str] = " (a deflection's limit is the number that divides the span)"

    def build(self) -> Limits:
        with located("limits"):
            return Limits(**{name: float(v) if type(v) is int else v for name, v in self})


class StructureTable(Schema):
    kind: str
    format_version: int = 1
    concrete: ConcreteTable
    steel: SteelTable | None = None
    tension_stiffening: str | None = None
    self_weight: bool = False
    unit_weight: (
        Annotated[Positive, plausible("kN/m³", 1, 100, **{"kg/m³": (1000, 5000)})] | None
    ) = None
    code: str | None = None
    long_term: LongTermTable | None = None
    limits: LimitsTable | None = None

    def options(self) -> dict[str, Any]:
        """The arguments that a `Beam` and a `Frame` share."""
        with located("code"):
            code = None if self.code is None else design_code_name(self.code)
        with located("concrete"):
            concrete = self.concrete.build(code)
        with located("tension_stiffening"):
            law = (
                USUAL_LAW if self.tension_stiffening is None else law_name(self.tension_stiffening)
            )
        if self.unit_weight and not self.self_weight:
            raise InputError("unit_weight has no effect alone; add self_weight = true")
        return {
            "concrete": concrete,
            "steel": Steel(self.steel.Es, self.steel.fy) if self.steel else Steel(),
            "law": law,
            "unit_weight": self.self_weight * (self.unit_weight or UNIT_WEIGHT) * KN / M**3,
            "long_term": self.long_term.build() if self.long_term else None,
            "limits": self.limits.build() if self.limits else None,
            "code": code,
        }

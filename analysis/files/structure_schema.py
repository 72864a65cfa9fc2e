"""The keys that stand at the top of both a beam file and a frame file."""

from typing import Annotated, Any, ClassVar

from pydantic import PlainValidator, create_model

from analysis.codes.checks import CHECKS, MOVEMENTS
from analysis.codes.registry import code_of, design_code_name
from analysis.errors import InputError, located, require_positive
from analysis.files.common_schema import ConcreteTable, SteelTable
from analysis.files.documents import Flag, Number, OneOrMore, Positive, Schema
from analysis.files.number_schema import Size, UnitWeight
from analysis.lockstep import Varied
from analysis.sections.materials import NO_CONCRETE, Steel
from analysis.solver.laws import law_name
from analysis.structures.history import LoadCase
from analysis.structures.limits import Limits
from analysis.structures.long_term import LongTerm
from analysis.structures.structure import USUAL_LAW
from analysis.structures.tension_stiffening import TensionStiffening
from analysis.units import SI, US, in_use

# Es, and the weight of reinforced concrete, where a file gives none. In SI units they are those of
# EN 1992-1-1, 3.2.7, and EN 1991-1-1, Table A.1. In US units, Es is that of ACI 318, 20.2.2.2.
USUAL_VALUES = {
    SI.name: (Steel.Es, SI.unit_weight.to_api(25)),
    US.name: (US.stress.to_api(29e6), US.unit_weight.to_api(150)),
}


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
    notional_size: Size | None = None
    finishes_age: Number | None = None
    live_age: Number | None = None
    ages: OneOrMore[Number] | None = None

    def build(self) -> LongTerm:
        with located("long_term"):
            return LongTerm(**{name: value for name, value in self if value is not None})


class CaseTable(Schema):
    age: Number
    until: Number | None = None

    def build(self, name: str) -> LoadCase:
        with located(f"cases.{name}"):
            return LoadCase(self.age, self.until)


_LimitKeys: Any = create_model("LimitKeys", __base__=Schema, **dict.fromkeys(CHECKS, (Any, None)))  # type: ignore[call-overload]


class LimitsTable(_LimitKeys):
    HINT: ClassVar[str] = " (a deflection's limit is the number that divides the span)"

    def build(self) -> Limits:
        with located("limits"):
            return Limits(**{name: _limit(name, value) for name, value in self})


def _limit(name: str, given: Any) -> Any:
    """In N and mm. `Limits` converts one that names its unit, and refuses what is no limit."""
    if type(given) not in (int, float, Varied):
        return given
    require_positive(**{name: given})
    return 1.0 * (given if name in MOVEMENTS else CHECKS[name].unit(in_use()).to_api(given))


class LawTable(Schema):
    xi: str | None = None
    Ie: str | None = None
    moment: str | None = None
    section: str | None = None
    cracking_share: Positive | None = None
    constants: dict[str, Number] | None = None
    one_inertia: Flag | None = None


def _law(given: Any) -> str | TensionStiffening:
    if not isinstance(given, dict):
        return law_name(given)
    table = LawTable.model_validate(given)
    return TensionStiffening(**{name: value for name, value in table if value is not None})


class StructureTable(Schema):
    kind: str
    format_version: int = 1
    units: str = SI.name
    concrete: ConcreteTable | None = None
    steel: SteelTable | None = None
    tension_stiffening: Annotated[Any, PlainValidator(_law)] = USUAL_LAW
    self_weight: Flag = False
    unit_weight: UnitWeight | None = None
    code: str | None = None
    long_term: LongTermTable | None = None
    cases: dict[str, CaseTable] = {}
    limits: LimitsTable | None = None
    shear_deformation: Flag = False
    propped: Flag = True
    project: dict[str, Any] = {}

    def options(self) -> dict[str, Any]:
        """The arguments that a `Beam` and a `Frame` share."""
        with located("code"):
            code = None if self.code is None else design_code_name(self.code)
        with located("concrete"):
            concrete = self.concrete.build(code) if self.concrete else NO_CONCRETE
        if self.unit_weight and not self.self_weight:
            raise InputError("unit_weight has no effect alone; add self_weight = true")
        is_metric = concrete.code and not code_of(concrete.code).has_us_form
        Es, weight = USUAL_VALUES[SI.name if is_metric else in_use().name]
        return {
            "concrete": concrete,
            "steel": Steel(self.steel.Es or Es, self.steel.fy) if self.steel else Steel(Es),
            "law": self.tension_stiffening,
            "unit_weight": self.self_weight * (self.unit_weight or weight),
            "long_term": self.long_term.build() if self.long_term else None,
            "limits": self.limits.build() if self.limits else None,
            "code": code,
            "units": self.units,
            "cases": {name: case.build(name) for name, case in self.cases.items()},
            "shear_deformation": self.shear_deformation,
            "propped": self.propped,
            "project": self.project,
        }

"""The numbers of a structure file. Each is converted to N and mm as it is read."""

import math
from functools import partial
from typing import Annotated, Any

from pydantic import AfterValidator, PlainSerializer, WrapValidator

from analysis.files.documents import Number, Positive
from analysis.sections.bar_sizes import as_diameter
from analysis.units import in_use

Slips = dict[str, tuple[float, float]]  # by what it looks like: values that could be nothing else


def in_unit(kind: str) -> AfterValidator:
    """`kind` is a field of `Units`."""
    return AfterValidator(lambda value: getattr(in_use(), kind).to_api(value))


def plausible(
    kind: str, low: float, high: float, converts: bool = True, **slips: Slips
) -> AfterValidator:
    """The same, but it refuses a value that was plainly typed in another unit.

    `low` and `high` are in N and mm. `slips` are by the system of units, and are as they are typed.
    """

    def check(typed: float) -> float:
        unit = getattr(in_use(), kind)
        if not low <= (value := unit.to_api(typed)) <= high:
            known = slips.get(in_use().name, {}).items()
            other = next((name for name, (a, b) in known if a <= typed <= b), None)
            fault = (
                f"looks like {other}" if other else f"is too {'small' if value < low else 'large'}"
            )
            raise ValueError(f"{typed:g} {fault}; give it in {unit}")
        return value if converts else typed

    return AfterValidator(check)


def _size_or_number(value: Any, check: Any) -> Any:
    return as_diameter(value) if isinstance(value, str) else check(value)


Place = Annotated[Number, in_unit("length")]
Force = Annotated[Number, in_unit("force")]
Moment = Annotated[Number, in_unit("moment")]
LineLoad = Annotated[Number, in_unit("line_load")]
_length = partial(plausible, "length", 1, 2e5, SI={"mm": (1000, 1e5)})
Length = Annotated[Positive, _length()]
Metres = Annotated[Positive, _length(converts=False)]  # for a study, which is stored as it was read
Size = Annotated[Positive, plausible("size", 4, 1e5, SI={"m": (0.01, 0.7)})]
Thickness = Annotated[Positive, plausible("size", 0.01, 200, SI={"m": (0, 0.01)})]  # of a plate
Spacing = Annotated[Positive, plausible("size", 4, 1e5, SI={"m": (0.03, 1)})]
Diameter = Annotated[
    Positive,
    plausible("size", 1, 200, SI={"m": (0.003, 0.06)}, US={'a bar size, such as "#8"': (8, 18)}),
    WrapValidator(_size_or_number),
    PlainSerializer(lambda diameter: getattr(diameter, "name", diameter)),
]
Area = Annotated[Positive, plausible("area", 0.5, math.inf, SI={"m²": (0, 0.04)})]
Modulus = Annotated[
    Positive, plausible("stress", 1000, 2e6, SI={"GPa": (5, 600)}, US={"ksi or MPa": (1000, 1e5)})
]
Strength = Annotated[
    Positive, plausible("stress", 1, 250, SI={"psi": (1500, 2e4)}, US={"ksi or MPa": (1, 145)})
]
YieldStrength = Annotated[
    Positive, plausible("stress", 10, 1e4, SI={"GPa": (0.2, 2)}, US={"ksi or MPa": (20, 1450)})
]
UnitWeight = Annotated[
    Positive,
    plausible("unit_weight", 1e-6, 1e-4, SI={"kg/m³": (1000, 5000)}, US={"kip/ft³": (0.05, 0.4)}),
]
Density = Annotated[
    Positive,
    plausible(
        "density", 300, 7000, SI={"kN/m³": (5, 40), "lb/ft³": (50, 250)}, US={"kg/m³": (700, 5000)}
    ),
]

"""The standard sizes of US bars, such as #8."""

import math

from analysis.arrays import Values
from analysis.errors import InputError
from analysis.units import US, Unit

# ASTM A615: each size's nominal diameter in in, and its nominal area in in².
_SIZES = {
    "#3": (0.375, 0.11),
    "#4": (0.5, 0.20),
    "#5": (0.625, 0.31),
    "#6": (0.75, 0.44),
    "#7": (0.875, 0.60),
    "#8": (1.0, 0.79),
    "#9": (1.128, 1.00),
    "#10": (1.27, 1.27),
    "#11": (1.41, 1.56),
    "#14": (1.693, 2.25),
    "#18": (2.257, 4.00),
}


class StandardDiameter(float):
    """A diameter in mm that knows its bar's nominal area, which is not exactly that of a circle."""

    name: str
    area: float


def _standard(name: str, diameter: float, area: float) -> StandardDiameter:
    found = StandardDiameter(US.size.to_api(diameter))
    found.name, found.area = name, US.area.to_api(area)
    return found


_DIAMETERS = {name: _standard(name, *sizes) for name, sizes in _SIZES.items()}


def as_diameter(given: Values) -> Values:
    """A number stays as it is."""
    if not isinstance(given, str):
        return given
    if (found := _DIAMETERS.get(given.replace(" ", ""))) is None:
        raise InputError(
            f"{given!r} is no bar size; give a number without quotes, or one of {', '.join(_SIZES)}"
        )
    return found


def bars_area(count: Values, diameter: Values) -> Values:
    if isinstance(diameter, StandardDiameter):
        return count * diameter.area
    return count * math.pi * diameter**2 / 4


def size_name(diameter: float, size: Unit) -> str:
    """Such as Ø20, or #8."""
    return getattr(diameter, "name", f"Ø{size.number(diameter)}")

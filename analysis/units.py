"""The units of files and of printed results, and their conversion to and from N and mm."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from analysis.errors import choose

M, KN, KNM = 1e3, 1e3, 1e6  # a kN/m is a N/mm
INCH, FOOT, POUND = 25.4, 304.8, 4.4482216152605  # exact, by definition
KIP, PSI = 1000 * POUND, POUND / INCH**2
GRAVITY = 9.80665e-9  # the weight in N/mm³ of a density of 1 kg/m³
POUND_PER_CUBIC_FOOT = POUND / FOOT**3 / GRAVITY  # kg/m³


class Unit(NamedTuple):
    """It is `size`/`per` in N and mm. It needs `decimals` more than its SI twin does."""

    name: str
    size: float = 1.0
    per: float = 1.0
    decimals: int = 0

    def __str__(self) -> str:
        return self.name

    def to_api(self, value: Any) -> Any:
        return value if self.size == self.per else value * self.size / self.per

    def from_api(self, value: Any) -> Any:
        return value if self.size == self.per else value * self.per / self.size

    def number(self, value: Any, form: str = "g") -> str:
        """Of a value in N and mm. `form` is the format that suits the SI unit, such as ".1f"."""
        if form.endswith("f"):
            form = f".{max(int(form[1:-1]) + self.decimals, 0)}f"
        text = format(self.from_api(value), form)
        # A modulus in psi has up to eight digits, and is not written with an exponent.
        return f"{float(text):.0f}" if self.decimals < 0 and "e+0" in text else text

    def text(self, value: Any, form: str = "g") -> str:
        return f"{self.number(value, form)} {self.name}"


class Units(NamedTuple):
    """The unit of each kind of quantity."""

    name: str
    length: Unit  # of spans and storeys, and of places along them
    size: Unit  # of sections, and of deflections
    crack_width: Unit
    area: Unit
    inertia: Unit
    stress: Unit
    force: Unit
    moment: Unit
    line_load: Unit
    spring: Unit
    rotational_spring: Unit
    connection: Unit  # the stiffness of a slab's studs, for a unit length
    unit_weight: Unit
    density: Unit  # which is in kg/m³ in Python too, as the codes give it
    curvature: Unit
    plain: Unit = Unit("")


SI = Units(
    "SI",
    length=Unit("m", M),
    size=Unit("mm"),
    crack_width=Unit("mm"),
    area=Unit("mm²"),
    inertia=Unit("mm⁴"),
    stress=Unit("MPa"),
    force=Unit("kN", KN),
    moment=Unit("kNm", KNM),
    line_load=Unit("kN/m"),
    spring=Unit("kN/m"),
    rotational_spring=Unit("kNm/rad", KNM),
    connection=Unit("kN/mm per m"),
    unit_weight=Unit("kN/m³", KN, M**3),
    density=Unit("kg/m³"),
    curvature=Unit("1/mm"),
)
US = Units(
    "US",
    length=Unit("ft", FOOT),
    size=Unit("in", INCH, decimals=1),
    crack_width=Unit("in", INCH, decimals=2),
    area=Unit("in²", INCH**2, decimals=2),
    inertia=Unit("in⁴", INCH**4),
    stress=Unit("psi", PSI, decimals=-2),
    force=Unit("kip", KIP),
    moment=Unit("kip·ft", KIP * FOOT),
    line_load=Unit("kip/ft", KIP, FOOT, decimals=1),
    spring=Unit("kip/ft", KIP, FOOT),
    rotational_spring=Unit("kip·ft/rad", KIP * FOOT),
    connection=Unit("kip/in per ft", KIP, INCH * FOOT),
    unit_weight=Unit("lb/ft³", POUND, FOOT**3),
    density=Unit("lb/ft³", POUND_PER_CUBIC_FOOT),
    curvature=Unit("1/in", 1.0, INCH),
)
UNITS = {units.name: units for units in (SI, US)}
_in_use = ContextVar("units", default=SI)


def units_named(name: str) -> Units:
    return UNITS[choose("units", name, UNITS)]


@contextmanager
def using(units: Units) -> Iterator[None]:
    """Inside the block, a file's numbers are read in these units, and messages give them so."""
    token = _in_use.set(units)
    try:
        yield
    finally:
        _in_use.reset(token)


def in_use() -> Units:
    return _in_use.get()

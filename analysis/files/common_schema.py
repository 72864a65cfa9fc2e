"""What beam files and frame files share: materials, bars and plates."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainSerializer, WrapValidator

from analysis.errors import InputError, choose, located
from analysis.files.documents import OneOrMore, Positive, Schema, has_zero, without
from analysis.files.number_schema import (
    Area,
    Density,
    Diameter,
    Modulus,
    Size,
    Spacing,
    Strength,
    Thickness,
    YieldStrength,
    in_unit,
)
from analysis.sections.materials import STEEL, Concrete
from analysis.sections.reinforcement import Bars, Plate, cover_to_centre
from analysis.units import SI, in_use

Flange = tuple[float | None, float | None]  # its width and its depth
ONE_AMOUNT = "give either area, or count and diameter, or spacing and diameter"


def build_each(key: str, tables: Sequence[Any], build: Callable[[Any], Any]) -> list[Any]:
    """A table that is None stands for an absent part."""
    built = []
    for number, table in enumerate(tables, 1):
        with located(f"{key}[{number}]"):
            built += [] if table is None else [build(table)]
    return built


class ConcreteTable(Schema):
    Ec: Modulus | None = None
    ft: Annotated[Positive, in_unit("stress")] | None = None
    fc: Strength | None = None
    code: str | None = None
    density: Density | None = None

    def build(self, design_code: str | None = None) -> Concrete:
        code = design_code if self.code is None else self.code
        if self.fc is not None and code is not None:
            derived = Concrete.from_code(self.fc, code, units=in_use().name, density=self.density)
            return replace(derived, Ec=self.Ec or derived.Ec, ft=self.ft or derived.ft)
        if self.code is not None or (self.fc is not None and None in (self.Ec, self.ft)):
            usual = 30 if in_use() is SI else 4000
            raise InputError(f'fc and code go together, as in fc = {usual}, code = "ACI 318"')
        if self.Ec is None or self.ft is None:
            missing = "Ec" if self.Ec is None else "ft"
            other = "fc" if design_code else "fc and code"
            raise InputError(f"the key {missing!r} is missing; give Ec and ft, or {other}")
        return Concrete(self.Ec, self.ft, fc=self.fc, density=self.density)


class SteelTable(Schema):
    Es: Modulus | None = None
    fy: YieldStrength | None = None


def _part_or_width(value: Any, check: Callable[[Any], Any]) -> Any:
    return choose("part", value, ("web", "flange")) if isinstance(value, str) else check(value)


class BarsTable(Schema):
    HINT = (
        " (effective_cover runs from the face to the centre of the bars, clear_cover to the link)"
    )

    area: Area | None = None
    count: Positive | None = None
    diameter: Diameter | None = None
    spacing: Spacing | None = None
    effective_cover: Size | None = None
    clear_cover: Size | None = None
    link: Diameter | None = None
    across: Annotated[Size, WrapValidator(_part_or_width), PlainSerializer(lambda v: v)] | None = (
        None
    )
    material: str = STEEL
    E: Modulus | None = None
    fy: YieldStrength | None = None
    strength: YieldStrength | None = None

    def build(self, width: float, flange: Flange = (None, None)) -> Bars:
        """Spaced bars lie across `width`, unless they name their face's `flange` or a width."""
        own: Any = {key: getattr(self, key) for key in ("link", "material", "E", "fy", "strength")}
        if self.across is not None and self.spacing is None:
            raise InputError("across goes with spacing; a count or an area is already the whole")
        cover = cover_to_centre(self.diameter, self.effective_cover, self.clear_cover, self.link)
        amounts = [amount for amount in (self.area, self.count, self.spacing) if amount]
        if self.area and len(amounts) == 1:
            return Bars(self.area, cover, self.diameter, **own)
        if self.diameter and len(amounts) == 1:
            if self.count:
                return replace(Bars.of(self.count, self.diameter, cover), **own)
            width = self._width(width, flange, cover)
            return replace(Bars.spaced(self.diameter, amounts[0], cover, width=width), **own)
        raise InputError(ONE_AMOUNT)

    def _width(self, web: float, flange: Flange, cover: float) -> float:
        across: Any = "web" if self.across is None else self.across
        (width, depth), size = flange, in_use().size
        widest = width if width and depth and cover <= depth else None
        if not isinstance(across, str):
            if across > (widest or web) * (1 + 1e-9):
                raise InputError(
                    f"across is {size.text(across)}, and the section is {size.text(widest or web)} "
                    "wide at these bars"
                )
            return across
        if across == "web":
            return web
        if widest is None:
            fault = "these bars lie outside the flange" if depth else "this face has no flange"
            raise InputError(f'across is "flange", but {fault}; remove across, or give a width')
        return widest


def _unless_absent(data: Any) -> Any:
    """The other values of an absent layer do not matter, and a table of tests may give 0."""
    if not (has_zero(data, "area") or has_zero(data, "count")):
        return data
    if len(data) - len(without(data, "area", "count", "spacing")) > 1:
        raise ValueError(ONE_AMOUNT)
    BarsTable.model_validate(dict.fromkeys(without(data, "material")))  # it refuses an unknown key
    return None


class PlateTable(Schema):
    HINT = " (a plate is of FRP, and lies on its face)"

    width: Size
    thickness: Thickness
    E: Modulus
    strength: YieldStrength | None = None

    def build(self) -> Plate:
        return Plate(self.width, self.thickness, self.E, self.strength)


def _unless_no_plate(data: Any) -> Any:
    if not (has_zero(data, "width") or has_zero(data, "thickness")):
        return data
    for key in data:
        choose("key", key, PlateTable.model_fields)
    return None


Layer = Annotated[BarsTable | None, BeforeValidator(_unless_absent)]
Layers = OneOrMore[Layer]
AnyPlate = Annotated[PlateTable | None, BeforeValidator(_unless_no_plate)]

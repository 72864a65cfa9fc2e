"""A plane frame of composite beams on steel columns. N and mm."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from analysis.composite import Column, CompositeSection
from analysis.errors import InputError, choose, require_finite, require_positive
from analysis.laws import DEFAULT_LAW, law_name
from analysis.materials import Concrete, Steel, require_stiffer_steel

MAX_BEAMS = 10_000
BASES = ("fixed", "pin", "pinned")


def require_frame_size(bays: int, storeys: int) -> None:
    if min(bays, storeys) < 1:
        raise InputError("bays and storeys each need at least one length")
    if bays * storeys > MAX_BEAMS:
        raise InputError(
            f"a frame has at most {MAX_BEAMS:,} beams (bays × storeys), not {bays * storeys:,}"
        )


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | np.ndarray)


def _row(name: str, value: Any, count: int, each: str) -> tuple[Any, ...]:
    if not _is_list(value):
        return (value,) * count
    if len(value) != count:
        raise InputError(f"{name} needs one value a {each}, {count} in all, not {len(value)}")
    return tuple(value)


def _grid(name: str, value: Any, floors: int, bays: int) -> tuple[tuple[Any, ...], ...]:
    if not (_is_list(value) and any(map(_is_list, value))):
        return (_row(name, value, bays, "bay"),) * floors
    return tuple(
        _row(f"{name}[{floor}]", row[0] if _is_list(row) and len(row) == 1 else row, bays, "bay")
        for floor, row in enumerate(_row(name, value, floors, "floor"), 1)
    )


@dataclass(frozen=True)
class Frame:
    """Bays from left to right and storeys from the ground up, with rigid joints.

    `udl` and `beam` each take one value, a list with one a bay, or a list of such lists with
    one a floor. `column` takes one section or one a storey, and `bases` "fixed" or "pin", once
    or for each column line. `horizontal` takes one force a floor, which pushes its left joint
    to the right. All are stored in full: by floor and bay, by storey, by line, by floor.
    """

    bays: Sequence[float]
    storeys: Sequence[float]
    udl: Any
    beam: Any
    column: Any
    concrete: Concrete
    steel: Steel = field(default_factory=Steel)
    _: KW_ONLY
    bases: Any = "fixed"
    horizontal: Any = 0.0
    law: str = DEFAULT_LAW

    def __post_init__(self) -> None:
        bays, floors = len(self.bays), len(self.storeys)
        require_frame_size(bays, floors)
        require_stiffer_steel(self.concrete, self.steel)
        bases = [choose("base", b, BASES) for b in _row("bases", self.bases, bays + 1, "column")]
        for name, value in {
            "bays": tuple(self.bays),
            "storeys": tuple(self.storeys),
            "udl": _grid("udl", self.udl, floors, bays),
            "beam": _grid("beam", self.beam, floors, bays),
            "column": _row("column", self.column, floors, "storey"),
            "bases": tuple("fixed" if base == "fixed" else "pin" for base in bases),
            "horizontal": _row("horizontal", self.horizontal, floors, "floor"),
            "law": law_name(self.law),
        }.items():
            object.__setattr__(self, name, value)
        for name in ("bays", "storeys"):
            require_positive(**{f"{name}[{i}]": x for i, x in enumerate(getattr(self, name), 1)})
        for floor, force in zip(self.udl, self.horizontal, strict=True):
            require_finite(horizontal=force)
            for load in floor:
                require_finite(udl=load)
        if not all(isinstance(beam, CompositeSection) for floor in self.beam for beam in floor):
            raise InputError("beam must be a CompositeSection, or lists of them")
        if not all(isinstance(column, Column) for column in self.column):
            raise InputError("column must be a Column, or a list of them")

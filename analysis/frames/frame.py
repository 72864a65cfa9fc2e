"""A plane frame of composite beams on steel columns. N and mm."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias, TypeVar

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, choose, require_finite, require_positive
from analysis.sections.composite import Column, CompositeSection
from analysis.sections.materials import USUAL_STEEL, Concrete, Steel, require_stiffer_steel
from analysis.solver.laws import DEFAULT_LAW, LAWS, law_name

MAX_BEAMS = 10_000
BASES = ("fixed", "pin", "pinned")

Item = TypeVar("Item")
Row: TypeAlias = Item | Sequence[Item] | Array  # one value for all, or one each
Grid: TypeAlias = Item | Sequence[Row[Item]] | Array


def require_frame_size(bays: int, storeys: int) -> None:
    if min(bays, storeys) < 1:
        raise InputError("bays and storeys each need at least one length")
    if bays * storeys > MAX_BEAMS:
        raise InputError(
            f"a frame has at most {MAX_BEAMS:,} beams (bays × storeys), not {bays * storeys:,}"
        )


def require_frame_law(name: str) -> str:
    if not LAWS[law_name(name)].takes_transformed:
        raise InputError(f"the law {name} is for concrete beams, not composite frames; use another")
    return law_name(name)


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


@dataclass(frozen=True, init=False)
class Frame:
    """Bays from left to right and storeys from the ground up, with rigid joints.

    `udl` and `beam` each take one value, a list with one a bay, or a list of such lists with
    one a floor. `column` takes one section or one a storey, and `bases` "fixed" or "pin", once
    or for each column line. `horizontal` takes one force a floor, which pushes its left joint
    to the right. All are stored in full: by floor and bay, by storey, by line, by floor.
    """

    bays: tuple[float, ...]
    storeys: tuple[float, ...]
    udl: tuple[tuple[float, ...], ...]
    beam: tuple[tuple[CompositeSection, ...], ...]
    column: tuple[Column, ...]
    concrete: Concrete
    steel: Steel
    _: KW_ONLY
    bases: tuple[str, ...]
    horizontal: tuple[float, ...]
    law: str

    def __init__(
        self,
        bays: Row[float],
        storeys: Row[float],
        udl: Grid[float],
        beam: Grid[CompositeSection],
        column: Row[Column],
        concrete: Concrete,
        steel: Steel = USUAL_STEEL,
        *,
        bases: Row[str] = "fixed",
        horizontal: Row[float] = 0.0,
        law: str = DEFAULT_LAW,
    ) -> None:
        bays, storeys = (list(v) if isinstance(v, Iterable) else [v] for v in (bays, storeys))
        across, floors = len(bays), len(storeys)
        require_frame_size(across, floors)
        require_stiffer_steel(concrete, steel)
        feet = [choose("base", base, BASES) for base in _row("bases", bases, across + 1, "column")]
        vars(self).update(
            bays=tuple(bays),
            storeys=tuple(storeys),
            udl=_grid("udl", udl, floors, across),
            beam=_grid("beam", beam, floors, across),
            column=_row("column", column, floors, "storey"),
            concrete=concrete,
            steel=steel,
            bases=tuple("fixed" if base == "fixed" else "pin" for base in feet),
            horizontal=_row("horizontal", horizontal, floors, "floor"),
            law=require_frame_law(law),
        )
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

"""A plane frame of composite beams on steel columns. N and mm."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias, TypeVar

import numpy as np

from analysis.arrays import Array, in_any_row
from analysis.errors import (
    InputError,
    choose,
    located,
    require_finite,
    require_positive,
    whole_number,
)
from analysis.sections.composite import Column, CompositeSection
from analysis.sections.materials import USUAL_STEEL, Concrete, Steel, require_stiffer_steel
from analysis.solver.laws import DEFAULT_LAW, LAWS, law_name
from analysis.structures.loads import MAX_PER_SPAN, Load, require_on_span

MAX_BEAMS = 10_000
BASES = ("fixed", "pin", "pinned")

Place = tuple[int, int]  # a beam's bay and floor, from 1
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


def _columns(value: Any, floors: int, lines: int) -> tuple[Any, ...]:
    """A storey whose columns are all alike keeps just one."""
    storeys = []
    for storey, entry in enumerate(_row("column", value, floors, "storey"), 1):
        row = _row(f"column[{storey}]", entry, lines, "line")
        if not all(isinstance(column, Column) for column in row):
            raise InputError("column must be a Column, or a list of them")
        storeys.append(row if row.count(row[0]) < lines else row[0])
    return tuple(storeys)


def _live(value: Any, floors: int, bays: int) -> tuple[tuple[float, ...], ...]:
    grid = () if _is_list(value) and not len(value) else _grid("live", value, floors, bays)
    for load in chain.from_iterable(grid):
        require_finite(live=load)
    return grid if any(map(any, grid)) else ()


@dataclass(frozen=True, init=False)
class Frame:
    """Bays from left to right and storeys from the ground up, with rigid joints.

    `udl`, `live_udl` and `beam` each take one value, a list with one a bay, or a list of such
    lists with one a floor. `column` takes one section or a list with one entry a storey, and an
    entry may be a list with one a column line. `bases` takes "fixed" or "pin", once or for each
    line. `horizontal` takes one force a floor, which pushes its left joint to the right. All are
    stored in full: by floor and bay, by storey, by line, by floor.

    `loads` holds (bay, floor, load) for each other load on a beam, counted from 1. `unit_weight`
    (N/mm³) is the slabs', and adds their weight and that of all the steel.
    """

    bays: tuple[float, ...]
    storeys: tuple[float, ...]
    udl: tuple[tuple[float, ...], ...]
    beam: tuple[tuple[CompositeSection, ...], ...]
    column: tuple[Column | tuple[Column, ...], ...]
    concrete: Concrete
    steel: Steel
    _: KW_ONLY
    bases: tuple[str, ...]
    horizontal: tuple[float, ...]
    law: str
    live_udl: tuple[tuple[float, ...], ...] = ()  # empty where there is none
    loads: tuple[tuple[int, int, Load], ...] = ()
    unit_weight: float = 0.0

    def __init__(
        self,
        bays: Row[float],
        storeys: Row[float],
        udl: Grid[float],
        beam: Grid[CompositeSection],
        column: Grid[Column],
        concrete: Concrete,
        steel: Steel = USUAL_STEEL,
        *,
        bases: Row[str] = "fixed",
        horizontal: Row[float] = 0.0,
        law: str = DEFAULT_LAW,
        live_udl: Grid[float] = (),
        loads: Iterable[tuple[int, int, Load]] = (),
        unit_weight: float = 0.0,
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
            column=_columns(column, floors, across + 1),
            concrete=concrete,
            steel=steel,
            bases=tuple("fixed" if base == "fixed" else "pin" for base in feet),
            horizontal=_row("horizontal", horizontal, floors, "floor"),
            law=require_frame_law(law),
            live_udl=_live(live_udl, floors, across),
            unit_weight=unit_weight,
        )
        if unit_weight:
            require_positive(unit_weight=unit_weight)
        for name in ("bays", "storeys"):
            require_positive(**{f"{name}[{i}]": x for i, x in enumerate(getattr(self, name), 1)})
        for floor, force in zip(self.udl, self.horizontal, strict=True):
            require_finite(horizontal=force)
            for load in floor:
                require_finite(udl=load)
        if not all(isinstance(beam, CompositeSection) for floor in self.beam for beam in floor):
            raise InputError("beam must be a CompositeSection, or lists of them")
        vars(self).update(loads=tuple(self._placed(loads)))
        if any(len(found) > MAX_PER_SPAN for found in self.loads_by_beam.values()):
            raise InputError(f"a beam takes at most {MAX_PER_SPAN:,} loads")

    def _placed(self, loads: Any) -> Iterator[tuple[int, int, Load]]:
        for number, entry in enumerate(loads if isinstance(loads, Iterable) else [loads], 1):
            if not _is_list(entry) or len(entry) != 3:
                raise InputError("loads must be a list of (bay, floor, load)")
            with located(f"loads[{number}]"):
                bay = whole_number("bay", entry[0], 1, len(self.bays))
                floor = whole_number("floor", entry[1], 1, len(self.storeys))
                require_on_span(entry[2], self.bays[bay - 1])
            yield bay, floor, entry[2]

    @cached_property
    def places(self) -> tuple[Place, ...]:
        """Each beam's bay and floor, floor by floor."""
        floors, bays = range(1, len(self.storeys) + 1), range(1, len(self.bays) + 1)
        return tuple((bay, floor) for floor in floors for bay in bays)

    @cached_property
    def loads_by_beam(self) -> dict[Place, list[Load]]:
        found: dict[Place, list[Load]] = {place: [] for place in self.places}
        for bay, floor, load in self.loads:
            found[bay, floor].append(load)
        return found

    def column_at(self, line: int, storey: int) -> Column:
        entry = self.column[storey - 1]
        return entry if isinstance(entry, Column) else entry[line - 1]

    def uniform_loads(self, bay: int, floor: int) -> tuple[float, float]:
        """On a beam: the dead one, with the beam's own weight, and the live one."""
        dead, section = self.udl[floor - 1][bay - 1], self.beam[floor - 1][bay - 1]
        if in_any_row(self.unit_weight):
            dead = dead + section.weight(self.unit_weight)
        return dead, self.live_udl[floor - 1][bay - 1] if self.live_udl else 0.0

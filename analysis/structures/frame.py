"""A plane frame with rigid joints. N and mm."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import chain, product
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
from analysis.sections.kinds import KIND_NAMES, KINDS, AnySection
from analysis.sections.materials import NO_CONCRETE, USUAL_STEEL, Concrete, Steel
from analysis.structures.girders import refuse_slip, slipping
from analysis.structures.history import LoadCase, require_named
from analysis.structures.limits import Limits
from analysis.structures.loads import MAX_PER_SPAN, Load, require_on_span
from analysis.structures.long_term import LongTerm
from analysis.structures.member import Member, as_member, require_precamber, self_weight
from analysis.structures.structure import USUAL_LAW, AnyLaw, Structure

MAX_BEAMS = 10_000
BASES = ("fixed", "pin", "pinned")
PATTERNS = ("search", "usual")

Place = tuple[int, int]  # a beam's bay and floor, from 1
Built: TypeAlias = AnySection | Member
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


def _require_members(name: str, members: Iterable[Any]) -> None:
    if not all(isinstance(member, (*KINDS, Member)) for member in members):
        raise InputError(f"{name} must be {KIND_NAMES}, or a Member, or lists of them")


def _columns(value: Any, floors: int, lines: int) -> tuple[Any, ...]:
    """A storey whose columns are all alike keeps just one."""
    storeys = []
    for storey, entry in enumerate(_row("column", value, floors, "storey"), 1):
        row = _row(f"column[{storey}]", entry, lines, "line")
        _require_members("column", row)
        storeys.append(row if row.count(row[0]) < lines else row[0])
    return tuple(storeys)


def _optional(name: str, value: Any, floors: int, bays: int) -> tuple[tuple[float, ...], ...]:
    grid = () if _is_list(value) and not len(value) else _grid(name, value, floors, bays)
    for size in chain.from_iterable(grid):
        require_finite(**{name: size})
    return grid if any(map(any, grid)) else ()


def _wind(value: Any, floors: int) -> tuple[float, ...]:
    forces = () if _is_list(value) and not len(value) else _row("wind", value, floors, "floor")
    for force in forces:
        require_finite(wind=force)
    return forces if any(forces) else ()


@dataclass(frozen=True, init=False)
class Frame(Structure):
    """A plane frame with rigid joints. Bays, floors, column lines and storeys count from 1.

    Parameters
    ----------
    bays : list of float
        The lengths of the bays from left to right, in mm.
    storeys : list of float
        The heights of the storeys from the ground up, in mm.
    udl : float or list, default 0
        The uniform dead load on the beams, in N/mm. Give one value, a list with one value for each
        bay, or a list with one such list for each floor.
    beam : section, Member or list
        The sections of the beams, in the same three forms. A section may be of any kind.
    column : section, Member or list
        One for all the columns, or a list with one entry for each storey. An entry may be a list
        with one for each column line.
    concrete : Concrete
        It may be left out if all the sections are of steel.
    steel : Steel, optional
        By default, Es is 200,000 MPa and fy is not known.
    bases : {"fixed", "pin"} or list, default "fixed"
        For all the columns, or for each column line.
    horizontal : float or list, default 0
        A force at each floor, in N, which pushes its left joint to the right. It always acts.
    law : str or TensionStiffening, optional
        As for a `Beam`.
    live_udl : float or list, optional
        The uniform live load, in N/mm, in the same forms as `udl`.
    loads : list of (bay, floor, load), optional
        The other loads on the beams.
    unit_weight : float, default 0
        As for a `Beam`, in N/mm³.
    wind : float or list, optional
        A force at each floor, in N. The envelope takes it in each direction, and without it. It
        does not act in the main result or in the long term.
    long_term, limits, code, units, cases, shear_deformation, propped, project : optional
        As for a `Beam`.
    precamber : float or list, optional
        Of the beams, in mm, as for a `Span`. It has the same forms as `udl`.
    patterns : {"search", "usual"}, optional
        By default, the envelope finds the worst pattern of live load for each value, unless the
        frame is very large. "search" does so at any size. "usual" takes nine patterns, and is much
        faster.

    Examples
    --------
    >>> import crackspan as cs
    >>> bars = cs.Bars.of(4, 20, effective_cover=45)
    >>> beam = cs.Section(300, 550, top=bars, bottom=bars)
    >>> column = cs.Section(350, 350, top=bars, bottom=bars)
    >>> frame = cs.Frame([7000, 6000], [4000], 24, beam, column, cs.Concrete(33_000, 2.9))
    >>> round(sum(base.vertical for base in cs.analyse(frame).reactions) / 1e3)  # 24 × 13, in kN
    312
    """

    bays: tuple[float, ...]
    storeys: tuple[float, ...]
    udl: tuple[tuple[float, ...], ...]
    beam: tuple[tuple[Built, ...], ...]
    column: tuple[Built | tuple[Built, ...], ...]
    concrete: Concrete
    steel: Steel
    _: KW_ONLY
    bases: tuple[str, ...]
    horizontal: tuple[float, ...]
    law: AnyLaw
    live_udl: tuple[tuple[float, ...], ...] = ()  # empty where there is none
    loads: tuple[tuple[int, int, Load], ...] = ()
    unit_weight: float = 0.0
    wind: tuple[float, ...] = ()  # empty where there is none
    long_term: LongTerm | None = None
    limits: Limits | None = None
    code: str | None = None
    patterns: str | None = None
    units: str = "SI"
    cases: Mapping[str, LoadCase] = field(default_factory=dict, hash=False)
    precamber: tuple[tuple[float, ...], ...] = ()  # empty where there is none
    shear_deformation: bool = False
    propped: bool = True
    project: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __init__(
        self,
        bays: Row[float],
        storeys: Row[float],
        udl: Grid[float] = 0.0,
        beam: Grid[Built] | None = None,
        column: Grid[Built] | None = None,
        concrete: Concrete = NO_CONCRETE,
        steel: Steel = USUAL_STEEL,
        *,
        bases: Row[str] = "fixed",
        horizontal: Row[float] = 0.0,
        law: AnyLaw = USUAL_LAW,
        live_udl: Grid[float] = (),
        loads: Iterable[tuple[int, int, Load]] = (),
        unit_weight: float = 0.0,
        wind: Row[float] = (),
        long_term: LongTerm | None = None,
        limits: Limits | None = None,
        code: str | None = None,
        patterns: str | None = None,
        units: str = "SI",
        cases: Mapping[str, LoadCase] | None = None,
        precamber: Grid[float] = (),
        shear_deformation: bool = False,
        propped: bool = True,
        project: Mapping[str, str] | None = None,
    ) -> None:
        bays, storeys = (list(v) if isinstance(v, Iterable) else [v] for v in (bays, storeys))
        across, floors = len(bays), len(storeys)
        require_frame_size(across, floors)
        feet = [choose("base", base, BASES) for base in _row("bases", bases, across + 1, "column")]
        vars(self).update(
            bays=tuple(bays),
            storeys=tuple(storeys),
            udl=_grid("udl", udl, floors, across),
            beam=_grid("beam", beam, floors, across),
            column=_columns(column, floors, across + 1),
            bases=tuple("fixed" if base == "fixed" else "pin" for base in feet),
            horizontal=_row("horizontal", horizontal, floors, "floor"),
            live_udl=_optional("live", live_udl, floors, across),
            precamber=_optional("precamber", precamber, floors, across),
            wind=_wind(wind, floors),
            patterns=None if patterns is None else choose("patterns", patterns, PATTERNS),
        )
        for name in ("bays", "storeys"):
            require_positive(**{f"{name}[{i}]": x for i, x in enumerate(getattr(self, name), 1)})
        for floor, force in zip(self.udl, self.horizontal, strict=True):
            require_finite(horizontal=force)
            for load in floor:
                require_finite(udl=load)
        for size in chain.from_iterable(self.precamber):
            require_precamber(size)
        _require_members("beam", chain.from_iterable(self.beam))
        if section := slipping(self._sections):  # `members` checks their breaks too
            raise refuse_slip(section, "this is a frame")
        options = law, unit_weight, long_term, limits, code, units, cases
        self._set_options(concrete, steel, *options, shear_deformation, propped, project)
        vars(self).update(loads=tuple(self._placed(loads)))
        require_named(self._loads, self._case_names)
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

    @property
    def _loads(self) -> Iterable[Load]:
        return (load for _, _, load in self.loads)

    @property
    def _precambers(self) -> Sequence[float]:
        return [*chain.from_iterable(self.precamber)] or [0.0] * self.beam_count

    @cached_property
    def column_places(self) -> tuple[Place, ...]:
        """Each column's line and storey, storey by storey."""
        storeys, lines = range(1, len(self.storeys) + 1), range(1, len(self.bases) + 1)
        return tuple((line, storey) for storey, line in product(storeys, lines))

    def column_at(self, line: int, storey: int) -> Built:
        entry = self.column[storey - 1]
        return entry[line - 1] if isinstance(entry, tuple) else entry

    @cached_property
    def members(self) -> tuple[Member, ...]:
        beams = ((self.beam[floor - 1][bay - 1], self.bays[bay - 1]) for bay, floor in self.places)
        columns = ((self.column_at(*at), self.storeys[at[1] - 1]) for at in self.column_places)
        found = []
        for index, (built, length) in enumerate(chain(beams, columns)):
            with located(self.member_name(index)):
                found.append(as_member(built, length))
        return tuple(found)

    @property
    def beam_count(self) -> int:
        return len(self.places)

    def member_name(self, index: int) -> str:
        if index < self.beam_count:
            return "bay {}, floor {}".format(*self.places[index])
        return "line {}, storey {}".format(*self.column_places[index - self.beam_count])

    @cached_property
    def live_beams(self) -> dict[int, Place]:
        """Those that carry live load, by their place among the `members`."""
        return {
            index: (bay, floor)
            for index, ((bay, floor), loads) in enumerate(self.loads_by_beam.items())
            if (self.live_udl and in_any_row(self.live_udl[floor - 1][bay - 1]))
            or any(load.live for load in loads)
        }

    @property
    def has_live_load(self) -> bool:
        return bool(self.live_beams)

    def _weight(self, bay: int, floor: int) -> tuple[float, tuple[Load, ...]]:
        member = self.members[(floor - 1) * len(self.bays) + bay - 1]
        return self_weight(member, self.bays[bay - 1], self.unit_weight)

    def _udls(self, bay: int, floor: int) -> tuple[float, float]:
        """The dead one and the live one, as they are given."""
        live = self.live_udl[floor - 1][bay - 1] if self.live_udl else 0.0
        return self.udl[floor - 1][bay - 1], live

    def uniform_loads(self, bay: int, floor: int) -> tuple[float, float]:
        """On a beam: the dead one, with the weight of its lightest section, and the live one."""
        dead, live = self._udls(bay, floor)
        return dead + self._weight(bay, floor)[0], live

    def other_loads(self, bay: int, floor: int) -> tuple[Load, ...]:
        """On a beam: its `loads`, and the further weight of its heavier sections."""
        return (*self.loads_by_beam[bay, floor], *self._weight(bay, floor)[1])

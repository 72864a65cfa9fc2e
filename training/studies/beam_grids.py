"""The recipes of the beam papers: a grid of C, stiffness ratios and load ratios about one place.

Stiffness ratios come from the span lengths. The spans and supports outside the inputs take
`C_other_spans` and `C_other_supports`. Without those, and in length and load, each copies its
neighbour. The segment at an end support has its span's section, with the top steel
of `C_end_supports` if that is given.
"""

from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
from pydantic import Field

from analysis.arrays import Array
from analysis.errors import InputError, suggestion
from analysis.sections.properties import stacked
from analysis.solver.laws import LAWS, Law
from models.inputs.beam_arrays import FIELD, LEFT_END, RIGHT_END, BeamArrays
from models.inputs.beams import END_R
from models.inputs.places import SPANS, SUPPORTS, PlaceKind
from models.prediction.roles import LONG_TERM, paper_studies
from training.studies.beam_rows import (
    AGEING_VARIABLES,
    ageing_at,
    beam_names,
    beam_quantities,
    off_grid_rows,
)
from training.studies.design import Points
from training.studies.place_study import Cases, Pair, PlaceStudy, Solved, Variable, require_range
from training.studies.real_beams import random_beams
from training.studies.section_recipe import LOAD, MODULUS, SectionRecipe
from training.studies.study import OffGrid

LENGTH = 6000.0  # of the span that the others are measured against
RATIO, PLACE = Variable(1e-3, 1e3), Variable(1, 100, whole=True)
OTHERS = dict.fromkeys(("C_other_spans", "C_other_supports"), RATIO._replace(optional=True))
END = "C_end_supports"


class Layout(NamedTuple):
    """Each is points × spans, but `C_support`, which is points × interior supports."""

    length: Array
    udl: Array
    C_span: Array
    C_support: Array


def _unusual(beams: BeamArrays) -> dict[str, Any]:
    """R hides the sign of a moment, so the grids keep only the usual one."""
    moments = beams.gross_moments
    return {
        "a mid-span does not sag": (beams.midspan_moments(moments) <= 0).any(axis=1),
        "a support does not hog": (moments[:, 1:-1] >= 0).any(axis=1),
    }


class BeamGrid(PlaceStudy):
    LEVEL = "R"
    KIND: ClassVar[PlaceKind]
    AROUND: ClassVar[tuple[str, ...]]  # the R about the place
    AT_ENDS: ClassVar[tuple[str, str]]  # those on an end support, at the first and the last place

    spans: Annotated[int, Field(ge=1, le=100)]
    keep: Pair = [0.25, 4.0]
    controlled: list[str] | None = None  # the R that take the grid's values in turn; all by default
    section: SectionRecipe = Field(default_factory=SectionRecipe)

    def layout(self, points: Points) -> Layout:
        raise NotImplementedError

    def cracking_ratios(self, beams: BeamArrays, place: Array) -> Array:
        """Points × the R around the place, with NaN for each that does not exist."""
        found, rows = self.KIND.inputs(beams, self.AROUND), np.arange(len(place))
        ratios = {name: found[name][rows, place] for name in self.AROUND}
        for name, end in zip(self.AT_ENDS, (0, self.spans - self.KIND.first), strict=True):
            ratios[name][place == end] = np.nan
        return np.column_stack(list(ratios.values()))

    @property
    def markers(self) -> dict[str, float]:
        ends = self.KIND.first, self.spans
        reached = zip(self.AT_ENDS, self.grid[self.KIND.name].bounds, ends, strict=True)
        return {name: END_R for name, place, end in reached if place == end and name in self.inputs}

    def screen(self, points: Points) -> Cases:
        beams, place = self._beams(points), self._place(points)
        ratios = self.cracking_ratios(beams, place)
        refused, turns = _unusual(beams), np.isin(self.AROUND, self.controlled or self.AROUND)
        # Which R exist depends on the place, so each place is screened by itself.
        found = []
        for each in np.unique(place):
            at = np.flatnonzero(place == each)
            exists = ~np.isnan(ratios[at[0]])
            cases = self.scale_to_levels(
                {name: values[at] for name, values in points.items()},
                ratios[at][:, exists],
                self.keep,
                {reason: failing[at] for reason, failing in refused.items()},
                turns[exists],
            )
            found.append(cases._replace(point=at[cases.point], scale=1 / cases.scale))
        point, scale, dropped = zip(*found, strict=True)
        return Cases(np.concatenate(point), np.concatenate(scale), sum(dropped[1:], dropped[0]))

    def solve(self, points: Points, scale: Array, law: Law | None = None) -> Solved:
        beams, law = self._beams(points), law or LAWS[self.law]
        loaded = beams.changed(udl=beams.udl * scale[:, None])
        found, cycles = beam_quantities(self.KIND, self, loaded, self._place(points), law)
        # A grid's own values replace the same values with rounding noise on them.
        return Solved(found | {n: points[n] for n in self.inputs if n in points}, cycles)

    def off_grid(self, count: int, law: Law, random: np.random.Generator) -> OffGrid:
        """One or two spans stand for themselves. More stand for any beam of three or more, and a
        place for those as far from the same end, or further if it is the innermost.
        """
        own = self.spans + 1 - self.KIND.first
        innermost = (own - 1) // 2
        read = self._places_read()
        depths = np.minimum(read, own - 1 - read)
        left, right = depths[2 * read <= own - 1], depths[2 * read >= own - 1]

        def places(beams: BeamArrays) -> Array:
            index = np.arange(beams.length.shape[1] + 1 - self.KIND.first)
            depth = np.minimum(np.minimum(index, index[::-1]), innermost)
            at = (np.isin(depth, left) & (index <= index[::-1])) | (
                np.isin(depth, right) & (index >= index[::-1])
            )
            return ~np.any(list(_unusual(beams).values()), axis=0)[:, None] & at

        spans = [self.spans] if self.spans < 3 else None
        ageing = {name: self.grid[name] for name in AGEING_VARIABLES if name in self.grid}
        groups = random_beams(count, random, spans, **ageing)
        return off_grid_rows(self.KIND, self, groups, law, places)

    @property
    def reads_both_ends(self) -> bool:
        read = self._places_read()
        return set(read) == set(self.spans - self.KIND.first - read)

    @property
    def serves(self) -> list[str]:
        """`predict` sees the right half of a beam in a mirror, so it needs the left half."""
        if self.KIND.outputs[self.output].is_long_term:
            return [LONG_TERM] * (self.spans == 1)
        roles = paper_studies(self.KIND, self.spans)
        return sorted({roles[place] for place in self._places_read() if 2 * place < len(roles)})

    def _places_read(self) -> Array:
        return np.array(self.grid[self.KIND.name].levels, int) - self.KIND.first

    def offered(self) -> tuple[list[str], list[str]]:
        require_range("keep", self.keep)
        for name in set(self.controlled or ()) - set(self.AROUND):
            raise InputError(f"controlled: unknown ratio {name!r}; {suggestion(name, self.AROUND)}")
        low, high = self.grid[self.KIND.name].bounds
        if low < self.KIND.first or high > self.spans:
            raise InputError(
                f"grid.{self.KIND.name}: with spans = {self.spans} it must lie from "
                f"{self.KIND.first} to {self.spans}"
            )
        return beam_names(self.KIND, self)

    def _place(self, points: Points) -> Array:
        return points[self.KIND.name].astype(int) - self.KIND.first

    def _beams(self, points: Points) -> BeamArrays:
        layout = self.layout(points)
        in_spans, over_supports = np.unique(layout.C_span), np.unique(layout.C_support)
        tables = [self.section.with_inertia_ratios(in_spans, sagging=True)]
        section = np.empty((*layout.length.shape, 3), np.int64)
        section[:, :, FIELD] = np.searchsorted(in_spans, layout.C_span)
        section[:, 0, LEFT_END], section[:, -1, RIGHT_END] = section[:, [0, -1], FIELD].T
        if self.spans > 1:
            tables.append(self.section.with_inertia_ratios(over_supports, sagging=False))
            supports = len(in_spans) + np.searchsorted(over_supports, layout.C_support)
            section[:, 1:, LEFT_END] = section[:, :-1, RIGHT_END] = supports
        if END in points:
            ends = np.column_stack([layout.C_span[:, [0, -1]].ravel(), points[END].repeat(2)])
            pairs, which = np.unique(ends @ [1, 1j], return_inverse=True)
            tables.append(self.section.with_both(pairs.real, pairs.imag))
            numbers = len(in_spans) + len(over_supports) + which.reshape(-1, 2)
            section[:, 0, LEFT_END], section[:, -1, RIGHT_END] = numbers.T
        length, udl = LENGTH * layout.length, LOAD * layout.udl
        return BeamArrays(length, udl, section, stacked(tables), MODULUS, ageing_at(points))


class SupportGrid(BeamGrid):
    """The moment at a support (2016)."""

    KIND = SUPPORTS
    AROUND = ("R_previous", "R_left", "R_support", "R_right", "R_next")
    AT_ENDS = ("R_previous", "R_next")
    VARIABLES: ClassVar = {
        "support": PLACE,
        "stiffness_ratio": RATIO,
        "load_ratio": RATIO,
        "C_left": RATIO,
        "C_support": RATIO,
        "C_right": RATIO,
        **OTHERS,
        END: RATIO._replace(optional=True),
        "R": RATIO,
        **AGEING_VARIABLES,
    }

    def unused(self, grid: dict[str, Any]) -> list[str]:
        return list(OTHERS) * (self.spans == 2)

    def layout(self, points: Points) -> Layout:
        value = {name: values[:, None] for name, values in points.items()}
        offset = np.arange(self.spans) - (value["support"] - 1)  # 0 just right of the support
        is_left, beside = offset < 0, (offset == -1) | (offset == 0)
        near = np.where(is_left, value["C_left"], value["C_right"])
        return Layout(
            np.where(is_left, 1.0, value["stiffness_ratio"]),
            np.where(is_left, value["load_ratio"], 1.0),
            np.where(beside, near, value.get("C_other_spans", near)),
            np.where(
                offset[:, 1:] == 0,
                value["C_support"],
                value.get("C_other_supports", value["C_support"]),
            ),
        )


class SpanGrid(BeamGrid):
    """The deflection of a span (2017). An end span has no variables for its outer side."""

    KIND = SPANS
    AROUND = ("R_previous", "R_left", "R_span", "R_right", "R_next")
    AT_ENDS = ("R_left", "R_right")
    VARIABLES: ClassVar = {
        "span": PLACE,
        "stiffness_ratio_left": RATIO,
        "load_ratio_left": RATIO,
        "stiffness_ratio_right": RATIO,
        "load_ratio_right": RATIO,
        "C_left": RATIO,
        "C_span": RATIO,
        "C_right": RATIO,
        **OTHERS,
        END: RATIO._replace(optional=True),
        "R": RATIO,
        **AGEING_VARIABLES,
    }

    def unused(self, grid: dict[str, Any]) -> list[str]:
        first, last = grid["span"].bounds if "span" in grid else (0, 0)
        sides = ["_left"] * (last == 1) + ["_right"] * (first == self.spans)
        others = list(OTHERS)[self.spans - 1 :]
        return others + [name for name in self.VARIABLES if name.endswith(tuple(sides))]

    def layout(self, points: Points) -> Layout:
        value = {name: np.ones((1, 1)) for name in self.VARIABLES if name not in OTHERS}
        value |= {name: values[:, None] for name, values in points.items()}
        offset = np.arange(self.spans) - (value["span"] - 1)

        beside = (offset[:, :-1] == -1) | (offset[:, :-1] == 0)
        near = np.where(offset[:, :-1] < 0, value["C_left"], value["C_right"])

        def sides(left: Array, right: Array) -> Array:
            return np.where(offset < 0, left, np.where(offset > 0, right, 1.0))

        return Layout(
            sides(1 / value["stiffness_ratio_left"], value["stiffness_ratio_right"]),
            sides(value["load_ratio_left"], 1 / value["load_ratio_right"]),
            np.where(offset == 0, value["C_span"], value.get("C_other_spans", value["C_span"])),
            np.where(beside, near, value.get("C_other_supports", near)),
        )

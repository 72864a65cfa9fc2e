"""The recipes of the wide networks: beams as they are built, each read at one of its places.

The variables with one copy for each span, or for each support, vary along the beam.
"""

from collections import Counter
from typing import Any, ClassVar

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.files.disk import read_text
from analysis.files.documents import parse_toml, validate
from analysis.sections.properties import Layer, Outline, SectionDefinition
from analysis.solver.laws import LAWS, Law
from models.inputs.beam_arrays import FIELD, LEFT_END, RIGHT_END, BeamArrays
from models.inputs.places import SPANS, SUPPORTS, PlaceKind
from models.prediction.roles import LONG_TERM, wide_study
from training.studies.beam_rows import (
    AGEING_VARIABLES,
    ageing_at,
    beam_names,
    beam_quantities,
    off_grid_rows,
)
from training.studies.design import Points
from training.studies.place_study import Cases, PlaceStudy, Solved, Variable
from training.studies.section_recipe import LOAD, MODULUS, TENSILE_STRENGTH
from training.studies.study import BUILT_IN_FOLDER, OffGrid

MOST_SPANS = 8
SHARE, SWITCH = Variable(0, 1), Variable(0, 1, whole=True)
SPAN_STEEL = Variable(0.01, 10, copies=MOST_SPANS)
SUPPORT_STEEL = Variable(0.01, 10, copies=MOST_SPANS + 1)


def real_beams(points: Points, spans: int) -> BeamArrays:
    """The beams of points that all have `spans` spans, loaded to their demand."""
    value = {name: values.reshape(len(values), -1) for name, values in points.items()}
    width, depth, count = value["width"], value["depth"], len(value["spans"])

    def steel(face: str) -> Array:
        """Points × sections: those of the spans, then those over the supports."""
        percent = [value[f"span_{face}"][:, :spans], value[f"support_{face}"][:, : spans + 1]]
        areas = np.hstack(percent) / 100 * width * depth
        same = np.hstack([areas[:, [0]].repeat(spans, 1), areas[:, [spans]].repeat(spans + 1, 1)])
        main = areas[:, [0 if face == "bottom" else spans]]
        return np.where(value["sections"] == 1, main, np.where(value["sections"] == 2, same, areas))

    def each(values: Array) -> Array:
        return np.broadcast_to(values, (count, 2 * spans + 1)).ravel()

    flange = width * np.where(value["tee"] == 1, value["flange_width"], 1.0)
    outline = Outline.tee(*map(each, (flange, depth * value["flange_depth"], width, depth)))
    cover, n = each(value["effective_cover"]), each(value["modular_ratio"])
    depths = {"top": cover, "bottom": outline.depth - cover}
    bars = [Layer(each(steel(face)), at, n) for face, at in depths.items()]
    definition = SectionDefinition(outline, bars, TENSILE_STRENGTH)

    numbers = np.arange(count * (2 * spans + 1)).reshape(count, -1)
    section = np.stack([numbers[:, spans:-1], numbers[:, :spans], numbers[:, spans + 1 :]], axis=2)
    plain = points["end_section"] == 0
    section[plain, 0, LEFT_END] = section[plain, 0, FIELD]
    section[plain, -1, RIGHT_END] = section[plain, -1, FIELD]
    length, udl = 1000 * value["length"][:, :spans], LOAD * value["load"][:, :spans]
    beams = BeamArrays(length, udl, section, definition, MODULUS, ageing_at(points))
    moments, table = beams.uncracked.moments, beams.table
    hogging = -moments / table.hogging.Mcr[beams.support_section]
    sagging = beams.midspan_moments(moments) / beams.at(table.sagging.Mcr, FIELD)
    demand = np.hstack([hogging, sagging]).max(axis=1, keepdims=True)
    return beams.changed(udl=udl * value["demand"] / demand)


def by_span_count(points: Points) -> list[tuple[Array, BeamArrays]]:
    """The points' beams, with the points' numbers, for each number of spans."""
    groups = [np.flatnonzero(points["spans"] == spans) for spans in np.unique(points["spans"])]
    return [
        (at, real_beams({name: v[at] for name, v in points.items()}, int(points["spans"][at[0]])))
        for at in groups
    ]


def random_beams(
    count: int, random: np.random.Generator, spans: list[int] | None, **more: Any
) -> list[BeamArrays]:
    """Ordinary beams, with `spans` spans or else three to eight. `more` are axes of the grid."""
    data = parse_toml(read_text(BUILT_IN_FOLDER / "wide-deflection.toml"))
    data["grid"] |= parse_toml(read_text(BUILT_IN_FOLDER / "ordinary-beams.toml")) | more
    data["grid"]["spans"] = spans or list(range(3, MOST_SPANS + 1))
    return [beams for _, beams in by_span_count(validate(RealSpans, data).plan.draw(count, random))]


class RealBeams(PlaceStudy):
    KIND: ClassVar[PlaceKind]
    CHUNK = 2**13
    VARIABLES: ClassVar = {
        "spans": Variable(1, MOST_SPANS, whole=True),
        "place": SHARE,
        "demand": Variable(0.01, 100),
        "width": Variable(50, 5000),
        "depth": Variable(200, 5000),
        "tee": SWITCH,
        "flange_width": Variable(1, 50),
        "flange_depth": Variable(0.01, 0.9),
        "effective_cover": Variable(5, 95),
        "modular_ratio": Variable(1.5, 50),
        "sections": Variable(1, 4, whole=True),
        "end_section": SWITCH,
        "length": Variable(0.1, 200, copies=MOST_SPANS),
        "load": Variable(1e-3, 1e3, copies=MOST_SPANS),
        "span_bottom": SPAN_STEEL,
        "span_top": SPAN_STEEL,
        "support_top": SUPPORT_STEEL,
        "support_bottom": SUPPORT_STEEL,
        **AGEING_VARIABLES,
    }

    def screen(self, points: Points) -> Cases:
        count = len(points["spans"])
        return Cases(np.arange(count), np.ones(count), Counter())

    def solve(self, points: Points, scale: Array) -> Solved:
        found = {name: np.empty(len(scale)) for name in (*self.inputs, self.output)}
        cycles = np.empty(len(scale), np.int64)
        for at, beams in by_span_count(points):
            places = beams.length.shape[1] + 1 - self.KIND.first
            place = np.minimum(points["place"][at] * places, places - 1).astype(int)
            part, cycles[at] = beam_quantities(self.KIND, self, beams, place, LAWS[self.law])
            for name, values in part.items():
                found[name][at] = values
        return Solved(found, cycles)

    def off_grid(self, count: int, law: Law, random: np.random.Generator) -> OffGrid:
        def everywhere(beams: BeamArrays) -> Array:
            return np.ones_like(beams.length[:, self.KIND.first - 1 :], bool)

        groups = (beams for _, beams in by_span_count(self.plan.draw(count, random)))
        return off_grid_rows(self.KIND, self, groups, law, everywhere)

    @property
    def serves(self) -> list[str]:
        if self.KIND.outputs[self.output].is_long_term:
            return [LONG_TERM] * (self.grid["spans"].bounds[0] == 1)
        return [wide_study(self.KIND)]

    def offered(self) -> tuple[list[str], list[str]]:
        if self.grid["spans"].bounds[0] < self.KIND.first:
            raise InputError("grid.spans: a beam needs 2 spans to have an interior support")
        return beam_names(self.KIND, self)


class RealSupports(RealBeams):
    KIND = SUPPORTS


class RealSpans(RealBeams):
    KIND = SPANS

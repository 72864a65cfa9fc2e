"""The stresses and crack widths at the places of each span, and the worst of them. N and mm."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, first_greatest, greatest_along
from analysis.codes import aci318, eurocode2
from analysis.results.cases import Cases
from analysis.sections.interface import CrackControl, Fibres
from analysis.solver.postprocessing.outputs import LEFT_END, RIGHT_END

_VALUES = "at moment steel concrete girder crack_width bar_spacing allowed_spacing actual_spacing"
# `span` counts through all the rows. NaN is a value that does not exist, or is not known.
STRESS = np.dtype(
    [(name, "f8") for name in _VALUES.split()]
    + [("span", "i8"), ("section", "i4"), ("pattern", "i4"), ("kind", "i1"), ("cracked", "?")],
    align=True,
)
NO_STRESS = np.array((*[np.nan] * len(_VALUES.split()), 0, 0, 0, LEFT_END, False), STRESS)
Keys = Callable[[Array], tuple[Array, ...]]  # orders stresses; NaN in the first leaves one out


@dataclass(frozen=True)
class Stress:
    """The stresses under `moment`, `at` a distance from the left end of `span` (counted from 1).

    `steel` is the tension in the bars nearest the tension face, and `concrete` the size of the
    compression at the other face. In a `cracked` section both are those at a crack. `steel` is
    None where there are no bars in tension, `bar_spacing` where the section has not cracked, and
    `crack_width` there too and where the bars have no diameter.
    """

    span: int
    at: float
    moment: float
    cracked: bool
    steel: float | None
    concrete: float
    bar_spacing: float | None
    crack_width: float | None


def stress_values(cases: Cases, found: Array) -> dict[str, Any]:
    """The fields of a `Stress`, as arrays."""
    values = {field.name: found[field.name] for field in fields(Stress)}
    number = found["span"] % cases.model.spans.shape[1] + 1
    return values | {"span": np.where(np.isnan(found["at"]), 0, number)}


def fibre_stresses(cases: Cases, places: Array, cracked: Array | int) -> tuple[Array, ...]:
    table = cases.load_cases.table("fibres", cases.stage).reshape(-1, len(Fibres._fields))
    own = Fibres(*table.take(4 * places["section"] + 2 * places["hogs"] + cracked, axis=0).T)
    return own.stresses(places["axial"], places["moment"])


def pattern_stresses(cases: Cases, index: int) -> Array:
    """The `STRESS` at each place of one pattern, and then `NO_STRESS`, which the index −1 takes."""

    def compute() -> Array:
        places = cases.places(index)
        found = np.empty(len(places) + 1, STRESS)
        found[-1], own = NO_STRESS, found[:-1]
        for name in ("at", "moment", "span", "section", "kind", "cracked"):
            own[name] = places[name]
        own["steel"], own["concrete"], own["girder"] = fibre_stresses(
            cases, places, places["cracked"]
        )
        table = cases.load_cases.table("crack_control", cases.stage)
        if np.isnan(table).all():  # as in a composite frame
            for name in ("allowed_spacing", "actual_spacing", "bar_spacing", "crack_width"):
                own[name] = np.nan
            return found
        control = CrackControl(
            *table.reshape(len(table), 2, -1)[places["section"], places["hogs"]].T
        )
        at_crack = fibre_stresses(cases, places, 1)[0]
        at_crack = np.where(at_crack > 0, at_crack, np.nan)
        allowed = aci318.bar_spacing(at_crack, control.clear_cover)
        width = eurocode2.crack_width(
            control.crack_spacing, at_crack, control.stiffening, control.Es
        )
        own["allowed_spacing"], own["actual_spacing"] = allowed, control.bar_spacing
        own["bar_spacing"], own["crack_width"] = np.where(own["cracked"], [allowed, width], np.nan)
        return found

    return cases.kept(index, "stresses", compute)


def every_pattern(cases: Cases) -> Iterator[Array]:
    return (pattern_stresses(cases, index) for index in range(len(cases.patterns)))


def worst_inside(cases: Cases, stresses: Array, group_of: Array, keys: Keys) -> Array:
    """Rows × groups: the first of the worst in each. `group_of` gives each span's group."""
    rows, count = cases.model.rows, group_of[-1] + 1
    groups = (count * np.arange(rows)[:, None] + group_of).ravel()[stresses["span"]]
    first, *others = keys(stresses)
    first = np.where(stresses["kind"] < LEFT_END, first, np.nan)
    return stresses.take(first_greatest(groups, rows * count, first, *others)).reshape(rows, count)


def worst_of(candidates: list[Array], keys: Keys) -> Array:
    """Of the worst of each pattern, the first of the worst, with that pattern's number."""
    table = np.empty((*candidates[0].shape, len(candidates)), STRESS)
    for number, found in enumerate(candidates):
        table[..., number] = found
    table["pattern"] = np.arange(len(candidates))
    return greatest_along(table, *keys(table))


def worst_in_spans(cases: Cases, keys: Keys) -> Array:
    """Rows × spans, over all the patterns."""
    spans = np.arange(cases.model.spans.shape[1])
    return worst_of([worst_inside(cases, each, spans, keys) for each in every_pattern(cases)], keys)


def severity(stresses: Array, counts: Array | bool = True) -> tuple[Array, Array]:
    """Orders stresses by the steel's, and then by the concrete's."""
    is_counted = counts & (np.abs(stresses["moment"]) > 0)
    return np.where(is_counted, np.fmax(stresses["steel"], 0.0), np.nan), stresses["concrete"]


class BeamStresses(NamedTuple):
    """Where the steel works hardest: rows × spans under each sign, and rows × supports."""

    sagging: Array
    hogging: Array
    supports: Array


def beam_stresses(cases: Cases, index: int = -1) -> BeamStresses:
    def compute() -> BeamStresses:
        found, (rows, count) = pattern_stresses(cases, index), cases.solutions[index].members.shape
        sagging, hogging = (
            worst_inside(cases, found, np.arange(count), keys)
            for keys in (
                lambda s: severity(s, s["moment"] > 0),
                lambda s: severity(s, s["moment"] < 0),
            )
        )
        nodes = found["span"] + found["span"] // count + (found["kind"] == RIGHT_END)
        at_nodes = first_greatest(
            nodes, rows * (count + 1), *severity(found, found["kind"] >= LEFT_END)
        )
        return BeamStresses(sagging, hogging, found.take(at_nodes).reshape(rows, -1))

    return cases.kept(index, "worst", compute)

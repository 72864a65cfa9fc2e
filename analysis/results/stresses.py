"""The stresses and crack widths at the places of each span, and the worst of them. N and mm."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values, first_greatest, greatest_along
from analysis.codes.common import bar_spacing
from analysis.model.fibres import Tensions, fibre_stresses, frp_at_faces, tensions
from analysis.model.solution import Places
from analysis.quantities import CrackWidth, Distance, Moment, Size, UnitStress
from analysis.results.solved_step import SolvedStep
from analysis.sections.interface import CrackControl
from analysis.solver.postprocessing.outputs import LEFT_END, RIGHT_END

FINDING = "finding the stresses"
_OF_CRACKS = "crack_width", "bar_spacing", "allowed_spacing", "actual_spacing"
_VALUES = "at", "moment", "concrete", "fc", "girder", *_OF_CRACKS, *Tensions._fields
# `frp_cracks` and `only_frp` are the `FrpAtFace` of a face that is in tension.
_FLAGS = "cracked", "hogs", "aged", "frp_cracks", "only_frp"
# `span` counts through all the rows. NaN is a value that does not exist, or is not known.
STRESS = np.dtype(
    [(name, "f8") for name in _VALUES]
    + [("span", "i8"), ("section", "i4"), ("pattern", "i4"), ("kind", "i1")]
    + [(name, "?") for name in _FLAGS],
    align=True,
)
NO_STRESS = np.array((*[np.nan] * len(_VALUES), 0, 0, 0, LEFT_END, *[False] * len(_FLAGS)), STRESS)
Keys = Callable[[Any], tuple[Array, ...]]  # orders stresses; NaN in the first leaves one out


class Stresses(dict[str, Array]):
    """The fields of a `STRESS` at many places. NumPy is faster with these than with records."""

    @property
    def nbytes(self) -> int:
        return sum([column.nbytes for column in self.values() if column.strides[0]])

    def take(self, places: Array) -> Array:
        """As records. The index −1 gives `NO_STRESS`."""
        found = np.zeros(places.shape, STRESS)
        for name, column in self.items() if len(self["at"]) else ():
            found[name] = column[places]
        found[places < 0] = NO_STRESS
        return found


@dataclass(frozen=True)
class Stress:
    """The stresses at one place. In a cracked section, they are those at a crack.

    Attributes
    ----------
    span : int
        Counted from 1.
    at : float
        The distance from the span's left end, in mm.
    moment : float
        In N·mm.
    cracked : bool
    steel : float or None
        The greatest tension in the steel bars, in MPa. It is None if none is in tension.
    concrete : float or None
        The compression at the other face, in MPa. It is None for a steel section, and for a slab
        that has cracked.
    bar_spacing : float or None
        The largest spacing that ACI 318 allows, in mm. It is None where there is no crack, and for
        bars of FRP.
    crack_width : float or None
        In mm. It is None where there is no crack, or the bars have no diameter or are of FRP.
    girder : float or None
        The largest stress at a face of a girder or a steel section, in MPa. Tension is positive.
    frp : float or None
        The greatest tension in any FRP, in MPa.
    pattern : tuple of int
        Only a governing stress has this. It holds the spans, from 1, that carry their live load.
    """

    span: int
    at: Distance
    moment: Moment
    cracked: bool
    steel: UnitStress | None
    concrete: UnitStress | None
    bar_spacing: Size | None
    crack_width: CrackWidth | None
    girder: UnitStress | None
    frp: UnitStress | None = None


def stress_values(solved: SolvedStep, found: Array) -> dict[str, Any]:
    """The fields of a `Stress`, as arrays."""
    values = {field.name: found[field.name] for field in fields(Stress)}
    number = found["span"] % solved.model.spans.shape[1] + 1
    return values | {"span": np.where(np.isnan(found["at"]), 0, number)}


def crack_control(solved: SolvedStep, places: Places) -> CrackControl:
    """Under an axial force, each crack has a neutral axis of its own, and so its own spacing."""
    own, planes, analysis = places.records, places.planes, solved.analysis
    table = analysis.table("crack_control", solved.step)
    found = table.reshape(2 * len(table), -1).T.take(2 * own["section"] + own["hogs"], axis=1)
    if not len(planes):
        return CrackControl(*found)
    numbers, rows = np.divmod(own["section"], analysis.section_rows)
    has_plane = (own["cracked"] > 0) & ~np.isnan(planes["strain"])
    faces = np.where(has_plane, 2 * numbers + (planes["curvature"] >= 0), -1)
    states = analysis.section_states(solved.step)
    for face in np.flatnonzero(np.bincount(faces + 1)[1:]).tolist():
        state = states[face // 2]
        if all(bars.diameter is None for bars in state.section.all_bars):
            continue  # it has no crack width at any axis
        at = np.flatnonzero(faces == face)
        state = state.at_rows(rows[at]) if analysis.section_rows > 1 else state
        control = state.crack_control_under(
            bool(face % 2), planes["strain"][at], planes["curvature"][at]
        )
        for column, values in zip(found, control, strict=True):
            column[at] = values
    return CrackControl(*found)


def pattern_stresses(solved: SolvedStep, index: int) -> Stresses:
    """Those at each place of one solution."""

    def compute() -> Stresses:
        places, state = solved.places(index), (solved.analysis, solved.step)
        records, nowhere = places.records, np.zeros(len(places.records), bool)
        own = {name: records[name].copy() for name in ("at", "moment", "span", "section", "kind")}
        own |= {name: records[name] > 0 for name in ("cracked", "hogs")}
        if places.casting.size:
            own["moment"] += places.casting[0]
        stresses = fibre_stresses(*state, places)
        own |= tensions(*state, records, stresses)._asdict()
        own["concrete"], own["girder"] = np.maximum(stresses.concrete, 0.0), stresses.girder
        fc, count = solved.strength, solved.model.spans.shape[1]
        own["fc"] = fc[own["span"] // count] if np.size(fc) > 1 else np.asarray(fc).item()
        control, at_crack = crack_control(solved, places), stresses
        if not solved.analysis.is_search:  # which reads these only where it has cracked
            at_crack = fibre_stresses(*state, places, True)
        stress, own["aged"] = at_crack.outermost, nowhere | solved.is_aged
        own["frp_cracks"] = own["only_frp"] = nowhere
        if solved.analysis.has_own_materials:
            is_stretched = (at_crack.layers > 0).any(axis=1) | (own["cracked"] & np.isnan(stress))
            flags = frp_at_faces(solved.analysis, places)
            own["frp_cracks"], own["only_frp"] = (is_stretched & each for each in flags)
            stress = np.where(own["frp_cracks"], np.nan, stress)
        in_tension = np.where(stress > 0, stress, np.nan)
        structure = solved.analysis.structure
        allowed = bar_spacing(in_tension, control.clear_cover, structure.units)
        width = structure._code.cracks.width(
            control.crack_spacing, in_tension + control.added_stress, control.stiffening, control.Es
        )
        width[stress <= 0] = 0.0  # an axial force closes the crack at the bars
        own["allowed_spacing"], own["actual_spacing"] = allowed, control.bar_spacing.copy()
        own["bar_spacing"], own["crack_width"] = np.where(own["cracked"], [allowed, width], np.nan)
        return Stresses({name: _column(values, len(records)) for name, values in own.items()})

    return solved.kept(index, "stresses", compute)


def _column(values: Values, count: int) -> Array:
    """One number for all the places takes no room."""
    if isinstance(values, np.ndarray) and values.ndim:
        return values
    return np.ndarray(count, float, np.array(values, float), 0, (0,))


def worst_inside(solved: SolvedStep, stresses: Stresses, group_of: Array, keys: Keys) -> Array:
    """Rows × groups: the first of the worst in each. `group_of` gives each span's group."""
    return stresses.take(worst_places(solved, stresses, group_of, *keys(stresses)))


def worst_places(solved: SolvedStep, stresses: Stresses, group_of: Array, *keys: Array) -> Array:
    """The same as their indices, or −1."""
    rows, count = solved.model.rows, group_of[-1] + 1
    groups = (count * np.arange(rows)[:, None] + group_of).ravel()[stresses["span"]]
    first = np.where(stresses["kind"] < LEFT_END, keys[0], np.nan)
    return first_greatest(groups, rows * count, first, *keys[1:]).reshape(rows, count)


def worst_of(candidates: Array, keys: Keys) -> Array:
    """Of patterns × the worst of each, the first of the worst, with that pattern's number."""
    table = np.moveaxis(candidates, 0, -1)
    table["pattern"] = np.arange(len(candidates))
    return greatest_along(table, *keys(table))


def worst_in_spans(solved: SolvedStep, keys: Keys) -> Array:
    """Rows × spans, over all the patterns."""
    spans = np.arange(solved.model.spans.shape[1])

    def of_block(block: SolvedStep, index: int) -> Array:
        return worst_inside(block, pattern_stresses(block, index), spans, keys)

    return worst_of(solved.each(FINDING, of_block), keys)


def severity(stresses: Stresses | Array, counts: Array | bool = True) -> tuple[Array, Array]:
    """Orders stresses by that of the reinforcement or the girder, and then by the concrete's."""
    size, concrete = np.abs(stresses["moment"]), stresses["concrete"]
    steel = np.fmax(np.fmax(stresses["steel"], np.abs(stresses["girder"])), 0.0)
    steel = np.fmax(steel, stresses["frp"])
    otherwise = np.where(concrete == concrete, concrete, size)
    return np.where(counts & (size > 0), steel, np.nan), otherwise


class BeamStresses(NamedTuple):
    """Where the steel works hardest: rows × spans under each sign, and rows × supports."""

    sagging: Array
    hogging: Array
    supports: Array


def beam_stresses(solved: SolvedStep, index: int = -1) -> BeamStresses:
    def compute() -> BeamStresses:
        found, (rows, count) = pattern_stresses(solved, index), solved.solutions[0].members.shape
        spans = np.arange(count)
        sagging = worst_inside(solved, found, spans, lambda s: severity(s, s["moment"] > 0))
        hogging = worst_inside(solved, found, spans, lambda s: severity(s, s["moment"] < 0))
        nodes = found["span"] + found["span"] // count + (found["kind"] == RIGHT_END)
        at_nodes = first_greatest(
            nodes, rows * (count + 1), *severity(found, found["kind"] >= LEFT_END)
        )
        return BeamStresses(sagging, hogging, found.take(at_nodes).reshape(rows, -1))

    return solved.kept(index, "worst", compute)

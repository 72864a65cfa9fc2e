"""The working of the checks of stresses, of crack widths and of the spacing of bars. N and mm."""

import math
from collections.abc import Iterator

import numpy as np

from analysis.codes import checks
from analysis.codes.common import SPACING_CLAUSE, bar_spacing_formula
from analysis.lines import Line
from analysis.output.working.fibres import BARS, Place
from analysis.results.stresses import crack_control
from analysis.sections.composite import CompositeSection
from analysis.sections.interface import CrackControl
from analysis.structures.check_plan import given_limits, share_of_strength

_UNSTRESSED = {
    checks.STEEL_STRESS: "no steel bars are in tension",
    checks.FRP_STRESS: "no FRP is in tension",
    checks.STRUCTURAL_STRESS: "the steel carries no load",
}


def _control(place: Place) -> CrackControl:
    found = crack_control(place.solved, place.places)
    return CrackControl(*(np.asarray(value).item() for value in found))


def crack_lines(place: Place, width: float) -> Iterator[Line]:
    state, given = place.state, place.state.conditions
    if not width:
        yield from place.force_lines()
        fields = state.flexibility
        if (moment := (fields.hogging if place.hogs else fields.sagging).moment) < math.inf:
            yield Line("cracking moment, without axial force", "Mcr", moment, "moment")
        yield Line("crack width, since no crack is open at any bars", "wk", width, "crack_width")
        return
    control, basis = _control(place), state.crack_basis(not place.hogs, place.plane)
    yield from place.stress_lines(BARS, "σs", control.added_stress)
    if in_slab := isinstance(state.section, CompositeSection):
        yield Line("depth in compression, under a first moment alone", "x", basis.axis, "size")
        yield Line("depth of the slab", "h", state.section.slab.depth, "size")
    else:
        if place.plane:
            yield Line("depth in compression, from those strains", "x", basis.axis, "size")
        yield Line("depth of the section", "h", state.section.depth, "size")
    yield Line("tensile strength when it first cracks", "fct,eff", given.stiffening_ft, "stress")
    yield Line("short-term modular ratio", "αe", control.Es / given.Ec, "plain", "{Es}/{Ec}")
    results = control.crack_spacing, width
    yield from given.cracks.working(basis, *results, given.is_sustained, in_slab)


def spacing_lines(place: Place, spacing: float, limit: float | None) -> Iterator[Line]:
    """The last one is the limit, if that follows from the stress."""
    structure = place.analysis.structure
    if not spacing:
        yield Line("spacing, since no bars are in tension", "s", spacing, "size")
        return
    yield Line("spacing of the outer bars in tension", "s", spacing, "size")
    if limit is not None and checks.BAR_SPACING not in given_limits(structure):
        yield from place.stress_lines(BARS, "fs")
        yield Line("clear cover of those bars", "cc", _control(place).clear_cover, "size")
        formula = bar_spacing_formula(structure._units)
        yield Line("limit", "s,lim", limit, "size", formula, SPACING_CLAUSE)


def stress_lines(place: Place, name: str, value: float) -> Iterator[Line]:
    if (fibre := place.fibre_of(name, value) if value else None) is None:
        yield Line(
            f"stress, since {_UNSTRESSED.get(name, 'no concrete is compressed')}",
            "σ",
            value,
            "stress",
        )
        return
    has_added = name == checks.STEEL_STRESS and place.is_cracked and place.analysis.has_girders
    yield from place.stress_lines(fibre, "σ", _control(place).added_stress if has_added else None)


def strength_line(place: Place, name: str, limit: float) -> tuple[Line, str] | None:
    """The strength that a limit is a share of, and the limit's formula."""
    if not (share := share_of_strength(place.analysis.structure, name)):
        return None
    if name in checks.OF_STEEL:
        line = Line("yield strength", "fy", limit / share, "stress")
    else:
        line = Line("cylinder strength at that age", "fc", limit / share, "stress")
    return line, f"{share:g}·" * (share != 1) + f"{{{line.symbol}}}"

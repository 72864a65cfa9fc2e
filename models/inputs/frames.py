"""The inputs and outputs of the frame networks of Ramnavas et al. (Tables 1 and 2)."""

import re
from dataclasses import dataclass, fields
from itertools import product
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.sections.composite import CompositeProperties

MIN_BAYS, MIN_STOREYS = 3, 4
OUTPUTS = ("moment_ratio_left", "moment_ratio_right", "deflection_change")


class Role(NamedTuple):
    """What a network predicts, and where in the frame of three bays and four storeys (from 0)."""

    output: str
    floor: int  # first, intermediate, penultimate or top
    bay: int  # exterior or interior

    def places(self, floors: int, bays: int) -> list[tuple[int, int]]:
        """The floors and bays that it serves in a frame of any size."""
        floors_of = ([0], range(1, floors - 2), [floors - 2], [floors - 1])
        return list(product(floors_of[self.floor], ([0], range(1, bays - 1))[self.bay]))


ROLES = {
    f"frame-{letter}{floor * len(places) + index + 1:02}": Role(output, floor, bay)
    for letter, places in (
        ("b", [("moment_ratio_left", 0), ("moment_ratio_right", 0), ("moment_ratio_left", 1)]),
        ("d", [("deflection_change", 0), ("deflection_change", 1)]),
    )
    for floor in range(MIN_STOREYS)
    for index, (output, bay) in enumerate(places)
}

# Table 1, in the order of Appendix A: the floor below, this floor, the floor above.
_TABLE_1 = {
    "moment_ratio_left": """inertia_ratio stiffness_ratio load_ratio
        beta_l(i,j-1) alpha_r(i-1,j-1) alpha_l(i,j-1) alpha_r(i,j-1)
        beta_l(i,j) beta_r(i,j)
        alpha_l(i-1,j) alpha_r(i-1,j) alpha_l(i,j) alpha_r(i,j) alpha_l(i+1,j)
        beta_l(i,j+1) alpha_r(i-1,j+1) alpha_l(i,j+1) alpha_r(i,j+1) gamma_l(i,j)""",
    "moment_ratio_right": """inertia_ratio stiffness_ratio load_ratio
        beta_r(i,j-1) alpha_l(i,j-1) alpha_r(i,j-1) alpha_l(i+1,j-1)
        beta_l(i,j) beta_r(i,j)
        alpha_r(i-1,j) alpha_l(i,j) alpha_r(i,j) alpha_l(i+1,j) alpha_r(i+1,j)
        beta_r(i,j+1) alpha_l(i,j+1) alpha_r(i,j+1) alpha_l(i+1,j+1) gamma_r(i,j)""",
    "deflection_change": """inertia_ratio
        stiffness_ratio_left stiffness_ratio_right load_ratio_left load_ratio_right
        beta_l(i,j-1) beta_r(i,j-1) alpha_l(i,j-1) alpha_r(i,j-1)
        beta_l(i,j) beta_r(i,j)
        alpha_l(i-1,j) alpha_r(i-1,j) alpha_l(i,j) alpha_r(i,j) alpha_l(i+1,j) alpha_r(i+1,j)
        beta_l(i,j+1) beta_r(i,j+1) alpha_l(i,j+1) alpha_r(i,j+1) gamma_l(i,j)""",
}
_PLACED = re.compile(r"((?:alpha|beta|gamma)_[lr])\(i([+-]\d)?,j([+-]\d)?\)")


def _parse(name: str, bay: int) -> tuple[str, int, int]:
    """An input's quantity, and how many floors up and bays to the right it is taken."""
    if placed := _PLACED.fullmatch(name):
        return placed[1], int(placed[3] or 0), int(placed[2] or 0)
    if ratio := re.fullmatch(r"(stiffness_ratio|load_ratio)(_left|_right)?", name):
        return ratio[1], 0, -1 if ratio[2] == "_left" or (not ratio[2] and bay > 0) else 1
    if name == "inertia_ratio":
        return name, 0, 0
    raise InputError(f"a frame has no input {name!r}; write them as in alpha_l(i-1,j+1)")


def _exists(name: str, floor: int, bay: int, floors: int, bays: int) -> bool:
    _, up, right = _parse(name, bay)
    return 0 <= floor + up < floors and 0 <= bay + right < bays


def role_inputs(role: Role) -> list[str]:
    """Table 1, less the inputs of floors and bays that do not exist at that place."""
    present = inputs_at(role.floor, role.bay)
    return [name for name in _TABLE_1[role.output].split() if name in present]


def inputs_at(floor: int, bay: int) -> list[str]:
    """Every input that a place has in the frame of three bays and four storeys."""
    names = ["inertia_ratio"]
    names += map("".join, product(("stiffness_ratio", "load_ratio"), ("", "_left", "_right")))
    steps = ("-1", "", "+1")
    names += [
        f"{quantity}_{end}(i{right},j{up})"
        for quantity, end, right, up in product(("alpha", "beta", "gamma"), "lr", steps, steps)
    ]
    return [name for name in names if _exists(name, floor, bay, MIN_STOREYS, MIN_BAYS)]


@dataclass(frozen=True, eq=False)
class FrameArrays:
    """The elastic state of frames. Each array is frames × floors × bays."""

    inertia_ratio: Array
    stiffness: Array
    udl: Array
    cracking_deflection: Array  # of a fixed-ended beam whose ends just reach Mcr
    deflection: Array
    moment_l: Array  # about the top of the slab
    moment_r: Array
    alpha_l: Array
    alpha_r: Array
    beta_l: Array
    beta_r: Array
    gamma_l: Array
    gamma_r: Array

    def mirrored(self, which: Array | bool = True) -> "FrameArrays":
        """With left and right exchanged, in all the frames or in some."""
        other = {"_l": "_r", "_r": "_l"}
        flipped = {}
        for name in (field.name for field in fields(self)):
            twin = getattr(self, name[:-2] + other.get(name[-2:], name[-2:]))[:, :, ::-1]
            flipped[name] = np.where(np.reshape(which, (-1, 1, 1)), twin, getattr(self, name))
        return FrameArrays(**flipped)

    def input(self, name: str, floor: int, bay: int) -> Array:
        if not _exists(name, floor, bay, *self.udl.shape[1:]):
            raise InputError(f"the input {name} does not exist at bay {bay + 1}, floor {floor + 1}")
        quantity, up, right = _parse(name, bay)
        first, second = sorted((bay, bay + right))
        if quantity == "stiffness_ratio":
            return self.stiffness[:, floor, second] / self.stiffness[:, floor, first]
        if quantity == "load_ratio":
            return self.udl[:, floor, first] / self.udl[:, floor, second]
        return getattr(self, quantity)[:, floor + up, bay + right]

    def encode(self, output: str, cracked: "FrameArrays") -> Array:
        """Me/Mi, or (di − de)/dcr."""
        if output == "deflection_change":
            return (cracked.deflection - self.deflection) / self.cracking_deflection
        name = "moment_l" if output == "moment_ratio_left" else "moment_r"
        return getattr(self, name) / getattr(cracked, name)

    def decode(self, output: str, value: Array, floor: int, bay: int) -> Array:
        at = np.s_[:, floor, bay]
        if output == "deflection_change":
            return self.deflection[at] + value * self.cracking_deflection[at]
        return (self.moment_l if output == "moment_ratio_left" else self.moment_r)[at] / value


def frame_arrays(
    beams: Array,
    length: Array,
    udl: Array,
    section: CompositeProperties,
    modulus: float,
    column_stiffness: Array,
) -> FrameArrays:
    """From the beams' `MEMBER_RESULT` records (frames × floors × bays) and what broadcasts to them.

    `column_stiffness` is EI/h, frames × storeys × 1.
    """

    def full(values: Array) -> Array:
        return np.broadcast_to(values, beams.shape)

    bending = modulus * section.uncracked.inertia
    stiffness = full(bending / length)
    columns = column_stiffness + np.pad(column_stiffness[:, 1:], ((0, 0), (0, 1), (0, 0)))
    neighbours = np.pad(stiffness, ((0, 0), (0, 0), (1, 1)))
    gamma = (beams["drop_right"] - beams["drop_left"]) / length
    return FrameArrays(
        inertia_ratio=full(section.cracked.inertia / section.uncracked.inertia),
        stiffness=stiffness,
        udl=full(udl),
        cracking_deflection=full(section.Mcr * length**2 / (32 * bending)),
        deflection=beams["midspan_from_chord"].copy(),
        moment_l=section.top_moment(beams["axial"], beams["moment_left"]),
        moment_r=section.top_moment(beams["axial"], beams["moment_right"]),
        alpha_l=section.stress_ratio(beams["axial"], beams["moment_left"]),
        alpha_r=section.stress_ratio(beams["axial"], beams["moment_right"]),
        beta_l=stiffness / (columns + neighbours[:, :, :-2]),
        beta_r=stiffness / (columns + neighbours[:, :, 2:]),
        gamma_l=gamma,
        gamma_r=-gamma,
    )

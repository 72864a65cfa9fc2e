"""The values of each member of a solved frame. N and mm; places count from 1."""

from dataclasses import dataclass

from analysis.solver.solution import Zone


@dataclass(frozen=True)
class FrameBeamResult:
    """Moments sag when positive. They are about the uncracked centroid, and the `top_` pair
    about the top of the slab. The deflection is from the chord; each `drop_` is an end's own.
    """

    bay: int
    floor: int
    moment_left: float
    moment_right: float
    top_moment_left: float
    top_moment_right: float
    axial: float
    midspan_deflection: float
    drop_left: float
    drop_right: float
    zones: tuple[Zone, ...]


@dataclass(frozen=True)
class ColumnResult:
    """A positive moment puts the right face in tension. `shear` is its rise with height."""

    line: int
    storey: int
    moment_bottom: float
    moment_top: float
    axial: float
    shear: float


@dataclass(frozen=True)
class BaseReaction:
    """What the ground gives to a column: to the right, upward and clockwise."""

    line: int
    horizontal: float
    vertical: float
    moment: float

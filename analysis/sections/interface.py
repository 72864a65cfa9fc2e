"""What the analysis asks of a section of any kind. Each value is a number, or an array of rows."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from analysis.arrays import Array, Values, mapped, where
from analysis.codes.checks import MADE_FOR_STEEL
from analysis.codes.design_code import CrackBasis, CrackRules
from analysis.lazy import cached_property
from analysis.plausibility import STRONGEST_STEEL
from analysis.sections.materials import Material, Steel
from analysis.solver.laws import Law
from analysis.solver.records import SECTION, Flexibility


class Ageing(NamedTuple):
    creep: Values
    shrinkage: Values


class Conditions(NamedTuple):
    """All that a section's behaviour depends on, besides its own sizes."""

    Ec: Values
    ft: Values
    steel: Steel  # of each part that has no material of its own
    law: Law
    cracks: CrackRules
    is_sustained: bool = False  # whether the load stays
    ageing: Ageing | None = None
    with_shear: bool = False
    with_axial: bool = False  # in a frame. A beam's supports let it change its length.
    first_ft: Values = None  # at the first loading, in a later step of a load history
    span: Values = None  # the length of a simple span whose slab slips

    @property
    def stiffening_ft(self) -> Values:
        """fct,eff of a crack width: ft when the cracks may first be expected."""
        return self.ft if self.first_ft is None else self.first_ft

    @property
    def creep_factor(self) -> Values:
        """Ec over the effective modulus."""
        return 1 + self.ageing.creep if self.ageing else 1.0

    @property
    def shrinkage(self) -> Values:
        return self.ageing.shrinkage if self.ageing else 0.0


class Cracking(NamedTuple):
    """By default, a side that never cracks."""

    moment: Values = math.inf
    inertia_ratio: Values = 0.0
    extra: Flexibility = Flexibility()
    core: Values = 0.0
    outline: Values = 0.0  # 1 if the section has one; the model then numbers them


class SectionFields(NamedTuple):
    """The fields of the solver's `SECTION` record, in its order."""

    uncracked: Flexibility
    kern: Values = 0.0
    sagging: Cracking = Cracking()
    hogging: Cracking = Cracking()
    shear: Values = 0.0


class Fibres(NamedTuple):
    """The part of a section that works, and how far below its centroid each fibre of note lies.

    Steel there has the stress n·(N/area + (M − N·eccentricity)·distance/inertia).
    """

    area: Values
    inertia: Values
    eccentricity: Values  # of that centroid, below the member's axis
    n: Values  # of the bars
    bars: Values = math.nan  # those nearest to the face that cracks
    concrete: Values = math.nan  # the face that is compressed
    girder_top: Values = math.nan
    girder_bottom: Values = math.nan
    slab_bottom: Values = math.nan
    # The force and the moment by which a shrinking slab loads the section, and its own tension.
    shrinkage_force: Values = 0.0
    shrinkage_moment: Values = 0.0
    shrinkage_stress: Values = 0.0
    girder_n: Values = 1.0
    slip_stress: Values = 0.0  # what slip adds to the mean stress of a shrinking slab

    def plane(self, axial: Values, moment: Values) -> tuple[Values, Values]:
        """The tension that concrete would have at the centroid, and its rise with the depth."""
        about_centroid = moment - axial * self.eccentricity
        gradient = (about_centroid + self.shrinkage_moment) / self.inertia
        return (axial + self.shrinkage_force) / self.area, gradient

    def each_stress(self, mean: Values, gradient: Values) -> tuple[Values, ...]:
        """The tension in the bars, and the compression in the concrete, for a `plane`.

        With a girder, that at the slab's bottom follows, and the tension at the girder's two faces.
        """
        if self.girder_top is math.nan:  # of concrete alone, which spares most of the work
            bars = self.n * gradient * self.bars + self.n * mean
            return bars, 0.0 - gradient * self.concrete - mean
        in_slab, faces, n = (
            mean + self.slip_stress,
            (self.concrete, self.slab_bottom),
            self.girder_n,
        )
        return (
            self.n * gradient * self.bars + self.n * in_slab,
            *(0.0 - gradient * y - in_slab - self.shrinkage_stress for y in faces),
            *(n * gradient * y + n * mean for y in (self.girder_top, self.girder_bottom)),
        )


class LayerFibre(NamedTuple):
    """A layer of bars or a plate. Only a structure with materials of its own needs each layer."""

    n: Values
    strength: Values
    is_frp: Values
    distances: Values  # below the centroid of each of the section's four `Fibres`


class FrpAtFace(NamedTuple):
    """Why the rules for steel bars do not hold at one face."""

    controls_cracks: Values = False  # FRP bars lie in that half, or a plate with no steel does
    is_alone: Values = False  # and no steel lies there


def largest_stresses(each: Sequence[Values] | Array) -> tuple[Values, Values, Values]:
    """The tension in the bars, the compression in the concrete, and the girder's largest."""
    if len(each) == 2:
        return each[0], each[1], math.nan
    bars, face, slab_bottom, top, bottom = each
    return bars, np.fmax(face, slab_bottom), where(abs(bottom) > abs(top), bottom, top)


def likely_yield(fy: Values) -> Values:
    """Where fy is NaN, a stress that no steel in use can take."""
    return where(fy == fy, fy, STRONGEST_STEEL)


class CrackControl(NamedTuple):
    """What the checks of cracks need, for one sign of moment. NaN is a value that is not known."""

    crack_spacing: Values = math.nan
    stiffening: Values = math.nan  # the stress of which the concrete relieves the bars
    Es: Values = math.nan
    clear_cover: Values = math.nan
    bar_spacing: Values = math.nan  # of the bars nearest to the face
    added_stress: Values = 0.0  # of a slab's bars, by tension stiffening


class Lack(NamedTuple):
    """Why a check has no value at one face of a section."""

    reason: str
    is_outermost: bool  # whether the outermost bars are the cause
    consequence: str = "its {} is not checked"  # to fill with what is checked

    @classmethod
    def of_diameter(cls, bars: str, is_outermost: bool) -> Self:
        consequence = "their {} is not checked; give their diameter"
        return cls(f"{bars} have no diameter", is_outermost, consequence)

    @classmethod
    def of_rule(cls, section: str) -> Self:
        return cls(f"{section} has FRP in tension, and {MADE_FOR_STEEL}", True)


class SectionState:
    """A section under its conditions. Each kind of section has a subclass.

    Every pair holds the value under sagging, and then that under hogging.
    """

    # A subclass gives these as cached properties.
    flexibility: Any  # its `SectionFields`
    fibres: Any  # two `Fibres` for each sign: uncracked, and at a crack
    layer_fibres: Any = ()  # a `LayerFibre` for each layer and each plate
    frp_at_faces: Any = FrpAtFace(), FrpAtFace()
    # Of a concrete section under a unit moment: the most share of yield in the structure's steel,
    # and the most stress in the concrete.
    stress_rates: Any = (0.0, 0.0), (0.0, 0.0)
    girder_fy: Values = math.nan
    crack_control: Any = CrackControl(), CrackControl()
    centroid_depth: Values = math.nan  # of the axis that the member lies on, below the top
    outline: Any = ()  # the numbers of the solver's `OUTLINE`, and then of each `LAYER`
    compression_ratios: Any = 0.0, 0.0  # ACI's ρ′ = As′/(b·d)

    def __init__(self, section: Any, conditions: Conditions) -> None:
        self.section, self.conditions = section, conditions
        self._tables: dict[str, Array] = {}

    def lacking(self, sagging: bool) -> Lack:
        raise NotImplementedError

    @cached_property
    def materials(self) -> list[Material]:
        """Of each layer, and then of each plate."""
        return [own._material(self.conditions.steel) for _, own in self.section._reinforcement]

    @property
    def fy(self) -> Values:
        """The structure's, or NaN."""
        return math.nan if (fy := self.conditions.steel.fy) is None else fy

    def crack_control_under(self, sagging: bool, strain: Array, curvature: Array) -> CrackControl:
        """For a section with an `outline`, from the strains at its cracks."""
        raise NotImplementedError

    def crack_basis(self, sagging: bool, plane: tuple[Values, ...] = ()) -> CrackBasis:
        """Of a face with bars. A section with an `outline` takes the strain and the curvature."""
        raise NotImplementedError

    def at_rows(self, rows: Array) -> Self:
        section, conditions = mapped(lambda values: values[rows], (self.section, self.conditions))
        return type(self)(section, conditions)

    def table(self, name: str, rows: int) -> Array:
        """The numbers of one of this state's values, as rows × columns."""
        if name not in self._tables:
            self._tables[name] = as_columns(getattr(self, name), rows)
        return self._tables[name]


def _numbers(values: Any) -> Iterator[Values]:
    if isinstance(values, tuple):
        for part in values:
            yield from _numbers(part)
    else:
        yield values


def as_columns(values: Any, rows: int | tuple[int, ...]) -> Array:
    columns = list(_numbers(values))
    if np.ndarray not in map(type, columns):
        return np.full((*np.atleast_1d(rows), len(columns)), columns, float)
    table = np.zeros((*np.atleast_1d(rows), len(columns)))
    for index, column in enumerate(columns):
        if isinstance(column, np.ndarray) or column:
            table[..., index] = column
    return table


def section_table(fields: SectionFields, shape: int | tuple[int, ...]) -> Array:
    """`SECTION` records in one line, from fields that hold arrays of `shape`."""
    return as_columns(fields, shape).view(SECTION).ravel()


def elastic_fields(axial_stiffness: Values, bending_stiffness: Values) -> SectionFields:
    return SectionFields(Flexibility(axial=1 / axial_stiffness, bending=1 / bending_stiffness))

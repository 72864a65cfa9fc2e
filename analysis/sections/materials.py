"""Concrete, steel and FRP. Stresses and moduli are in MPa."""

import math
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from analysis.arrays import Values, in_any_row
from analysis.codes.common import likely_strength
from analysis.codes.design_code import MATURE
from analysis.codes.registry import code_name, code_of
from analysis.errors import InputError, require_kind, require_positive
from analysis.lazy import cached_property, changed, filled
from analysis.units import in_use, units_named


@dataclass(frozen=True)
class Concrete:
    """The properties of concrete. `Concrete.from_code` finds them from the strength.

    Parameters
    ----------
    Ec : float
        The elastic modulus, in MPa.
    ft : float
        The tensile stress at which a section cracks, in MPa.
    fc : float, optional
        The cylinder strength, in MPa. Stress checks need it, and so does creep from the humidity.
    code : str, optional
        The code that gave these values. Its limits apply if the structure names no code.
    units : {"SI", "US"}, default "SI"
        Which form of ACI's formulas gave these values. All the arguments stay in MPa.
    density : float, optional
        In kg/m³. Lightweight concrete has its own creep and shrinkage from the humidity.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Concrete(Ec=30_000, ft=3.0).ft
    3.0
    """

    Ec: float
    ft: float
    _: KW_ONLY
    fc: float | None = field(default=None, compare=False)
    code: str | None = field(default=None, compare=False)
    units: str = field(default="SI", compare=False)
    density: float | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        require_positive(Ec=self.Ec, ft=self.ft)
        if self.fc is not None:
            require_positive(fc=self.fc)
        if self.density is not None:
            require_positive(density=self.density)
        if self.code is not None:
            object.__setattr__(self, "code", code_name(self.code))
        object.__setattr__(self, "units", units_named(self.units).name)

    @classmethod
    def from_code(
        cls, fc: float, code: str, *, units: str = "SI", density: float | None = None
    ) -> "Concrete":
        """Concrete with the Ec and the ft that a design code gives.

        ACI 318 gives Ec = 4700·√fc (19.2.2.1) and the modulus of rupture 0.62·√fc (19.2.3.1).
        Eurocode 2 (2004) gives Ecm and fctm (Table 3.1), with fcm = fc + 8.

        Parameters
        ----------
        fc : float
            The cylinder strength, in MPa.
        code : {"ACI 318", "ACI 318-14", "ACI 318-19", "Eurocode 2"}
            The editions of ACI 318 give the same values.
        units : {"SI", "US"}, default "SI"
            "US" takes ACI's formulas in their psi form, 57,000·√fc and 7.5·√fc. They give an Ec
            that is 0.7% larger. `fc` and the results stay in MPa.
        density : float, optional
            In kg/m³, for lightweight concrete. ACI 318 takes the equilibrium density (19.2.2.1 and
            19.2.4), and Eurocode 2 the oven-dry one (section 11). It does not set the self weight.

        Returns
        -------
        Concrete

        Examples
        --------
        >>> import crackspan as cs
        >>> cs.Concrete.from_code(25, "ACI 318").Ec
        23500.0
        """
        require_positive(fc=fc, density=1 if density is None else density)
        units = units_named(units).name
        values = code_of(code_name(code)).concrete(fc, units, density)
        return cls(**values, fc=fc, code=code, units=units, density=density)

    @cached_property
    def derived(self) -> tuple[str, ...]:
        """Those of "Ec" and "ft" that are its code's for `fc`, and so were not given."""
        if self.fc is None or self.code is None:
            return ()
        own = code_of(self.code).concrete(self.fc, self.units, self.density)
        return tuple(name for name in own if not in_any_row(getattr(self, name) != own[name]))

    @property
    def likely_strength(self) -> float:
        """`fc`, or else an estimate from `Ec` and `ft`."""
        return likely_strength(self.Ec, self.ft) if self.fc is None else self.fc


# That of a structure which is all of steel.
NO_CONCRETE = filled(Concrete, Ec=0.0, ft=0.0, fc=None, code=None, units="SI", density=None)


def young_concrete(concrete: Concrete, age: Values, cement: str) -> Concrete:
    """Under 28 days, with Ec and ft at that age where its code gave them. `fc` stays."""
    young = code_of(concrete.code).young
    if not (in_any_row(age < MATURE) and young and concrete.derived):
        return concrete
    factors = young.factors(age, cement)
    return changed(concrete, **{n: getattr(concrete, n) * factors[n] for n in concrete.derived})


@dataclass(frozen=True)
class Steel:
    """The properties of the bars and of any structural steel, where they give none of their own.

    Parameters
    ----------
    Es : float, default 200000
        The elastic modulus, in MPa.
    fy : float, optional
        The yield strength, in MPa. Stress checks need it, and a stress past it gives a warning.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Steel(fy=500)
    Steel(Es=200000.0, fy=500)
    """

    Es: float = 200_000.0
    fy: float | None = None

    def __post_init__(self) -> None:
        require_positive(Es=self.Es)
        if self.fy is not None:
            require_positive(fy=self.fy)


USUAL_STEEL = Steel()
STEEL, FRP = MATERIALS = "steel", "frp"
STEEL_MODULI = 160_000, 240_000  # past these, the rules and the tests of steel bars do not hold


class Material(NamedTuple):
    """That of one layer of bars, one plate or one girder."""

    E: Values
    strength: Values  # fy, or the tension at which FRP breaks. NaN if it is not given.
    is_frp: bool = False

    @classmethod
    def of_frp(cls, E: Values, strength: Values) -> "Material":
        return cls(E, math.nan if strength is None else strength, True)


def is_like_steel(E: Values) -> Values:
    return (STEEL_MODULI[0] <= E) & (STEEL_MODULI[1] >= E)


def require_given_positive(**values: float | None) -> None:
    require_positive(**{name: value for name, value in values.items() if value is not None})


class OfSteel:
    """A layer of bars, a girder or a steel section. It may have its own `E` and `fy`."""

    E: float | None
    fy: float | None

    def _material(self, steel: Steel) -> Material:
        fy = steel.fy if self.fy is None else self.fy
        return Material(steel.Es if self.E is None else self.E, math.nan if fy is None else fy)

    @property
    def _has_own_material(self) -> bool:
        return self.E is not None or self.fy is not None


def require_stiffer_steel(concrete: Concrete, steel: Steel) -> None:
    require_kind(Concrete, concrete=concrete)
    require_kind(Steel, steel=steel)
    if steel.Es <= concrete.Ec:
        Es, Ec = map(in_use().stress.text, (steel.Es, concrete.Ec))
        raise InputError(f"Es ({Es}) must be greater than Ec ({Ec})")

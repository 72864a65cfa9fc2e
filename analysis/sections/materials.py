"""Concrete and steel. Stresses and moduli are in MPa."""

from dataclasses import KW_ONLY, dataclass, field

from analysis.arrays import Values, greatest, in_any_row
from analysis.codes import aci318, eurocode2
from analysis.codes.names import EUROCODE, code_name
from analysis.errors import InputError, require_kind, require_positive
from analysis.lazy import cached_property, changed


def code_values(fc: Values, code: str) -> dict[str, Values]:
    """Ec and ft. The two editions of ACI 318 give the same."""
    formulas = eurocode2 if code_name(code) == EUROCODE else aci318
    return {"Ec": formulas.elastic_modulus(fc), "ft": formulas.tensile_strength(fc)}


@dataclass(frozen=True)
class Concrete:
    """Modulus `Ec` and tensile strength `ft`, and if known the cylinder strength and the code."""

    Ec: float
    ft: float
    _: KW_ONLY
    fc: float | None = field(default=None, compare=False)
    code: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        require_positive(Ec=self.Ec, ft=self.ft)
        if self.fc is not None:
            require_positive(fc=self.fc)
        if self.code is not None:
            object.__setattr__(self, "code", code_name(self.code))

    @classmethod
    def from_code(cls, fc: float, code: str) -> "Concrete":
        """Normal-weight concrete of cylinder strength `fc`, by "ACI 318" or "Eurocode 2".

        ACI 318, and its editions -14 and -19: Ec = 4700·√fc and the modulus of rupture 0.62·√fc.
        Eurocode 2 (2004), Table 3.1: Ecm and fctm, with fcm = fc + 8.
        """
        require_positive(fc=fc)
        return cls(**code_values(fc, code), fc=fc, code=code)

    @cached_property
    def derived(self) -> tuple[str, ...]:
        """Those of "Ec" and "ft" that are its code's for `fc`, and so were not given."""
        own = {} if self.fc is None or self.code is None else code_values(self.fc, self.code)
        return tuple(name for name in own if not in_any_row(getattr(self, name) != own[name]))

    @property
    def likely_strength(self) -> float:
        """`fc`, or else the greater of those that ACI 318 would pair with `Ec` and with `ft`."""
        if self.fc is not None:
            return self.fc
        return greatest(self.Ec / aci318.MODULUS_FACTOR, self.ft / aci318.RUPTURE_FACTOR) ** 2


def young_concrete(concrete: Concrete, age: Values, cement: str) -> Concrete:
    """Under 28 days, with Ec and ft at that age where they are Eurocode 2's. `fc` stays."""
    if not (in_any_row(age < eurocode2.MATURE) and concrete.code == EUROCODE and concrete.derived):
        return concrete
    factors = eurocode2.young_factors(age, cement)
    return changed(concrete, **{n: getattr(concrete, n) * factors[n] for n in concrete.derived})


@dataclass(frozen=True)
class Steel:
    """Modulus `Es` and, to be warned where the bars pass it, the yield strength `fy`."""

    Es: float = 200_000.0
    fy: float | None = None

    def __post_init__(self) -> None:
        require_positive(Es=self.Es)
        if self.fy is not None:
            require_positive(fy=self.fy)


USUAL_STEEL = Steel()


def require_stiffer_steel(concrete: Concrete, steel: Steel) -> None:
    require_kind(Concrete, concrete=concrete)
    require_kind(Steel, steel=steel)
    if steel.Es <= concrete.Ec:
        raise InputError(f"Es ({steel.Es:g} MPa) must be greater than Ec ({concrete.Ec:g} MPa)")

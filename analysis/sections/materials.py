"""Concrete and steel. Stresses and moduli are in MPa."""

import math
from dataclasses import KW_ONLY, dataclass, field

from analysis.errors import InputError, require_kind, require_positive, suggestion

ACI, EUROCODE = "ACI 318", "Eurocode 2"
# By their letters and digits. The two editions of ACI 318 give the same Ec and ft.
CODES = {
    **dict.fromkeys(("aci", "aci318", "aci318m"), ACI),
    **{f"aci318{m}{year}": f"{ACI}-{year}" for year in (14, 19) for m in ("", "m")},
    **dict.fromkeys(("ec2", "eurocode2", "en1992", "en199211", "en1992112004"), EUROCODE),
}


def code_name(code: str) -> str:
    name = CODES.get("".join(filter(str.isalnum, str(code).lower())))
    if name is None:
        raise InputError(f"unknown code {code!r}; {suggestion(str(code), CODES.values())}")
    return name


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
        if code_name(code) != EUROCODE:
            return cls(4700 * math.sqrt(fc), 0.62 * math.sqrt(fc), fc=fc, code=code)
        mean = fc + 8
        ft = 0.30 * fc ** (2 / 3) if fc <= 50 else 2.12 * math.log(1 + mean / 10)
        return cls(22000 * (mean / 10) ** 0.3, ft, fc=fc, code=code)

    @property
    def derived(self) -> tuple[str, ...]:
        """Those of "Ec" and "ft" that are its code's for `fc`, and so were not given."""
        if self.fc is None or self.code is None:
            return ()
        own = Concrete.from_code(self.fc, self.code)
        return tuple(name for name in ("Ec", "ft") if getattr(self, name) == getattr(own, name))

    @property
    def likely_strength(self) -> float:
        """`fc`, or else the greater of those that ACI 318 would pair with `Ec` and with `ft`."""
        return self.fc or max(self.Ec / 4700, self.ft / 0.62) ** 2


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

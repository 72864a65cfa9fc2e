"""Concrete and steel. Stresses and moduli are in MPa."""

import math
from dataclasses import dataclass

from analysis.errors import InputError, require_positive, suggestion

CODES = {
    "aci": "ACI 318",
    "aci318": "ACI 318",
    "ec2": "Eurocode 2",
    "eurocode2": "Eurocode 2",
    "en1992": "Eurocode 2",
}


@dataclass(frozen=True)
class Concrete:
    """Modulus `Ec` and tensile strength `ft`."""

    Ec: float
    ft: float

    def __post_init__(self) -> None:
        require_positive(Ec=self.Ec, ft=self.ft)

    @classmethod
    def from_code(cls, fc: float, code: str) -> "Concrete":
        """Normal-weight concrete of cylinder strength `fc`, by "ACI 318" or "Eurocode 2".

        ACI 318: Ec = 4700·√fc and the modulus of rupture 0.62·√fc.
        Eurocode 2 (2004), Table 3.1: Ecm and fctm, with fcm = fc + 8.
        """
        require_positive(fc=fc)
        name = CODES.get("".join(filter(str.isalnum, code.lower())))
        if name is None:
            raise InputError(f"unknown code {code!r}; {suggestion(code, CODES.values())}")
        if name == "ACI 318":
            return cls(4700 * math.sqrt(fc), 0.62 * math.sqrt(fc))
        mean = fc + 8
        ft = 0.30 * fc ** (2 / 3) if fc <= 50 else 2.12 * math.log(1 + mean / 10)
        return cls(22000 * (mean / 10) ** 0.3, ft)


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
    if steel.Es <= concrete.Ec:
        raise InputError(f"Es ({steel.Es:g} MPa) must be greater than Ec ({concrete.Ec:g} MPa)")

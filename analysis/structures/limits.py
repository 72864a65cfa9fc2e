"""The limits that a user sets on the checks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from analysis.codes.checks import DRIFT, MOVEMENTS, STRESSES
from analysis.errors import InputError, require_positive
from analysis.units import SI, UNITS, in_use

_LENGTH_UNITS = {units.size.name: units.size for units in UNITS.values()}


class Length(NamedTuple):
    """A deflection's limit that is the same for every span."""

    mm: float


Limit = float | Length | Mapping[str, float] | None  # or False


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The limits of a structure's checks, in place of those of its code.

    A limit that is not given follows the code, and `False` switches a check off. Giving a limit
    also adds a check that the code does not have.

    Parameters
    ----------
    total, long_term, after_finishes, live : float or dict, optional
        The limit of that deflection. Give the number that divides the span, or a length, as in
        ``{"mm": 20}`` or ``{"in": 0.75}``.
    drift : float or dict, optional
        The limit of a storey's drift: the number that divides its height, or a length.
    crack_width, bar_spacing : float, optional
        In mm.
    steel_stress, structural_steel_stress : float, optional
        In MPa. The first is for the bars, and the second for girders and steel sections.
    frp_stress : float, optional
        The greatest tension in bars or plates of FRP, in MPa. No code here gives one.
    concrete_stress, sustained_concrete_stress : float, optional
        In MPa, under the full load and under the sustained load.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Limits(total=False, live=500, crack_width=0.2).given
    {'total': False, 'live': 500, 'crack_width': 0.2}
    """

    total: Limit = None
    after_finishes: Limit = None
    live: Limit = None
    crack_width: Limit = None
    long_term: Limit = None
    bar_spacing: Limit = None
    steel_stress: float | None = None
    concrete_stress: float | None = None
    sustained_concrete_stress: float | None = None
    drift: Limit = None
    structural_steel_stress: float | None = None
    frp_stress: float | None = None

    def __post_init__(self) -> None:
        vars(self).update({name: _checked(name, limit) for name, limit in self.given.items()})

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}


def divided_by(name: str) -> str:
    """The length that a movement's limit is a share of."""
    return "height" if name == DRIFT else "span"


def a_length() -> str:
    """An example of a limit that is a length."""
    return "{ mm = 20 }" if in_use() is SI else "{ in = 0.75 }"


def _checked(name: str, limit: Any) -> Any:
    if limit is False:
        return limit
    if isinstance(limit, Mapping) and len(limit) == 1:
        ((key, size),) = limit.items()
        if unit := _LENGTH_UNITS.get(str(key).lower()):
            require_positive(**{name: size})
            limit = Length(unit.to_api(size))
    is_length = isinstance(limit, Length) and name not in STRESSES
    if not is_length and isinstance(limit, bool | str | Mapping | tuple | list):
        units = in_use()
        form = f"a stress in {units.stress}" if name in STRESSES else f"a length in {units.size}"
        if name in MOVEMENTS:
            form = f"the number that divides the {divided_by(name)}, a length as in {a_length()}"
        raise InputError(f"{name} must be {form}, or false for no check, not {repr(limit)[:60]}")
    require_positive(**{name: limit.mm if is_length else limit})
    return limit.mm if is_length and name not in MOVEMENTS else limit

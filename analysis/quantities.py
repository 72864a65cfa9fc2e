"""The unit of each number of a result, which follows from its name."""

from functools import cache

from analysis.codes.checks import MOVEMENTS
from analysis.units import PLAIN, Unit, Units

# By the kind of quantity, as `Units` names it. A name that starts with * is the end of a name.
_NAMES = {
    "": (
        "bay floor line storey span case wind xi use passes complete cracked rotation "
        "rotation_left rotation_right span_over_deflection span_over_relative_deflection creep "
        "shrinkage multipliers long_term"
    ),
    "length": "x at start end length bay_length *_at",
    "size": "*deflection drop_left drop_right sway drift bar_spacing",
    "crack_width": "crack_width",
    "inertia": "Ig Iun Icr",
    "stress": "Ec ft fc steel concrete girder *_stress",
    "force": "axial reaction horizontal vertical shear shear_left shear_right",
    "moment": "Mcr *moment *moment_left *moment_right moment_bottom moment_top",
    "line_load": "udl",
    "density": "density",
    "rotational_spring": "rotational_stiffness",
}


@cache
def _kind(name: str) -> str:
    """An unknown name is an error, so that a new result cannot pass without its conversion."""
    name = name.removeprefix("uncracked_")
    for kind, names in _NAMES.items():
        if any(name.endswith(n[1:]) if n[0] == "*" else name == n for n in names.split()):
            return kind
    raise KeyError(name)


def unit_of(name: str, units: Units) -> Unit:
    return getattr(units, kind) if (kind := _kind(name)) else PLAIN


def unit_of_check(name: str, units: Units) -> Unit:
    return units.size if name in MOVEMENTS else unit_of(name, units)

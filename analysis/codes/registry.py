"""Finds a design code by its name. To add one, list its `DesignCode` here."""

from analysis.codes import aci318, eurocode2
from analysis.codes.checks import EFFECTIVE_MODULUS
from analysis.codes.design_code import DesignCode
from analysis.errors import InputError, suggestion

# The editions of one code go from old to new.
CODES = {code.name: code for code in (*aci318.EDITIONS, eurocode2.CODE)}


def usual_code(method: str = EFFECTIVE_MODULUS) -> DesignCode:
    """The code that stands in where none is named, by the method of the long term."""
    return eurocode2.CODE if method == EFFECTIVE_MODULUS else aci318.EDITIONS[-1]


def editions(name: str) -> list[DesignCode]:
    return [code for code in CODES.values() if name in (code.name, code.family)]


def code_of(name: str | None) -> DesignCode:
    """A name without an edition gives the newest one, and no name gives the usual code."""
    return usual_code() if name is None else CODES.get(name) or editions(name)[-1]


def code_name(code: str) -> str:
    names = {typed: name for each in CODES.values() for typed, name in each.spellings.items()}
    name = names.get("".join(filter(str.isalnum, str(code).lower())))
    if name is None:
        raise InputError(f"unknown code {code!r}; {suggestion(str(code), names.values())}")
    return name


def design_code_name(code: str) -> str:
    """The same, for a code that is to give deflections, and so needs its edition."""
    if (name := code_name(code)) not in CODES:
        names = " or ".join(f'"{each.name}"' for each in reversed(editions(name)))
        raise InputError(
            f"the editions of {name} give different deflections; name one, as in {names}"
        )
    return name

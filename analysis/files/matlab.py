"""The names that MATLAB and Octave accept."""

import re
import unicodedata
from collections.abc import Collection, Iterable

LONGEST = 63
KEYWORDS = frozenset(
    """break case catch classdef continue else elseif end for function global if otherwise parfor
    persistent return spmd switch try while do until endfor endfunction endif endswitch endwhile
    end_try_catch unwind_protect""".split()  # noqa: SIM905
)


def _spelt_out(letter: re.Match[str]) -> str:
    words = unicodedata.name(letter[0], "").replace("LAMDA", "LAMBDA").split()
    if words[:1] != ["GREEK"]:
        return letter[0]
    return words[-1].title() if "CAPITAL" in words else words[-1].lower()


def matlab_name(name: str) -> str:
    """alpha_l(i,j-1) becomes alpha_l_i_jm1, φ becomes phi, and end becomes end_."""
    name = re.sub(r"[^\x00-\x7f]", _spelt_out, unicodedata.normalize("NFKC", name))
    spelt = re.sub(r"\+(?=\d)", "p", re.sub(r"-(?=\d)", "m", name))
    plain = re.sub(r"\W+", "_", spelt, flags=re.ASCII).strip("_")
    return (plain if plain[:1].isalpha() else f"x{plain}")[:LONGEST] + "_" * (plain in KEYWORDS)


def matlab_names(names: Iterable[str], taken: Collection[str] = ()) -> dict[str, str]:
    """Each name by its variable. A second one that would share a variable gets _2, and so on."""
    found: dict[str, str] = {}
    for name in names:
        variable, number = matlab_name(name), 1
        while variable in found or variable in taken:
            number += 1
            variable = f"{matlab_name(name)[: LONGEST - 6]}_{number}"
        found[variable] = name
    return found

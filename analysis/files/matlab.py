"""The names that MATLAB and Octave accept."""

import re

LONGEST = 63
KEYWORDS = frozenset(
    """break case catch classdef continue else elseif end for function global if otherwise parfor
    persistent return spmd switch try while do until endfor endfunction endif endswitch endwhile
    end_try_catch unwind_protect""".split()  # noqa: SIM905
)


def matlab_name(name: str) -> str:
    """alpha_l(i,j-1) becomes alpha_l_i_jm1, and end becomes end_."""
    spelt = re.sub(r"\+(?=\d)", "p", re.sub(r"-(?=\d)", "m", name))
    plain = re.sub(r"\W+", "_", spelt, flags=re.ASCII).strip("_")
    return (plain if plain[:1].isalpha() else f"x{plain}")[:LONGEST] + "_" * (plain in KEYWORDS)

"""The names of the design codes, and the ways in which people write them."""

from analysis.errors import InputError, suggestion

ACI, EUROCODE = "ACI 318", "Eurocode 2"
# By their letters and digits.
SPELLINGS = {
    **dict.fromkeys(("aci", "aci318", "aci318m"), ACI),
    **{f"aci318{m}{year}": f"{ACI}-{year}" for year in (14, 19) for m in ("", "m")},
    **dict.fromkeys(("ec2", "eurocode2", "en1992", "en199211", "en1992112004"), EUROCODE),
}


def code_name(code: str) -> str:
    name = SPELLINGS.get("".join(filter(str.isalnum, str(code).lower())))
    if name is None:
        raise InputError(f"unknown code {code!r}; {suggestion(str(code), SPELLINGS.values())}")
    return name


def design_code_name(code: str) -> str:
    """The same, for a code that is to give deflections, and so needs its edition."""
    if (name := code_name(code)) == ACI:
        raise InputError(
            f'the editions of {ACI} give different deflections; name one, as in "{ACI}-19" or '
            f'"{ACI}-14"'
        )
    return name

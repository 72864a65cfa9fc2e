"""The types by which each field of a result states its kind of quantity, and so its unit."""

from dataclasses import fields
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from analysis.lazy import remembered

# Each names a field of `Units`.
Distance = Annotated[float, "length"]  # along a member
Size = Annotated[float, "size"]  # of a section, or of a deflection
CrackWidth = Annotated[float, "crack_width"]
UnitStress = Annotated[float, "stress"]
Force = Annotated[float, "force"]
Moment = Annotated[float, "moment"]
Plain = Annotated[float, "plain"]  # a ratio, or a rotation


def _quantity(hint: Any) -> str:
    if hint is float:
        raise TypeError("a number of a result needs a type that states its unit")
    if get_origin(hint) is Annotated:
        return get_args(hint)[1]
    return next((found for found in map(_quantity, get_args(hint)) if found != "plain"), "plain")


@remembered(64)
def quantities_of(result: Any) -> dict[str, str]:
    """Of each field of a dataclass. A bare `float` is an error, so none can go unconverted."""
    hints = get_type_hints(result, include_extras=True)
    return {field.name: _quantity(hints[field.name]) for field in fields(result)}

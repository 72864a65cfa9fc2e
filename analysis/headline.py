"""The words of a result's `repr`."""

from collections.abc import Sequence

from analysis.units import KNM


def counted(count: int, name: str) -> str:
    return f"{count:,} {name}" + "s" * (count != 1)


def headline(
    moments: Sequence[float], deflections: Sequence[float], warnings: Sequence[str]
) -> str:
    return (
        f"moments {min(moments) / KNM:.4g} to {max(moments) / KNM:.4g} kNm, "
        f"largest deflection {max(deflections, key=abs):.4g} mm"
    ) + f"; {counted(len(warnings), 'warning')}" * bool(warnings)

"""Service stresses in a reinforced concrete section, and what follows for its cracks. N and mm."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from analysis.sections.properties import Properties
from analysis.sections.reinforced import Section


@dataclass(frozen=True)
class Stress:
    """The stresses under `moment`, `at` a distance from the left end of `span` (counted from 1).

    `steel` is the tension in the bars nearest the tension face, and `concrete` the size of the
    compression at the other face. In a `cracked` section both are those at a crack. `steel` is
    None where there are no bars in tension, `bar_spacing` where the section has not cracked, and
    `crack_width` there too and where the bars have no diameter.
    """

    span: int
    at: float
    moment: float
    cracked: bool
    steel: float | None
    concrete: float
    bar_spacing: float | None
    crack_width: float | None


def aci_bar_spacing(steel_stress: float, clear_cover: float) -> float:
    """The largest spacing that controls cracking, by ACI 318M-14 Table 24.3.2."""
    factor = 280 / steel_stress
    return max(min(380 * factor - 2.5 * clear_cover, 300 * factor), 0.0)


def section_stress(
    section: Section,
    properties: Properties,
    n: float,
    width_of: Callable[[bool, float], float | None],
    moment: float,
    span: int,
    at: float,
    has_crack: bool = False,
) -> Stress:
    """`width_of` gives a crack's width from whether it sags and from its steel stress.

    With `has_crack`, the section is cracked under this sign of moment, however small it is.
    """
    side = properties.sagging if moment >= 0 else properties.hogging
    cracked = bool((has_crack or abs(moment) > side.Mcr) and side.has_steel)
    axis, inertia = (
        (side.cracked_axis, side.Icr) if cracked else (side.uncracked_axis, properties.Iun)
    )
    gradient = abs(moment) / inertia
    tension = spacing = width = None
    if side.has_steel:
        depth, bars = max(
            (
                (part.depth if moment >= 0 else section.depth - part.depth, bars)
                for part, bars in section.layers
            ),
            key=lambda layer: layer[0],
        )
        tension = n * gradient * (depth - axis) if depth >= axis else None
        if cracked and tension:  # without a diameter, the cover to the centre is on the safe side
            spacing = aci_bar_spacing(tension, section.depth - depth - (bars.diameter or 0) / 2)
            width = width_of(moment >= 0, tension)
    return Stress(span, at, moment, cracked, tension, gradient * axis, spacing, width)


def severity(stress: Stress) -> tuple[float, float]:
    """Orders stresses by the steel's, then by the concrete's."""
    return stress.steel or 0.0, stress.concrete


def worst(stresses: Iterable[Stress | None]) -> Stress | None:
    return max(filter(None, stresses), key=severity, default=None)

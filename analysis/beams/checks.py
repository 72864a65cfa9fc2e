"""The checks of deflections, cracks and stresses, each against its limit. N and mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from analysis.beams.beam import Beam
from analysis.beams.check_plan import Unchecked
from analysis.beams.limits import BAR_SPACING, CRACK_WIDTH, STEEL_STRESS, STRESSES, Length
from analysis.beams.shapes import Shapes, Sum
from analysis.beams.stresses import Place, Places
from analysis.errors import first_few
from analysis.sections.crack_width import bars_without_diameter, outer_spacing

Pattern = tuple[int, ...]


@dataclass(frozen=True)
class Check:
    """A `value` against its `limit`, both in `unit`. `name` is that of one of the `Limits`.

    `use` is the size of `value` over `limit`. Both, and `passes`, are None without a limit.
    A check that is not `complete` lacks some places, so it can fail but `passes` is never True.
    `pattern` holds the spans, counted from 1, that carry their live load.
    """

    name: str
    value: float
    limit: float | None
    span: int
    at: float
    pattern: Pattern
    complete: bool = True
    unit: str = field(init=False)
    use: float | None = field(init=False)
    passes: bool | None = field(init=False)

    def __post_init__(self) -> None:
        passes = None if self.limit is None else bool(abs(self.value) <= self.limit)
        vars(self).update(
            unit="MPa" if self.name in STRESSES else "mm",
            use=abs(self.value) / self.limit if self.limit else None,
            passes=None if passes and not self.complete else passes,
        )


def _severity(value: float, limit: float | None) -> float:
    """The use, or the size where there is no limit. ACI's limit of the bar spacing can be 0."""
    return math.inf if limit == 0 else round(abs(value) / (limit or 1.0), 9)


def deflection_checks(
    name: str, limit: Any, shapes: Shapes, sums: Sequence[tuple[Pattern, Sum]]
) -> Iterator[Check]:
    """For each bay, the largest deflection of any of the sums."""
    for bay, peak in shapes.peaks([shape for _, shape in sums]):
        most = limit.mm if isinstance(limit, Length) else limit and bay.length / limit
        at = peak.t * shapes.beam.spans[peak.span].length
        yield Check(name, peak.value, most, peak.span + 1, at, sums[peak.shape][0])


def _measured(name: str, place: Place, limit: float | None) -> tuple[float | None, float | None]:
    """A place's value, which is None if it cannot be found, and its limit."""
    stress, state = place
    if name == CRACK_WIDTH:
        return stress.crack_width if stress.cracked else 0.0, limit
    if name != BAR_SPACING:
        return (stress.steel or 0.0) if name == STEEL_STRESS else stress.concrete, limit
    # The table holds for all bars in tension, at the stress that a crack would give them.
    most = state.stress(stress.moment, stress.span, stress.at, True).bar_spacing
    if most is None:
        return 0.0, limit
    return outer_spacing(state.section, stress.moment > 0), limit or most


def section_checks(
    name: str, limit: float | None, beam: Beam, cases: Sequence[tuple[Pattern, Places]]
) -> tuple[list[Check], list[Place]]:
    """Each bay's check of its cracks, bars or stresses, and the places that have no value.

    A bay has no check if all its places that matter are of that kind.
    """
    checks, unknown = [], list[Place]()
    for bay in beam.bays:
        found, known_before = [], len(unknown)
        for pattern, spans in cases:
            for place in (place for index in bay.spans for place in spans[index]):
                value, most = _measured(name, place, limit)
                if value is None:
                    unknown.append(place)
                else:
                    order = _severity(value, most), abs(round(place.stress.moment))
                    found.append((order, value, most, place.stress, pattern))
        complete = len(unknown) == known_before
        if found:
            _, value, most, stress, pattern = max(found, key=lambda each: each[0])
            if value or complete:
                checks.append(Check(name, value, most, stress.span, stress.at, pattern, complete))
    return checks if not unknown or any(check.value for check in checks) else [], unknown


def unknown_bars(name: str, places: Sequence[Place]) -> Mapping[Unchecked, bool]:
    """Why these places have no value, and whether that is the fault of their outermost bars."""
    faces = dict.fromkeys((state.section, stress.moment > 0) for stress, state in places)
    found = dict(bars_without_diameter(*face) for face in faces)
    reasons = first_few([f"{bars} have no diameter" for bars in found])
    return {Unchecked(name, reason): any(found.values()) for reason in reasons}


def governing_checks(checks: Sequence[Check], unchecked: Sequence[Unchecked]) -> tuple[Check, ...]:
    """Of each name, the one that uses most of its limit, or else the largest."""
    partial = {each.name for each in unchecked}
    return tuple(
        replace(
            max((c for c in checks if c.name == name), key=lambda c: _severity(c.value, c.limit)),
            complete=name not in partial,
        )
        for name in dict.fromkeys(check.name for check in checks)
    )

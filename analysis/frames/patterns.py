"""The live load patterns of a frame: nine at most, whatever its size."""

from collections.abc import Callable

from analysis.frames.frame import Frame, Place

_RULES: tuple[Callable[[int, int], bool], ...] = (
    lambda bay, floor: False,
    # Chequerboards, for sagging and deflection.
    lambda bay, floor: (bay + floor) % 2 == 0,
    lambda bay, floor: (bay + floor) % 2 == 1,
    # Every other bay on all floors, for the columns' moments.
    lambda bay, floor: bay % 2 == 1,
    lambda bay, floor: bay % 2 == 0,
    # Two bays in three on all floors, for hogging between the two.
    lambda bay, floor: bay % 3 != 0,
    lambda bay, floor: bay % 3 != 1,
    lambda bay, floor: bay % 3 != 2,
)


def live_patterns(frame: Frame) -> list[frozenset[Place]]:
    """The sets of beams that carry their live load. The last holds them all."""
    everywhere = frozenset(
        place
        for place, loads in frame.loads_by_beam.items()
        if frame.uniform_loads(*place)[1] or any(load.live for load in loads)
    )
    patterns = dict.fromkeys(frozenset(p for p in everywhere if rule(*p)) for rule in _RULES)
    return [*(pattern for pattern in patterns if pattern != everywhere), everywhere]

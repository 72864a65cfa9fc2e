"""The patterns of live load that a beam or a frame is analysed under."""

from collections.abc import Callable, Iterable
from itertools import compress, pairwise, product

from analysis.arrays import in_any_row
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame

Pattern = frozenset[int]  # the model's spans, from 0, that carry their live load
NO_LIVE_LOAD: Pattern = frozenset()

ALL_PATTERNS_UP_TO = 6  # bays that carry live load
# Two adjacent bays and then every other one: the worst for the support between the two. A bay
# eight further on has no effect to speak of, so one analysis serves every ninth support.
_ADJACENT_THEN_ALTERNATE = (True, True, False, True, False, True, False, True, False)
# A frame has nine patterns at most, whatever its size. These and the full load are those.
_FRAME_RULES: tuple[Callable[[int, int], bool], ...] = (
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


def live_patterns(structure: Beam | Frame) -> list[Pattern]:
    """The last one holds all the live load."""
    if isinstance(structure, Beam) and not structure.has_live_load:
        return [NO_LIVE_LOAD]
    choices = _of_beam(structure) if isinstance(structure, Beam) else _of_frame(structure)
    *patterns, everywhere = map(frozenset, choices)
    return [*(pattern for pattern in dict.fromkeys(patterns) if pattern != everywhere), everywhere]


def _of_frame(frame: Frame) -> list[Iterable[int]]:
    loaded = {
        index: place
        for index, (place, loads) in enumerate(frame.loads_by_beam.items())
        if in_any_row(frame.uniform_loads(*place)[1]) or any(load.live for load in loads)
    }
    return [*([i for i, place in loaded.items() if rule(*place)] for rule in _FRAME_RULES), loaded]


def _between_hinges(beam: Beam, spans: list[int]) -> list[list[int]]:
    """A load beyond a hinge can relieve a section that one before it bends."""
    parts = [spans[:1]]
    for before, span in pairwise(spans):
        if any(support.hinge for support in beam.supports[before + 1 : span + 1]):
            parts.append([])
        parts[-1].append(span)
    return parts


def _of_beam(beam: Beam) -> list[Iterable[int]]:
    bays = [[i for i in bay.spans if beam.spans[i].has_live_load] for bay in beam.bays]
    loaded = [bay for bay in bays if bay]
    if len(loaded) <= ALL_PATTERNS_UP_TO:
        parts = [part for bay in loaded for part in _between_hinges(beam, bay)]
        parts = parts if len(parts) <= ALL_PATTERNS_UP_TO else loaded
        choices = [compress(parts, on) for on in product((False, True), repeat=len(parts))]
    else:
        cycles = [(False, True), _ADJACENT_THEN_ALTERNATE]
        masks = [
            [cycle[(bay + shift) % len(cycle)] != inverted for bay in range(len(bays))]
            for cycle, inverted in product(cycles, (False, True))
            for shift in range(len(cycle))
        ]
        choices = [compress(bays, mask) for mask in [[False] * len(bays), *masks]]
    return [[index for bay in choice for index in bay] for choice in (*choices, loaded)]

"""The patterns of live load that a beam or a frame is analysed under."""

from collections.abc import Callable, Iterable
from itertools import compress, pairwise, product

from analysis.structures.beam import Beam
from analysis.structures.frame import Frame

Pattern = frozenset[int]  # the model's spans, from 0, that carry their live load
NO_LIVE_LOAD: Pattern = frozenset()
WIND = {1: -1, -1: -2}  # by its direction, what a pattern holds beside its spans if the wind acts

ALL_PATTERNS_UP_TO = 6  # bays or beams that carry live load
# Past that, a frame keeps only the patterns that make some value worst. They come from:
EVERY, SEARCH, USUAL = "every combination", "search", "usual patterns"
EVERY_UP_TO, SEARCH_UP_TO = 12, 20  # beams that carry live load
# Two adjacent bays and then every other one: the worst for the support between the two. A bay
# eight further on has no effect to speak of, so one analysis serves every ninth support.
_ADJACENT_THEN_ALTERNATE = (True, True, False, True, False, True, False, True, False)
# With the full load, these are a frame's nine usual patterns.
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


def envelope_method(frame: Frame) -> str:
    """How its patterns are chosen."""
    count = len(frame.live_beams)
    if count > ALL_PATTERNS_UP_TO and frame.patterns == "usual":
        return USUAL
    if count <= EVERY_UP_TO:
        return EVERY
    return SEARCH if count <= SEARCH_UP_TO or frame.patterns == "search" else USUAL


def wind_of(pattern: Pattern) -> int:
    """1 where the wind acts as it is given, −1 where it is reversed, or 0."""
    return (WIND[1] in pattern) - (WIND[-1] in pattern)


def loaded_spans(pattern: Pattern) -> list[int]:
    return [span for span in pattern if span >= 0]


def without_wind(pattern: Pattern) -> Pattern:
    return pattern.difference(WIND.values())


def in_order(patterns: Iterable[Pattern], full: Pattern) -> list[Pattern]:
    """Each one once. The last is `full`, which results show."""
    return [*(pattern for pattern in dict.fromkeys(patterns) if pattern != full), full]


def live_patterns(structure: Beam | Frame) -> list[Pattern]:
    """The last one holds all the live load, and no wind.

    Past `ALL_PATTERNS_UP_TO`, a frame has only the usual ones, from which a search can start.
    """
    if isinstance(structure, Frame):
        return _of_frame(structure)
    if not structure.has_live_load:
        return [NO_LIVE_LOAD]
    *patterns, everywhere = map(frozenset, _of_beam(structure))
    return in_order(patterns, everywhere)


def _of_frame(frame: Frame) -> list[Pattern]:
    loaded = frame.live_beams
    choices: list[Iterable[int]] = [
        [index for index, place in loaded.items() if rule(*place)] for rule in _FRAME_RULES
    ]
    if len(loaded) <= ALL_PATTERNS_UP_TO:
        choices += [compress(loaded, on) for on in product((False, True), repeat=len(loaded))]
    calm = [*map(frozenset, choices), frozenset(loaded)]
    windy = [pattern | {mark} for mark in WIND.values() for pattern in calm if frame.wind]
    return in_order(calm + windy, calm[-1])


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

"""Live load patterns.

Cracking is not linear, so results cannot be added: each pattern is an analysis of its own.
"""

from itertools import compress, pairwise, product

from analysis.beams.beam import Beam

ALL_PATTERNS_UP_TO = 6  # bays that carry live load
# Two adjacent bays and then every other one: the worst for the support between the two. A bay
# eight further on has no effect to speak of, so one analysis serves every ninth support.
_ADJACENT_THEN_ALTERNATE = (True, True, False, True, False, True, False, True, False)


def _between_hinges(beam: Beam, spans: list[int]) -> list[list[int]]:
    """A load beyond a hinge can relieve a section that one before it bends."""
    parts = [spans[:1]]
    for before, span in pairwise(spans):
        if any(support.hinge for support in beam.supports[before + 1 : span + 1]):
            parts.append([])
        parts[-1].append(span)
    return parts


def live_patterns(beam: Beam) -> list[frozenset[int]]:
    """The sets of spans (from 0) that carry their live load. The last holds them all."""
    if not beam.has_live_load:
        return [frozenset()]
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
    everywhere = frozenset(index for bay in loaded for index in bay)
    patterns = dict.fromkeys(frozenset(i for bay in choice for i in bay) for choice in choices)
    return [*(pattern for pattern in patterns if pattern != everywhere), everywhere]

"""Live load patterns.

Cracking is not linear, so results cannot be added: each pattern is an analysis of its own.
"""

from itertools import compress, product

from analysis.beams.beam import Beam

ALL_PATTERNS_UP_TO = 6  # bays that carry live load
# Two adjacent bays and then every other one: the worst for the support between the two. A bay
# eight further on has no effect to speak of, so one analysis serves every ninth support.
_ADJACENT_THEN_ALTERNATE = (True, True, False, True, False, True, False, True, False)


def live_patterns(beam: Beam) -> list[frozenset[int]]:
    """The sets of spans (from 0) that carry their live load. The last holds them all."""
    bays = [[i for i in bay.spans if beam.spans[i].has_live_load] for bay in beam.bays]
    loaded = [bay for bay in bays if bay]
    if len(loaded) <= ALL_PATTERNS_UP_TO:
        choices = [compress(loaded, on) for on in product((False, True), repeat=len(loaded))]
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

"""Finds, for each value of a frame's envelope, the pattern of live load that makes it worst.

The signs of influence values are not enough: cracking changes them, and an end moment can then be
9% short. So they are only a start. From there one beam's load is switched at a time, for as long
as that helps. The trials are solved as the rows of one model, and only the winners are kept.
"""

from collections.abc import Iterator, Sequence
from itertools import compress, product

import numpy as np

from analysis.arrays import Array
from analysis.model.analysis import Analysis
from analysis.model.blocks import BLOCK
from analysis.model.builder import part_count
from analysis.model.patterns import (
    ALL_PATTERNS_UP_TO,
    EVERY,
    USUAL,
    WIND,
    Pattern,
    envelope_method,
    in_order,
    live_patterns,
)
from analysis.model.steps import Step
from analysis.results.frame_envelope import severities
from analysis.results.frame_members import frame_values
from analysis.results.solved_step import SolvedStep
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.watching import watched

BETTER = 1e-7  # of a value; a smaller gain may be the iteration's own error
# A switch is skipped if it would gain less than WORTH_TRYING of the value, even with an influence
# that is off by MARGIN times its change from no live load to all of it.
WORTH_TRYING, MARGIN = 1e-3, 3.0
# Under one direction of the wind, a value is not sought further if another direction is worse by
# this share of all that the live load can change it.
OUT_OF_REACH = 0.3


def needs_trials(structure: Beam | Frame) -> bool:
    """Whether its patterns depend on its results."""
    return (
        isinstance(structure, Frame)
        and len(structure.live_beams) > ALL_PATTERNS_UP_TO
        and envelope_method(structure) != USUAL
    )


class Search:
    """Under one direction of the wind, or in the long term.

    A mask says which of the frame's `live_beams` are loaded. For each value that is sought, `worst`
    is the worst so far, and `masks` holds its pattern.
    """

    def __init__(self, analysis: Analysis, frame: Frame, step: Step, wind: int = 0) -> None:
        self.analysis, self.frame, self.step = analysis, frame, step
        self.beams, self.marks = list(frame.live_beams), [WIND[wind]] if wind else []
        self.worst, self.masks = np.empty(0), np.empty((0, len(self.beams)), bool)
        self._tried: set[bytes] = set()

    def trials(self, masks: Array) -> Analysis:
        live = np.zeros((len(masks), self.analysis.model.spans.shape[1]))
        live[:, self.beams] = masks
        return self.analysis.trials(live)

    def values(self, masks: Array, trials: Analysis | None = None) -> list[Array]:
        """Of each kind, as trials × members. The last is the beams' deflection without wind."""
        patterns = [frozenset([*self.beams, *self.marks])]
        cracked_by = patterns * self.step.is_aged
        solved = SolvedStep(trials or self.trials(masks), patterns, self.step, cracked_by)
        found = frame_values(self.frame, solved)
        checked = np.abs(found.beams["max_deflection"]) * (not self.marks)
        return [np.where(each == each, each, 0.0) for each in (*severities(found), checked)]

    def attempt(self, masks: Array, others: Sequence["Search"] = ()) -> bool:
        """Solve these patterns, and keep those that are worst. Return False if none is new.

        The `others` try them too, and so share the solutions that they have in common.
        """
        new = {key: mask for mask in masks if (key := mask.tobytes()) not in self._tried}
        for search in (self, *others):
            search._tried.update(new)
        masks, size = np.array([*new.values()]), max(1, BLOCK // part_count(self.frame))
        for start in watched("seeking the worst patterns", range(0, len(masks), size)):
            trials = self.trials(block := masks[start : start + size])
            for search in (self, *others):
                search._keep_worst(block, np.hstack(search.values(block, trials)))
        return bool(new)

    def _keep_worst(self, masks: Array, values: Array) -> None:
        if not len(self.worst):
            self.worst, self.masks = values[0], masks[:1].repeat(values.shape[1], axis=0)
        greatest = values.max(axis=0)
        noise = BETTER * (np.abs(greatest) + 1.0)
        gains = greatest > self.worst + noise
        self.masks[gains] = masks[(values >= greatest - noise).argmax(axis=0)[gains]]
        self.worst = np.where(gains, greatest, self.worst)

    def _influences(self, is_loaded: bool) -> Array:
        """Beams × values: what each beam's load adds, with all or none of the others loaded."""
        switches = np.eye(len(self.beams) + 1, len(self.beams), -1, bool) ^ is_loaded
        base, *others = np.hstack(self.values(switches))
        return (base - others) if is_loaded else (others - base)

    def start(self) -> None:
        influences = np.array([self._influences(False), self._influences(True)])
        self._least, self._most = influences.min(axis=0).T, influences.max(axis=0).T
        self.attempt(self._least + self._most > 0)

    def climb(self, worst_of_all: Array) -> None:
        least, most, switches = self._least, self._most, np.eye(len(self.beams), dtype=bool)
        margin = MARGIN * (most - least)
        reach = OUT_OF_REACH * np.maximum(most, -least).sum(axis=1)
        is_sought, is_new = self.worst + reach >= worst_of_all, True
        while is_new:
            hopes = np.where(self.masks, -least, most) + margin
            is_worth = hopes > WORTH_TRYING * np.maximum(np.abs(self.worst), reach)[:, None]
            values, beams = np.nonzero(is_worth & is_sought[:, None])
            is_new = self.attempt(self.masks[values] ^ switches[beams])

    def patterns(self, values: Array) -> list[Pattern]:
        masks = np.unique(self.masks[values], axis=0).tolist()
        return [frozenset([*compress(self.beams, mask), *self.marks]) for mask in masks]


def _winners(searches: list[Search]) -> Iterator[Pattern]:
    """Of searches for the same values."""
    climbers = searches if envelope_method(searches[0].frame) != EVERY else []
    for search in climbers:
        search.start()
    for search in climbers:
        search.climb(np.max([each.worst for each in searches], axis=0))
    winners = np.argmax([search.worst for search in searches], axis=0)
    for number, search in enumerate(searches):
        yield from search.patterns(winners == number)


def worst_patterns(analysis: Analysis) -> list[Pattern]:
    """The last one holds all the live load, and no wind."""
    frame, usual = analysis.structure, live_patterns(analysis.structure)
    if not (isinstance(frame, Frame) and needs_trials(frame)):
        return usual
    winds = (0, *WIND) if frame.wind else (0,)
    first = [Search(analysis, frame, analysis.steps.first, wind) for wind in winds]
    later = [Search(analysis, frame, analysis.steps.final)] if frame.long_term else []
    calm, *others = first + later
    calm.attempt(np.array([[beam in on for beam in calm.beams] for on in usual]), others)
    if envelope_method(frame) == EVERY:
        calm.attempt(np.array([*product((False, True), repeat=len(calm.beams))]), others)
    found = [*_winners(first), *(_winners(later) if later else ())]
    return in_order([*usual, *found], usual[-1])

"""The checks of deflection and crack width, each against its limit. N and mm."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.beams.equilibrium import chords, node_drops
from analysis.beams.long_term import MULTIPLIER
from analysis.sections.materials import EUROCODE
from analysis.sections.stresses import Stress
from analysis.solver.laws import LAWS
from analysis.solver.solution import Solution

TOTAL, AFTER_FINISHES, LIVE, CRACK_WIDTH = "total", "after_finishes", "live", "crack_width"
# EN 1992-1-1:2004, 7.4.1 and Table 7.1N; ACI 318 Table 24.2.2.
EUROCODE_LIMITS = {TOTAL: 250.0, AFTER_FINISHES: 500.0, CRACK_WIDTH: 0.3}
ACI_LIMITS = {TOTAL: 240.0, AFTER_FINISHES: 480.0, LIVE: 360.0}
COARSE = np.linspace(0, 1, 13)  # the places along a span at which every pattern is read
RIVALS = 0.9  # of the largest that those show; whatever passes it is looked at more closely
ZOOM, ZOOMS = np.array([-3, -2, -1, 1, 2, 3]) / 4, 4

Pattern = tuple[int, ...]
Sum = Sequence[tuple[float, Solution]]  # of deflected shapes, each times a factor


@dataclass(frozen=True)
class Check:
    """`name` is "total", "after_finishes" or "live", for a deflection, or "crack_width".

    `use` is the size of `value` over `limit`. Both, and `passes`, are None without a limit.
    `pattern` holds the spans, counted from 1, that carry their live load.
    """

    name: str
    value: float
    limit: float | None
    span: int
    at: float
    pattern: Pattern
    use: float | None = field(init=False)
    passes: bool | None = field(init=False)

    def __post_init__(self) -> None:
        use = abs(self.value) / self.limit if self.limit else None
        vars(self).update(use=use, passes=None if use is None else use <= 1)


def limits_of(beam: Beam) -> dict[str, float]:
    """The beam's own, and its code's. With no code, an ACI law or method chooses ACI's."""
    is_aci = LAWS[beam.law].gross or (beam.long_term and beam.long_term.method == MULTIPLIER)
    if beam.concrete.code:
        is_aci = beam.concrete.code != EUROCODE
    return (ACI_LIMITS if is_aci else EUROCODE_LIMITS) | (beam.limits.given if beam.limits else {})


class Shapes:
    """The deflections of a beam's solutions from its chords, which several checks share."""

    def __init__(self, beam: Beam) -> None:
        self.beam, self._known = beam, dict[Solution, tuple[Array, Array]]()

    def _read(self, solution: Solution) -> tuple[Array, Array]:
        """The chords at the nodes, and spans × `COARSE` deflections from them."""
        if solution not in self._known:
            line, count = chords(self.beam, node_drops(solution)), len(self.beam.spans)
            found = solution.deflection(
                np.arange(count).repeat(len(COARSE)), np.tile(COARSE, count)
            )
            base = np.outer(line[:-1], 1 - COARSE) + np.outer(line[1:], COARSE)
            self._known[solution] = line, found.reshape(count, -1) - base
        return self._known[solution]

    def _at(self, shape: Sum, span: int, t: Array) -> Array:
        total = np.zeros(len(t))
        for factor, solution in shape:
            left, right = self._read(solution)[0][span : span + 2]
            found = solution.deflection(np.full(len(t), span), t)
            total += factor * (found - left - t * (right - left))
        return total

    def _refined(self, shape: Sum, span: int, t: float, value: float) -> tuple[float, float]:
        step = float(COARSE[1])
        for _ in range(ZOOMS):
            beside, step = np.clip(t + step * ZOOM, 0, 1), step / 4
            found = zip(beside.tolist(), self._at(shape, span, beside).tolist(), strict=True)
            t, value = max([(t, value), *found], key=lambda pair: abs(pair[1]))
        return t, value

    def checks(self, name: str, shapes: Mapping[Pattern, Sum]) -> Iterator[Check]:
        """For each bay, the largest deflection of any pattern's shape."""
        patterns, ratio = list(shapes), limits_of(self.beam).get(name)
        coarse = np.array(
            [sum(f * self._read(s)[1] for f, s in shape) for shape in shapes.values()]
        )
        signed = np.stack([coarse, -coarse])  # downward and upward × patterns × spans × places
        heights = _summits(signed)
        for bay in self.beam.bays:
            least, found = RIVALS * heights[:, :, bay.spans].max() - 1e-9, []  # or only noise
            for span, side in product(bay.spans, (0, 1)):
                best = int(heights[side, :, span].round(9).argmax())
                if heights[side, best, span] >= least:
                    at, pattern = int(signed[side, best, span].argmax()), patterns[best]
                    start = float(COARSE[at]), float(coarse[best, span, at])
                    t, value = self._refined(shapes[pattern], span, *start)
                    limit, x = ratio and bay.length / ratio, t * self.beam.spans[span].length
                    found.append(Check(name, value, limit, span + 1, x, pattern))
            yield max(found, key=lambda check: round(abs(check.value), 9))


def _summits(values: Array) -> Array:
    """The greatest along the last axis, by a parabola through the greatest and its neighbours."""
    at = values.argmax(axis=-1)[..., None].clip(1, values.shape[-1] - 2)
    left, middle, right = (np.take_along_axis(values, at + n, -1)[..., 0] for n in (-1, 0, 1))
    bend = 2 * middle - left - right
    is_inside = np.abs(right - left) < 2 * bend
    top = middle + (right - left) ** 2 / (8 * np.where(is_inside, bend, np.inf))
    return np.maximum(np.where(is_inside, top, -np.inf), values.max(axis=-1))


def crack_checks(beam: Beam, stresses: Mapping[Pattern, list[list[Stress]]]) -> list[Check]:
    """For each bay. There are none if the width of any crack is unknown."""
    limit, checks = limits_of(beam).get(CRACK_WIDTH), []
    for bay in beam.bays:
        found = [(s, p) for p, spans in stresses.items() for i in bay.spans for s in spans[i]]
        if any(stress.cracked and stress.crack_width is None for stress, _ in found):
            return []
        stress, pattern = max(
            found, key=lambda pair: (round(pair[0].crack_width or 0, 9), abs(round(pair[0].moment)))
        )
        width = stress.crack_width or 0.0
        checks.append(Check(CRACK_WIDTH, width, limit, stress.span, stress.at, pattern))
    return checks


def governing_checks(checks: Sequence[Check]) -> tuple[Check, ...]:
    """Of each name, the one that uses most of its limit, or else the largest."""
    return tuple(
        max((c for c in checks if c.name == name), key=lambda c: round(c.use or abs(c.value), 9))
        for name in dict.fromkeys(check.name for check in checks)
    )

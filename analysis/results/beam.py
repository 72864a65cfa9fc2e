"""What the analysis of a beam gives. N and mm; sagging and downward are positive."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.codes.checks import MULTIPLIER
from analysis.errors import InputError
from analysis.lazy import cached_property, filled
from analysis.results.cases import Cases
from analysis.results.envelope import (
    Envelope,
    GoverningDeflection,
    GoverningStress,
    beam_envelope,
    governing_deflection,
    governing_stress,
)
from analysis.results.members import SpanResult, listed, reactions, support_moments, zones_of
from analysis.results.prediction_interval import prediction_intervals
from analysis.results.result import Aged, Result, counted
from analysis.results.stresses import Stress, beam_stresses, stress_values
from analysis.results.verdicts import Check
from analysis.solver.inputs import SAME_PLACE
from analysis.solver.postprocessing.outputs import (
    DEFLECTION,
    MEMBER_RESULT,
    MOMENT,
    ROTATION,
    SHEAR,
)
from analysis.structures.beam import Beam

_NAMES = MEMBER_RESULT.names or ()
_SHOWN = [name for name in _NAMES if name in SpanResult.__dataclass_fields__]
_shown_values = itemgetter(*map(_NAMES.index, _SHOWN))


@dataclass(frozen=True, eq=False, repr=False)
class BeamResult(Result):
    """A beam under its dead load, and its live load on the spans in `live_on` (from 0).

    Each quantity is worked out when it is first read.
    """

    beam: Beam
    live_on: Collection[int]
    _cases: Cases

    @classmethod
    def _of(cls, cases: Cases) -> Self:
        return filled(
            cls, beam=cases.load_cases.structure, live_on=cases.patterns[-1], _cases=cases
        )

    def __repr__(self) -> str:
        return self._summary([counted(len(self.spans), "span")], "span", self.spans)

    @cached_property
    def long_term(self) -> "LongTermResult | None":
        """After creep and shrinkage, under the sustained load. None unless the beam asks for it.

        Each pattern keeps the cracks that its full live load makes.
        """
        return LongTermResult._of(cases) if (cases := self._cases.long_term) else None

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The worst of each kind of `span_checks`."""
        return self._listed_checks(self._checker.checks)

    @cached_property
    def span_checks(self) -> tuple[Check, ...]:
        """Each of the beam's checks for each bay, over all patterns.

        With `long_term`, the crack widths are those under the sustained load.
        """
        return self._listed_checks(self._checker.span_checks)

    @cached_property
    def governing_stress(self) -> GoverningStress | None:
        """The worst over every place, both signs and all patterns. None where M = 0 throughout."""
        return self._with_pattern(governing_stress(self._cases))

    @cached_property
    def governing_deflection(self) -> GoverningDeflection | None:
        """The least span over relative deflection, over all patterns. None where nothing bends."""
        return self._with_pattern(governing_deflection(self._cases))

    @cached_property
    def envelope(self) -> "Envelope[BeamResult] | None":
        """The extremes over the live load patterns, or None without live load."""
        if len(self._cases.patterns) == 1:
            return None
        spans, supports = (tuple(self._listed(each)) for each in beam_envelope(self._cases))
        return Envelope(self._each_pattern, spans, supports)

    @cached_property
    def support_positions(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self._solution.members["length"])])

    @cached_property
    def reactions(self) -> tuple[float, ...]:
        """Upward, at every support."""
        return tuple(self._listed(reactions(self._solution.members)))

    @cached_property
    def support_moments(self) -> tuple[float, ...]:
        """At every support, the ends included. Where the two sides differ, the larger in size."""
        return tuple(self._listed(support_moments(self._solution.members)))

    @cached_property
    def spans(self) -> tuple[SpanResult, ...]:
        solution, spans = self._solution, []
        intervals = prediction_intervals(self.beam, self._cases, lambda values: values[0].tolist())
        for row, zones, interval in zip(
            solution.members[0].tolist(), zones_of(solution), intervals, strict=True
        ):
            spans.append(filled(SpanResult, zones=zones, likely_deflection=interval))
            spans[-1].__dict__.update(zip(_SHOWN, _shown_values(row), strict=True))
        return tuple(spans)

    @cached_property
    def support_stresses(self) -> tuple[Stress | None, ...]:
        """At every support, on the side whose steel works harder. None where M = 0."""
        return self._listed_stresses(beam_stresses(self._cases).supports)

    @cached_property
    def span_stresses(self) -> tuple[Stress | None, ...]:
        """In every span, where sagging works the steel hardest. None where nothing sags."""
        return self._listed_stresses(beam_stresses(self._cases).sagging)

    @cached_property
    def hogging_stresses(self) -> tuple[Stress | None, ...]:
        """The same for hogging: at an end, or inside the span where the top bars stop."""
        return self._listed_stresses(beam_stresses(self._cases).hogging)

    def deflection(self, x: ArrayLike) -> Any:
        """At a distance x, or an array of them, from the beam's left end."""
        return self._at(DEFLECTION, x)

    def rotation(self, x: ArrayLike) -> Any:
        """Of the section at x, in radians, clockwise; at a hinge, just right of it."""
        return self._at(ROTATION, x)

    def total_deflection(self, x: ArrayLike, pattern: int = -1) -> Any:
        """The long-term deflection at x, and what the rest of the live load adds to it at once.

        The live load may come early or late, and the larger deflection from the chord counts.
        `pattern` is a place in `envelope.cases`. The last has all the live load on.
        """
        return _shaped(self._total(pattern, *self._locate(x)), x)

    def moment(self, x: ArrayLike) -> Any:
        """At x from the beam's left end; at a jump, just right of it."""
        return self._at(MOMENT, x)

    def shear(self, x: ArrayLike) -> Any:
        """dM/dx at x from the beam's left end; at a jump, just right of it."""
        return self._at(SHEAR, x)

    def _at(self, quantity: int, x: ArrayLike) -> Any:
        return _shaped(self._solution.values(quantity, *self._locate(x)), x)

    def _locate(self, x: ArrayLike) -> tuple[Array, Array]:
        places, supports = numbers("x", x).ravel(), self.support_positions
        slack = SAME_PLACE * supports[-1]
        if not ((places >= -slack) & (places <= supports[-1] + slack)).all():
            raise InputError(f"x must lie on the beam, from 0 to {supports[-1]:g} mm")
        spans = np.searchsorted(supports[1:-1], places, "right")
        lengths = self._solution.members["length"][0, spans]
        return spans, np.clip((places - supports[spans]) / lengths, 0, 1)[:, None]

    @cached_property
    def _pattern_spans(self) -> list[tuple[int, ...]]:
        return [tuple(sorted(index + 1 for index in on)) for on in self._cases.patterns]

    def _with_pattern(self, governing: Any) -> Any:
        (found,) = listed(governing)
        return found and replace(found, pattern=self._pattern_spans[found.pattern])

    def _listed_stresses(self, stresses: Array) -> tuple[Stress | None, ...]:
        return tuple(self._listed(Stress(**stress_values(self._cases, stresses))))

    def _check(self, span: int, pattern: int, **values: Any) -> Check:
        return Check(span=span, pattern=self._pattern_spans[pattern], **values)


class LongTermResult(Aged, BeamResult):
    """A beam after creep and shrinkage, under its dead load and the live load that stays.

    `creep` and `shrinkage` are the greatest of any section's. With ACI's method they are None,
    and `multipliers` holds each span's λ.
    """

    @property
    def multipliers(self) -> tuple[float, ...] | None:
        if self.method != MULTIPLIER:
            return None
        bays = zip(self.beam.bays, self._listed(self._solution.growth), strict=True)
        return tuple(growth for bay, growth in bays for _ in bay.spans)


def _shaped(values: Array, like: ArrayLike) -> Any:
    return values.reshape(np.shape(like)) if np.ndim(like) else values.item()

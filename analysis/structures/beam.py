"""A continuous beam: its spans, on their supports. N and mm."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import accumulate
from typing import NamedTuple

from analysis.arrays import Values, in_any_row, least
from analysis.codes.checks import DESIGN_CODES, EFFECTIVE_MODULUS, MULTIPLIER
from analysis.codes.names import design_code_name
from analysis.errors import (
    InputError,
    as_tuple,
    flag,
    list_of,
    located,
    require_finite,
    require_kind,
    require_positive,
)
from analysis.lazy import cached_property, filled
from analysis.sections.materials import (
    USUAL_STEEL,
    Concrete,
    Steel,
    require_stiffer_steel,
    young_concrete,
)
from analysis.sections.reinforced import Section
from analysis.solver.inputs import SAME_PLACE
from analysis.solver.laws import DEFAULT_LAW, LAWS, law_name
from analysis.structures.limits import Limits
from analysis.structures.loads import MAX_PER_SPAN, DistributedLoad, Load, require_on_span
from analysis.structures.long_term import LongTerm
from analysis.structures.supports import PIN, Support, bays_on, require_stable

MAX_SPANS = 10_000


class ImpliedLaw(str):
    """The name of a law that the user did not choose, so that a design code may replace it."""


USUAL_LAW = ImpliedLaw(DEFAULT_LAW)


def require_span_count(count: int) -> None:
    if not 1 <= count <= MAX_SPANS:
        raise InputError(f"spans: a beam has 1 to {MAX_SPANS:,} spans, not {count:,}")


@dataclass(frozen=True, init=False)
class Span:
    """A span with one section, or with several that change at `breaks` (fractions of it).

    `udl` is a uniform dead load and `live_udl` a uniform live one, in N/mm, downward.
    """

    length: float
    sections: tuple[Section, ...]
    _: KW_ONLY
    udl: float
    live_udl: float
    breaks: tuple[float, ...]
    loads: tuple[Load, ...]

    def __init__(
        self,
        length: float,
        sections: Section | Sequence[Section],
        *,
        udl: float = 0.0,
        live_udl: float = 0.0,
        breaks: float | Sequence[float] = (),
        loads: Load | Sequence[Load] = (),
    ) -> None:
        require_positive(length=length)
        require_finite(udl=udl, live_udl=live_udl)
        sections = list_of("sections", sections, Section)
        breaks, loads = as_tuple(breaks), as_tuple(loads)
        vars(self).update(
            length=length, sections=sections, udl=udl, live_udl=live_udl, breaks=breaks, loads=loads
        )
        if not sections:
            raise InputError("sections must be a Section or a list of them")
        if len(sections) > MAX_PER_SPAN or len(loads) > MAX_PER_SPAN:
            raise InputError(f"a span takes at most {MAX_PER_SPAN:,} loads and as many sections")
        if len(breaks) != len(sections) - 1:
            raise InputError(
                f"breaks needs {len(sections) - 1} value(s) for {len(sections)} section(s), "
                f"not {len(breaks)}"
            )
        before = 0.0
        for share in breaks:
            if type(share) is not float or not before < share < 1:
                require_finite(breaks=share)
            if not before < share < 1:
                raise InputError(
                    "breaks are fractions of the span, so they must rise between 0 and 1"
                )
            before = share
        for number, load in enumerate(self.loads, 1):
            with located(f"loads[{number}]"):
                require_on_span(load, self.length)

    @property
    def segments(self) -> tuple[Section, ...]:
        """Another name for `sections`, which released programs may read."""
        return self.sections

    @property
    def has_live_load(self) -> bool:
        return in_any_row(self.live_udl) or (bool(self.loads) and any(f.live for f in self.loads))


def self_weight(span: Span, unit_weight: Values) -> tuple[Values, tuple[Load, ...]]:
    """That of the span's lightest section, and a load for what each other section adds to it."""
    if not in_any_row(unit_weight):
        return 0.0, ()
    weights = [unit_weight * section.gross_area for section in span.sections]
    lightest, edges = least(*weights), [span.length * t for t in (0.0, *span.breaks, 1.0)]
    heavier = [
        filled(DistributedLoad, from_=start, to=end, start=extra, end=extra, live=False)
        for start, end, weight in zip(edges, edges[1:], weights, strict=False)
        if in_any_row(extra := weight - lightest)
    ]
    return lightest, tuple(heavier)


def _supports(given: Sequence[Support | str] | None, spans: Sequence[Span]) -> tuple[Support, ...]:
    if given is None:
        return (PIN,) * (len(spans) + 1)
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(
            f"supports must be a list of {len(spans) + 1}, one for each support from left to "
            'right, as in ["fixed", "free"]'
        )
    supports = tuple(s if isinstance(s, Support) else Support(s) for s in given)
    if len(supports) != len(spans) + 1:
        raise InputError(
            f"supports needs {len(spans) + 1} entries, one more than spans, not {len(supports)}"
        )
    require_stable(supports, [0.0, *accumulate(span.length for span in spans)])
    return supports


class Bay(NamedTuple):
    """The spans from one support that carries load to the next, or to a free end."""

    spans: range
    length: float
    is_overhang: bool


@dataclass(frozen=True, init=False)
class Beam:
    """Spans from left to right, on one more support than spans (all pins unless given).

    `unit_weight` (N/mm³; 25e-6 for ordinary concrete) adds the self weight. `law` names the
    tension stiffening law. `long_term` asks for the state after creep and shrinkage, and `limits`
    replaces the code's limits in the checks. `shear_deformation` adds that of the uncracked web.

    `code` is "Eurocode 2", "ACI 318-14" or "ACI 318-19". It gives the beam that code's checks, and
    its law and its long-term method unless these are given.
    """

    spans: tuple[Span, ...]
    concrete: Concrete
    steel: Steel
    _: KW_ONLY
    supports: tuple[Support, ...]
    law: str
    unit_weight: float
    long_term: LongTerm | None = None
    limits: Limits | None = None
    shear_deformation: bool = False
    code: str | None = None

    def __init__(
        self,
        spans: Span | Sequence[Span],
        concrete: Concrete,
        steel: Steel = USUAL_STEEL,
        *,
        supports: Sequence[Support | str] | None = None,
        law: str = USUAL_LAW,
        unit_weight: float = 0.0,
        long_term: LongTerm | None = None,
        limits: Limits | None = None,
        shear_deformation: bool = False,
        code: str | None = None,
    ) -> None:
        spans = list_of("spans", spans, Span)
        require_span_count(len(spans))
        require_stiffer_steel(concrete, steel)
        if unit_weight:
            require_positive(unit_weight=unit_weight)
        supports = _supports(supports, spans)
        if code is not None:
            with located("code"):
                code = design_code_name(code)
        if not isinstance(law, ImpliedLaw):
            law = law_name(law)
        elif code:
            law = ImpliedLaw(DESIGN_CODES[code].law)
        vars(self).update(
            spans=spans,
            concrete=concrete,
            steel=steel,
            supports=supports,
            law=law,
            unit_weight=unit_weight,
            long_term=long_term,
            limits=limits,
            shear_deformation=flag("shear_deformation", shear_deformation),
            code=code,
        )
        if limits is not None:
            require_kind(Limits, limits=limits)
        if long_term is not None:
            require_kind(LongTerm, long_term=long_term)
            with located("long_term"):
                long_term.require_fit(concrete, law, self.long_term_method)

    @property
    def long_term_method(self) -> str:
        """The one that is given, or else that of an ACI law or of the beam's code."""
        if self.long_term and self.long_term.method:
            return self.long_term.method
        if LAWS[self.law].gross:
            return MULTIPLIER
        return DESIGN_CODES[self.code].method if self.code else EFFECTIVE_MODULUS

    @cached_property
    def loaded_concrete(self) -> Concrete:
        """With the Ec and ft that the analysis takes: those at the age of loading."""
        term = self.long_term
        return (
            young_concrete(self.concrete, term.loading_age, term.cement) if term else self.concrete
        )

    @property
    def has_live_load(self) -> bool:
        return any(span.has_live_load for span in self.spans)

    @cached_property
    def bays(self) -> tuple[Bay, ...]:
        lengths = [span.length for span in self.spans]
        return tuple(
            [
                Bay(spans, sum(lengths[spans.start : spans.stop], 0.0), not (left and right))
                for spans, left, right in bays_on(self.supports)
            ]
        )

    @cached_property
    def middle_sections(self) -> tuple[Section, ...]:
        """Of each span. Of two that meet there, the one that is more flexible once it cracks."""
        return tuple([_middle_section(self, span) for span in self.spans])

    @property
    def nodes(self) -> tuple[Support, ...]:
        """Another name for `supports`, which released programs may read."""
        return self.supports


def _middle_section(beam: Beam, span: Span) -> Section:
    first = bisect_left(span.breaks, 0.5 - SAME_PLACE)
    found = span.sections[first : bisect_right(span.breaks, 0.5 + SAME_PLACE) + 1]
    if len(found) == 1:
        return found[0]
    return min(found, key=lambda s: s.properties(beam.loaded_concrete, beam.steel).sagging.Icr)

"""A continuous beam: its spans, on their supports. N and mm."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from analysis.arrays import Values, greatest, in_any_row
from analysis.codes.checks import EFFECTIVE_MODULUS
from analysis.errors import (
    InputError,
    as_tuple,
    list_of,
    located,
    require_finite,
    require_positive,
)
from analysis.lazy import cached_property
from analysis.sections.kinds import WITH_CONCRETE, AnySection
from analysis.sections.materials import NO_CONCRETE, USUAL_STEEL, Concrete, Steel
from analysis.sections.reinforced import Section
from analysis.solver.inputs import SAME_PLACE
from analysis.structures.girders import require_simple_span, slipping
from analysis.structures.history import LoadCase, require_named
from analysis.structures.limits import Limits
from analysis.structures.loads import MAX_PER_SPAN, Load, require_on_span
from analysis.structures.long_term import LongTerm
from analysis.structures.member import (
    checked_fractions,
    given_breaks,
    require_precamber,
    require_sections,
)
from analysis.structures.structure import USUAL_LAW, AnyLaw, Structure
from analysis.structures.supports import PIN, Support, bays_on, require_stable

MAX_SPANS = 10_000


def require_span_count(count: int) -> None:
    if not 1 <= count <= MAX_SPANS:
        raise InputError(f"spans: a beam has 1 to {MAX_SPANS:,} spans, not {count:,}")


@dataclass(frozen=True, init=False)
class Span:
    """One span of a `Beam`, with its sections and its loads.

    Parameters
    ----------
    length : float
        In mm.
    sections : Section, CompositeSection, Column, or a list of them
        One section, or several in order from the left.
    udl, live_udl : float, default 0
        The uniform dead load and the uniform live load, in N/mm, which equals kN/m. Downward is
        positive.
    breaks : list of float, optional
        The places where one section follows another, as fractions of the span.
    loads : PointLoad, DistributedLoad, Couple, or a list of them, optional
        The other loads on the span.
    breaks_at : list of float, optional
        The places of the breaks as distances from the left end, in mm. A negative one counts back
        from the right end. Give this or `breaks`.
    precamber : float, default 0
        How far the span is built upward at its middle, in mm. It is a parabola, and counts only in
        the checks `total` and `long_term`.

    Examples
    --------
    The top bars end 2 m before the right support:

    >>> import crackspan as cs
    >>> bars = cs.Bars.of(4, 20, effective_cover=50)
    >>> field = cs.Section(300, 500, bottom=bars)
    >>> support = cs.Section(300, 500, top=bars, bottom=bars)
    >>> cs.Span(8000, [field, support], udl=20, live_udl=10, breaks_at=[-2000]).breaks
    (0.75,)
    """

    length: float
    sections: tuple[AnySection, ...]
    _: KW_ONLY
    udl: float
    live_udl: float
    breaks: tuple[float, ...]
    loads: tuple[Load, ...]
    breaks_at: tuple[float, ...] = ()
    precamber: float = 0.0

    def __init__(
        self,
        length: float,
        sections: AnySection | Sequence[AnySection],
        *,
        udl: float = 0.0,
        live_udl: float = 0.0,
        breaks: float | Sequence[float] = (),
        loads: Load | Sequence[Load] = (),
        breaks_at: float | Sequence[float] = (),
        precamber: float = 0.0,
    ) -> None:
        require_positive(length=length)
        require_finite(udl=udl, live_udl=live_udl)
        sections, loads, distances = as_tuple(sections), as_tuple(loads), as_tuple(breaks_at)
        breaks = given_breaks(breaks, distances)
        vars(self).update(
            length=length, sections=sections, udl=udl, live_udl=live_udl, breaks=breaks, loads=loads
        )
        if type(precamber) is not float or precamber:
            require_precamber(precamber)
            vars(self).update(precamber=precamber)
        if len(sections) > MAX_PER_SPAN or len(loads) > MAX_PER_SPAN:
            raise InputError(f"a span takes at most {MAX_PER_SPAN:,} loads and as many sections")
        require_sections(sections, breaks, distances, "span")
        if distances:
            breaks = checked_fractions(distances, length, "span")
            vars(self).update(breaks=breaks, breaks_at=distances)
        for number, load in enumerate(self.loads, 1):
            with located(f"loads[{number}]"):
                require_on_span(load, self.length)

    @property
    def segments(self) -> tuple[AnySection, ...]:
        """Another name for `sections`, which released programs may read."""
        return self.sections

    @property
    def has_live_load(self) -> bool:
        return in_any_row(self.live_udl) or (bool(self.loads) and any(f.live for f in self.loads))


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
class Beam(Structure):
    """A beam of one or more spans.

    Parameters
    ----------
    spans : Span or list of Span
        From left to right.
    concrete : Concrete
        It may be left out if all the sections are of steel.
    steel : Steel, optional
        By default, Es is 200,000 MPa and fy is not known.
    supports : list of Support or str, optional
        From left to right, one more than the spans. By default all are pins.
    law : str or TensionStiffening, optional
        The tension stiffening law: "zone-average", "pointwise", "bischoff", "branson",
        "branson-section", "patel", "none", "aci-318-14" or "aci-318-19"; or a law of your own. The
        default is the law of the `code`, or else "zone-average".
    unit_weight : float, default 0
        The weight of the concrete, in N/mm³. Ordinary concrete has 25e-6. Any value but 0 adds the
        self weight of the concrete and of any structural steel.
    long_term : LongTerm, optional
        Adds the state after creep and shrinkage.
    limits : Limits, optional
        Limits for the checks, in place of those of the code.
    shear_deformation : bool, default False
        Whether to add the shear deformation of the uncracked web. A girder or a steel section then
        needs its `web_thickness`.
    code : {"Eurocode 2", "ACI 318-14", "ACI 318-19"}, optional
        Gives that code's checks. It also gives its law and its long-term method, unless you do.
    units : {"SI", "US"}, default "SI"
        The units of warnings, plots and printed tables. "US" also takes ACI's limit of the bar
        spacing in its psi form. Arguments and results stay in N and mm.
    cases : dict, optional
        A `LoadCase` for each name that its loads give as their `case`. It needs `long_term`.
    propped : bool, default True
        Whether the girders are propped while their slab is cast. If not, they alone carry the self
        weight, and the loads whose `case` is "casting".
    project : dict, optional
        The text of a title block, by the keys of a file's `[project]`. It changes no result.

    Attributes
    ----------
    loaded_concrete : Concrete
        The concrete of the short-term results: at the age of loading, or in a load history at that
        of the live load.

    Examples
    --------
    >>> import crackspan as cs
    >>> bars = cs.Bars.of(4, 20, effective_cover=50)
    >>> span = cs.Span(6000, cs.Section(300, 500, top=bars, bottom=bars), udl=20, live_udl=10)
    >>> concrete = cs.Concrete.from_code(30, "Eurocode 2")
    >>> beam = cs.Beam([span, span], concrete, supports=["fixed", "pin", "pin"], code="Eurocode 2")
    >>> beam.law
    'pointwise'
    """

    spans: tuple[Span, ...]
    concrete: Concrete
    steel: Steel
    _: KW_ONLY
    supports: tuple[Support, ...]
    law: AnyLaw
    unit_weight: float
    long_term: LongTerm | None = None
    limits: Limits | None = None
    shear_deformation: bool = False
    code: str | None = None
    units: str = "SI"
    cases: Mapping[str, LoadCase] = field(default_factory=dict, hash=False)
    propped: bool = True
    project: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __init__(
        self,
        spans: Span | Sequence[Span],
        concrete: Concrete = NO_CONCRETE,
        steel: Steel = USUAL_STEEL,
        *,
        supports: Sequence[Support | str] | None = None,
        law: AnyLaw = USUAL_LAW,
        unit_weight: float = 0.0,
        long_term: LongTerm | None = None,
        limits: Limits | None = None,
        shear_deformation: bool = False,
        code: str | None = None,
        units: str = "SI",
        cases: Mapping[str, LoadCase] | None = None,
        propped: bool = True,
        project: Mapping[str, str] | None = None,
    ) -> None:
        spans = list_of("spans", spans, Span)
        require_span_count(len(spans))
        vars(self).update(spans=spans, supports=_supports(supports, spans))
        options = law, unit_weight, long_term, limits, code, units, cases
        self._set_options(concrete, steel, *options, shear_deformation, propped, project)
        names = self._case_names if any(span.loads for span in spans) else ()
        for index, span in enumerate(spans):
            if span.loads or span.precamber:
                with located(f"spans[{index + 1}]"):
                    require_named(span.loads, names)
                    if span.precamber and "free" in (
                        s.type for s in self.supports[index : index + 2]
                    ):
                        raise InputError(
                            "precamber is a parabola between two supports or hinges, and this span "
                            "has a free end; remove it, or join the spans that meet there"
                        )
        if self._slipping_span is not None:
            require_simple_span(self._sections, self.supports)
        if long_term and self.long_term_method == EFFECTIVE_MODULUS:
            for index in (index for index, support in enumerate(self.supports) if support.creeps):
                with located(f"support {index + 1}"):
                    self._aged_beside(index)

    @property
    def members(self) -> tuple[Span, ...]:
        return self.spans

    def member_name(self, index: int) -> str:
        return f"span {index + 1}"

    @property
    def _loads(self) -> Iterable[Load]:
        return (load for span in self.spans for load in span.loads)

    @property
    def _precambers(self) -> Sequence[Values]:
        return [span.precamber for span in self.spans]

    @cached_property
    def _slipping_span(self) -> Values:  # type: ignore[override]
        return sum(s.length for s in self.spans) if slipping(self._sections) else None

    @cached_property
    def has_live_load(self) -> bool:  # type: ignore[override]
        return any(span.has_live_load for span in self.spans)

    def _aged_beside(self, support: int) -> list[Any]:
        """The sections at a support that have concrete. Only the humidity needs them."""
        if not (self.long_term and self.long_term.humidity is not None):
            return []
        beside = [span.sections[-1] for span in self.spans[max(support - 1, 0) : support]]
        beside += [span.sections[0] for span in self.spans[support : support + 1]]
        if not (aged := [section for section in beside if isinstance(section, WITH_CONCRETE)]):
            raise InputError(
                "creeps takes φ from the section beside the spring, and that is of steel; give "
                "creep and shrinkage in long_term, in place of the humidity"
            )
        return aged

    def _creep_beside(self, support: int, ageing: Callable[[Any], Any]) -> Values:
        """The greater φ of the sections at a support, which counts from 0."""
        if not ((term := self.long_term) and (aged := self._aged_beside(support))):
            return 0.0 if term is None or term.creep is None else term.creep
        return greatest(*(ageing(each).creep for each in aged))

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
    def middle_sections(self) -> tuple[AnySection, ...]:
        """Of each span. Of two concrete ones that meet there, the more flexible once it cracks."""
        return tuple([_middle_section(self, span) for span in self.spans])

    @property
    def nodes(self) -> tuple[Support, ...]:
        """Another name for `supports`, which released programs may read."""
        return self.supports


def _middle_section(beam: Beam, span: Span) -> AnySection:
    first = bisect_left(span.breaks, 0.5 - SAME_PLACE)
    found = span.sections[first : bisect_right(span.breaks, 0.5 + SAME_PLACE) + 1]
    if len(found) == 1 or not (own := [each for each in found if isinstance(each, Section)]):
        return found[0]
    return min(own, key=lambda s: s.properties(beam.loaded_concrete, beam.steel).sagging.Icr)

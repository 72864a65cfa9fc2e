"""A continuous beam: its spans and supports. N and mm."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import pairwise

from analysis.errors import InputError, choose, require_finite, require_positive
from analysis.laws import DEFAULT_LAW, law_name
from analysis.loads import SAME_PLACE, Load, places
from analysis.materials import Concrete, Steel, require_stiffer_steel
from analysis.sections import Section

MAX_SPANS = 10_000
MAX_PER_SPAN = 1_000  # loads, and sections
SUPPORT_TYPES = ("pin", "fixed", "spring", "free")


def require_span_count(count: int) -> None:
    if not 1 <= count <= MAX_SPANS:
        raise InputError(f"spans: a beam has 1 to {MAX_SPANS:,} spans, not {count:,}")


@dataclass(frozen=True)
class Support:
    """A "pin", "fixed", "spring" or "free" support.

    `settlement` (mm, downward) moves the support, or the foot of a spring. `stiffness` (N/mm) is
    a spring's.
    """

    type: str = "pin"
    _: KW_ONLY
    settlement: float = 0.0
    stiffness: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "type", choose("support type", self.type, SUPPORT_TYPES))
        require_finite(settlement=self.settlement)
        if (self.type == "spring") != (self.stiffness is not None):
            raise InputError("a spring needs a stiffness, and no other support takes one")
        if self.stiffness is not None:
            require_positive(stiffness=self.stiffness)
        if self.type == "free" and self.settlement:
            raise InputError("a free end has no settlement; remove it, or make the support a pin")


PIN = Support()


@dataclass(frozen=True)
class Span:
    """A span with one section, or with several that change at `breaks` (fractions of it).

    `udl` is a uniform dead load and `live_udl` a uniform live one, in N/mm, downward.
    """

    length: float
    sections: Section | Sequence[Section]
    _: KW_ONLY
    udl: float = 0.0
    live_udl: float = 0.0
    breaks: Sequence[float] = ()
    loads: Sequence[Load] = ()

    def __post_init__(self) -> None:
        require_positive(length=self.length)
        require_finite(udl=self.udl, live_udl=self.live_udl)
        given = self.sections
        sections = tuple(given) if isinstance(given, list | tuple) else (given,)
        object.__setattr__(self, "sections", sections)
        object.__setattr__(self, "breaks", tuple(self.breaks))
        object.__setattr__(self, "loads", tuple(self.loads))
        if not sections or not all(isinstance(section, Section) for section in sections):
            raise InputError("sections must be a Section or a list of them")
        if max(len(sections), len(self.loads)) > MAX_PER_SPAN:
            raise InputError(f"a span takes at most {MAX_PER_SPAN:,} loads and as many sections")
        if len(self.breaks) != len(sections) - 1:
            raise InputError(
                f"breaks needs {len(sections) - 1} value(s) for {len(sections)} section(s), "
                f"not {len(self.breaks)}"
            )
        if not all(a < b for a, b in pairwise((0, *self.breaks, 1))):
            raise InputError("breaks are fractions of the span, so they must rise between 0 and 1")
        for number, load in enumerate(self.loads, 1):
            if not isinstance(load, Load):
                raise InputError(f"loads[{number}] must be a PointLoad, DistributedLoad or Couple")
            for key, x in places(load).items():
                if not -SAME_PLACE <= x / self.length <= 1 + SAME_PLACE:
                    raise InputError(
                        f"loads[{number}]: '{key}' = {x / 1000:.10g} m lies outside the span; "
                        f"give 0 to {self.length / 1000:.10g} m, from the span's left end"
                    )

    @property
    def segments(self) -> tuple[Section, ...]:
        """The sections from left to right."""
        return self.sections  # type: ignore[return-value]

    @property
    def has_live_load(self) -> bool:
        return self.live_udl != 0 or any(load.live for load in self.loads)


@dataclass(frozen=True)
class Beam:
    """Spans from left to right, on one more support than spans (all pins unless given).

    `unit_weight` (N/mm³; 25e-6 for ordinary concrete) adds the self weight. `law` names the
    tension stiffening law.
    """

    spans: Sequence[Span]
    concrete: Concrete
    steel: Steel = field(default_factory=Steel)
    _: KW_ONLY
    supports: Sequence[Support | str] | None = None
    law: str = DEFAULT_LAW
    unit_weight: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "spans", tuple(self.spans))
        require_span_count(len(self.spans))
        if not all(isinstance(span, Span) for span in self.spans):
            raise InputError("spans must be a list of Span")
        require_stiffer_steel(self.concrete, self.steel)
        object.__setattr__(self, "law", law_name(self.law))
        if self.unit_weight:
            require_positive(unit_weight=self.unit_weight)
        given = (PIN,) * (len(self.spans) + 1) if self.supports is None else self.supports
        supports = tuple(s if isinstance(s, Support) else Support(s) for s in given)
        object.__setattr__(self, "supports", supports)
        if len(supports) != len(self.spans) + 1:
            raise InputError(
                f"supports needs {len(self.spans) + 1} entries, one more than spans, "
                f"not {len(supports)}"
            )
        types = [support.type for support in supports]
        if "fixed" not in types and len(types) - types.count("free") < 2:
            listed = ", ".join(types) if len(types) <= 12 else ", ".join(types[:12]) + ", ..."
            raise InputError(
                f"the beam is unstable: its supports ({listed}) leave a mechanism; "
                "it needs one fixed support, or two that are not free"
            )

    @property
    def nodes(self) -> tuple[Support, ...]:
        """The supports from left to right."""
        return self.supports  # type: ignore[return-value]

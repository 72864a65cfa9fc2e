"""A beam's supports and hinges, and the check that they hold it. N and mm."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

from analysis.errors import InputError, choose, flag, is_zero, require_finite, require_positive
from analysis.lazy import remembered
from analysis.units import in_use

SUPPORT_TYPES = ("pin", "fixed", "spring", "free", "hinge")
OTHER_NAMES = {"roller": "pin", "pinned": "pin"}


@dataclass(frozen=True)
class Support:
    """What holds a beam at one of its ends, or between two spans.

    Parameters
    ----------
    type : {"pin", "fixed", "spring", "free", "hinge"}, default "pin"
        "roller" and "pinned" mean "pin". "free" holds nothing. "hinge" holds nothing, and no moment
        crosses it.
    settlement : float, default 0
        The downward movement of the support, or of the foot of a spring, in mm.
    stiffness : float, optional
        The stiffness of a spring, in N/mm.
    rotational_stiffness : float, optional
        The resistance of a pin or a spring to turning, in N·mm/rad. 0 means none.
    hinge : bool, default False
        Whether the beam has a hinge above this pin or spring.
    creeps : bool, optional
        True if its springs stand for concrete, such as columns. In the long term, each stiffness is
        then divided by 1 + φ of the section beside it. With `long_term`, give True or False.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Support("roller", settlement=5).type
    'pin'
    """

    type: str = "pin"
    _: KW_ONLY
    settlement: float = 0.0
    stiffness: float | None = None
    rotational_stiffness: float | None = None
    hinge: bool = False
    creeps: bool | None = None

    def __post_init__(self) -> None:
        kind = choose("support type", self.type, (*SUPPORT_TYPES, *OTHER_NAMES))
        hinge = flag("hinge", self.hinge) or kind == "hinge"
        kind = "hinge" if hinge and kind == "free" else OTHER_NAMES.get(kind, kind)
        vars(self).update(type=kind, hinge=hinge)
        require_finite(settlement=self.settlement)
        if is_zero(self.rotational_stiffness):
            creeps = None if self.stiffness is None else self.creeps
            vars(self).update(rotational_stiffness=None, creeps=creeps)
        if (self.type == "spring") != (self.stiffness is not None):
            raise InputError("a spring needs a stiffness, and no other support takes one")
        if self.stiffness is not None:
            require_positive(stiffness=self.stiffness)
        if not self.holds and self.settlement:
            name = "free end" if self.type == "free" else "hinge"
            raise InputError(f"a {name} has no settlement; remove it, or make the support a pin")
        if self.hinge and self.type == "fixed":
            raise InputError('a fixed support takes no hinge; for one that turns, use type "pin"')
        if self.rotational_stiffness is not None:
            require_positive(rotational_stiffness=self.rotational_stiffness)
            if self.hinge or self.type not in ("pin", "spring"):
                raise InputError(
                    "only a pin or a spring without a hinge takes rotational_stiffness"
                )
        if self.creeps is not None:
            vars(self).update(creeps=flag("creeps", self.creeps))
            if not self.has_spring:
                raise InputError(
                    "creeps goes with a stiffness or a rotational_stiffness; remove it"
                )

    @property
    def has_spring(self) -> bool:
        return self.stiffness is not None or self.rotational_stiffness is not None

    @property
    def holds(self) -> bool:
        """Whether it carries load."""
        return self.type not in ("free", "hinge")

    @property
    def clamps(self) -> bool:
        """Whether it resists turning."""
        return self.type == "fixed" or self.rotational_stiffness is not None


PIN = Support()


@remembered(16)
def bays_on(supports: tuple[Support, ...]) -> list[tuple[range, bool, bool]]:
    """Each bay's spans, and whether its left and its right end carry load."""
    inner = [index for index, support in enumerate(supports[1:-1], 1) if support.holds]
    ends = pairwise([0, *inner, len(supports) - 1])
    return [
        (range(left, right), supports[left].holds, supports[right].holds) for left, right in ends
    ]


def require_stable(supports: Sequence[Support], places: Sequence[float]) -> None:
    """Refuse a mechanism. Each length between hinges moves as a bar, and needs two restraints.

    From the left, a length with only one can still be held by the hinge at its right end.
    """
    last = len(supports) - 1
    for index in (0, last):
        if supports[index].type == "hinge":
            raise InputError(
                f'support {index + 1}: a hinge joins two spans; at an end, use "pin" or "free"'
            )
    hinges = [index for index in range(1, last) if supports[index].hinge]
    loose_from, is_held = 0, False
    for left, right in pairwise([0, *hinges, last]):
        own = supports[left : right + 1]
        points = sum(support.holds for support in own[1:]) + (is_held or own[0].holds)
        restraints = points + any(support.clamps for support in own)
        if is_held := restraints >= 2:
            loose_from = right
        elif restraints == 0 or right == last or own[-1].holds:
            raise InputError(_mechanism(supports, places, hinges, loose_from, right))


def _mechanism(
    supports: Sequence[Support], places: Sequence[float], hinges: list[int], left: int, right: int
) -> str:
    if not hinges:
        return (
            f"the beam is unstable: its supports ({_listed([s.type for s in supports])}) leave a "
            "mechanism; it needs one fixed support, or two that are not free"
        )
    unit = in_use().length
    named = [f"{i + 1} ({unit.text(places[i])})" for i in hinges if left <= i <= right]
    at = "hinge at support" if len(named) == 1 else "hinges at supports"
    spans = f"span {right}" if right == left + 1 else f"spans {left + 1} to {right}"
    return (
        f"the beam is unstable: with the {at} {_listed(named)}, {spans} can move freely, from "
        f"{unit.number(places[left])} to {unit.text(places[right])}; remove a hinge, or add a "
        "support"
    )


def _listed(names: list[str]) -> str:
    return ", ".join(names[:12]) + ", ..." * (len(names) > 12)

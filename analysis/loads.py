"""Loads on a span, and the free (simply supported) moment that they give. N and mm."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple, Self

from analysis.doubts import COUPLE, FORCE, LINE_LOAD
from analysis.errors import InputError, require_finite

MAX_PER_SPAN = 1_000  # loads, and sections
SAME_PLACE = 1e-9  # places closer than this share of the span differ only by rounding


@dataclass(frozen=True)
class PointLoad:
    """A downward `force`, `at` a distance from the span's left end."""

    at: float
    force: float
    _: KW_ONLY
    live: bool = False

    def __post_init__(self) -> None:
        require_finite(at=self.at, force=self.force)


@dataclass(frozen=True)
class Couple:
    """A clockwise `moment`, `at` a distance from the span's left end."""

    at: float
    moment: float
    _: KW_ONLY
    live: bool = False

    def __post_init__(self) -> None:
        require_finite(at=self.at, moment=self.moment)


@dataclass(frozen=True)
class DistributedLoad:
    """A downward load that varies linearly from `start` at `from_` to `end` at `to`."""

    from_: float
    to: float
    start: float
    end: float
    _: KW_ONLY
    live: bool = False

    def __post_init__(self) -> None:
        require_finite(from_=self.from_, to=self.to, start=self.start, end=self.end)
        if self.to <= self.from_:
            raise InputError("'to' must be greater than 'from'")

    @classmethod
    def uniform(cls, from_: float, to: float, udl: float, *, live: bool = False) -> Self:
        require_finite(udl=udl)
        return cls(from_, to, udl, udl, live=live)


Load = PointLoad | Couple | DistributedLoad


def places(load: Load) -> dict[str, float]:
    if isinstance(load, DistributedLoad):
        return {"from": load.from_, "to": load.to}
    return {"at": load.at}


def scaled(load: Load, factor: float) -> Load:
    if isinstance(load, PointLoad):
        return replace(load, force=factor * load.force)
    if isinstance(load, Couple):
        return replace(load, moment=factor * load.moment)
    return replace(load, start=factor * load.start, end=factor * load.end)


def acting(loads: Iterable[Load], live_share: float) -> list[Load]:
    """The dead loads, and a share of the live ones."""
    return [scaled(f, live_share) if f.live else f for f in loads if live_share or not f.live]


def require_on_span(load: object, length: float) -> None:
    if not isinstance(load, Load):
        raise InputError("a load must be a PointLoad, DistributedLoad or Couple")
    for key, x in places(load).items():
        if not -SAME_PLACE <= x / length <= 1 + SAME_PLACE:
            raise InputError(
                f"'{key}' = {x / 1000:.10g} m lies outside the span; "
                f"give 0 to {length / 1000:.10g} m, from the span's left end"
            )


def load_doubts(load: Load, length: float) -> Iterator[str]:
    if isinstance(load, PointLoad):
        yield from FORCE.doubt("a point load", load.force)
    elif isinstance(load, Couple):
        yield from COUPLE.doubt("a couple", load.moment)
    else:
        yield from LINE_LOAD.doubt("a distributed load", max(load.start, load.end, key=abs))
    if 0.01 < (reach := max(places(load).values())) < min(20, length / 100):
        yield f"a load lies {reach:g} mm from the span's left end; check the unit of its place"


class FreeMoment(NamedTuple):
    pieces: list[tuple[float, float, float, float, float, float]]  # start, end, c0 to c3
    reaction_left: float
    reaction_right: float


class _Tally(NamedTuple):
    """Loads as moments: a force times L, a distributed load times L²."""

    forces: list[float]  # at each knot
    couples: list[float]
    intensity: list[float]  # at the start of each piece
    gradient: list[float]


def _add_loads(tally: _Tally, length: float, loads: Sequence[Load], knots: list[float]) -> None:
    def knot(x: float) -> int:
        t = x / length
        return len(knots) - 1 if t >= 1 - SAME_PLACE else max(bisect_right(knots, t) - 1, 0)

    forces, couples, intensity, gradient = tally
    for load in loads:
        if isinstance(load, PointLoad):
            forces[knot(load.at)] += load.force * length
        elif isinstance(load, Couple):
            couples[knot(load.at)] += load.moment
        else:
            first, last = knot(load.from_), knot(load.to)
            if first == last:
                forces[first] += 0.5 * (load.start + load.end) * (load.to - load.from_) * length
            for index in range(first, last):
                rate = (load.end - load.start) * length**2 / (knots[last] - knots[first])
                intensity[index] += load.start * length**2 + rate * (knots[index] - knots[first])
                gradient[index] += rate


def free_moment(
    length: float, udl: float, loads: Sequence[Load], breaks: Sequence[float]
) -> FreeMoment:
    """The simply supported diagram as cubics in t − start, split at the loads and at `breaks`."""
    knots = [0.0]
    if loads:
        breaks = sorted([*breaks, *(x / length for load in loads for x in places(load).values())])
    for t in breaks:
        if knots[-1] + SAME_PLACE < t < 1 - SAME_PLACE:
            knots.append(t)
    knots.append(1.0)
    none, intensity = [0.0] * len(knots), [udl * length**2] * len(knots)
    forces = couples = gradient = none
    if loads:
        forces, couples, gradient = none[:], none[:], none[:]
        _add_loads(_Tally(forces, couples, intensity, gradient), length, loads, knots)

    # March from the left as if that end were free, then add the reaction that closes the diagram.
    moment = shear = 0.0
    marched = []
    for index in range(len(knots) - 1):
        start, end = knots[index], knots[index + 1]
        moment, shear = moment + couples[index], shear - forces[index]
        c2, c3, s = -intensity[index] / 2, -gradient[index] / 6, end - start
        marched.append((start, end, moment, shear, c2, c3))
        moment += s * (shear + s * (c2 + s * c3))
        shear += s * (2 * c2 + 3 * s * c3)
    left = -(moment + couples[-1])
    right = forces[-1] - shear - left
    pieces = [(a, b, c0 + left * a, c1 + left, c2, c3) for a, b, c0, c1, c2, c3 in marched]
    return FreeMoment(pieces, left / length, right / length)

"""The outcome of one check: of a beam, of a frame, or of many rows. N and mm."""

from dataclasses import dataclass, field

import numpy as np

from analysis.arrays import Array
from analysis.codes.checks import STRESSES


def _unit(name: str) -> str:
    return "MPa" if name in STRESSES else "mm"


class _Verdict:
    name: str
    value: float
    limit: float | None
    complete: bool

    def __post_init__(self) -> None:
        passes = None if self.limit is None else bool(abs(self.value) <= self.limit)
        vars(self).update(
            unit=_unit(self.name),
            use=abs(self.value) / self.limit if self.limit else None,
            passes=None if passes and not self.complete else passes,
        )


@dataclass(frozen=True)
class Check(_Verdict):
    """A `value` against its `limit`, both in `unit`. `name` is that of one of the `Limits`.

    `use` is the size of `value` over `limit`. Both, and `passes`, are None without a limit.
    A check that is not `complete` lacks some places, so it can fail but `passes` is never True.
    `pattern` holds the spans, counted from 1, that carry their live load.
    """

    name: str
    value: float
    limit: float | None
    span: int
    at: float
    pattern: tuple[int, ...]
    complete: bool = True
    unit: str = field(init=False)
    use: float | None = field(init=False)
    passes: bool | None = field(init=False)


@dataclass(frozen=True)
class FrameCheck(_Verdict):
    """As a `Check`, in the beam at `bay` and `floor`, or in the column at `line` and `storey`.

    `pattern` holds the (bay, floor) of each beam that carries its live load. `wind` is 1 where the
    wind acts as it is given, −1 where it is reversed, or 0. `case` is the place of both among the
    envelope's cases, counted from 1.
    """

    name: str
    value: float
    limit: float | None
    bay: int | None
    floor: int | None
    line: int | None
    storey: int | None
    at: float
    pattern: tuple[tuple[int, int], ...]
    wind: int
    case: int
    complete: bool = True
    unit: str = field(init=False)
    use: float | None = field(init=False)
    passes: bool | None = field(init=False)


@dataclass(frozen=True, eq=False)
class CheckRows:
    """One check of many rows, with the values of a `Check` as arrays, and NaN for None.

    `pattern` is an index into the result's `patterns`. Where a row has no value, no limit, or is
    not `complete`, `passes` is False. `fails` is True only where a value is past its limit.
    """

    name: str
    value: Array
    limit: Array
    span: Array
    at: Array
    pattern: Array
    complete: Array

    @property
    def unit(self) -> str:
        return _unit(self.name)

    @property
    def use(self) -> Array:
        return np.abs(self.value) / np.where(self.limit > 0, self.limit, np.nan)

    @property
    def passes(self) -> Array:
        return (np.abs(self.value) <= self.limit) & self.complete

    @property
    def fails(self) -> Array:
        return np.abs(self.value) > self.limit

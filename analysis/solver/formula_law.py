"""The ξ of a law that is a user's formula. It is a list of operations, so nothing is compiled.

Each operation is a `TERM`, which takes the values of earlier terms. The list starts with the
`GIVEN` ones, then come the law's constants and its numbers, and the last term is the formula's
value. The rules are those of `analysis/formula.py`: true is 1, false is 0, and NaN is no value.
A term has many values, so that all the Gauss points of a stretch go through the list together.
"""

import math
from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.cubic import Cubic, value
from analysis.solver.gauss import NODES, NUDGE
from analysis.solver.jit import kernel, separate_kernel
from analysis.solver.records import TERM

# The first terms: what is asked, two for the answers, and then r and Icr. Iun counts as 1.
# `ASKED` also has the place of the first operation in `first`, a 1 in `second` if the formula gives
# Ie, a 1 in `operation` if `STEEPEST` holds, and a 1 in `third` once the formula has given no ξ.
ASKED, XI, EARLIER_XI, RATIO, INERTIA_RATIO, GIVEN = range(6)
ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, LEAST, GREATEST, LESS, EQUAL = range(9)
BOTH, CHOICE, DEFAULT, SQRT, EXP, LOG, FLOOR, SINE, COSINE = range(9, 18)
NOISE = 1e-9  # of ξ, by which a law may lie below 0 through rounding
# Where Icr is this near to Iun, Ie says too little of ξ, so ξ is extrapolated from further off.
NEAR = 2e-5
# A law that softens a whole part of a span may jump at r = 1. Cracked, that part can then shed its
# moment and be uncracked again, so no solution exists. ξ therefore rises no faster than this.
STEEPEST = 1000.0
LARGEST = 709.0  # past which exp overflows
CLOSE = 1e-5  # two terms of a series then give all the digits


class Points(NamedTuple):
    """The Gauss points from `first` to before `last`, on the length from `start` to `end`."""

    start: float
    end: float
    first: int
    last: int


@kernel
def _finite(number: float) -> float:
    return number if abs(number) < math.inf else math.nan


@kernel
def _other_operation(kind: int, a: float, b: float, third: float) -> float:
    if kind == DEFAULT:
        return a if a == a else b
    if kind == BOTH and (a == 0.0 or b == 0.0):
        return 0.0
    if kind == CHOICE and a == a:
        return b if a != 0.0 else third
    if a != a or b != b:
        return math.nan
    if kind in (LEAST, GREATEST):
        return a if (a < b) == (kind == LEAST) else b
    if kind in (LESS, EQUAL, BOTH):
        return 1.0 if kind == BOTH or (a < b if kind == LESS else a == b) else 0.0
    if kind == SQRT:
        return math.sqrt(a) if a >= 0.0 else math.nan
    if kind == EXP:
        return math.exp(a) if a < LARGEST else math.nan
    if kind == LOG:
        return math.log(a) if a > 0.0 else math.nan
    if kind == FLOOR:
        return a // 1.0
    return math.sin(a) if kind == SINE else math.cos(a)


@kernel
def _powers(a: Array, b: Array, out: Array, count: int) -> None:
    """For speed, the power of a nudged r follows from that of r itself."""
    for i in range(0, count, 2):
        out[i] = _power(a[i], b[i])
    for i in range(1, count, 2):
        change = a[i] / a[i - 1] - 1.0
        if abs(change) * (1.0 + abs(b[i])) < CLOSE and b[i] == b[i - 1]:
            out[i] = out[i - 1] * (1.0 + b[i] * change * (1.0 + 0.5 * (b[i] - 1.0) * change))
        else:
            out[i] = _power(a[i], b[i])


@kernel
def _power(a: float, b: float) -> float:
    if a > 0.0:  # this is faster than `pow`
        exponent = b * math.log(a)
        return math.exp(exponent) if exponent < LARGEST else math.nan
    return _finite(a**b) if a == a and b == b else math.nan


@kernel
def _work_through(terms: Array, count: int) -> None:
    """Each of the common operations has a loop of its own, which the processor does in parallel."""
    for index in range(terms[ASKED].first, len(terms)):
        term = terms[index]
        kind, out = term.operation, term.value
        a, b = terms[term.first].value, terms[term.second].value
        if kind == MULTIPLY:
            for i in range(count):
                out[i] = _finite(a[i] * b[i])
        elif kind == DIVIDE:
            for i in range(count):
                out[i] = _finite(a[i] / b[i])
        elif kind in (ADD, SUBTRACT):
            sign = 1.0 if kind == ADD else -1.0
            for i in range(count):
                out[i] = _finite(a[i] + sign * b[i])
        elif kind == POWER:
            _powers(a, b, out, count)
        else:
            for i in range(count):
                out[i] = _other_operation(kind, a[i], b[i], terms[term.third].value[i])


@kernel
def xi_of_inertia(inertia: float, inertia_ratio: float) -> float:
    """From 1/Ie = (1 − ξ)/Iun + ξ/Icr, where Iun is 1."""
    return inertia_ratio * (1.0 - inertia) / (inertia * (1.0 - inertia_ratio))


@kernel
def formula_xis(
    terms: Array, ratio: Cubic, inertia_ratio: float, points: Points, each: int, answer: int
) -> None:
    """Fill the term `answer` with ξ at each point, and after it at a nudged r if `each` is 2.

    It is NaN where the law gives no number or a negative ξ, so that the iteration cannot converge.
    """
    asked = terms[ASKED].value
    asked[0], asked[1], asked[2], asked[3], asked[4] = ratio
    asked[5], asked[6], asked[7], asked[8] = points
    asked[9], asked[10], asked[11] = inertia_ratio, each, answer
    _answer(terms)


@separate_kernel(TERM)
def _answer(terms: Array) -> None:
    asked, values = terms[ASKED].value, terms[RATIO].value
    ratio, half = Cubic(asked[0], asked[1], asked[2], asked[3], asked[4]), (asked[6] - asked[5]) / 2
    first, count, each = int(asked[7]), int(asked[8] - asked[7]), int(asked[10])
    for index in range(count):
        r = max(value(ratio, asked[5] + half * (1.0 + NODES[first + index])), 1.0)
        values[each * index + each - 1], values[each * index] = r + NUDGE, r
    _fill(terms, each * count, asked[9], int(asked[11]))


@kernel
def _fill(terms: Array, count: int, inertia_ratio: float, answer: int) -> None:
    gives_inertia = terms[ASKED].second != 0
    ratio = min(inertia_ratio, 1.0 - NEAR) if gives_inertia else inertia_ratio
    out, last, ratios = terms[answer].value, terms[len(terms) - 1].value, terms[INERTIA_RATIO].value
    for step in range(2 if ratio < inertia_ratio else 1):
        own, share = ratio - step * NEAR, (inertia_ratio - ratio) / NEAR
        for i in range(count):
            ratios[i] = own
        _work_through(terms, count)
        for i in range(count):
            xi = xi_of_inertia(last[i], own) if gives_inertia else last[i]
            out[i] = out[i] + (out[i] - xi) * share if step else xi
    faults = 0
    for i in range(count):
        is_sound = (out[i] >= -NOISE) & (out[i] < math.inf)
        out[i], faults = max(out[i], 0.0) if is_sound else math.nan, faults + (not is_sound)
    for i in range(count if terms[ASKED].operation else 0):
        most = STEEPEST * (terms[RATIO].value[i] - 1.0)
        out[i] = most if most < out[i] else out[i]
    if faults:
        terms[ASKED].third = 1

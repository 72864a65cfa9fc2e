"""The ξ of a law that is a user's formula. It is a list of operations, so nothing is compiled.

Each operation is a `TERM`, which takes the values of earlier terms. The list starts with the
`GIVEN` ones, then come the law's constants and its numbers, and the last term is the formula's
value. The rules are those of `analysis/formula.py`: true is 1, false is 0, and NaN is no value.
"""

import math

from analysis.arrays import Array
from analysis.solver.jit import kernel, shared_kernel
from analysis.solver.records import Record

# The first terms. Iun counts as 1. `FAULT` turns 1 when the law gives no ξ, and it holds in
# `first` the place of the first operation.
FAULT, RATIO, INERTIA_RATIO, GIVEN = range(4)
ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, LEAST, GREATEST, LESS, EQUAL = range(9)
BOTH, CHOICE, DEFAULT, SQRT, EXP, LOG, FLOOR, SINE, COSINE = range(9, 18)
NOISE = 1e-9  # of ξ, by which a law may lie below 0 through rounding
# Where Icr is this near to Iun, Ie says too little of ξ, so ξ is extrapolated from further off.
NEAR = 2e-5


@kernel
def _finite(value: float) -> float:
    return value if abs(value) < math.inf else math.nan


@kernel
def _other_operation(terms: Array, term: Record, a: float, b: float) -> float:
    kind = term.operation
    if kind == DEFAULT:
        return a if a == a else b
    if kind == BOTH and (a == 0.0 or b == 0.0):
        return 0.0
    if kind == CHOICE and a == a:
        return b if a != 0.0 else terms[term.third].value
    if a != a or b != b:
        return math.nan
    if kind == POWER:
        return _finite(a**b)
    if kind in (LEAST, GREATEST):
        return a if (a < b) == (kind == LEAST) else b
    if kind in (LESS, EQUAL, BOTH):
        return 1.0 if kind == BOTH or (a < b if kind == LESS else a == b) else 0.0
    if kind == SQRT:
        return math.sqrt(a) if a >= 0.0 else math.nan
    if kind == EXP:
        return math.exp(a) if a < 709.0 else math.nan
    if kind == LOG:
        return math.log(a) if a > 0.0 else math.nan
    if kind == FLOOR:
        return a // 1.0
    return math.sin(a) if kind == SINE else math.cos(a)


@shared_kernel
def formula_value(terms: Array, r: float, inertia_ratio: float) -> float:
    terms[RATIO].value, terms[INERTIA_RATIO].value, value = r, inertia_ratio, math.nan
    for index in range(terms[FAULT].first, len(terms)):
        term = terms[index]
        kind, a, b = term.operation, terms[term.first].value, terms[term.second].value
        if kind == MULTIPLY:
            value = _finite(a * b)
        elif kind == SUBTRACT:
            value = _finite(a - b)
        elif kind == DIVIDE:
            value = _finite(a / b)
        elif kind == ADD:
            value = _finite(a + b)
        else:
            value = _other_operation(terms, term, a, b)
        term.value = value
    return value


@kernel
def xi_of_inertia(inertia: float, inertia_ratio: float) -> float:
    """From 1/Ie = (1 − ξ)/Iun + ξ/Icr, where Iun is 1."""
    return inertia_ratio * (1.0 - inertia) / (inertia * (1.0 - inertia_ratio))


@shared_kernel
def formula_xi(terms: Array, gives_inertia: bool, r: float, inertia_ratio: float) -> float:
    """NaN where the law gives no number or a negative ξ, so that the iteration cannot converge."""
    r, ratio = max(r, 1.0), min(inertia_ratio, 1.0 - NEAR) if gives_inertia else inertia_ratio
    xi = formula_value(terms, r, ratio)
    if gives_inertia:
        xi = xi_of_inertia(xi, ratio)
        if ratio < inertia_ratio:
            further = xi_of_inertia(formula_value(terms, r, ratio - NEAR), ratio - NEAR)
            xi += (xi - further) * (inertia_ratio - ratio) / NEAR
    if -NOISE <= xi < math.inf:
        return max(xi, 0.0)
    terms[FAULT].value = 1.0
    return math.nan

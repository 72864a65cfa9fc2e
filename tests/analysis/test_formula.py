import math

import numpy as np
import pytest
from pytest import approx

from analysis import InputError
from analysis.formula import Formula

KNOWN = {"x": np.array([4.0, -2.5]), "gap": np.array([np.nan, 1.0])}
NONE = math.nan


def values(text):
    return Formula(text, KNOWN)(KNOWN, 2).tolist()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("=2 + 3 * x - x / 2", [12, -4.25]),
        ("-x^2 + 2**3**2", [496, 505.75]),
        ("7 // 2 + 7 % 2", [4, 4]),
        ("0 < x <= 4", [1, 0]),
        ("x == 4 or not x != -2.5", [1, 1]),
        ("sqrt(x) if x > 0 else abs(x)", [2, 2.5]),
        ("min(x, 1, 3) + MAX(x, 0)", [5, -2.5]),
        ("round(x) + round(0.125, 2)", [4.13, -2.87]),
        ("floor(x) * ceil(x)", [16, 6]),
        ("log(exp(x)) + log10(100) + sin(pi / 2) + cos(0) + tan(0)", [8, 1.5]),
        ("sqrt(x)", [2, NONE]),
        ("1 / (x - 4)", [NONE, -1 / 6.5]),
        ("9**9**9", [NONE, NONE]),
        ("gap < 2", [NONE, 1]),
        ("gap**0", [NONE, 1]),
        ("max(gap, 0)", [NONE, 1]),
        ("1 if gap else 2", [NONE, 1]),
        ("gap > 0 and x < 0", [0, 1]),
        ("gap > 0 or x > 0", [1, 1]),
        ("gap > 0 and true", [NONE, 1]),
        ("default(gap, 0)", [0, 1]),
    ],
)
def test_values(text, expected):
    assert values(text) == approx(expected, nan_ok=True)


def test_a_formula_lists_the_results_that_it_needs():
    formula = Formula('x * spans[2].zones[1].xi / sections["mid-span"].Ig', KNOWN)
    assert formula.names == {"x"}
    assert formula.paths == [("spans", 2, "zones", 1, "xi"), ("sections", "mid-span", "Ig")]


@pytest.mark.parametrize(
    "text",
    [
        "__import__('pathlib').Path('made').touch()",
        "open('made', 'w')",
        "x.tofile('made')",
        "eval('1')",
        "(lambda: 1)()",
        "[x for x in (1, 2)]",
        "(y := 1)",
        "f'{x}'",
        "'a' * 10",
        "sqrt(*x)",
        "round(x, digits=1)",
        "(1).__class__",
        "1 << 9",
        "x is x",
        "1j",
        "1e999",
        "import os",
        "1 # + 2",
        "1\0",
        "(" * 400 + "1" + ")" * 400,
        "-" * 900 + "1",
        "1+" * 200 + "1",
        "x" * 1001,
    ],
    ids=lambda text: ascii(text[:24]),
)
def test_anything_else_is_refused_and_nothing_is_run(text, folder):
    with pytest.raises(InputError):
        Formula(text, KNOWN)
    assert not list(folder.iterdir())

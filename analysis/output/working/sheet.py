"""Lines of working as a table: each formula, the same with its numbers, and its result."""

import math
import re
from collections.abc import Iterable, Mapping

from analysis.lines import Line
from analysis.output.text import ABSENT, Grid
from analysis.units import Units

DIGITS, NOISE = 4, 1e-12  # a smaller number is rounding, in any of our units
HEADS = "", "formula", "with its numbers", "result", "source"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SYMBOL = re.compile(r"(/?)\{(.*?)\}")


def _power(exponent: int) -> str:
    return f"×10{str(exponent).translate(_RAISED)}"


def significant(value: float) -> str:
    """With a power of a thousand if it is very large or very small."""
    if not math.isfinite(value):
        return ABSENT
    rounded = float(f"{value:.{DIGITS}g}") if abs(value) > NOISE else 0.0
    if rounded and not 1e-3 <= abs(rounded) < 1e6:
        exponent = 3 * (int(f"{rounded:e}".partition("e")[2]) // 3)
        text = f"{rounded / 10.0**exponent:g}{_power(exponent)}"
    else:
        text = f"{value:.0f}" if abs(value) >= 10**DIGITS else f"{rounded:g}"
    return text.replace("-", "−")


def _in_formula(line: Line, units: Units) -> str:
    """A formula takes N and mm, or lb and in."""
    unit, size = getattr(units, line.quantity), units.size.size
    force, text = units.stress.size * size * size, significant(unit.from_api(line.value))
    own = {"length": size, "force": force, "moment": force * size}.get(line.quantity)
    if own is None or text == "0":
        return text
    factor = round(unit.size / own)
    return text + (f"×{factor}" if factor % 3 == 0 else _power(round(math.log10(factor))))


def _with_numbers(formula: str, numbers: Mapping[str, str]) -> str:
    def number(found: re.Match[str]) -> str:
        over, text = found[1], numbers[found[2]]
        is_alone = found.start() == 0 or formula[found.start() - 1] in "|("
        needs_brackets = (over and "×" in text) or (text.startswith("−") and not is_alone)
        return over + (f"({text})" if needs_brackets else text)

    return _SYMBOL.sub(number, formula).replace("·", " × ")


def sheet(title: str, lines: Iterable[Line], units: Units) -> Grid:
    rows, numbers = [], dict[str, str]()
    for line in lines:
        unit, formula = getattr(units, line.quantity), _SYMBOL.sub(r"\1\2", line.formula)
        rows.append(
            [
                line.words,
                " = ".join(filter(None, (line.symbol, formula))),
                _with_numbers(line.formula, numbers),
                f"{significant(unit.from_api(line.value))} {unit}".strip(),
                line.clause,
            ]
        )
        numbers[line.symbol] = _in_formula(line, units)
    return Grid(title, HEADS, rows, words=range(len(HEADS)))

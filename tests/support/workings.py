"""Reads the working of a check as a checker does: from its printed text alone."""

import re

from analysis.output.records import result_record
from analysis.output.working.checks import workings

POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# Each printed unit, in the units of the formulas: N and mm, or lb and in.
FACTORS = {"m": 1e3, "kN": 1e3, "kNm": 1e6, "ft": 12, "kip": 1e3, "kip·ft": 12e3}
NUMBER = re.compile(r"(?<![\d.e])(?<!e-)\d+\.?\d*")


def arithmetic(text):
    text = re.sub(r"×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda m: f"*1e{m[1].translate(POWERS)}", text)
    text = re.sub(r"\|(.*?)\|", r"abs(\1)", text)
    return text.replace("−", "-").replace("·", "*").replace("×", "*")


def evaluated(text):
    return eval(arithmetic(text), {"min": min, "max": max, "abs": abs})


def quantity(text):
    number, _, unit = text.partition(" ")
    return evaluated(number) * FACTORS.get(unit, 1)


def symbols(sheet):
    return {row[1].partition(" = ")[0]: quantity(row[3]) for row in sheet.rows}


def columns(grid):
    """Each row of a table of sections, by its symbols."""
    heads = [(title or head, head if title else "") for title, own in grid.groups for head in own]
    return [
        {
            name: cell if name in ("term", "span", "section") else quantity(f"{cell} {unit}")
            for (name, unit), cell in zip(heads, row, strict=True)
            if cell != "-"
        }
        for row in grid.rows
    ]


def rounding(formula):
    """The most that four digits in each of its numbers can change a formula by."""
    text, total = arithmetic(formula), 0.0
    for found in NUMBER.finditer(text):
        if not text[found.end() :].startswith("e"):
            nudged = f"{text[: found.start()]}({found[0]}*1.0005){text[found.end() :]}"
            total += abs(evaluated(nudged) - evaluated(text))
    return total


def wrong_lines(sheet):
    """Those whose printed numbers do not give their printed result."""
    return [
        row
        for row in sheet.rows
        if row[2]
        and not abs(evaluated(row[2]) - quantity(row[3]))
        <= rounding(row[2]) + 5e-4 * abs(quantity(row[3])) + 1e-9
    ]


def workings_of(result):
    """By the name of each check."""
    found = workings(result, result_record(result))
    return {check.name: own for check, own in zip(result.checks, found, strict=True)}

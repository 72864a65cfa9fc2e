"""Reads the public workbook of beams under sustained load. docs/validation.md has the readings."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

from openpyxl import load_workbook
from openpyxl.utils.exceptions import InvalidFileException

from analysis import (
    Bars,
    Beam,
    Concrete,
    Couple,
    InputError,
    LongTerm,
    PointLoad,
    Section,
    Span,
    Steel,
)
from analysis.codes.eurocode2 import MEAN_OVER_CHARACTERISTIC, strength_ratio
from analysis.structures.loads import Load

NEEDED = ("b", "h", "As", "d", "R.H.", "t'", "f'c", "L", "ti", "a(i)", "t", "a(t)")
FAULTY = {16, 18, 24, 28, 134}  # by the column Number: a value is missing, or plainly mistyped
UNIFORM, CENTRAL, PURE = 5 / 48, 1 / 12, 1 / 8  # the K of deflection = K·M·L²/EI
CURING, CEMENT = 7, "N"  # days, and the class

Row = dict[str, Any]


@dataclass(frozen=True)
class Measured:
    series: str
    beam: Beam
    strength: float  # the mean cylinder strength at loading
    first: float
    final: float

    def under(self, law: str, method: str) -> Beam:
        """ACI's laws take ACI's Ec and ft, for the strength at loading."""
        concrete = self.beam.concrete
        if law.startswith("aci"):
            concrete = Concrete.from_code(self.strength, "ACI 318")
        term = replace(self.beam.long_term or LongTerm(), method=method)
        return replace(self.beam, law=law, concrete=concrete, long_term=term)

    @property
    def demand(self) -> float:
        """M/Mcr at mid-span."""
        span = self.beam.spans[0]
        ends = sum(
            load.force * min(load.at, span.length - load.at) / 2
            if isinstance(load, PointLoad)
            else abs(getattr(load, "moment", 0)) / 2
            for load in span.loads
        )
        cracking = span.sections[0].properties(self.beam.loaded_concrete, Steel()).sagging.Mcr
        return (span.udl * span.length**2 / 8 + ends) / cracking


def read_tests(path: Path) -> tuple[list[Measured], Counter[str]]:
    """The beams, and the number of rows left out for each reason."""
    heads, rows = _table(path)
    tests, left_out, series = [], Counter[str](), ""
    for row in (dict(zip(heads, cells, strict=True)) for cells in rows):
        series = " ".join(str(row["series"] or series).split())
        if isinstance(row["number"], int | float):
            try:
                tests.append(_measured(series, row))
            except InputError as reason:
                left_out[str(reason)] += 1
    return tests, left_out


def _table(path: Path) -> tuple[list[str], list[list[Any]]]:
    """The heads and the rows below them, from whichever sheet has them."""
    try:
        book = load_workbook(path, data_only=True)
    except (InvalidFileException, BadZipFile):
        raise InputError(f"{path}: is damaged, or is no .xlsx workbook") from None
    for sheet in book.worksheets:
        rows = [[c.strip() if isinstance(c, str) else c for c in row] for row in sheet.values]
        for at, row in enumerate(rows):
            if set(NEEDED) <= set(row):
                return ["series", "number", "name", *row[3:]], rows[at + 1 :]
    raise InputError(f"{path}: no sheet has a row with the heads {', '.join(NEEDED)}")


def _measured(series: str, row: Row) -> Measured:
    if row["number"] in FAULTY:
        raise InputError("a value is missing or mistyped")
    if str(row["name"]).endswith("/S"):
        raise InputError("the beam was sealed")
    if row["type"] not in ("R", "T"):
        raise InputError("it is no rectangle and no tee")
    needed = [*NEEDED, *["bw", "hf"] * (row["type"] == "T"), *['d"'] * bool(row["A's"])]
    needed += [f"K{kind}" for kind in "dq" if row[f"M{kind}"]]
    loaded = [f"M{kind}" for kind in "dq" if row[f"M{kind}"]] or ["Md"]
    if not all(isinstance(row[key], int | float) and row[key] > 0 for key in needed + loaded):
        raise InputError("a value is missing or mistyped")
    at_28 = row["f'c"] / strength_ratio(row["t'"], CEMENT)
    strength = at_28 * strength_ratio(row["ti"], CEMENT)
    # The product makes young concrete weaker by itself, but does not make old concrete stronger.
    concrete = Concrete.from_code(max(strength, at_28) - MEAN_OVER_CHARACTERISTIC, "Eurocode 2")
    udl, loads = 0.0, list[Load]()
    for key in loaded:
        more = _loading(1e3 * row[key], row[f"K{key[1]}"], row["L"])
        udl, loads = udl + more[0], loads + more[1]
    beam = Beam(
        Span(row["L"], _section(row), udl=udl, loads=loads),
        replace(concrete, fc=at_28 - MEAN_OVER_CHARACTERISTIC),
        long_term=LongTerm(
            humidity=row["R.H."], loading_age=row["ti"], age=row["t"], curing=CURING, cement=CEMENT
        ),
    )
    return Measured(series, beam, strength, row["a(i)"], row["a(t)"])


def _section(row: Row) -> Section:
    depth = row["h"]
    top = [Bars(row["A's"], depth - row['d"'])] if row["A's"] else []
    bars: Row = {"top": top, "bottom": Bars(row["As"], depth - row["d"])}
    if row["type"] == "R":
        return Section(row["b"], depth, **bars)
    return Section(row["bw"], depth, flange_width=row["b"], flange_depth=row["hf"], **bars)


def _loading(moment: float, factor: float, length: float) -> tuple[float, list[Load]]:
    """The uniform load, or the two loads at a from the supports, where K = (3 − 4·(a/L)²)/24."""
    if abs(factor - UNIFORM) < 5e-4:
        return 8 * moment / length**2, []
    if factor >= PURE:
        return 0.0, [Couple(0, moment), Couple(length, -moment)]
    arm = length * math.sqrt(3 - 24 * max(factor, CENTRAL)) / 2
    return 0.0, [PointLoad(arm, moment / arm), PointLoad(length - arm, moment / arm)]

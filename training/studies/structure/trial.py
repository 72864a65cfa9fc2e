"""Finds the mistakes of a study before its sweep, by trying its structure at some points."""

from functools import partial
from typing import Any

import numpy as np

from analysis.batches.documents import build_rows, first_record
from analysis.batches.engine import at_row, structures
from analysis.batches.paths import Path, number_at
from analysis.errors import InputError, located
from analysis.files.structure_file import structure_of
from analysis.lockstep import SOME_VALUE, at_rows
from analysis.output.records import Record
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from training.studies.design import Design, Points
from training.studies.structure.formulas import Formulas

POINTS = 4096
FORMS = 16  # of structure, such as with and without live load, in which a result is sought


def point_text(points: Points, index: Any) -> str:
    return ", ".join(f"{name} = {values[index]:.6g}" for name, values in points.items())


def trial_structures(formulas: Formulas, plan: Design) -> list[Beam | Frame]:
    """One for each form of the rows. If no point gives a structure, the file is at fault."""
    points = plan.spread(POINTS, np.random.default_rng(0))
    _, document, lacking = formulas.documents(points)
    sound = np.full(len(next(iter(points.values()))), True)
    for cause, rows in lacking.items():
        if not (sound := sound & ~rows).any():
            raise InputError(f"{cause} at any point that was tried; check its formula")
    at, found, refused = np.flatnonzero(sound), list[Beam | Frame](), []
    for rows, outcome in structures(partial(build_rows, at_rows(document, at)), len(at)):
        if isinstance(outcome, InputError):
            refused.append((-len(rows), at[rows[0]], str(outcome)))
        elif len(found := [*found, outcome]) == FORMS:
            break
    if found:
        return found
    _, row, message = min(refused)
    if SOME_VALUE in message:
        try:
            structure_of(at_row(document, row))
        except InputError as error:
            message = (
                f"{error}. That is at {point_text(points, row)}, and no other point that was tried "
                "gives a structure"
            )
    if "without quotes" in message:
        message += '; a formula starts with =, as in "=2 * L"'
    raise InputError(f"structure: {message}")


def require_results(formulas: Formulas, forms: list[Beam | Frame]) -> None:
    """Each path must lead to a number in some form of the structure."""
    records: dict[int, Record] = {}

    def require(path: Path) -> None:
        faults = []
        for index, structure in enumerate(forms):
            try:
                if index not in records:
                    records[index] = first_record(structure)
                number_at(records[index], path)
                return
            except InputError as error:
                faults.append(error)
        raise faults[0]

    with np.errstate(all="ignore"):
        for key, formula in formulas.by_key.items():
            with located(key):
                for path in formula.paths:
                    require(path)

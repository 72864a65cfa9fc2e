"""Finds the mistakes of a study before its sweep, by trying its structure at some points."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import numpy as np

from analysis.arrays import Array
from analysis.batches.documents import build_rows, first_record, structure_at
from analysis.batches.engine import structures
from analysis.batches.paths import number_at
from analysis.codes.checks import CHECKS
from analysis.errors import InputError, located
from analysis.formula import Path
from analysis.lockstep import SOME_VALUE, at_rows
from analysis.output.records import Record
from analysis.structures.beam import Beam
from analysis.structures.check_plan import planned_checks
from analysis.structures.frame import Frame
from training.studies.design import Design, point_text
from training.studies.structure.formulas import Formulas, Known

POINTS = 4096
# Of structure, such as with and without live load: those that stand for the study, and the most in
# which a result is sought.
FORMS, MOST_FORMS = 16, 256


def _fault(build: Callable[[], object]) -> str:
    try:
        build()
    except InputError as error:
        return str(error)
    return ""


class Trial:
    """If no point gives a structure, the file is at fault."""

    def __init__(self, formulas: Formulas, plan: Design) -> None:
        random = np.random.default_rng(0)
        self.formulas, self.points = formulas, plan.spread(POINTS, random)
        for name, solve in formulas.solve.items():  # each point with several of its values
            count = len(next(iter(self.points.values())))
            rows = np.resize(np.arange(count), min(count * len(solve.tried), POINTS))
            self.points = {key: values[rows] for key, values in self.points.items()}
            places = rows + np.arange(len(rows)) // count
            self.points[name] = solve.tried.take(places, mode="wrap")
        self.known = Known(formulas, self.points)
        self.document, sound = self.known.document(), np.full(self.known.count, True)
        for cause, rows in self.known.lacking.items():
            if not (sound := sound & ~rows).any():
                if cause.endswith(" has no value"):
                    raise InputError(f"{cause} at any point that was tried; check its formula")
                raise InputError(f"structure: {cause}")
        self.sound = np.flatnonzero(sound)
        self._found, self._others = list[Beam | Frame](), self._structures()

    def forms(self, most: int = FORMS) -> list[Beam | Frame]:
        """A structure for each form of the rows."""
        self._found += islice(self._others, max(most - len(self._found), 0))
        return self._found[:most]

    def _structures(self) -> Iterator[Beam | Frame]:
        at, refused, has_one = self.sound, [], False
        for rows, outcome in structures(partial(build_rows, at_rows(self.document, at)), len(at)):
            if isinstance(outcome, InputError):
                refused.append((-len(rows), at[rows[0]], str(outcome)))
            else:
                has_one = True
                yield outcome
        if has_one:
            return
        _, row, message = min(refused)
        form = ".*".join(map(re.escape, message.split(SOME_VALUE)))
        own = _fault(partial(structure_at, self.document, row)) if SOME_VALUE in message else ""
        if re.fullmatch(form, own):
            message = (
                f"{own}. That is at {self._place(row)}, and no other point that was tried gives a "
                "structure"
            )
        if "without quotes" in message:
            message += '; a formula starts with =, as in "=2 * L"'
        raise InputError(f"structure: {message}")

    def _place(self, row: int) -> str:
        return point_text(self.points, row, self.formulas.vocabulary)

    def require_words(self) -> None:
        """Refuse a word that its key does not take, which would else only lose some rows."""
        at, where = self.sound, self.formulas.where
        if where and self.formulas.is_of_the_points(where):
            at = at[np.abs(self.known(where)[at]) > 0]
        for formula in self.formulas.of_structure:
            if (words := formula.words) is None:
                continue
            codes: Array = self.known(formula)[at].astype(int)
            for code, first in islice(zip(*np.unique(codes, True), strict=True), MOST_FORMS):
                fault = _fault(partial(build_rows, self.document, at[[first]]))
                if repr(str(words[code])) in fault:
                    raise InputError(f"structure: {fault}. That is at {self._place(at[first])}")

    def require_results(self) -> None:
        """Each path must lead to a number in some form of the structure."""
        records: dict[int, Record] = {}

        def require(path: Path) -> None:
            faults = []
            for index in (n for n in range(MOST_FORMS) if n < len(self.forms(n + 1))):
                try:
                    if index not in records:
                        records[index] = first_record(self._found[index])
                    number_at(records[index], path)
                    return
                except InputError as error:
                    faults.append(error)
            raise faults[0]

        with np.errstate(all="ignore"):
            for key, formula in self.formulas.by_key.items():
                with located(key):
                    for path in (path for path in formula.paths if path not in self.known):
                        require(path)

    def require_checks(self) -> None:
        """Refuse to seek a structure that passes, if none of the study's can."""
        for name, until in self.formulas.until.items():
            if until.text == "passes" and until.paths:
                lacks = [planned_checks(form)[1] for form in self.forms(MOST_FORMS)]
                for lack in lacks[0] if all(lacks) else ():
                    raise InputError(
                        f"solve.{name}.until: passes is never true, since the "
                        f"{CHECKS[lack.name].words} is not checked: {lack.reason}. Add that, or "
                        f"switch the check off with limits = {{ {lack.name} = false }}"
                    )

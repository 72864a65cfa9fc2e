"""The values of a structure file that need no analysis: those of its sections and its concrete.

A formula of the structure may use them. So they come from a beam that has only the keys which they
depend on, and none of the structure's own spans and loads.
"""

from functools import partial
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.batches.documents import Document, build_rows
from analysis.batches.engine import Marks, structures
from analysis.batches.paths import number_at
from analysis.errors import InputError, choose
from analysis.files.documents import lookup
from analysis.formula import Path
from analysis.lockstep import with_each_varied
from analysis.output.records import material_record
from analysis.structures.structure import sections_of

_ANY_SECTION = {"width": 20, "depth": 20}  # in either system of units


def needs_no_analysis(path: Path) -> bool:
    return str(path[0]).casefold() in ("sections", "concrete")


def _only(table: Any, *keys: str) -> Document:
    return {key: found for key in keys if (found := lookup(table, key)) is not None}


def beam_for(document: Document, path: Path) -> Document:
    """The least file that has the value at this path. The formulas in it stay as they are."""
    beam, name, section = _only(document, "units", "code", "concrete", "steel"), "s", _ANY_SECTION
    if str(path[0]).casefold() == "sections":
        named = lookup(document, "sections")
        if not (isinstance(named, dict) and path[1:] and isinstance(path[1], str)):
            raise InputError(
                "before the analysis, a section is found by its name; give it a table "
                "[structure.sections.s], and write sections.s"
            )
        section = named[name := choose("section", path[1], named)]
    if isinstance(term := lookup(document, "long_term"), dict):
        beam |= {"long_term": term, **_only(document, "cases")}
    if isinstance(law := lookup(document, "tension_stiffening"), dict):
        law = {"xi": "1"} | _only(law, "section")
    beam |= {} if law is None else {"tension_stiffening": law}
    return beam | {
        "kind": "beam",
        "sections": {name: section},
        "spans": [{"length": 1, "section": name}],
    }


def values_at(beam: Document, path: Path, rows: Array) -> tuple[Array, Marks]:
    """The value in the marked rows, and why any of those has none."""
    values, errors, at = np.full(len(rows), np.nan), Marks(), np.flatnonzero(rows)
    for group, built in structures(lambda some: build_rows(beam, at[some]), len(at)):
        try:
            if isinstance(built, InputError):
                raise built
            plain = with_each_varied(built, lambda own: own)
            record = material_record(plain, partial(sections_of, plain.members), partial)
            with np.errstate(all="ignore"):
                values[at[group]] = number_at(record, path)
        except InputError as error:
            errors.setdefault(str(error), np.zeros(len(rows), bool))[at[group]] = True
    return values, errors

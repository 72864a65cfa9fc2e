"""Compares the rows of a structure file with formulas against `analyse`, one row at a time."""

import math
import re
from itertools import compress

import numpy as np

from analysis import ConvergenceError, InputError, analyse
from analysis.batches.documents import analyse_rows
from analysis.batches.engine import at_row
from analysis.files.structure_file import structure_of
from analysis.lockstep import Varied
from analysis.output.records import result_record

FIXED = "format_version", "floor", "bay", "floors", "bays", "storeys", "lines"
KINDS = {
    "girder": "structural steel stress.* past",
    "bars": "(steel|bar) stress.* past",
    "frp": "FRP stress.* its strength",
    "strength": "past the flexural strength",
    "branson": "Branson's law can give",
    "concrete": "far from linear",
    "creep": "creep is not linear",
    "sway": "sway.* past any service state",
    "deflection": "past any service state",
    "slender": "second-order effects",
}


def with_every_number_varied(part, draw, key="", depth=0):
    """`draw` gives a number's values in the rows, from its key and its own value."""
    if isinstance(part, dict):
        return {k: with_every_number_varied(v, draw, k, depth + 1) for k, v in part.items()}
    if isinstance(part, list):
        return [with_every_number_varied(item, draw, key, depth) for item in part]
    if type(part) not in (int, float) or (key in FIXED and (depth > 1 or key == FIXED[0])):
        return part
    return Varied(np.asarray(draw(key, part), float))


def numbers_of(part, path=()):
    """Each number of a JSON result by its path, where a check is found by its name."""
    if path == ("checks",):
        part = {check["name"]: check for check in part}
    if isinstance(part, dict):
        steps = part.items()
    elif isinstance(part, list | tuple):
        steps = enumerate(part, 1)
    else:
        return {} if part is None or isinstance(part, str) else {path: float(part)}
    return {p: v for step, item in steps for p, v in numbers_of(item, (*path, step)).items()}


def one_by_one(document, count):
    """Each row's numbers and warnings, or its error."""
    for row in range(count):
        try:
            result = analyse(structure_of(at_row(document, row)))
            record = result_record(result)
        except (InputError, ConvergenceError) as error:
            yield error
            continue
        if "span_checks" in record:
            bay_of = {i + 1: n for n, bay in enumerate(result.beam.bays, 1) for i in bay.spans}
            by_name = {}
            for check in record["span_checks"]:
                by_name.setdefault(check["name"], {})[bay_of[check["span"]]] = check
            record["span_checks"] = by_name
        if "member_checks" in record:
            names, by_name = (
                [result.frame.member_name(i) for i in range(len(result.frame.members))],
                {},
            )
            for check in record["member_checks"]:
                keys = ("bay", "floor") if check["bay"] else ("line", "storey")
                number = names.index(", ".join(f"{key} {check[key]}" for key in keys)) + 1
                by_name.setdefault(check["name"], {})[number] = check
            record["member_checks"] = by_name
        yield numbers_of(record), record["warnings"]


def differences(document, count, tolerance=1e-7):
    """What differs between the two ways, and how many rows had a result."""
    expected = list(one_by_one(document, count))
    sound = [each for each in expected if not isinstance(each, Exception)]
    paths = {path: None for numbers, _ in sound for path in numbers}
    found, faults = analyse_rows(document, count, paths), []
    for row, each in enumerate(expected):
        errors, warnings = ([c for c, at in marks.items() if at[row]] for marks in found[2:])
        if isinstance(each, Exception):
            if len(errors) != 1 or not _is_message(errors[0], str(each)):
                faults.append((row, "error", str(each), errors))
            continue
        numbers, notes = each
        if errors or not _are_same_warnings(notes, warnings):
            faults.append((row, "verdict", notes, errors, warnings))
        ours = [found.values[path][row] for path in paths]
        theirs = [numbers.get(path, math.nan) for path in paths]
        is_close = np.isclose(ours, theirs, tolerance, tolerance, equal_nan=True) | bool(errors)
        for path, our, their in compress(zip(paths, ours, theirs, strict=True), ~is_close):
            if not _is_other_side(path, numbers, found.values, row):
                faults.append((row, path, their, our))
    return faults, len(sound)


def _kinds(notes):
    """A row's warning of a result names no place and no number. That of its input has its words."""
    return {
        next((kind for kind, words in KINDS.items() if re.search(words, note)), None)
        or re.sub(r" \(and \d+ more.*", "", note)
        for note in notes
    }


def _are_same_warnings(notes, causes):
    """After a warning of overload, a single structure leaves out those of its later life."""
    own, rows = _kinds(notes), _kinds(causes)
    has_twin = [[_is_message(cause, note) for cause in rows] for note in own]
    is_cut_short = any("service loads only" in note for note in notes)
    twins = np.reshape(has_twin, (len(own), len(rows)))
    return twins.any(axis=1).all() and (is_cut_short or twins.any(axis=0).all())


def _is_other_side(path, numbers, rows, row):
    """Both sides of a support can have one stress. Rounding then decides which side it names."""
    if "supports" not in path or path[-2:] not in (("stress", "span"), ("stress", "at")):
        return False
    sides = {path[-3] - 1, path[-3]}
    return {numbers.get((*path[:-1], "span")), rows[(*path[:-1], "span")][row]} == sides


def _is_message(cause, message):
    """A cause has … for each value that differs by row."""
    return all(part in message for part in cause.split("…")[:1] + cause.split("…")[-1:])

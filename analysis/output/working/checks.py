"""The tables that show how each governing check of a result was made."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from analysis.codes import checks
from analysis.codes.checks import CHECKS, MOVEMENTS
from analysis.lines import Line
from analysis.output.records import Record
from analysis.output.text import Grid
from analysis.output.verdicts import check_name, place_in_words, verdict
from analysis.output.working.fibres import Place
from analysis.output.working.sheet import sheet
from analysis.output.working.stiffness import section_grid, zone_grid
from analysis.output.working.stresses import (
    crack_lines,
    spacing_lines,
    strength_line,
    stress_lines,
)
from analysis.output.working.terms import Spot, movement_lines, terms_of
from analysis.results.beam import BeamResult
from analysis.results.checks.checker import Checker
from analysis.results.frame import FrameResult
from analysis.structures.check_plan import given_limits
from analysis.structures.limits import Length
from analysis.structures.structure import Structure

Basis = tuple[Line, str] | None  # what a limit is a share of, and the limit's formula


class Working(NamedTuple):
    title: str
    verdict: str
    place: str  # a sentence
    grids: list[Grid]  # the lines, and then any tables of their terms

    @property
    def has_terms(self) -> bool:
        return len(self.grids) > 1


def _source(structure: Structure, name: str) -> str:
    """Of a limit."""
    if name in given_limits(structure):
        return "the input"
    if name == checks.STRUCTURAL_STRESS:
        return "no code's limit"
    clause = structure._code.clauses[name]
    return clause + ", but for the full load" * (name == checks.TOTAL)


def _limit_lines(structure: Structure, check: Any, symbol: str, basis: Basis) -> Iterator[Line]:
    if basis:
        yield basis[0]
    formula, source = basis[1] if basis else "", _source(structure, check.name)
    quantity = CHECKS[check.name].quantity
    yield Line("limit", f"{symbol},lim", check.limit, quantity, formula, source)


def _of_movement(checker: Checker, check: Any) -> tuple[list[Line], Basis, list[Grid]]:
    analysis, name, title = checker.solved.analysis, check.name, CHECKS[check.name].words
    rows: Any = checker.check(name)
    spot = Spot.of(analysis, rows.span.item() - 1, check.at)
    parts, basis = checker.governing_shape(name).parts, None
    terms, total = terms_of(analysis, parts), Line(title, "δ", check.value, "size")
    lines = movement_lines(analysis, name, terms, parts, spot, total)
    if (limit := checker.limits[name]) is not None and not isinstance(limit, Length):
        bay = analysis.model.bays[spot.bay]
        words = "span" if bay["holds_left"] and bay["holds_right"] else "length of the overhang"
        words = "height of the storey" if name == checks.DRIFT else words
        length = checker.solved.solutions[0].members["bay_length"][0, spot.span]
        basis = Line(words, "L", length, "length"), f"{{L}}/{limit:g}"
    grids = [each(analysis, _sentence(title), terms, spot) for each in (section_grid, zone_grid)]
    return [*lines], basis, grids


def _of_section(checker: Checker, check: Any) -> tuple[list[Line], Basis, list[Grid]]:
    name, is_spacing = check.name, check.name == checks.BAR_SPACING
    place = Place(*checker.governing_stress(name), at_crack=is_spacing)
    if name == checks.CRACK_WIDTH:
        return [*crack_lines(place, check.value)], None, []
    if is_spacing:
        return [*spacing_lines(place, check.value, check.limit)], None, []
    basis = None if check.limit is None else strength_line(place, name, check.limit)
    return [*stress_lines(place, name, check.value)], basis, []


def _sentence(words: str) -> str:
    return words[0].upper() + words[1:]


def workings(result: BeamResult | FrameResult, record: Record) -> Iterator[Working]:
    structure, made = result._structure, list[Any](result.checks)
    for check, own in zip(made, record["checks"], strict=True):
        is_movement = check.name in MOVEMENTS
        lines, basis, grids = (_of_movement if is_movement else _of_section)(result._checker, check)
        symbol = lines[0 if check.name == checks.BAR_SPACING else -1].symbol
        if check.limit is not None and not lines[-1].symbol.endswith(",lim"):
            lines += _limit_lines(structure, check, symbol, basis)
        if check.use is not None:
            is_signed = is_movement or check.name == checks.STRUCTURAL_STRESS
            size = f"|{{{symbol}}}|" if is_signed else f"{{{symbol}}}"
            lines.append(
                Line("use of the limit", "use", check.use, "plain", f"{size}/{{{symbol},lim}}")
            )
        title = f"{_sentence(CHECKS[check.name].words)}: working"
        yield Working(
            _sentence(check_name(record, check.name)),
            verdict(own) or "no limit",
            place_in_words(own, record),
            [sheet(title, lines, structure._units), *(grid for grid in grids if grid.rows)],
        )

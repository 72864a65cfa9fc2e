"""Warnings about checks that are not whole, or whose verdict rests on an unstated detail."""

from collections.abc import Iterator

import numpy as np

from analysis.codes.checks import BAR_SPACING, CRACK_WIDTH
from analysis.model.fibres import crack_controls
from analysis.results.checks.checker import Checker
from analysis.results.solved_step import SolvedStep
from analysis.results.warnings.finding import Finding
from analysis.sections.bar_layout import inside_links
from analysis.sections.reinforced import Section
from analysis.structures.check_plan import is_asked_for


def _words(name: str) -> str:
    return name.removeprefix("bar_").replace("_", " ")


def _may_lack(solved: SolvedStep) -> bool:
    """Return False if no warning can come of it, so that no stress is needed."""
    sections, structure = solved.analysis.sections, solved.analysis.structure
    is_asked = bool(structure.code or structure.limits)
    unknown = {bars.diameter is None for section in sections for bars in section.all_bars}
    if (solved.analysis.has_girders or structure._has_frp) and is_asked:
        return True
    return True in unknown and (False in unknown or is_asked)


def _of_gaps(checker: Checker) -> Iterator[Finding]:
    """Of places that cannot be checked, if the check was asked for or other faces get it."""
    for name, (check, unknown, *_) in checker.of_sections.items():
        is_made = ~np.isnan(check.value).all(axis=1) & (checker.limits[name] is not None)
        for (reason, is_outermost, consequence), lacking in unknown:
            matters = is_asked_for(checker.structure, name) | (is_made & is_outermost)
            if (rows := matters & lacking).any():
                yield Finding(f"{reason}, so {consequence.format(_words(name))}", np.asarray(rows))


def _of_two_readings(checker: Checker, linked: list[Section]) -> Iterator[Finding]:
    """Of bars that are taken as a slab's, where those of a wide beam would get another verdict."""
    solved = checker.solved
    own, other = solved.analysis, solved.analysis.but_with(sections=linked)
    names = [BAR_SPACING] * (BAR_SPACING in checker.limits)
    a, b = (crack_controls(each, own.steps.first).crack_spacing for each in (own, other))
    if checker.limits.get(CRACK_WIDTH) is not None and not np.array_equal(a, b, True):
        names.insert(0, CRACK_WIDTH)
    if not names:
        return
    as_beams = Checker(SolvedStep(other, solved.patterns, solved.step, solved.cracked_by))
    labels = (new.label for new, old in zip(linked, own.sections, strict=True) if new is not old)
    wide = " and ".join(dict.fromkeys(labels))
    for name in names:
        slab, beam = checker.span_check(name), as_beams.span_check(name)
        if slab and beam and (rows := np.any(slab.fails != beam.fails, axis=1)).any():
            cause = (
                f"the bars of {wide} are taken to share the whole width, as in a slab; inside "
                f"the link of a wide beam their {_words(name)} would get another verdict, so give "
                "their link or their spacing"
            )
            yield Finding(cause, np.asarray(rows))


def of_checks(checker: Checker) -> Iterator[Finding]:
    """Most structures need no check for them."""
    if _may_lack(checker.solved):
        yield from _of_gaps(checker)
    sections = checker.solved.analysis.sections
    linked = [inside_links(each) if isinstance(each, Section) else each for each in sections]
    if any(a is not b for a, b in zip(linked, sections, strict=True)):
        yield from _of_two_readings(checker, linked)

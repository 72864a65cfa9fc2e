"""Warnings about checks that are not whole, or whose verdict rests on an unstated detail."""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Array
from analysis.codes.checks import BAR_SPACING, CRACK_WIDTH
from analysis.model.load_cases import Stage
from analysis.results.cases import Cases
from analysis.results.checks import Checker
from analysis.results.fibres import crack_controls
from analysis.sections.bar_layout import inside_links
from analysis.sections.reinforced import Section
from analysis.structures.check_plan import is_asked_for


def _words(name: str) -> str:
    return name.removeprefix("bar_").replace("_", " ")


def _may_lack(cases: Cases) -> bool:
    """Return False if no warning can come of it, so that no stress is needed."""
    sections, structure = cases.load_cases.sections, cases.load_cases.structure
    is_asked = bool(structure.code or structure.limits)
    unknown = {bars.diameter is None for section in sections for bars in section.all_bars}
    if cases.load_cases.has_girders and is_asked:
        return True
    return True in unknown and (False in unknown or is_asked)


def _of_gaps(checker: Checker) -> dict[str, Array]:
    """Of places that cannot be checked, if the check was asked for or other faces get it."""
    found: dict[str, Array] = {}
    for name, (check, unknown) in checker.of_sections.items():
        is_made = ~np.isnan(check.value).all(axis=1) & (checker.limits[name] is not None)
        for reason, is_outermost, consequence in unknown:
            matters = is_asked_for(checker.structure, name) | (is_made & is_outermost)
            if (rows := matters & ~check.complete.all(axis=1)).any():
                found[f"{reason}, so {consequence.format(_words(name))}"] = np.asarray(rows)
    return found


def _of_two_readings(checker: Checker, linked: list[Section]) -> dict[str, Array]:
    """Of bars that are taken as a slab's, where those of a wide beam would get another verdict."""
    cases, found = checker.cases, dict[str, Array]()
    own, other = cases.load_cases, cases.load_cases.with_sections(linked)
    names = [BAR_SPACING] * (BAR_SPACING in checker.limits)
    a, b = (crack_controls(each, Stage.FULL).crack_spacing for each in (own, other))
    if checker.limits.get(CRACK_WIDTH) is not None and not np.array_equal(a, b, True):
        names.insert(0, CRACK_WIDTH)
    if not names:
        return found
    as_beams = Checker(Cases(other, cases.patterns, cases.stage, cases.cracked_by))
    labels = (new.label for new, old in zip(linked, own.sections, strict=True) if new is not old)
    wide = " and ".join(dict.fromkeys(labels))
    for name in names:
        slab, beam = checker.span_check(name), as_beams.span_check(name)
        if slab and beam and (rows := np.any(slab.fails != beam.fails, axis=1)).any():
            found[
                f"the bars of {wide} are taken to share the whole width, as in a slab; inside "
                f"the link of a wide beam their {_words(name)} would get another verdict, so give "
                "their link or their spacing"
            ] = np.asarray(rows)
    return found


def check_warnings(cases: Cases, checker: Callable[[], Checker]) -> dict[str, Array]:
    """Each comes with the rows that it holds for. Most structures need no check for them."""
    found = _of_gaps(checker()) if _may_lack(cases) else {}
    sections = cases.load_cases.sections
    linked = [inside_links(each) if isinstance(each, Section) else each for each in sections]
    if any(a is not b for a, b in zip(linked, sections, strict=True)):
        found |= _of_two_readings(checker(), linked)
    return found

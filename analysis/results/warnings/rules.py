"""The rules that warn of a result. One structure, a batch and a study all take them from here."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from analysis.arrays import Array
from analysis.plausibility import SERVICE_LOADS
from analysis.results.checks.checker import Checker
from analysis.results.solved_step import LateLoad, SolvedStep
from analysis.results.warnings.finding import Finding
from analysis.results.warnings.of_checks import of_checks
from analysis.results.warnings.of_moments import of_branson, of_strength
from analysis.results.warnings.of_movements import of_deflections, of_sway
from analysis.results.warnings.of_stresses import NOT_LINEAR, of_stresses, other_steps
from analysis.structures.plausibility import structure_warnings

Rule = Callable[[SolvedStep], Iterable[Finding]]
LITTLE_LOAD = 1 / 3  # of the largest change of a load history
OF_STATUS = {  # by the solver's flag
    "is_perturbed": "a flat stretch of M sits at Mcr, so which part of it cracks is arbitrary",
    "held_a_cut": "a minimum of |M| that divides two cracked zones kept moving, "
    "so its place was held fixed for the last cycles",
    "is_at_jump": "a peak moment stays at Mcr, where the law's ξ jumps, so that zone takes a ξ "
    "between 0 and the law's",
}


def of_iteration(solved: SolvedStep) -> Iterator[Finding]:
    for solution in solved.solutions:
        for flag, cause in OF_STATUS.items():
            if np.count_nonzero(rows := solution.status[flag]):
                yield Finding(cause, rows > 0)


OF_OVERLOAD: tuple[Rule, ...] = of_stresses, of_strength
RULES: tuple[Rule, ...] = of_iteration, *OF_OVERLOAD, of_branson, of_deflections, of_sway
WITHOUT_STRESSES = tuple(rule for rule in RULES if rule not in OF_OVERLOAD)  # which are quick


def of_step(solved: SolvedStep, rules: Iterable[Rule] = RULES) -> Iterator[Finding]:
    """In any step but the first and the long term, only an overload can be something new."""
    is_between = isinstance(solved, LateLoad) or solved.step.is_sustained != solved.step.is_aged
    for rule in rules:
        if rule in OF_OVERLOAD or not is_between:
            yield from rule(solved)


def _of_mean_creep(solved: SolvedStep) -> Iterator[Finding]:
    """docs/history.md has the method's errors."""
    weights = solved.analysis.creep.weights
    if weights and (rows := (weights.left < LITTLE_LOAD).any(axis=0)).any():
        cause = (
            "a change of the load is over three times the load that is left, so the one mean creep "
            "of the method is far from exact, and later deflections can be over 20% too small"
        )
        yield Finding(cause, np.asarray(rows))


def _of_history(solved: SolvedStep) -> Iterator[Finding]:
    """Those of the steps before the live load. Only the first step with a cause tells it."""
    later, told = solved if solved.is_final else solved.long_term, dict[str, Array]()
    for each in later.past if later else ():
        for finding in of_step(each):
            cause = finding.cause.replace(each.step.when, "")
            rows = finding.rows > told.get(cause, False)
            told[cause] = finding.rows | told.get(cause, False)
            if rows.any():
                yield finding._replace(rows=rows, when=f"{each.step.when}, ")


def findings(checker: Checker) -> Iterator[Finding]:
    """Those of the checker's step, and then those of the structure's other steps."""
    yield from of_step(checker.solved)
    yield from of_checks(checker)
    if checker.solved.analysis.is_staged:
        yield from _of_mean_creep(checker.solved)
        yield from _of_history(checker.solved)
    others = other_steps(checker.solved)  # many rows solve them all first, which suits the store
    for other in [*others] if checker.solved.analysis.is_batch else others:
        yield from (finding._replace(when=f"{other.step.when}, ") for finding in of_step(other))


def _says(words: str, notes: Iterable[str]) -> bool:
    return any(words in note for note in notes)


def result_warnings(checker: Checker) -> tuple[str, ...]:
    """Of a single structure. No step repeats an earlier step's warning of overload or of creep."""
    found, last = structure_warnings(checker.structure), ""
    earlier: list[str] = []
    for finding in findings(checker):
        if (when := finding.when) != last:
            if _says(SERVICE_LOADS, earlier := found.copy()):
                break
            last = when
        has_creep = _says(NOT_LINEAR, earlier)
        for note in finding.messages():
            if not (note in found or when + note in found or (has_creep and NOT_LINEAR in note)):
                found.append(when + note)
    return tuple(found)

"""Solves the rows of a sweep, which are under uniform dead loads alone. N and mm."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError
from analysis.model.member_sections import law_sections
from analysis.model.solution import Solution
from analysis.solver.inputs import Model
from analysis.solver.laws import Law
from analysis.solver.postprocessing.outputs import BRIEF_RESULT
from analysis.solver.rows import NO_TENSION_STEEL

SPANS_AT_ONCE = 8192  # whose results stay in the processor's cache
BY_ROW = "dofs", "spans", "segment_ends", "segment_sections"


class SolvedRows(NamedTuple):
    members: Array  # rows × BRIEF_RESULT
    cycles: Array


def solve_rows(model: Model, law: Law, sections: Array) -> SolvedRows:
    """A row that fails is an error."""
    count, width = model.spans.shape[1], len(BRIEF_RESULT.names or ())
    members, cycles = np.empty((model.rows, count, width)), np.empty(model.rows, int)
    tables = {name: table for name in BY_ROW if len(table := getattr(model, name)) > 1}
    # A law that works by member copies the whole table of sections, so it takes one block.
    size = model.rows if law.by_member else max(1, SPANS_AT_ONCE // count)
    for start in range(0, model.rows, size or 1):
        at = slice(start, start + size)
        lines = {name: table[at] for name, table in tables.items()}
        block = model._replace(rows=len(cycles[at]), is_uniform=True, **lines)
        case = law_sections(block, sections, law)._replace(live=np.zeros((1, count)))
        solution = Solution(block, law, case)
        _require_solved(solution, start)
        members[at] = solution.members.view(float).reshape(block.rows, count, -1)[:, :, :width]
        cycles[at] = solution.status["cycles"]
    return SolvedRows(members.view(BRIEF_RESULT)[:, :, 0], cycles)


def _require_solved(solution: Solution, first_row: int) -> None:
    for row in np.flatnonzero(solution.status["failure"])[:1].tolist():
        status, spans = solution.status[row], solution.model.spans[row % len(solution.model.spans)]
        if status["failure"] == NO_TENSION_STEEL:
            place = f"row {first_row + row + 1}, span {status['bare_span'] + 1}"
            raise InputError(f"{place} cracks with no steel on its tension side")
        raise ConvergenceError(
            f"the structure with lengths {spans['length'].tolist()} mm and loads "
            f"{spans['udl'].tolist()} N/mm did not converge"
        )

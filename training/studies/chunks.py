"""One chunk of a sweep. A chunk depends on its number and the seed alone, not on who runs it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.solver.records import MAX_CYCLES
from training.studies.study import Study
from training.tables.provenance import TARGET

SOLVED_AT_ONCE = 2**13  # rows, which bounds a worker's memory


class Chunk(NamedTuple):
    tables: list[Array]  # for each study, columns × rows
    kept: int  # before any sampling
    dropped: Counter[str]
    cycles: Array  # how many rows took each number of cycles


def chunk_count(study: Study) -> int:
    return -(-study.plan.size // study.CHUNK)


def columns(study: Study) -> list[str]:
    return [*study.inputs, TARGET]


def run_chunk(studies: Sequence[Study], seed: int, number: int, quota: int | None) -> Chunk:
    """The rows of studies that share a sweep: all of the chunk's, or a sample of `quota`."""
    first, start = studies[0], number * studies[0].CHUNK
    points = first.plan.values(start, min(start + first.CHUNK, first.plan.size), seed)
    cases = first.screen(points)
    kept, dropped = len(cases.point), cases.dropped
    chosen = np.arange(kept)
    if quota is not None and quota < kept:
        chosen = np.sort(np.random.default_rng([seed, number]).choice(kept, quota, replace=False))
    if not len(chosen):
        empty = [np.empty((len(columns(study)), 0)) for study in studies]
        return Chunk(empty, kept, dropped, np.zeros(MAX_CYCLES + 1, np.int64))
    points = first.at_cases(points, cases)
    tables = [np.empty((len(columns(study)), len(chosen))) for study in studies]
    cycles = np.zeros(MAX_CYCLES + 1, np.int64)
    for row in range(0, len(chosen), SOLVED_AT_ONCE):
        at = chosen[row : row + SOLVED_AT_ONCE]
        solved = first.solve({name: values[at] for name, values in points.items()}, cases.scale[at])
        cycles += np.bincount(solved.cycles, minlength=len(cycles))
        for study, table in zip(studies, tables, strict=True):
            found = study.quantities(solved.state)
            for name, column in zip((*study.inputs, study.output), table, strict=True):
                if not np.isfinite(found[name]).all():
                    raise InputError(
                        f"{name} does not exist at some of the study's places; remove it"
                    )
                column[row : row + len(at)] = found[name]
    return Chunk(tables, kept, dropped, cycles)

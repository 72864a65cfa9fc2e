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
    points = {name: values[chosen] for name, values in first.at_cases(points, cases).items()}
    solved = first.solve(points, cases.scale[chosen])
    tables = []
    for study in studies:
        found, names = study.quantities(solved.state), (*study.inputs, study.output)
        tables.append(np.array([found[name] for name in names]))
        for name, finite in zip(names, np.isfinite(tables[-1]).all(axis=1), strict=True):
            if not finite:
                raise InputError(f"{name} does not exist at some of the study's places; remove it")
    return Chunk(tables, kept, dropped, np.bincount(solved.cycles, minlength=MAX_CYCLES + 1))

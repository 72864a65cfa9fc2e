"""The rows that `train` makes for itself, when it gets a study in place of a table."""

from collections import Counter
from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.words import Vocabulary
from training.progress import progress
from training.studies.chunks import chunk_count, run_chunk
from training.studies.structure.region import Region
from training.studies.study import Study
from training.studies.study_file import BUILT_IN
from training.tables.table import Table
from training.workers import in_order
from training.worst_error.trial import batch_size, edge_shares

MOST_POINTS = 2**22  # of a design whose rows are made in memory
FIRST_POINTS, LEAST_POINTS = 2048, 64  # inside the ranges, and as many again on their edges
MOST_DRAWS = 16  # times that many, for a study that leaves most of them out


class Made(NamedTuple):
    table: Table
    dropped: Counter[str]  # the numbers of points, by cause
    warned: Counter[str]  # the numbers of rows
    typical: int | None = None  # the rows before those on the edges

    @property
    def record(self) -> dict[str, Any]:
        return {"kept": len(self.table.row_numbers), "dropped": dict((+self.dropped).most_common())}

    @property
    def warnings(self) -> list[str]:
        counts, rows = (+self.warned).most_common(), len(self.table.row_numbers)
        return [f"{n:,} of the study's {rows:,} rows have the warning: {why}" for why, n in counts]


def is_study(data: Any) -> bool:
    """Whether it is a study file, the name of a built-in study, or a dict of a study's keys."""
    if isinstance(data, str | PathLike):
        path = Path(data)
        return path.suffix.lower() == ".toml" or (str(data) in BUILT_IN and not path.is_file())
    return isinstance(data, Mapping) and isinstance(data.get("recipe"), str)


def study_table(study: Study, rows: Array, seed: int, vocabulary: Vocabulary) -> Table:
    """`rows` starts with the study's columns, and has the codes of the `vocabulary`."""
    columns = dict(zip(study.columns, rows.T, strict=False))
    words = {name: own for name, own in vocabulary.items() if name in columns}
    words = {n: own.tolist() if isinstance(own, np.ndarray) else own for n, own in words.items()}
    return Table(columns, range(1, len(rows) + 1), study.provenance(seed), words=words)


def _made(
    study: Study, rows: Array, seed: int, dropped: Counter[str], warned: Counter[str]
) -> Made:
    if not len(rows):
        raise study.no_rows(dropped)
    table = replace(study_table(study, rows, seed, study.vocabulary), notes=tuple(study.notes))
    return Made(table, Counter(dropped), Counter(warned))


def design_rows(study: Study, seed: int, jobs: int) -> Made:
    """The rows that `generate` writes for the same seed."""
    if study.plan.size > MOST_POINTS:
        raise InputError(
            f"its {study.plan.size:,} points are too many to hold in memory; write its rows with "
            "`crackspan generate`, and train on those"
        )
    tasks = [([study], seed, number, None) for number in range(chunk_count(study))]
    chunks = in_order(run_chunk, tasks, jobs)
    tables, dropped, warned = [], Counter[str](), Counter[str]()
    with closing(chunks), progress(f"{study.name}: analysing", len(tasks)) as advance:
        for chunk in chunks:
            tables.append(chunk.tables[0])
            dropped, warned = dropped + chunk.dropped, warned + chunk.warnings
            advance(1)
    return _made(study, np.hstack(tables).T, seed, dropped, warned)


def spread_rows(region: Region, seconds: float, seed: int) -> Made:
    """Random rows, of which half lie on the edges of the ranges. They take about `seconds`."""
    affordable, width = int(seconds / region.seconds_per_row / 2), len(region.axes)
    count, random = min(max(affordable, LEAST_POINTS), FIRST_POINTS), np.random.default_rng(seed)
    inside, on_edges = [np.empty((0, len(region.names)))], [np.empty((0, len(region.names)))]
    batch, kept = batch_size(region), 0
    with progress(f"{region.study.name}: analysing", 2 * count) as advance:
        for _ in range(min(max(affordable // count, 1), MOST_DRAWS)):
            drawn = random.random((count, width)), edge_shares(count, region, random)
            for parts, shares in zip((inside, on_edges), drawn, strict=True):
                for start in range(0, len(shares), batch):
                    found = region.rows(shares[start : start + batch])
                    parts.append(found[~np.isnan(found[:, 0])])
                    advance(min(len(parts[-1]), max(2 * count - kept, 0)))
                    kept += len(parts[-1])
            if kept >= count:
                break
    made = _made(region.study, np.vstack(inside + on_edges), seed, region.dropped, region.warned)
    return made._replace(typical=sum(map(len, inside)) or None)

"""Sweeps a study in parallel chunks, streams its rows to disk, and resumes after a break."""

from __future__ import annotations

import logging
from collections.abc import Generator, Iterator, Mapping
from contextlib import ExitStack, closing, nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import InputError, located, warn_of, whole_number
from analysis.files.disk import as_path
from analysis.structures.tension_stiffening import TensionStiffening
from analysis.words import decoded
from scripts.sweeps.cluster import dask_workers
from scripts.sweeps.job import Job, Quotas, Workers
from scripts.sweeps.local import local_workers
from scripts.sweeps.parts import chunk_path, discard, is_whole, load_chunk, parts_folder
from scripts.sweeps.sampling import sample_quotas
from scripts.sweeps.summary import Summary, Tally
from training.fit.leakage import DataWarning
from training.progress import notice, progress
from training.studies.chunks import TRIAL_POINTS, chunk_count, trial_chunks
from training.studies.study import Chunk, Study, causes_text
from training.studies.study_file import GROUPS, load_study
from training.tables.writing import (
    SUFFIXES,
    has_room,
    require_room,
    require_table_path,
    table_writer,
)
from training.workers import job_count

GROUP_VALUES = 2**20  # values that are gathered, over all the files, before they are written
STAGES = {"trial": "trying some points", "count": "counting", "rows": "analysing"}
_log = logging.getLogger("crackspan")


def generate(
    study: str | Path | Mapping[str, Any],
    out: str | Path,
    *,
    jobs: int = -1,
    seed: int = 0,
    rows: int | None = None,
    law: str | TensionStiffening | None = None,
    scheduler: str | None = None,
) -> list[Summary]:
    """Run a study, and write its rows to a data set.

    The rows depend only on the study, `seed` and `rows`. They have the units of the study's
    structure file, and not N and mm.

    Parameters
    ----------
    study : str, Path or dict
        The name of a built-in study, the path of a study file, or a dict with the keys of such a
        file. "moments", "deflections", "frames" and "wide" are groups of built-in studies.
    out : str or Path
        A .parquet, .csv, .xlsx or .mat file. For a group, it is a folder.
    jobs : int, default -1
        The number of worker processes. −1 takes all the cores.
    seed : int, default 0
        The seed of a random design, and of the sample.
    rows : int, optional
        Write only a random sample of this many rows.
    law : str or TensionStiffening, optional
        A tension stiffening law, in place of the study's own.
    scheduler : str, optional
        The address of a Dask scheduler, to run on several machines.

    Returns
    -------
    list of Summary
        One for each study.

    Warns
    -----
    StructureWarning
        Once, if some rows have warnings.
    DataWarning
        About the reading of a table of points.

    Examples
    --------
    >>> import crackspan as cs
    >>> (summary,) = cs.generate("deflection-ss", "rows.csv", jobs=1)
    >>> summary.written
    630
    """
    out, seed, jobs = as_path("out", out), whole_number("seed", seed, 0), job_count(jobs)
    rows = None if rows is None else whole_number("rows", rows, 1)
    sources = [] if isinstance(study, Mapping) else [study]
    if sources and (group := str(study).lower()) in GROUPS:
        if Path(out).suffix.lower() in SUFFIXES:
            raise InputError(f"{group} is a group of studies, so --out must be a folder")
        files = {Path(out, f"{name}.parquet"): load_study(name, law) for name in GROUPS[group]}
    else:
        files = {Path(out): load_study(study, law)}
    for path, own in files.items():
        require_table_path(path, *sources, *own.sources)
        warn_of(own.notes, DataWarning)
    hired = nullcontext(local_workers(jobs)) if scheduler is None else dask_workers(scheduler)
    with hired as workers, located(*sources) if sources else nullcontext():
        summaries = sweep_all(files, workers, seed, rows)
    warn_of(
        f"{each.warned:,} of {each.kept:,} rows have warnings, which the summary counts; the most "
        f"common is: {next(iter(each.warnings))}"
        for each in summaries
        if each.warned
    )
    return summaries


def sweep_all(
    files: Mapping[Path, Study], workers: Workers, seed: int, rows: int | None
) -> list[Summary]:
    """Studies that analyse the same structures share one sweep."""
    sweeps: dict[str, dict[Path, Study]] = {}
    for path, study in files.items():
        sweeps.setdefault(study.sweep_key, {})[path] = study
    return [
        summary for shared in sweeps.values() for summary in _sweep(shared, workers, seed, rows)
    ]


def _sweep(
    files: dict[Path, Study], workers: Workers, seed: int, rows: int | None
) -> list[Summary]:
    studies = list(files.values())
    first, everything = studies[0], range(chunk_count(studies[0]))
    records = [study.provenance(seed, rows) for study in studies]
    vocabularies = [study.vocabulary for study in studies]
    job, tally = Job(studies, seed), Tally(first, records[0].get("outputs", []))
    size = min(first.plan.size, rows or first.plan.size)
    may_overflow = not all(has_room(p.suffix, size, len(s.columns)) for p, s in files.items())
    with parts_folder(next(iter(files)), job, rows) as folder, ExitStack() as running:

        def chunks(stage: str, quotas: Quotas) -> Iterator[Chunk]:
            return running.enter_context(closing(_chunks(job, quotas, workers, folder / stage)))

        def require_rooms(count: float) -> None:
            for path, study in files.items():
                require_room(path.suffix, min(count, size), len(study.columns))

        quotas: Quotas = dict.fromkeys(everything)
        if has_trial := may_overflow or (first.LOSES_ROWS and first.plan.size > first.chunk_points):
            trial = Tally(first)
            for chunk in chunks("trial", dict.fromkeys(trial_chunks(first), 0)):
                trial.count(chunk)
            _warn_of_losses(first, trial, "points from all over the design")
            require_rooms(first.plan.size * _least_share(trial))
        if rows is not None:  # a first pass only counts, so that the sample is uniform
            counts = [*map(tally.count, chunks("count", dict.fromkeys(everything, 0)))]
            require_rooms(tally.kept)
            quotas = sample_quotas(first, min(rows, tally.kept), np.array(counts), seed)
        with ExitStack() as stack:
            writers = [
                stack.enter_context(table_writer(path, record, folder))
                for path, record in zip(files, records, strict=True)
            ]
            for group in _grouped(chunks("rows", quotas)):
                for chunk in group:
                    tally.add_rows(chunk)
                    if rows is None:
                        tally.count(chunk)
                for index, (study, write) in enumerate(zip(studies, writers, strict=True)):
                    table = np.hstack([chunk.tables[index] for chunk in group])
                    columns = dict(zip(study.columns, table, strict=True))
                    words = vocabularies[index].items()
                    write(columns | {name: decoded(columns[name], own) for name, own in words})
            if not tally.kept:
                discard(folder)
                raise first.no_rows(tally.dropped)
    if not has_trial:
        _warn_of_losses(first, tally, "points")
    return [tally.summary(study.name) for study in studies]


def _least_share(trial: Tally) -> float:
    """Of the design's points, that give a row. It lies three standard errors below the trial's."""
    share = trial.kept / max(trial.kept + trial.dropped.total(), 1)
    return share - 3 * (share * (1 - share) / TRIAL_POINTS) ** 0.5


def _warn_of_losses(study: Study, tally: Tally, points: str) -> None:
    if study.LOSES_ROWS and (lost := tally.dropped.total()) > tally.kept:
        notice(
            f"warning: {study.name}: most rows are lost. Of {lost + tally.kept:,} {points}, "
            f"{lost:,} give no row: {causes_text(tally.dropped, 1)}"
        )


def _grouped(chunks: Iterator[Chunk]) -> Iterator[list[Chunk]]:
    group: list[Chunk] = []
    size = 0
    for chunk in chunks:
        group.append(chunk)
        size += sum(table.size for table in chunk.tables)
        if size >= GROUP_VALUES:
            yield group
            group, size = [], 0
    if group:
        yield group


def _chunks(
    job: Job, quotas: Quotas, workers: Workers, folder: Path
) -> Generator[Chunk, None, None]:
    """The chunks in order. Workers leave them in `folder`, where an earlier run may have too."""
    saved = {number for number in quotas if is_whole(chunk_path(folder, number))}
    if saved:
        _log.warning("Resuming: %d of %d chunks are already done.", len(saved), len(quotas))
    missing = {number: quota for number, quota in quotas.items() if number not in saved}
    name = job.studies[0].name if len(job.studies) == 1 else f"{len(job.studies)} studies"
    label = f"{name}: {STAGES[folder.name]}"
    with closing(workers(job, missing, folder)) as done, progress(label, len(missing)) as advance:
        for number in quotas:
            if number not in saved:
                next(done)
                advance(1)
            yield load_chunk(chunk_path(folder, number))
        next(done, None)  # lets the workers finish

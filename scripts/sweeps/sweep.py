"""Sweeps a study in parallel chunks, streams its rows to disk, and resumes after a break."""

import hashlib
import json
import logging
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed, effective_n_jobs, parallel_config
from tqdm import tqdm

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError, located
from analysis.files.disk import replacing, require_suffix, require_writable
from analysis.version import product_version
from training.studies.chunks import Chunk, chunk_count, columns, run_chunk
from training.studies.study import Study
from training.studies.study_file import GROUPS, load_study
from training.tables.writing import SUFFIXES, table_writer

WINDOW = 6  # chunks for each worker; two windows are in flight, which bounds the memory
GROUP_VALUES = 2**20  # values that are gathered, over all the files, before they are written
_log = logging.getLogger("crackspan")


@dataclass(frozen=True)
class Summary:
    """The counts of a sweep. `written` is less than `kept` where a sample was asked for."""

    study: str
    tried: int
    kept: int
    dropped: dict[str, int]
    written: int
    median_cycles: int
    most_cycles: int


def generate(
    study: str | Path,
    out: str | Path,
    *,
    jobs: int = -1,
    seed: int = 0,
    rows: int | None = None,
    law: str | None = None,
    scheduler: str | None = None,
) -> list[Summary]:
    """Write the data set of a built-in study or a study file. `rows` takes a seeded sample.

    "moments", "deflections", "frames" and "wide" write each of their studies into the folder
    `out`. `scheduler` is the address of a Dask scheduler. The rows depend on the study, the seed
    and `rows` alone.
    """
    if (group := str(study).lower()) in GROUPS:
        if Path(out).suffix.lower() in SUFFIXES:
            raise InputError(f"{group} is a group of studies, so --out must be a folder")
        files = {Path(out, f"{name}.parquet"): load_study(name, law) for name in GROUPS[group]}
    else:
        files = {Path(out): load_study(study, law)}
    for path in files:
        require_suffix(path, SUFFIXES)
        require_writable(path, study)
    with _backend(scheduler), located(study):
        return sweep_all(files, jobs, seed, rows)


def sweep_all(files: Mapping[Path, Study], jobs: int, seed: int, rows: int | None) -> list[Summary]:
    """Studies that analyse the same structures share one sweep."""
    sweeps: dict[str, dict[Path, Study]] = {}
    for path, study in files.items():
        sweeps.setdefault(study.sweep_key, {})[path] = study
    return [summary for shared in sweeps.values() for summary in _sweep(shared, jobs, seed, rows)]


def _sweep(files: dict[Path, Study], jobs: int, seed: int, rows: int | None) -> list[Summary]:
    studies = list(files.values())
    everything = range(chunk_count(studies[0]))
    records = [_provenance(study, seed, rows) for study in studies]
    with _parts_folder(next(iter(files)), records) as folder:

        def chunks(stage: str, quotas: Mapping[int, int | None]) -> Iterator[Chunk]:
            return _chunks(studies, seed, quotas, jobs, folder / stage)

        tally, quotas = _Tally(), dict.fromkeys(everything)
        if rows is not None:  # a first pass only counts, so that the sample is uniform
            counts = [tally.count(chunk) for chunk in chunks("count", dict.fromkeys(everything, 0))]
            sample = np.random.default_rng(seed).multivariate_hypergeometric(
                counts, min(rows, tally.kept)
            )
            quotas = {number: int(quota) for number, quota in enumerate(sample) if quota}
        with ExitStack() as stack:
            writers = [
                stack.enter_context(table_writer(path, record, folder))
                for path, record in zip(files, records, strict=True)
            ]
            for group in _grouped(chunks("rows", quotas)):
                for chunk in group:
                    tally.cycles = tally.cycles + chunk.cycles
                    if rows is None:
                        tally.count(chunk)
                for index, (study, write) in enumerate(zip(studies, writers, strict=True)):
                    table = np.hstack([chunk.tables[index] for chunk in group])
                    write(dict(zip(columns(study), table, strict=True)))
            if not tally.kept:
                reasons = "; ".join(f"{n:,} since {why}" for why, n in (+tally.dropped).items())
                raise InputError(f"no row is kept ({reasons}); widen `keep`, or change the grid")
    return [tally.summary(study.name) for study in studies]


class _Tally:
    def __init__(self) -> None:
        self.kept = 0
        self.dropped: Counter[str] = Counter()
        self.cycles: Array = np.zeros(1, np.int64)

    def count(self, chunk: Chunk) -> int:
        self.kept += chunk.kept
        self.dropped.update(chunk.dropped)
        return chunk.kept

    def summary(self, name: str) -> Summary:
        written, dropped = int(self.cycles.sum()), dict((+self.dropped).most_common())
        median = int(np.searchsorted(self.cycles.cumsum(), written / 2))
        tried, most = self.kept + sum(dropped.values()), int(np.flatnonzero(self.cycles)[-1])
        return Summary(name, tried, self.kept, dropped, written, median, most)


def _provenance(study: Study, seed: int, rows: int | None) -> dict[str, Any]:
    return {
        "study": study.name,
        "law": study.law,
        "seed": seed,
        "sample": rows,
        "inputs": study.inputs,
        "output": study.output,
        "markers": study.markers,
        "definition": study.model_dump(exclude_none=True),
    }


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
    studies: Sequence[Study], seed: int, quotas: Mapping[int, int | None], jobs: int, folder: Path
) -> Iterator[Chunk]:
    """The chunks in order: from `folder` where an earlier run left them, or else from workers."""
    saved = {int(path.stem) for path in folder.glob("[0-9]*.npz")}
    if saved:
        _log.warning("Resuming: %d of %d chunks are already done.", len(saved), len(quotas))
    missing = [number for number in quotas if number not in saved]

    def computed() -> Iterator[Chunk]:
        # The first runs here, so that the solver is compiled once and a faulty study fails early.
        yield run_chunk(studies, seed, missing[0], quotas[missing[0]])
        window = WINDOW * max(effective_n_jobs(jobs), 1)
        running: Iterable[Chunk] = ()
        for start in range(1, len(missing), window):
            # The next window is queued before this one is read, so that no worker waits.
            queued = Parallel(jobs, return_as="generator", pre_dispatch="all", batch_size=1)(
                delayed(run_chunk)(studies, seed, number, quotas[number])
                for number in missing[start : start + window]
            )
            yield from running
            running = queued
        yield from running

    fresh = computed()
    name = studies[0].name if len(studies) == 1 else f"{len(studies)} studies"
    label = f"{name}: {'counting' if folder.name == 'count' else 'analysing'}"
    for number in tqdm(quotas, desc=label, unit="chunk", mininterval=0.5, leave=False):
        path = folder / f"{number}.npz"
        yield _load(path) if number in saved else _save(next(fresh), path)
    for _ in fresh:  # lets joblib finish its last window
        pass


def _save(chunk: Chunk, path: Path) -> Chunk:
    with replacing(path) as temporary:
        counts = json.dumps([chunk.kept, chunk.dropped])
        np.savez(temporary, *chunk.tables, cycles=chunk.cycles, counts=counts)
    return chunk


def _load(path: Path) -> Chunk:
    with np.load(path) as part:
        kept, dropped = json.loads(part["counts"].item())
        tables = [part[f"arr_{index}"] for index in range(len(part.files) - 2)]
        return Chunk(tables, kept, Counter(dropped), part["cycles"])


@contextmanager
def _parts_folder(out: Path, records: list[dict[str, Any]]) -> Iterator[Path]:
    """Where finished chunks wait. It outlives a break, and only the same sweep reads it again."""
    parts = out.resolve().with_name(f"{out.name}.crackspan-parts")
    key = hashlib.sha256(json.dumps([product_version(), records]).encode()).hexdigest()[:16]
    (parts / key).mkdir(parents=True, exist_ok=True)
    try:
        yield parts / key
    except (InputError, ConvergenceError) as error:
        if not isinstance(error.__context__, OSError):  # after a full disk, the sweep can resume
            shutil.rmtree(parts)
        raise
    shutil.rmtree(parts)


@contextmanager
def _backend(scheduler: str | None) -> Iterator[None]:
    if scheduler is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install crackspan with its dask extra") from None
    try:
        client = Client(scheduler, timeout=10)
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"--scheduler: no Dask scheduler answers at {scheduler}") from None
    with client, parallel_config(backend="dask"):
        yield

"""The workers of a sweep on a Dask cluster.

It uses Dask's own futures, since joblib's backend never hears of a task that fails at the
scheduler. Tasks hold plain values, so the scheduler needs no crackspan.
"""

import logging
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from analysis.errors import ConvergenceError, InputError, WorkerError
from scripts.sweeps.job import CODE, Job, Quotas, Workers
from scripts.sweeps.parts import chunk_path, save_chunk
from training.studies.chunks import Quota, run_chunk
from training.studies.structure.points_table import PointsTable
from training.studies.study import Chunk
from training.studies.study_file import study_of

PATIENCE = 10  # seconds, for the scheduler to answer and for a worker to appear
AHEAD = 4  # chunks in flight for each thread of the cluster


def work(
    code: str,
    studies: list[dict[str, Any]],
    seed: int,
    number: int,
    quota: Quota,
    table: bytes | None = None,
) -> Chunk:
    """On a worker. One that joins during the sweep has not been checked before."""
    if code != CODE:
        raise RuntimeError("a worker runs other code than this crackspan")
    found: list[Any] = [*map(study_of, studies)]
    if table:
        found = [study.with_table(_unpacked(table)) for study in found]
    return run_chunk(found, seed, number, quota)


_unpacked = lru_cache(1)(PointsTable.unpacked)


def _portable() -> tuple[Callable[[], str], Callable[..., Chunk]]:
    """Inner functions travel whole, so they run even where crackspan is missing."""

    def code_there() -> str:
        try:
            from scripts.sweeps import job
        except Exception:  # a module of the same name can fail in any way
            return ""
        return job.CODE

    def crackspan_chunk(*arguments: Any) -> Any:
        from scripts.sweeps import cluster

        return cluster.work(*arguments)

    return code_there, crackspan_chunk


@contextmanager
def dask_workers(scheduler: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install crackspan with its dask extra") from None
    log = logging.getLogger("distributed")  # it would print each failure that we report
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        try:
            client = Client(scheduler, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError, RuntimeError, TypeError):
            raise InputError(f"--scheduler: no Dask scheduler answers at {scheduler}") from None
        try:
            _require_same_code(client)
            yield partial(_run, client)
        finally:
            with suppress(Exception):  # its scheduler may be gone
                client.close(timeout=2)
    finally:
        log.setLevel(level)


@contextmanager
def _reporting(client: Any) -> Iterator[None]:
    """Dask raises whatever failed, wherever it did. Give one error that says which."""
    try:
        yield
    except (InputError, ConvergenceError, WorkerError):
        raise
    except Exception as error:
        _threads(client)
        reason = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
        raise WorkerError(f"a task failed on the Dask cluster ({reason})") from None


def _threads(client: Any) -> int:
    """Of all the workers. Waits a little for one, and fails without any or without a scheduler."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            found = client.sync(client.scheduler.ncores, callback_timeout=3 * PATIENCE)
        except Exception:
            raise WorkerError("the Dask scheduler stopped answering") from None
        if found:
            return sum(found.values())
        if time.monotonic() > deadline:
            raise WorkerError("the Dask scheduler has no workers; start some with `dask worker`")
        time.sleep(0.2)


def _require_same_code(client: Any) -> None:
    try:
        with _reporting(client):
            _threads(client)
            codes = client.run(_portable()[0])
    except WorkerError as error:
        raise InputError(f"--scheduler: {error}") from None
    for address, code in codes.items():
        if code != CODE:
            fault = (
                "runs other code than this crackspan" if code else "has no crackspan, or an old one"
            )
            raise InputError(
                f"--scheduler: the worker at {address} {fault}; install this one there"
            )


def _run(client: Any, job: Job, quotas: Quotas, folder: Path) -> Generator[None, None, None]:
    studies = [study.model_dump(exclude_defaults=True) for study in job.studies]
    waiting, task = deque(quotas.items()), _portable()[1]
    running: deque[Any] = deque()
    table = job.studies[0].table
    with _reporting(client):  # as a task's result, it travels once to each worker
        points = table and client.submit(bytes, table.packed(), pure=False)
    for number in quotas:
        with _reporting(client):
            room = AHEAD * _threads(client)
            while waiting and len(running) < room:
                arguments = CODE, studies, job.seed, *waiting.popleft(), points
                running.append(client.submit(task, *arguments, pure=False))
            chunk = _result(client, running.popleft())
        save_chunk(chunk, chunk_path(folder, number))
        yield


def _result(client: Any, future: Any) -> Chunk:
    while True:
        try:
            return future.result(timeout=2)
        except TimeoutError:
            if future.status == "error":  # the task's own, and not our wait's
                raise
            _threads(client)

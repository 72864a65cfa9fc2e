"""The workers of a sweep on this machine."""

import warnings
from collections.abc import Generator
from pathlib import Path

from joblib import delayed

from scripts.sweeps.job import Job, Quotas, Workers
from scripts.sweeps.parts import chunk_path, save_chunk
from training.studies.chunks import Quota, run_chunk
from training.workers import parallel


def _work(job: Job, number: int, quota: Quota, folder: Path) -> None:
    save_chunk(run_chunk(*job, number, quota), chunk_path(folder, number))


def local_workers(jobs: int) -> Workers:
    """Each saves its own chunks, so none waits for the writer and no rows pile up in memory."""

    def workers(job: Job, quotas: Quotas, folder: Path) -> Generator[None, None, None]:
        tasks = [(job, number, quota, folder) for number, quota in quotas.items()]
        # The first runs alone, so that the solver is compiled once and a faulty study fails early.
        for group in filter(None, (tasks[:1], tasks[1:])):
            hired = parallel(jobs if len(tasks) > 1 else 1, "generator")
            done = hired(delayed(_work)(*task) for task in group)
            try:
                for _ in done:
                    yield
            finally:
                with warnings.catch_warnings():  # that tasks were cancelled is no news
                    warnings.simplefilter("ignore")
                    done.close()

    return workers

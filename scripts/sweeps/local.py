"""The workers of a sweep on this machine."""

from collections.abc import Generator
from pathlib import Path

from scripts.sweeps.job import Job, Quotas, Workers
from scripts.sweeps.parts import chunk_path, save_chunk
from training.studies.chunks import Quota, run_chunk
from training.workers import in_order


def _work(job: Job, number: int, quota: Quota, folder: Path) -> None:
    save_chunk(run_chunk(*job, number, quota), chunk_path(folder, number))


def local_workers(jobs: int) -> Workers:
    """Each saves its own chunks, so none waits for the writer and no rows pile up in memory."""

    def workers(job: Job, quotas: Quotas, folder: Path) -> Generator[None, None, None]:
        tasks = [(job, number, quota, folder) for number, quota in quotas.items()]
        return in_order(_work, tasks, jobs)

    return workers

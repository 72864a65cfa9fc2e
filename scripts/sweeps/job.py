"""What the workers of a sweep are asked to do, and the code that they must do it with."""

import hashlib
from collections.abc import Callable, Generator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from training.studies.chunks import Quota
from training.studies.study import Study

Quotas = Mapping[int, Quota]  # by the chunk's number


class Job(NamedTuple):
    studies: Sequence[Study]  # that share one sweep
    seed: int


# Saves each chunk of a job in a folder, and yields as each is there, in order.
Workers = Callable[[Job, Quotas, Path], Generator[None, None, None]]


def _source_digest() -> str:
    root, digest = Path(__file__).parents[2], hashlib.sha256()
    for folder in ("analysis", "models/inputs", "training/studies"):
        for file in sorted((root / folder).rglob("*.py"), key=Path.as_posix):
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


CODE = _source_digest()  # of the files that rows depend on, as they were on import

"""The finished chunks of a sweep, which wait on disk so that it can resume after a break."""

import hashlib
import json
import logging
import os
import shutil
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import ConvergenceError, DiskError, InputError
from analysis.files.disk import replacing, write_text, writing
from scripts.sweeps.job import CODE, Job
from training.studies.study import Chunk

SUFFIX, LONGEST_NAME = ".crackspan-parts", 200  # bytes
_log = logging.getLogger("crackspan")


def chunk_path(folder: Path, number: int) -> Path:
    return folder / f"{number}.npz"


def save_chunk(chunk: Chunk, path: Path) -> None:
    with replacing(path) as temporary:
        counts = json.dumps(
            [chunk.kept, chunk.dropped, chunk.warned, chunk.warnings, chunk.examples]
        )
        np.savez(temporary, *chunk.tables, cycles=chunk.cycles, counts=counts)


def load_chunk(path: Path) -> Chunk:
    with np.load(path) as part:
        kept, dropped, warned, warnings, examples = json.loads(part["counts"].item())
        tables = [part[f"arr_{index}"] for index in range(len(part.files) - 2)]
        return Chunk(
            tables, kept, Counter(dropped), part["cycles"], warned, Counter(warnings), examples
        )


def is_whole(path: Path) -> bool:
    """A power cut can leave a file empty or cut short, and its checksums then fail."""
    try:
        with zipfile.ZipFile(path) as part:
            return part.testzip() is None and "counts.npy" in part.namelist()
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile):
        return False


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def _what_changed(other: Path, identity: dict[str, Any]) -> str:
    try:
        earlier = json.loads((other / "sweep.json").read_bytes())
        return " and ".join(key for key in identity if earlier[key] != identity[key])
    except (OSError, ValueError, LookupError, TypeError):
        return "version of crackspan"


@contextmanager
def parts_folder(out: Path, job: Job, rows: int | None) -> Iterator[Path]:
    """It outlives a break, and only a sweep that would give the same rows reads it again."""
    name = os.fsencode(out.name)
    parts = out.resolve().with_name(
        (out.name if len(name) < LONGEST_NAME else _digest(name)) + SUFFIX
    )
    identity = {
        "study": [study.model_dump_json(exclude={"name", "network"}) for study in job.studies],
        "seed": job.seed,
        "number of rows": rows,
        "version of crackspan": CODE,
    }
    text = json.dumps(identity)
    own = parts / _digest(text.encode())
    with writing(parts):
        if not own.exists() and (others := sorted(parts.glob("*"), key=os.path.getmtime)):
            changed = _what_changed(others[-1], identity)
            _log.warning("Starting afresh: the unfinished sweep had another %s.", changed)
    write_text(own / "sweep.json", text)
    try:
        yield own
    except (InputError, ConvergenceError) as error:
        if not isinstance(error, DiskError):  # after a full disk, the sweep can resume
            shutil.rmtree(own, ignore_errors=True)
            with suppress(OSError):
                parts.rmdir()
        raise
    shutil.rmtree(parts)

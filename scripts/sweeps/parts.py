"""The finished chunks of a sweep, which wait on disk so that it can resume after a break."""

import hashlib
import json
import logging
import os
import shutil
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import ConvergenceError, InputError
from analysis.files.disk import replacing, write_text, writing
from scripts.sweeps.job import CODE, Job
from scripts.sweeps.lock import locked
from training.studies.study import NOT_OF_ROWS, Chunk
from training.tables.writing import SUFFIXES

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


def _parts_of(out: Path) -> Path:
    name = os.fsencode(out.name)
    return out.resolve().with_name(
        (out.name if len(name) < LONGEST_NAME else _digest(name)) + SUFFIX
    )


def _remove_if_empty(parts: Path) -> None:
    with suppress(OSError):
        if not any(path.is_dir() for path in parts.iterdir()):
            shutil.rmtree(parts)


def _adopt(out: Path, own: Path) -> None:
    """The chunks of the same sweep into a file of another kind, which may have been refused."""
    for parts in (_parts_of(out.with_suffix(suffix)) for suffix in SUFFIXES):
        if not own.exists() and (parts / own.name).is_dir():
            with suppress(OSError), locked(parts) as is_free:
                if is_free:
                    (parts / own.name).rename(own)
            _remove_if_empty(parts)


def discard(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def parts_folder(out: Path, job: Job, rows: int | None) -> Iterator[Path]:
    """It outlives a break and a refusal. Only a sweep that gives the same rows reads it again."""
    identity = {
        "study": [study.model_dump_json(exclude=NOT_OF_ROWS) for study in job.studies],
        "table of points": [study.table and study.table.digest for study in job.studies],
        "seed": job.seed,
        "number of rows": rows,
        "version of crackspan": CODE,
    }
    text, parts = json.dumps(identity), _parts_of(out)
    own = parts / _digest(text.encode())
    with ExitStack() as stack:
        with writing(out):
            parts.mkdir(parents=True, exist_ok=True)
            stack.callback(_remove_if_empty, parts)
            if not stack.enter_context(locked(parts)):
                raise InputError(
                    f"{out}: another generate is running, and writes this file; wait for it, or "
                    "stop it and run this command to resume"
                )
            _adopt(out, own)
            others = sorted(filter(Path.is_dir, parts.iterdir()), key=os.path.getmtime)
        if others and not own.exists():
            changed = _what_changed(others[-1], identity)
            _log.warning("Starting afresh: the unfinished sweep had another %s.", changed)
        write_text(own / "sweep.json", text)
        try:
            yield own
        except (InputError, ConvergenceError):
            if any(path.parent.name != "trial" for path in own.glob("*/*.npz")):
                _log.warning("The finished chunks stay in %s, for the next run.", parts.name)
            else:
                discard(own)
            raise
        for folder in (own, *others):
            discard(folder)

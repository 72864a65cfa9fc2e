"""A lock on a folder, which the system lifts when its holder ends, even if that is killed."""

import errno
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

NAME = "lock"


def _take(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def locked(folder: Path) -> Iterator[bool]:
    """Gives False if another holds it. A file system that has no locks always gives True."""
    with (folder / NAME).open("ab") as file:
        try:
            _take(file.fileno())
            is_ours = True
        except OSError as error:
            is_ours = error.errno not in (errno.EAGAIN, errno.EACCES)
        yield is_ours

"""A progress bar on a terminal, and one plain line in a log."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
_log = logging.getLogger("crackspan")


def notice(message: str) -> None:
    """On a line of its own, even while a bar is shown."""
    with tqdm.external_write_mode(sys.stderr):
        _log.warning("%s", message)


@contextmanager
def progress(stage: str, work: float) -> Iterator[Callable[[float], object]]:
    """Gives a function to call with each amount of the `work` that is done."""
    on_terminal = bool(sys.stderr and sys.stderr.isatty())
    if not on_terminal:
        _log.info("%s", stage)
    look = {"bar_format": _FORMAT, "smoothing": 0, "mininterval": 0.5, "leave": False}
    with tqdm(desc=stage, total=work, disable=not on_terminal, **look) as bar:
        yield bar.update

"""How a command gives its results, its warnings and its notices."""

import logging
import sys
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import click


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        click.echo(record.getMessage(), err=True)


def set_up_streams() -> None:
    log = logging.getLogger("crackspan")
    log.handlers, log.propagate = [_Notices()], False
    log.setLevel(logging.INFO)
    # joblib renews a worker whose memory has grown, as after a large fit, and loses nothing.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs")
    if hasattr(sys.stdout, "reconfigure"):  # a console's code page may lack a user's letters
        sys.stdout.reconfigure(errors="backslashreplace")


def warn(source: object, messages: Iterable[str]) -> None:
    for message in messages:
        click.echo(f"warning: {source}: {message}", err=True)


def print_results(records: list[dict[str, Any]], form: Callable[[Any], str]) -> None:
    for record in records:
        click.echo(form(record))
        warn(record["file"], record["warnings"])

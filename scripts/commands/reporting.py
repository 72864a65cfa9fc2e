"""How a command gives its results, its warnings and its notices."""

import json
import logging
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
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


def wrote(*paths: object) -> str:
    """The last paragraph of a command's text, or nothing if it wrote no file."""
    *others, last = [str(path) for path in paths if path] or [""]
    return f"\n\nWrote {', '.join(others)}{' and ' * bool(others)}{last}" * bool(last)


def _json_parts(record: dict[str, Any]) -> Iterator[str]:
    """One item of a list at a time, since the whole text of a long beam can fill the memory."""
    for number, (key, value) in enumerate(record.items()):
        yield f"{', ' if number else '{'}{json.dumps(key)}: "
        if isinstance(value, list) and len(value) > 100:
            yield from (f"{', ' if n else '['}{json.dumps(item)}" for n, item in enumerate(value))
            yield "]"
        else:
            yield json.dumps(value)
    yield "}"


def print_results(records: list[dict[str, Any]], as_json: bool, text: Callable[[Any], str]) -> None:
    for record in records:
        for part in _json_parts(record) if as_json else [text(record)]:
            click.echo(part, nl=False)
        click.echo()
        warn(record["file"], record["warnings"])

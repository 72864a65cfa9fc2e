"""Turns the product's errors into one message and an exit code."""

import logging
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager

import click

BAD_INPUT, NO_CONVERGENCE, INTERRUPTED = 2, 3, 130


def _quieten_workers() -> None:
    """After a break, joblib's threads report each task that they cancel, which is no news."""
    warnings.filterwarnings("ignore", module="joblib")
    logging.getLogger("concurrent.futures").disabled = True
    threading.excepthook = lambda failure: None


@contextmanager
def one_message(context: click.Context) -> Iterator[None]:
    try:
        yield
        return
    except KeyboardInterrupt:
        _quieten_workers()
        message, code = "interrupted", INTERRUPTED
    except BrokenExecutor:
        _quieten_workers()
        message, code = "a worker was killed, perhaps for lack of memory", 1
    except (ValueError, RuntimeError) as error:
        from analysis.errors import ConvergenceError, InputError

        if not isinstance(error, InputError | ConvergenceError):
            raise
        message = str(error)
        code = BAD_INPUT if isinstance(error, InputError) else NO_CONVERGENCE
    if context.invoked_subcommand == "generate" and code in (1, INTERRUPTED):
        message += "; run the same command to resume"
    click.echo(f"error: {message}", err=True)
    raise click.exceptions.Exit(code)

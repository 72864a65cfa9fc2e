"""Turns the product's errors, and a signal to stop, into one message and an exit code."""

import logging
import signal
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager

import click

FAILED, BAD_INPUT, NO_CONVERGENCE, CHECK_FAILED, INTERRUPTED = 1, 2, 3, 4, 130


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """SIGTERM acts as Ctrl-C does, and joblib's teardown prints nothing.

    When its workers are killed with a task still unsent, loky's manager thread looks that task up
    after dropping it. That happens before the interrupt reaches us, so the hook is set beforehand.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def report(failure: threading.ExceptHookArgs) -> None:
        if not (failure.exc_type is KeyError and "ExecutorManager" in str(failure.thread)):
            hook(failure)

    hook, threading.excepthook = threading.excepthook, report
    handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except (KeyboardInterrupt, BrokenExecutor):
        warnings.filterwarnings("ignore", module="joblib")  # of each task that it cancels
        logging.getLogger("concurrent.futures").disabled = True
        raise
    finally:
        threading.excepthook = hook
        signal.signal(signal.SIGTERM, handler)


@contextmanager
def one_message(context: click.Context) -> Iterator[None]:
    try:
        with _stopping_cleanly():
            yield
        return
    except KeyboardInterrupt:
        message, code = "interrupted", INTERRUPTED
    except BrokenExecutor:
        message, code = "a worker was killed, perhaps for lack of memory", FAILED
    except MemoryError:
        message, code = "the memory ran out; close other programs, or give a smaller job", FAILED
    except (ValueError, RuntimeError) as error:
        from analysis.errors import ConvergenceError, InputError, WorkerError

        codes = {InputError: BAD_INPUT, ConvergenceError: NO_CONVERGENCE, WorkerError: FAILED}
        if not (found := [code for kind, code in codes.items() if isinstance(error, kind)]):
            raise
        message, code = str(error), found[0]
    if context.invoked_subcommand == "generate" and code in (FAILED, INTERRUPTED):
        message += "; run the same command to resume"
    click.echo(f"error: {message}", err=True)
    raise click.exceptions.Exit(code)

"""The command line: the group that holds the commands of `scripts.commands`."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from scripts.commands.analyse import analyse
from scripts.commands.equal_spans import equal_spans
from scripts.commands.evaluate import evaluate
from scripts.commands.explain import explain
from scripts.commands.export import export
from scripts.commands.failures import one_message
from scripts.commands.generate import generate, study
from scripts.commands.options import repeated_flags
from scripts.commands.predict import predict
from scripts.commands.reporting import set_up_streams
from scripts.commands.reproduce import reproduce
from scripts.commands.train import train


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Collecting garbage during the imports and at exit would take a fifth of a short command."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class Commands(click.Group):
    def get_command(self, context: click.Context, name: str) -> click.Command | None:
        return super().get_command(context, "analyse" if name == "analyze" else name)

    def resolve_command(
        self, context: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, arguments = super().resolve_command(context, args)
        if command and not context.resilient_parsing:
            for message in repeated_flags(command, arguments, context):
                click.echo(f"warning: {message}", err=True)
        return name, command, arguments

    def list_commands(self, context: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, context: click.Context) -> Any:
        with one_message(context), _collecting_seldom():
            return super().invoke(context)


@click.group(
    cls=Commands,
    commands=[
        analyse,
        predict,
        generate,
        study,
        train,
        evaluate,
        explain,
        export,
        equal_spans,
        reproduce,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="crackspan", message="crackspan %(version)s")
def main() -> None:
    """Moments and deflections of cracked concrete and composite beams and frames.

    Files and printed results use m, mm, MPa, kN and kNm. A file with units = "US" uses ft, in,
    psi and kip. Exit code 2 means bad input, 3 an analysis that did not converge, and 4 a failed
    check under analyse --strict, or an error past train --max-error.
    """
    set_up_streams()

"""`crackspan train`."""

import re
from pathlib import Path
from typing import Any

import click

from scripts.commands.options import (
    COUNT,
    PATH,
    jobs_option,
    out_option,
    seed_option,
    target_option,
)


def _sizes(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> list[int] | None:
    if text is None:
        return None
    sizes: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,4})(?:(?:-|:|\.\.)(\d{1,4})(?::([1-9]\d*))?)?\s*", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
            raise click.BadParameter("give a size, a list or a range, such as 10 or 8,16 or 4-12")
        sizes += range(int(match[1]), int(match[2] or match[1]) + 1, int(match[3] or 1))
    return sorted(set(sizes))


@click.command()
@click.argument("data", type=PATH)
@out_option("NET.json", "The network file to write.")
@click.option("--hidden", callback=_sizes, metavar="N", help="Hidden units; 8,16 or 4-12 searches.")
@click.option("--restarts", type=COUNT, help="Random starts for each size.")
@click.option("--epochs", type=COUNT, help="The most epochs of the first stage.")
@target_option
@click.option("--inputs", metavar="A,B,...", help="The input columns.  [default: all the others]")
@click.option(
    "--like", metavar="NET", help="Refit the form of this network, such as published:cfrp."
)
@seed_option
@jobs_option
def train(data: Path, out: Path, inputs: str | None, **options: Any) -> None:
    """Fit a network to a table, and print its metrics.

    DATA is CSV, xlsx, Parquet or .mat. What is not given comes from the study that made it.
    """
    from analysis.files.disk import require_suffix, require_writable
    from models import save_network
    from scripts.output.training_text import training_text
    from training import fitting

    require_suffix(out, (".json",))
    require_writable(out, data, f"{data}.json")
    # A comma inside brackets belongs to a name, as in alpha_l(i,j).
    names = [name.strip() for name in re.split(r",(?![^()]*\))", inputs)] if inputs else None
    network = fitting.train(data, inputs=names, **options)
    save_network(network, out)
    click.echo(training_text(network, out))

"""`crackspan train`."""

import re
from pathlib import Path
from typing import Any

import click

from scripts.commands.failures import CHECK_FAILED
from scripts.commands.options import (
    COUNT,
    PATH,
    dash_option,
    encoding_option,
    jobs_option,
    out_option,
    seed_option,
    sheet_option,
    skip_option,
    target_option,
)
from scripts.commands.reporting import warn, wrote
from scripts.commands.reports import (
    figures_option,
    report_option,
    require_report_paths,
    write_report,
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
@click.option(
    "--max-error",
    metavar="2%",
    help="Grow the network until its worst error over the study's ranges is at most this share, "
    "or this number in the target's unit.",
)
@click.option("--hidden", callback=_sizes, metavar="N", help="Hidden units; 8,16 or 4-12 searches.")
@click.option("--restarts", type=COUNT, help="Fits from random initial weights, for each size.")
@click.option("--epochs", type=COUNT, help="The most epochs of the first stage.")
@click.option(
    "--output-activation",
    metavar="NAME",
    help="sigmoid, or identity for a linear output, which can give any value.",
)
@target_option
@click.option(
    "--inputs",
    multiple=True,
    metavar="A,B,...",
    help="The inputs; may be repeated.  [default: all the others]",
)
@click.option(
    "--exclude", multiple=True, metavar="A,B,...", help="Columns to leave out; may be repeated."
)
@skip_option
@dash_option
@encoding_option
@sheet_option
@click.option("--log", is_flag=True, help="Fit logarithms: of the target, and of positive inputs.")
@click.option("--group", metavar="COLUMN", help="Keep each group on one side of the split.")
@click.option("--folds", type=click.IntRange(min=2), metavar="N", help="Also cross-validate.")
@click.option(
    "--like", metavar="NET", help="Refit the form of this network, such as published:cfrp."
)
@click.option(
    "--compare",
    is_flag=True,
    help="Also tune a linear model, a random forest, gradient boosting and a support vector "
    "machine, on the same split.",
)
@click.option(
    "--formula",
    multiple=True,
    metavar="TEXT",
    help='Also fit the unknown names of your own equation, such as "a * L^b"; may be repeated.',
)
@click.option(
    "--search-time",
    type=float,
    default=30,
    show_default=True,
    metavar="SECONDS",
    help="The time for a search of new rows for the worst error. With 0 there is no search.",
)
@click.option(
    "--split-out",
    type=PATH,
    metavar="FILE",
    help="Also write the rows with a column set: .csv, .xlsx, .parquet or .mat.",
)
@report_option("Also write a page of plots.")
@figures_option
@seed_option
@jobs_option
def train(
    data: Path,
    out: Path,
    split_out: Path | None,
    report: Path | None,
    figures: Path | None,
    **options: Any,
) -> None:
    """Fit a network to a table or a study, and print its errors.

    DATA is CSV, xlsx, xls, ods, Parquet or .mat, or a study, whose rows are then made here. What
    is not given comes from the study. Exit code 4 means that --max-error was not reached.
    """
    from analysis.errors import InputError
    from analysis.files.disk import require_suffix, require_writable
    from models import save_network
    from scripts.output.training_text import training_text
    from training.fitting import fit_table
    from training.tables.provenance import sidecar

    require_suffix(out, (".json",))
    require_writable(out, data, sidecar(data))
    require_report_paths(report, figures, data)
    if split_out and sidecar(split_out).resolve() == out.resolve():
        raise InputError(f"{out}: is the name of the split's side file; choose another name")
    trained = fit_table(data, warn=lambda text: warn(data, [text]), split_out=split_out, **options)
    save_network(trained.network, out)
    if report or figures:
        from scripts.output.training_page import training_page

        kept = [data, out, *filter(None, [split_out])]
        write_report(lambda: training_page(trained, out.stem, data.name), report, figures, *kept)
    click.echo(training_text(trained.network) + wrote(out, split_out, report, figures))
    if trained.miss:
        click.echo(f"error: {data}: {trained.miss}", err=True)
        raise click.exceptions.Exit(CHECK_FAILED)

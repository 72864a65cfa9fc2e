"""`crackspan reproduce`."""

from pathlib import Path

import click

from scripts.commands.options import (
    jobs_option,
    out_option,
    seed_option,
)


@click.command()
@click.argument("papers", metavar="[PAPER]...", nargs=-1)
@click.option("--quick", is_flag=True, help="Sample the grids, and train briefly.")
@out_option("DIR", "For report.html, results.json, the data sets and the networks.")
@jobs_option
@seed_option
def reproduce(papers: tuple[str, ...], quick: bool, out: Path, jobs: int, seed: int) -> None:
    """Regenerate the papers' data, retrain, and compare.

    PAPER is moments, deflections, frames, equal-spans or cfrp; without one, all five. Naming
    wide also retrains the wide networks.
    """
    from scripts.reproduction import run

    click.echo(run.reproduce(papers, out, quick, jobs, seed))

"""`crackspan reproduce`."""

from pathlib import Path

import click

from scripts.commands.options import (
    PATH,
    jobs_option,
    out_option,
    seed_option,
)
from scripts.commands.reports import figures_option


@click.command()
@click.argument("papers", metavar="[PAPER]...", nargs=-1)
@click.option("--quick", is_flag=True, help="Sample the grids, and train briefly.")
@out_option("DIR", "For report.html, results.json, the data sets and the networks.")
@click.option("--tests", type=PATH, metavar="FILE", help="For cfrp: the public workbook of tests.")
@figures_option
@jobs_option
@seed_option
def reproduce(
    papers: tuple[str, ...],
    quick: bool,
    out: Path,
    tests: Path | None,
    figures: Path | None,
    jobs: int,
    seed: int,
) -> None:
    """Regenerate the papers' data, retrain, and compare.

    PAPER is moments, deflections, frames, equal-spans or cfrp; without one, all five. Naming
    wide also retrains the wide networks.
    """
    from scripts.reproduction import run

    if files := [paper for paper in papers if Path(paper).suffix]:
        raise click.UsageError(f"{files[0]} is no paper; give a workbook of tests with --tests")
    click.echo(run.reproduce(papers, out, quick, jobs, seed, tests, figures))

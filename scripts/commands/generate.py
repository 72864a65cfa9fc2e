"""`crackspan generate`, and `crackspan study`, which prints what it can sweep."""

from pathlib import Path
from typing import Any

import click

from scripts.commands.options import (
    COUNT,
    jobs_option,
    law_option,
    out_option,
    seed_option,
)


@click.command()
@click.argument("study")
@out_option("FILE", "A .parquet, .csv, .xlsx or .mat file; a folder for a group of studies.")
@jobs_option
@seed_option
@click.option("--rows", type=COUNT, help="Take a seeded sample of this size.")
@law_option
@click.option("--scheduler", metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
def generate(study: str, out: Path, **options: Any) -> None:
    """Sweep a study into a data set.

    STUDY is a study file, a built-in study (see `crackspan study`), or one of the groups
    moments, deflections, frames and wide. After a break, the same command resumes.
    """
    from scripts.output.training_text import summary_text
    from scripts.sweeps import sweep

    click.echo(summary_text(sweep.generate(study, out, **options), out))


@click.command()
@click.argument("name", required=False)
def study(name: str | None) -> None:
    """Print a built-in study, as a start for your own. Without NAME, list them."""
    from training.studies.study_file import BUILT_IN, study_text

    click.echo(study_text(name).rstrip() if name else "\n".join(BUILT_IN))

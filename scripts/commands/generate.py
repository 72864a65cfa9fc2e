"""`crackspan generate`, and `crackspan study`, which prints what it can sweep."""

import warnings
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
from scripts.commands.reporting import warn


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
    from analysis import StructureWarning
    from scripts.output.sweep_text import summary_text
    from scripts.sweeps import sweep

    with warnings.catch_warnings(action="ignore", category=StructureWarning):  # the text has them
        warnings.showwarning = lambda message, *_: warn(study, [str(message)])
        summaries = sweep.generate(study, out, **options)
    click.echo(summary_text(summaries, out))


@click.command()
@click.argument("name", metavar="[FILE.toml | NAME]", required=False)
def study(name: str | None) -> None:
    """Print a study to start from.

    Given a structure file, it is a study of that structure. Given a name, it is that built-in
    study. With neither, list the built-in studies.
    """
    from training.studies.structure.starter import starter_text
    from training.studies.study_file import BUILT_IN, is_built_in, study_text

    if not name:
        click.echo("\n".join(BUILT_IN))
        return
    text = study_text(name) if is_built_in(name) else starter_text(Path(name))
    click.echo(text.rstrip().encode())  # TOML is UTF-8, whatever the console's code page

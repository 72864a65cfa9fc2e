"""The arguments and flags that commands share."""

from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)
COUNT = click.IntRange(min=1)

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, unrounded.")
law_option = click.option(
    "--law",
    metavar="NAME",
    help="Tension stiffening: zone-average, pointwise, branson, bischoff, none, "
    "branson-section, patel, aci-318-14 or aci-318-19.",
)
seed_option = click.option(
    "--seed", type=click.IntRange(0, 2**32 - 1), default=0, show_default=True
)
target_option = click.option("--target", metavar="COLUMN", help="The column to predict.")
skip_option = click.option(
    "--skip-incomplete", is_flag=True, help="Leave out rows with gaps, and say how many."
)
dash_option = click.option("--dash-as-zero", is_flag=True, help="Read a dash as 0.")


def _jobs(context: click.Context, parameter: click.Parameter, value: int) -> int:
    if value < 1 and value != -1:
        raise click.BadParameter("give a number of workers, or -1 for all cores")
    return value


jobs_option = click.option(
    "--jobs", default=-1, callback=_jobs, help="Workers.  [default: all cores]"
)


def out_option(metavar: str, text: str, required: bool = True) -> Any:
    return click.option("--out", type=PATH, metavar=metavar, required=required, help=text)

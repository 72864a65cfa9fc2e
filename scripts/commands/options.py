"""The arguments and flags that commands share."""

from collections import Counter
from collections.abc import Iterator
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
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The encoding of a CSV file, such as gbk or shift_jis."
)
sheet_option = click.option("--sheet", metavar="NAME", help="The sheet of a workbook to read.")


def _jobs(context: click.Context, parameter: click.Parameter, value: int) -> int:
    if value < 1 and value != -1:
        raise click.BadParameter("give a number of workers, or -1 for all cores")
    return value


jobs_option = click.option(
    "--jobs", default=-1, callback=_jobs, help="Workers.  [default: all cores]"
)


def out_option(metavar: str, text: str, required: bool = True) -> Any:
    return click.option("--out", type=PATH, metavar=metavar, required=required, help=text)


def repeated_flags(
    command: click.Command, arguments: list[str], parent: click.Context
) -> Iterator[str]:
    """A warning for each flag that takes one value and is given several, since the last wins."""
    parser = command.make_parser(click.Context(command, parent, resilient_parsing=True))
    values, _, given = parser.parse_args(list(arguments))
    for option, count in Counter(given).items():
        if (
            count > 1
            and isinstance(option, click.Option)
            and not (option.is_flag or option.multiple)
        ):
            yield (
                f"{option.opts[0]} takes one value and is given {count} times; only the last, "
                f"{values[str(option.name)]}, is used"
            )

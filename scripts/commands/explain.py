"""`crackspan explain`."""

import json
import warnings
from pathlib import Path
from typing import Any

import click

from scripts.commands.options import (
    PATH,
    dash_option,
    encoding_option,
    json_option,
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


@click.command()
@click.argument("net")
@click.argument("data", type=PATH, required=False)
@json_option
@report_option("Also write a page of plots.")
@figures_option
@click.option(
    "--distribution",
    type=click.Choice(["uniform", "data"], case_sensitive=False),
    default="uniform",
    show_default=True,
    help="For the Sobol indices: each input uniform over its range, or spread as in DATA.",
)
@target_option
@skip_option
@dash_option
@encoding_option
@sheet_option
@seed_option
def explain(
    net: str,
    data: Path | None,
    as_json: bool,
    report: Path | None,
    figures: Path | None,
    **options: Any,
) -> None:
    """Say how much each input matters to a network.

    NET is a file, published:NAME, retrained:NAME or wide:NAME. Prints the Sobol indices, and with
    DATA the permutation importance too.
    """
    from models.network_file import network_path
    from scripts.output.explanation_text import explanation_record, explanation_text
    from training import DataWarning, explanation

    kept = [Path(net), *filter(None, [data])]
    require_report_paths(report, figures, *kept)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # the result holds them too
        found = explanation.explain(net, data, **options)
    warn(data or net, found.warnings)
    if report or figures:
        from scripts.output.explanation_page import explanation_page

        name = network_path(net).stem
        write_report(lambda: explanation_page(found, name), report, figures, *kept)
    if as_json:
        click.echo(json.dumps(explanation_record(found)))
    else:
        click.echo(explanation_text(found) + wrote(report, figures))

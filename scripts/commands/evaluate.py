"""`crackspan evaluate`."""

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
    out_option,
    sheet_option,
    skip_option,
    target_option,
)
from scripts.commands.reporting import warn


@click.command()
@click.argument("net")
@click.argument("data", type=PATH)
@json_option
@out_option(
    "FILE", "Write the rows with a prediction column: .csv, .xlsx, .parquet or .mat.", False
)
@target_option
@skip_option
@dash_option
@encoding_option
@sheet_option
def evaluate(net: str, data: Path, as_json: bool, out: Path | None, **options: Any) -> None:
    """Run a network over a table.

    NET is a file, published:NAME, retrained:NAME or wide:NAME. Prints the metrics where DATA
    has the target, and otherwise the predictions.
    """
    from models import RangeWarning
    from scripts.output.training_text import evaluation_record, evaluation_text
    from training import DataWarning, evaluation
    from training.tables.writing import require_table_path

    if out:
        require_table_path(out, data, net)
    with warnings.catch_warnings():
        for category in (DataWarning, RangeWarning):  # the result holds them too
            warnings.simplefilter("ignore", category)
        result = evaluation.evaluate(net, data, **options)
    if out:
        result.save(out)
    warn(data, result.warnings)
    click.echo(json.dumps(evaluation_record(result)) if as_json else evaluation_text(result, out))

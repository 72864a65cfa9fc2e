"""`crackspan predict`."""

import warnings
from pathlib import Path

import click

from scripts.commands.options import (
    files_argument,
    json_option,
)
from scripts.commands.reporting import print_results


@click.command()
@files_argument
@json_option
@click.option(
    "--networks",
    default="wide",
    metavar="SET",
    show_default=True,
    help="wide, retrained, published, a folder or a file. For frames, wide means retrained.",
)
def predict(files: tuple[Path, ...], as_json: bool, networks: str) -> None:
    """Predict moments and deflections with the networks."""
    import models
    from analysis.errors import located
    from analysis.files.structure_file import load_for_analysis
    from analysis.output.records import prediction_record
    from analysis.output.summary import prediction_text

    structures, records = [load_for_analysis(file).structure for file in files], []
    for file, structure in zip(files, structures, strict=True):
        with located(file), warnings.catch_warnings():
            warnings.simplefilter("ignore", models.RangeWarning)  # the result holds them too
            prediction = models.predict(structure, networks)
            records.append({"file": str(file)} | prediction_record(prediction))
    print_results(records, as_json, prediction_text)

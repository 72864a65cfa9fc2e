"""`crackspan analyse`."""

import json
import warnings
from pathlib import Path

import click

from scripts.commands.options import (
    PATH,
    files_argument,
    json_option,
    law_option,
)
from scripts.commands.reporting import print_results


@click.command()
@files_argument
@json_option
@law_option
@click.option("--report", type=PATH, metavar="OUT.html", help="Also write one self-contained page.")
@click.option(
    "--stations", type=PATH, metavar="OUT", help="Also write the diagrams, as .csv or .xlsx."
)
def analyse(
    files: tuple[Path, ...],
    as_json: bool,
    law: str | None,
    report: Path | None,
    stations: Path | None,
) -> None:
    """Analyse cracked beams or frames."""
    import analysis
    from analysis.errors import located
    from analysis.files.disk import require_suffix, require_writable, write_text
    from analysis.output.records import is_small, result_record
    from analysis.output.summary import result_text
    from analysis.solver.jit import interpreted
    from analysis.solver.laws import law_name

    law = None if law is None else law_name(law)
    if report:
        require_suffix(report, (".html", ".htm"))
        require_writable(report, *files)
    if stations:
        from training.tables.writing import require_table_path

        require_table_path(stations, *files)
    structures = [analysis.load_structure(file) for file in files]
    with interpreted(is_small(structures) and not (report or stations)), warnings.catch_warnings():
        warnings.simplefilter("ignore", analysis.StructureWarning)  # the result holds them too
        results, records = [], []
        for file, structure in zip(files, structures, strict=True):
            with located(file):
                results.append(analysis.analyse(structure, law))
                records.append({"file": str(file)} | result_record(results[-1]))
    if report:
        from scripts.output.structure_page import structure_page

        write_text(report, structure_page(results, records))
    if stations:
        from analysis.output.stations import UNITS, station_table
        from training.tables.writing import table_writer

        names = [str(file) for file in files]
        with table_writer(stations, {"files": names, "units": UNITS}) as write:
            write(station_table(results, names))
    print_results(records, json.dumps if as_json else result_text)

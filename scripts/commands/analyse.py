"""`crackspan analyse`."""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import click

from scripts.commands.failures import CHECK_FAILED
from scripts.commands.options import (
    PATH,
    files_argument,
    json_option,
    law_option,
)
from scripts.commands.reporting import print_results, warn
from scripts.commands.reports import (
    figures_option,
    report_option,
    require_report_paths,
    write_report,
)


@click.command()
@files_argument
@json_option
@law_option
@report_option("Also write one self-contained page.")
@figures_option
@click.option(
    "--stations", type=PATH, metavar="OUT", help="Also write the diagrams, as .csv or .xlsx."
)
@click.option("--strict", is_flag=True, help=f"Exit with {CHECK_FAILED} if a check fails.")
def analyse(
    files: tuple[Path, ...],
    as_json: bool,
    law: str | None,
    report: Path | None,
    figures: Path | None,
    stations: Path | None,
    strict: bool,
) -> None:
    """Analyse cracked beams or frames."""
    import analysis
    from analysis.errors import InputError, located
    from analysis.files.structure_file import load_for_analysis
    from analysis.output.records import result_record
    from analysis.output.summary import result_text
    from analysis.solver.laws import law_name
    from scripts.commands.waiting import waited_for

    law = None if law is None else law_name(law)
    require_report_paths(report, figures, *files)
    if stations:
        from training.tables.writing import require_table_path

        require_table_path(stations, *files)
    sources = [load_for_analysis(file) for file in files]
    structures = [source.structure for source in sources]
    if stations and len({structure.units for structure in structures}) > 1:
        raise InputError(
            "--stations writes one table, and these files have both SI and US units; run the "
            "files of each system by themselves"
        )

    def analysed(structure: Any) -> tuple[Any, dict[str, Any]]:
        return (result := analysis.analyse(structure, law)), result_record(result)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", analysis.StructureWarning)  # the result holds them too
        results, records = [], []
        for file, structure in zip(files, structures, strict=True):
            with located(file):
                result, record = waited_for(file.name, partial(analysed, structure))
            results.append(result)
            records.append({"file": str(file)} | record)
    if stations:
        from analysis.output.stations import station_table, station_units
        from training.tables.writing import table_writer

        names = [str(file) for file in files]
        about = {"files": names, "units": station_units(structures[0]._units)}
        with table_writer(stations, about) as write:
            write(station_table(results, names))
    if report or figures:  # after the stations, because it leaves the process larger
        from scripts.output.structure_page import structure_page

        kept = [*files, *filter(None, [stations])]
        write_report(lambda: structure_page(sources, results, records), report, figures, *kept)
    print_results(records, as_json, result_text)
    failures = [_report_failures(record) for record in records if strict]
    if any(failures):
        raise click.exceptions.Exit(CHECK_FAILED)


def _report_failures(record: dict[str, Any]) -> int:
    """Name the checks that fail and those that were not made. Return the number that fail."""
    unchecked = record["unchecked"]
    warn(record["file"], (f"{c['name']} is not checked, because {c['reason']}" for c in unchecked))
    if failed := [check["name"] for check in record["checks"] if check["passes"] is False]:
        click.echo(f"failed: {record['file']}: {', '.join(failed)}", err=True)
    return len(failed)

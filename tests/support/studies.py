"""Small studies as dicts, and their rows."""

import copy

from pyarrow import parquet

from analysis import analyse
from analysis.files.structure_file import structure_of
from analysis.output.records import result_record
from scripts import generate

BARS = {"count": 4, "diameter": 20, "effective_cover": 50}
SAG = {"sag": "spans[1].max_deflection"}


def beam(span=None, section=None, **keys):
    return copy.deepcopy(
        {
            "kind": "beam",
            "concrete": {"fc": 30, "code": "Eurocode 2"},
            "spans": [{"length": 6, "udl": 20, "section": "s"} | (span or {})],
            "sections": {
                "s": {"width": 300, "depth": 500, "top": BARS, "bottom": BARS} | (section or {})
            },
        }
        | keys
    )


def study(structure, grid=None, quantities=SAG, **keys):
    found = {"recipe": "structure", "grid": grid, "quantities": quantities, "structure": structure}
    return found | keys


def rows_of(study, **options):
    (summary,) = generate(study, "rows.parquet", **{"jobs": 1} | options)
    return parquet.read_table("rows.parquet").to_pandas(), summary


def record(structure):
    """The JSON of `analyse`, from the keys of a file."""
    return result_record(analyse(structure_of(structure)))


def sag(structure):
    return record(structure)["spans"][0]["max_deflection"]

"""What `train` fits: the rows of a table or of a study, and the study's region if it has one."""

from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from analysis.errors import InputError, located
from training.equations import Equation
from training.fit.sample import Sample, choose_sample, choose_target
from training.steps.options import Options
from training.steps.study_table import Made, design_rows, is_study, spread_rows, study_table
from training.studies.structure.recipe import StructureStudy
from training.studies.structure.region import Region
from training.studies.study import Study
from training.studies.study_file import load_study, study_of
from training.tables.provenance import TARGET
from training.tables.reading import as_table, name_of
from training.tables.table import Table, split_names
from training.tables.writing import require_table_path
from training.worst_error.fresh import UNKNOWN, Columns

RECORDED = "group", "sheet", "skip_incomplete", "dash_as_zero"  # options, in the provenance
NEEDS_A_STUDY = (
    '--max-error analyses new rows, so it needs a study of the recipe "structure", or a data set '
    "as `crackspan generate` made it from one; `crackspan study FILE.toml` prints such a study"
)


@dataclass(frozen=True, eq=False)
class Source:
    table: Table
    sample: Sample
    columns: Columns | None  # where new rows hold the sample's columns, if the study gives any
    record: dict[str, Any]  # for the network's provenance
    warnings: list[str]


def read_source(data: Any, options: Options) -> Source:
    study = load_study(data) if is_study(data) else None
    with located(name_of(data)):
        return _source(data, study, options)


def _source(data: Any, study: Study | None, options: Options) -> Source:
    form, seed = options.form, options.seed
    of_form = list(form.inputs) if form and not options.inputs else []
    made: Made | None = None
    if study is None:
        named = *options.inputs, *chain.from_iterable(map(split_names, options.inputs))
        wanted = [options.target or TARGET, *of_form, *named]
        as_typed = options.split_out is not None
        table = as_table(data, wanted, as_typed, options.encoding, options.sheet)
    elif options.encoding or options.sheet:
        raise InputError("is a study, so it takes no --encoding and no --sheet")
    else:  # with one row, to find a wrong name before the analyses
        table = study_table(study, np.zeros((1, len(study.columns))), seed, study.vocabulary)
        target = choose_target(table, options.target)
        for text in options.formulas:
            Equation(text, table, target)
        table.require_all(table.listed_names([*options.inputs, *options.exclude]))
        if options.split_out:
            require_table_path(options.split_out, *study.sources)
    if options.goal:
        if (region := _region(table, study is None)) is None:
            raise InputError(NEEDS_A_STUDY)
        made = spread_rows(region, options.search_time, seed)
    elif study:
        made = design_rows(study, seed, options.jobs)
    table = made.table if made else table
    names, excluded = (table.listed_names(each) for each in (options.inputs, options.exclude))
    gaps = options.skip_incomplete, options.dash_as_zero
    inputs = names or of_form
    table, sample = choose_sample(table, options.target, inputs, excluded, options.group, *gaps)
    sample = replace(sample, typical=made.typical) if made else sample
    warnings, columns = [*sample.warnings, *(made.warnings if made else ())], None
    try:
        if not options.goal:
            region = _region(table, True) if options.search_time else None
        columns = _columns(region, table, sample) if region else None
    except InputError as error:  # which must not keep a stored data set from training
        warnings.append(f"{UNKNOWN} {error}")
    record = {"exclude": excluded, "own_rows": made and made.record}
    record |= {key: getattr(options, key) for key in RECORDED}
    return Source(table, sample, columns, record, warnings)


def _region(table: Table, has_rows: bool) -> Region | None:
    """That of a table which the recipe `structure` made, and which is still as it was made."""
    made_by = table.provenance
    if "study" not in made_by or "definition" not in made_by:
        return None
    if not isinstance(study := study_of(made_by["definition"]), StructureStudy):
        return None
    if study.design.method == "table":
        raise InputError("the study's points are the rows of a table, and it has none between them")
    drawn = [name for name, axis in study.grid.items() if axis.distribution and table.find(name)]
    values = dict(zip(drawn, table.numbers(drawn).T, strict=True)) if has_rows else {}
    return Region(study.checked(), values)


def _columns(region: Region, table: Table, sample: Sample) -> Columns:
    own = {table.find(name): name for name in region.study.columns}
    region.vocabulary |= {own[key]: words for key, words in table.words.items() if key in own}
    found = table.require_all([*sample.names, sample.target])
    for name in (name for name in found if name not in own):
        raise InputError(f"the study does not give the column {name!r}")
    *inputs, target = region.places(own[name] for name in found)
    return Columns(region, sample.names, inputs, target)

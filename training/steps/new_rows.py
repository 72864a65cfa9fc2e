"""Tries a trained network, and the models beside it, on rows of its study that no table holds."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError
from models.accuracy import place_text
from models.network import Network
from training.fit.model_selection import off_grid_record, rows_within
from training.fit.sample import Sample
from training.steps.options import Options
from training.steps.rivals import Rival
from training.steps.source import Source
from training.studies.study import NetworkSettings, Study
from training.studies.study_file import study_of
from training.tables.table import Table
from training.worst_error.fresh import (
    UNKNOWN,
    Columns,
    coverage,
    fresh_errors,
    search_errors,
    with_whole_ranges,
)
from training.worst_error.goal import reaches_zero
from training.worst_error.trial import Trial

STREAM, OFF_GRID_STREAM = 2, 3  # keep these rows apart from all else that the seed draws
NOTABLY = 1.01  # times the worst error of the new rows, past which that of the table is stated
NOTICED = 5.0  # seconds; a search that is likely to take longer is announced


class Tried(NamedTuple):
    network: Network  # with what was found
    warnings: list[str]
    rows: Array | None = None  # the new ones: the network's inputs, and then the target


def try_on_new_rows(
    network: Network,
    source: Source,
    settings: NetworkSettings,
    options: Options,
    rivals: Sequence[Rival],
    trial: Trial | None,
) -> Tried:
    """`trial` is the search that `--max-error` ended with. Each rival's record gets its errors."""
    if columns := source.columns:
        trial = trial or _searched(network, source.sample, columns, options)
        tried = _with_fresh_errors(network, source.sample, trial, columns)
        _add_fresh_errors(rivals, trial, columns, source.table, options.search_time)
        return tried
    sample = source.sample
    has_grid = sample.is_of_a_study and {"output", "definition"} <= sample.provenance.keys()
    if options.search_time and has_grid and not settings.chooses_off_the_grid:
        study = study_of(sample.provenance["definition"])
        if set(names := source.table.require_all(sample.names)) <= set(study.columns):
            return with_off_grid_errors(network, study, names, settings, options.seed)
    return Tried(network, [])


def _searched(network: Network, sample: Sample, columns: Columns, options: Options) -> Trial:
    seen = np.c_[sample.input_rows, sample.targets]
    random = np.random.default_rng([options.seed, 0, STREAM])
    trial = Trial(columns.region, random, columns.both, seen, options.search_time, has_clock=True)
    if trial.planned_seconds > NOTICED:
        logging.getLogger("crackspan").info(
            "Searching new rows for the worst error (about %.0f s)", trial.planned_seconds
        )
    trial.spread()
    search_errors(trial, columns, columns.predictor(network))
    return trial


def _with_fresh_errors(network: Network, sample: Sample, trial: Trial, columns: Columns) -> Tried:
    network = with_whole_ranges(network, trial, columns)
    if (fresh := fresh_errors(trial, columns, columns.predictor(network))) is None:
        return Tried(network, [f"{UNKNOWN} the study kept none of the new rows that were tried"])
    rows = trial.rows[trial.is_kept]
    warnings = [*_out_of_reach(network, rows, columns)]
    if fresh["cut_short"]:
        warnings.append(
            f"the search for the worst error was cut short after {fresh['rows']:,} rows; raise "
            f"--search-time, of which the whole search needs about {trial.needed_seconds:,} s"
        )
    if not (fresh.get("reaches_zero") or reaches_zero(sample.targets)):
        own = np.abs(network.compute(sample.input_rows) / sample.targets - 1).max()
        fresh |= {"worst_in_table": float(own)} if own > NOTABLY * fresh["worst"] else {}
    metrics = {**network.metrics, "fresh": fresh | coverage(columns)}
    return Tried(replace(network, metrics=metrics), warnings, rows[:, columns.both])


def _add_fresh_errors(
    rivals: Sequence[Rival], trial: Trial, columns: Columns, table: Table, seconds: float
) -> None:
    """Each gets a search of its own. Together they take `seconds`."""
    names = [table.find(name) or name for name in columns.region.study.columns]
    for rival in rivals:

        def predict(rows: Array, rival: Rival = rival) -> Array:
            return rival.predict(dict(zip(names, rows.T, strict=False)))

        trial.extend(seconds / len(rivals))
        search_errors(trial, columns, predict)
        if fresh := fresh_errors(trial, columns, predict):
            rival.record["fresh"] = fresh


def _out_of_reach(network: Network, rows: Array, columns: Columns) -> Iterator[str]:
    if network.output_activation != "sigmoid":
        return
    ends = network.output_offset + network.output_scale * np.array([0.0, 1.0])
    (low, high), targets = np.exp(ends) if network.log_output else ends, rows[:, columns.target]
    # No output of a logarithm reaches zero, so another one would not help there.
    beyond = np.maximum(low - targets, targets - high) * ((targets > 0) | (not network.log_output))
    if beyond.max() > 0:
        place = columns.place(rows[beyond.argmax()])
        yield (
            f"the sigmoid output can only give {low:.4g} to {high:.4g}, and the study gives "
            f"{place['target']:.4g} at {place_text(network, place)}; train with "
            "--output-activation identity"
        )


def with_off_grid_errors(
    network: Network, study: Study, names: list[str], settings: NetworkSettings, seed: int
) -> Tried:
    """For a fit that was not chosen on structures off the grid. `names` are the study's own."""
    random = np.random.default_rng([seed, 0, OFF_GRID_STREAM])
    count = settings.off_grid or study.OFF_GRID
    unknown = "the error off the grid is not known, because"
    try:
        found = study.off_grid_rows(names, network.output, count, settings.off_grid_law, random)
    except (InputError, ConvergenceError) as error:  # which must not lose the fit
        return Tried(network, [f"{unknown} a random structure failed: {error}"])
    if (rows := rows_within(found, np.array(network.input_ranges), network.markers)) is None:
        why = f"too few of {count:,} random structures lie within the network's ranges"
        return Tried(network, [f"{unknown} {why}"])
    record: dict[str, Any] = off_grid_record(rows, network) | {"chose_the_fit": False}
    return Tried(replace(network, provenance={**network.provenance, "off_grid": record}), [])

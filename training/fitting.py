"""Trains a network on a table: its settings, its splits, and its metrics and provenance."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, flag, located, whole_number
from analysis.files.documents import validate
from analysis.version import product_version
from models.network import Network
from models.network_file import as_network
from training.estimator import MAX_WEIGHTS
from training.fit.leakage import DataWarning
from training.fit.model_selection import OffGridSelector, off_grid_selector
from training.fit.sample import Sample, choose_sample
from training.fit.split import Split, split_folds, split_groups, split_rows
from training.metrics import measure, rms
from training.search import Choice, logged_inputs, search
from training.studies.study import NetworkSettings
from training.studies.study_file import study_of
from training.tables.provenance import TARGET, study_outputs
from training.tables.reading import as_table, name_of
from training.tables.table import Table, split_names
from training.workers import MAX_SEED, job_count

Names = str | Sequence[str] | None
NO_OFF_GRID_ROWS = (
    "too few rows off the grid lie within the table's ranges, so the best fit is chosen on the "
    "validation rows; raise network.off_grid, or widen the grid"
)


class Trained(NamedTuple):
    network: Network
    sample: Sample
    split: Split
    held_out: Array | None  # with folds: each row's prediction by the fit that never saw it
    test_history: Sequence[float]  # the MSE of test rows at each epoch of the provenance's history


def train(
    data: Any,
    *,
    target: str | None = None,
    inputs: Names = None,
    hidden: int | Iterable[int] | None = None,
    restarts: int | None = None,
    epochs: int | None = None,
    like: str | Path | None = None,
    seed: int = 0,
    jobs: int = 1,
    exclude: Names = None,
    skip_incomplete: bool = False,
    dash_as_zero: bool = False,
    log: bool = False,
    group: str | None = None,
    folds: int | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Network:
    """Fit a network to a table, on a seeded 70/15/15 split.

    `data` is the path of a table, a dict of columns, a DataFrame or an Arrow table. What is not
    given comes from the network `like`, whose form is then refitted, or from the study that made
    the table. The other arguments are the flags of `crackspan train`, and what that command warns
    of is a `DataWarning` here.
    """
    arguments = dict(locals())

    def warn(message: str) -> None:
        warnings.warn(f"{name_of(data)}: {message}", DataWarning, stacklevel=5)

    return fit_table(**arguments, warn=warn).network


def fit_table(
    data: Any,
    *,
    warn: Callable[[str], None],
    target: str | None = None,
    inputs: Names = None,
    like: str | Path | None = None,
    seed: int = 0,
    jobs: int = 1,
    exclude: Names = None,
    skip_incomplete: bool = False,
    dash_as_zero: bool = False,
    log: bool = False,
    group: str | None = None,
    folds: int | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **given: Any,
) -> Trained:
    """`train`, with the rows behind its result. `given` holds network settings."""
    form = as_network(like) if like else None
    seed, jobs = whole_number("seed", seed, 0, MAX_SEED), job_count(jobs)
    folds = None if folds is None else whole_number("folds", folds, 2)
    gaps = flag("skip_incomplete", skip_incomplete), flag("dash_as_zero", dash_as_zero)
    log = flag("log", log) or bool(form and form.log_output)
    named = _listed(inputs)
    of_form = list(form.inputs) if form and not named else []
    wanted = [target or TARGET, *of_form, *named, *chain.from_iterable(map(split_names, named))]
    with located(name_of(data)):
        table = as_table(data, wanted, encoding=encoding, sheet=sheet)
        names, excluded = table.listed_names(named) or of_form, table.listed_names(_listed(exclude))
        sample = choose_sample(table, target, names, excluded, group, *gaps)
        settings, is_logged = _settings(sample, form, given), logged_inputs(sample) if log else None
        splits, notes = _splits(sample, settings, folds, seed), [*sample.warnings]
        selector = _selector(sample, table, settings, splits[0], seed, notes)
    if selector and is_logged is not None:
        selector = selector.in_logs(is_logged, rms(sample.targets))
    if (weights := _weights(sample, settings)) > len(splits[0].train):
        notes.append(
            f"{weights} weights on {len(splits[0].train)} training rows will overfit; try fewer "
            "hidden units"
        )
    _say(warn, notes)
    choice, *others = search(sample, splits, settings, is_logged, selector, seed, jobs)
    rows = sample.rows[:, sample.order]
    predicted, held_out = choice.network.compute(rows), np.empty(len(rows)) if folds else None
    metrics = _metrics(sample.targets, predicted, splits[0], settings)
    if held_out is not None:
        for other, split in zip(others, splits[1:], strict=True):
            held_out[split.test] = other.network.compute(rows[split.test])
        metrics["cross_validated"] = _cross_validated(sample.targets, held_out, splits[1:])
    notes += _say(warn, _not_positive(sample, predicted))
    made_by = _provenance(sample, settings, choice, selector, seed)
    asked: dict[str, Any] = {"group": group, "exclude": excluded, "sheet": sheet, "warnings": notes}
    asked |= {"skip_incomplete": gaps[0], "dash_as_zero": gaps[1]}
    network = replace(
        choice.network,
        positive_output=bool(form and form.positive_output),
        source=f"Trained by crackspan {product_version()}"
        + (f" on the study {made_by['study']}" if "study" in made_by else ""),
        metrics=metrics,
        provenance=made_by | {key: value for key, value in asked.items() if value},
    )
    return Trained(network, sample, splits[0], held_out, choice.best.monitored_mse_)


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else [] if names is None else list(map(str, names))


def _say(warn: Callable[[str], None], notes: list[str]) -> list[str]:
    for note in notes:
        warn(note)
    return notes


def _weights(sample: Sample, settings: NetworkSettings) -> int:
    return max(settings.hidden) * (len(sample.names) + 2) + 1


def _settings(sample: Sample, form: Network | None, given: dict[str, Any]) -> NetworkSettings:
    chosen = dict(sample.provenance.get("definition", {}).get("network", {}))
    if not _is_an_output(sample):  # the study's scale is that of its own output
        chosen = {key: value for key, value in chosen.items() if not key.startswith("metric")}
    if form:
        chosen |= {"hidden": len(form.hidden_biases), "output_activation": form.output_activation}
    for key, value in given.items():
        if value is not None:  # as plain ints
            chosen[key] = np.array(list(value) if isinstance(value, Iterable) else value).tolist()
    settings = validate(NetworkSettings, chosen)
    if (weights := _weights(sample, settings)) > MAX_WEIGHTS:
        raise InputError(
            f"{weights:,} weights is past the limit of {MAX_WEIGHTS:,}; lower --hidden"
        )
    return settings


def _splits(sample: Sample, settings: NetworkSettings, folds: int | None, seed: int) -> list[Split]:
    """That of the network, and then those of the folds."""
    rows, targets, groups = sample.rows, sample.targets, sample.groups
    own = (
        split_rows(rows, targets, seed, settings.rows)
        if groups is None
        else split_groups(rows, targets, groups, seed)
    )
    return [own, *(split_folds(rows, targets, groups, folds, seed) if folds else ())]


def _selector(
    sample: Sample,
    table: Table,
    settings: NetworkSettings,
    split: Split,
    seed: int,
    notes: list[str],
) -> OffGridSelector | None:
    has_use = settings.restarts * len(settings.hidden) > 1 or settings.off_grid_weight
    if not (has_use and settings.off_grid and _is_a_studys(sample)):
        return None
    selector = off_grid_selector(
        study_of(sample.provenance.get("definition", {})),
        settings,
        table.require_all(sample.sorted_names),
        sample.target,
        np.vstack([sample.ranges, [sample.targets.min(), sample.targets.max()]]),
        _scaling(settings, sample.targets, split)[1] or 1,
        seed,
    )
    notes += [NO_OFF_GRID_ROWS] * (selector is None)
    return selector


def _is_an_output(sample: Sample) -> bool:
    return sample.target in study_outputs(sample.provenance)


def _is_a_studys(sample: Sample) -> bool:
    return _is_an_output(sample) and "study" in sample.provenance


def _not_positive(sample: Sample, predicted: Array) -> list[str]:
    if sample.targets.min() <= 0 or predicted.min() > 0:
        return []
    return [
        f"every target is positive, and the fit is not in {(predicted <= 0).sum():,} of the rows: "
        f"it gives {predicted.min():.4g} in row {sample.row_numbers[predicted.argmin()]}; try --log"
    ]


def _provenance(
    sample: Sample,
    settings: NetworkSettings,
    choice: Choice,
    selector: OffGridSelector | None,
    seed: int,
) -> dict[str, Any]:
    keys = ["study", "law", "both_ends", *["output"] * (sample.target == TARGET)]
    made_by = {key: sample.provenance[key] for key in keys if key in sample.provenance}
    if _is_a_studys(sample) and "definition" in sample.provenance:
        made_by["serves"] = study_of(sample.provenance["definition"]).serves
    if sample.targets.min() > 0 and not ("output" in made_by or choice.network.log_output):
        made_by["positive_targets"] = True
    if selector:
        error = selector.error(choice.best.network_)
        made_by["off_grid"] = {"rows": len(selector.rows.output), "error": error}
    return made_by | {
        "version": product_version(),
        "seed": seed,
        "data_seed": sample.provenance.get("seed"),
        "settings": settings.model_dump(exclude_none=True),
        "search": [
            {"hidden": fit.hidden, "validation_mse": fit.validation_mse_} for fit in choice.fits
        ],
        "history": [
            [rows, *(float(f"{error:.4g}") for error in errors)]
            for rows, *errors, _ in choice.best.history_
        ],
    }


def _scaling(settings: NetworkSettings, targets: Array, split: Split) -> tuple[float, float | None]:
    """The offset and the scale of the second set of metrics."""
    if not settings.metric_min_max:
        return settings.metric_offset, settings.metric_scale
    used = targets[np.concatenate(split)]
    return float(used.min()), float(np.ptp(used))


def _metrics(
    targets: Array, predicted: Array, split: Split, settings: NetworkSettings
) -> dict[str, Any]:
    def sides(*scaling: float) -> dict[str, Any]:
        return {
            side: measure(targets[at], predicted[at], *scaling)
            for side, at in split._asdict().items()
        }

    offset, scale = _scaling(settings, targets, split)
    scaled = {"scaled": {"offset": offset, "scale": scale, **sides(offset, scale)}} if scale else {}
    return sides() | scaled


def _cross_validated(targets: Array, held_out: Array, splits: list[Split]) -> dict[str, Any]:
    folds = [measure(targets[split.test], held_out[split.test]) for split in splits]
    order = np.concatenate([split.test for split in splits])
    return measure(targets[order], held_out[order]) | {"folds": folds}

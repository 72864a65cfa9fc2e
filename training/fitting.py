"""Trains a network on a table: the split, the search over hidden sizes, and the metrics."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from joblib import delayed

from analysis.arrays import Array
from analysis.errors import InputError, located, whole_number
from analysis.files.disk import as_path
from analysis.files.documents import validate
from analysis.version import product_version
from models.network import Network
from models.network_file import as_network
from training.estimator import MAX_WEIGHTS, SigmoidRegressor
from training.judging import Judge, off_grid_judge
from training.metrics import measure
from training.split import Split, split_rows
from training.studies.study import NetworkSettings
from training.studies.study_file import study_of
from training.tables.provenance import TARGET
from training.tables.reading import read_table
from training.tables.table import Table, folded
from training.workers import MAX_SEED, job_count, parallel

_log = logging.getLogger("crackspan")


def train(
    data: str | Path,
    *,
    target: str | None = None,
    inputs: Sequence[str] | None = None,
    hidden: int | Iterable[int] | None = None,
    restarts: int | None = None,
    epochs: int | None = None,
    like: str | Path | None = None,
    seed: int = 0,
    jobs: int = 1,
) -> Network:
    """Fit a network to a CSV, xlsx, Parquet or .mat table, on a seeded 70/15/15 split.

    What is not given comes from the network `like`, whose form is then refitted, or from the
    study that made the table. Of several `hidden` sizes, the validation rows choose one.
    """
    form = as_network(like) if like else None
    seed, jobs = whole_number("seed", seed, 0, MAX_SEED), job_count(jobs)
    inputs = [inputs] if isinstance(inputs, str) else None if inputs is None else list(inputs)
    target, inputs = target or TARGET, inputs or (form.inputs if form else None)
    with located(data):
        table = read_table(as_path("data", data), [target, *(inputs or ())])
        target = table.require(target, "name the column to predict with --target, or ")
        names = list(inputs or _default_inputs(table, target))
        found = table.require_all(names)
        if target in found or len(set(found)) < len(found):
            raise InputError("each input must be a column of its own, and none the target")
        # Sorting makes the result the same for any order of the columns.
        order = np.array([names.index(name) for name in _sorted(names)])
        rows, targets = table.numbers([names[i] for i in order]), table.numbers([target])[:, 0]
        study = table.provenance.get("definition", {})
        chosen = dict(study.get("network", {}))
        if target != TARGET:  # the study's scale is that of its own output
            chosen = {key: value for key, value in chosen.items() if not key.startswith("metric")}
        if form:
            chosen |= {
                "hidden": len(form.hidden_biases),
                "output_activation": form.output_activation,
            }
        sizes = list(hidden) if isinstance(hidden, Iterable) else hidden
        given = {"hidden": sizes, "restarts": restarts, "epochs": epochs}
        given = {key: np.array(value).tolist() for key, value in given.items()}  # of plain ints
        settings = validate(
            NetworkSettings, chosen | {k: v for k, v in given.items() if v is not None}
        )
        if (weights := max(settings.hidden) * (len(names) + 2) + 1) > MAX_WEIGHTS:
            raise InputError(
                f"{weights:,} weights is past the limit of {MAX_WEIGHTS:,}; lower --hidden"
            )
        split = split_rows(rows, targets, seed, settings.rows)
        markers = {n: m for n, m in table.provenance.get("markers", {}).items() if n in names}
        judge = None
        has_use = settings.restarts * len(settings.hidden) > 1 or settings.off_grid_weight
        if has_use and settings.off_grid and target == TARGET and "study" in table.provenance:
            fitted = _sorted(names)
            ranges = _ranges([*fitted, target], np.column_stack([rows, targets]), markers)
            scale = _scaling(settings, targets, split)[1]
            judge = off_grid_judge(
                study_of(study),
                settings,
                list(map(table.require, fitted)),
                ranges,
                scale or 1,
                seed,
            )
    for note in table.notes:
        _log.warning("%s: %s", data, note)
    if weights > len(split.train):
        _log.warning(
            "%s: %d weights on %d training rows will overfit; try fewer hidden units",
            *(data, weights, len(split.train)),
        )
    fits = parallel(jobs if len(settings.hidden) > 1 else 1)(
        delayed(_fit)(size, settings, rows, targets, split, seed, judge) for size in settings.hidden
    )
    best = min(
        fits, key=lambda f: judge(f.network_, f.validation_mse_) if judge else f.validation_mse_
    )
    rows = rows[:, np.argsort(order)]
    network = _in_min_max_form(best.network_, np.argsort(order), names, rows, markers)
    made_by: dict[str, Any] = {
        key: table.provenance[key]
        for key in ("study", "law", "both_ends")
        if key in table.provenance
    }
    if "output" in table.provenance and target == TARGET:
        made_by["output"] = table.provenance["output"]
    if judge:
        made_by["off_grid"] = {
            "rows": len(judge.rows.output),
            "error": judge.error(best.network_),
        }
    return replace(
        network,
        output=target,
        positive_output=bool(form and form.positive_output),
        source=f"Trained by crackspan {product_version()}"
        + (f" on the study {made_by['study']}" if "study" in made_by else ""),
        metrics=_metrics(network, rows, targets, split, settings),
        provenance=made_by
        | {
            "version": product_version(),
            "seed": seed,
            "data_seed": table.provenance.get("seed"),
            "settings": settings.model_dump(exclude_none=True),
            "search": [
                {"hidden": fit.hidden, "validation_mse": fit.validation_mse_} for fit in fits
            ],
            "history": [
                [rows, *(float(f"{e:.4g}") for e in errors)] for rows, *errors, _ in best.history_
            ],
        },
    )


def split_of(network: Network, table: Table) -> Split:
    """The split that `train` made of this table."""
    rows = table.numbers(_sorted(network.inputs))
    sample = network.provenance["settings"].get("rows")
    return split_rows(
        rows, table.numbers([network.output])[:, 0], network.provenance["seed"], sample
    )


def _sorted(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (folded(name), name))


def _default_inputs(table: Table, target: str) -> list[str]:
    """The study's inputs, or else every other column that holds numbers."""
    others = [name for name in table.columns if name != target]
    recorded = table.provenance.get("inputs") if target == table.find(TARGET) else None
    names = recorded or [name for name in others if table.has_numbers(name)]
    if not names:
        raise InputError(f"has no column of numbers besides {target!r} to use as an input")
    if unused := [name for name in others if name not in map(table.find, names)]:
        _log.warning("Not used as inputs (see --inputs): %s", ", ".join(map(repr, unused)))
    return names


def _fit(
    hidden: int,
    settings: NetworkSettings,
    rows: Array,
    targets: Array,
    split: Split,
    seed: int,
    judge: Judge | None,
) -> SigmoidRegressor:
    regressor = SigmoidRegressor(
        hidden,
        output_activation=settings.output_activation,
        max_epochs=settings.epochs,
        restarts=settings.restarts,
        decay=settings.decay,
        smoothing=settings.smoothing,
        random_state=seed,
    )
    held = split.validation
    return regressor.fit(
        rows[split.train], targets[split.train], rows[held], targets[held], judge=judge
    )


def _ranges(names: list[str], rows: Array, markers: dict[str, float]) -> Array:
    ranges = []
    for name, values in zip(names, rows.T, strict=True):
        ordinary = values[values != markers.get(name, np.nan)]
        ranges.append((ordinary.min(), ordinary.max()) if len(ordinary) else values[:2])
    return np.array(ranges)


def _scaling(settings: NetworkSettings, targets: Array, split: Split) -> tuple[float, float | None]:
    """The offset and the scale of the second set of metrics."""
    if not settings.metric_min_max:
        return settings.metric_offset, settings.metric_scale
    used = targets[np.concatenate(split)]
    return float(used.min()), float(np.ptp(used))


def _in_min_max_form(
    network: Network, order: Array, names: list[str], rows: Array, markers: dict[str, float]
) -> Network:
    """The same function, with its inputs in the table's order and scaled from 0 to 1."""
    low, reach = rows.min(axis=0), np.ptp(rows, axis=0)
    reach[reach == 0] = 1.0
    slopes = (network.hidden_weights / network.input_scales)[:, order]
    return replace(
        network,
        inputs=tuple(names),
        input_offsets=low,
        input_scales=reach,
        hidden_weights=slopes * reach,
        hidden_biases=network.hidden_biases + slopes @ (low - network.input_offsets[order]),
        input_ranges=_ranges(names, rows, markers),
        input_markers=markers,
    )


def _metrics(
    network: Network, rows: Array, targets: Array, split: Split, settings: NetworkSettings
) -> dict[str, Any]:
    predicted = network.compute(rows)

    def sides(*scaling: float) -> dict[str, Any]:
        return {
            side: measure(targets[at], predicted[at], *scaling)
            for side, at in split._asdict().items()
        }

    offset, scale = _scaling(settings, targets, split)
    scaled = {"scaled": {"offset": offset, "scale": scale, **sides(offset, scale)}} if scale else {}
    return sides() | scaled

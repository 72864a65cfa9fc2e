"""What a network file says of its fit: the metrics and the provenance."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.formula import names_in, plain_name, tidied
from analysis.version import product_version
from training.fit.dependence import dependent_inputs
from training.fit.model_selection import OffGridSelector, off_grid_record
from training.fit.sample import Sample
from training.fit.split import Split
from training.metrics import measure
from training.search import Choice
from training.studies.structure.formulas import needed_by
from training.studies.structure.recipe import StructureStudy
from training.studies.study import NetworkSettings, Study
from training.studies.study_file import study_of
from training.tables.provenance import TARGET
from training.tables.table import folded

FEW, ROWS_PER_VALUE = 5, 4


def few_values(sample: Sample) -> dict[str, list[float]]:
    """Of each input that has only a few. The levels of a study's range stand for all of it."""
    study = sample.provenance.get("definition", {})
    if study.get("recipe", "structure") != "structure":
        return {}
    ranges = {name for name, axis in study.get("grid", {}).items() if "min" in axis}
    ranges |= {*sample.vocabulary}
    columns = zip(sample.sorted_names, map(np.unique, sample.rows.T), strict=True)
    most = min(FEW, len(sample.rows) // ROWS_PER_VALUE)
    return {n: v.tolist() for n, v in columns if 1 < len(v) <= most and n not in ranges}


def _of_the_study(study: Study, sample: Sample) -> dict[str, Any]:
    """Its labels, and its `where` with the quantities in that which are no columns of the fit."""
    own = {folded(name): name for name in sample.names if name not in study.names}  # as typed
    labels = {own.get(folded(name), name): label for name, label in (study.labels or {}).items()}
    found: dict[str, Any] = {
        "labels": {name: label.model_dump(exclude_none=True) for name, label in labels.items()}
    }
    if isinstance(study, StructureStudy) and study.where:
        # A data set does not hold a study's table of points, whose columns its formulas may name.
        uses = {plain_name(name): names_in(text) for name, text in study.quantities.items()}
        columns = {*map(plain_name, (*sample.names, sample.target))}
        needed = needed_by({*names_in(study.where)} - columns, uses)
        used = {n: tidied(text) for n, text in study.quantities.items() if plain_name(n) in needed}
        found |= {"where": tidied(study.where), "where_uses": used}
    return {key: value for key, value in found.items() if value}


def provenance(
    sample: Sample,
    settings: NetworkSettings,
    choice: Choice,
    selector: OffGridSelector | None,
    seed: int,
) -> dict[str, Any]:
    keys = ["study", "law", "both_ends", *["output"] * (sample.target == TARGET)]
    made_by = {key: sample.provenance[key] for key in keys if key in sample.provenance}
    if "study" in made_by and "definition" in sample.provenance:
        study = study_of(sample.provenance["definition"])
        made_by |= {"serves": study.serves} if sample.is_an_output else {}
        made_by |= _of_the_study(study, sample)
    if sample.targets.min() > 0 and not ("output" in made_by or choice.network.log_output):
        made_by["positive_targets"] = True
    if selector:
        made_by["off_grid"] = off_grid_record(selector.rows, choice.fitted)
    if few := few_values(sample):
        made_by["few_values"] = few
    return made_by | {
        "version": product_version(),
        "seed": seed,
        "data_seed": sample.provenance.get("seed"),
        "settings": settings.model_dump(exclude_none=True),
        "dependent_inputs": dependent_inputs(sample.sorted_names, sample.rows[: sample.typical]),
        "search": choice.sizes,
        "history": [
            [rows, *(float(f"{error:.4g}") for error in errors)] for rows, *errors in choice.history
        ],
    }


def scaling(settings: NetworkSettings, targets: Array, split: Split) -> tuple[float, float | None]:
    """The offset and the scale of the second set of metrics."""
    if not settings.metric_min_max:
        return settings.metric_offset, settings.metric_scale
    used = targets[np.concatenate(split)]
    return float(used.min()), float(np.ptp(used))


def _by_side(targets: Array, predicted: Array, split: Split, *scaling: float) -> dict[str, Any]:
    sides = split._asdict().items()
    return {side: measure(targets[at], predicted[at], *scaling) for side, at in sides}


def held_out(predictions: Sequence[Array], splits: Sequence[Split]) -> Array:
    """Each row's prediction by the fold that never saw it. The first split is no fold."""
    found = np.empty(len(predictions[0]))
    for predicted, split in zip(predictions[1:], splits[1:], strict=True):
        found[split.test] = predicted[split.test]
    return found


def split_metrics(
    targets: Array, predictions: Sequence[Array], splits: Sequence[Split]
) -> dict[str, Any]:
    found = _by_side(targets, predictions[0], splits[0])
    if folds := [split.test for split in splits[1:]]:
        unseen, every = held_out(predictions, splits), np.concatenate(folds)
        each = [measure(targets[at], unseen[at]) for at in folds]
        found["cross_validated"] = measure(targets[every], unseen[every]) | {"folds": each}
    return found


def network_metrics(
    targets: Array, predictions: Sequence[Array], splits: Sequence[Split], settings: NetworkSettings
) -> dict[str, Any]:
    """`predictions` are those of every row, by the fit of each split."""
    found = split_metrics(targets, predictions, splits)
    offset, scale = scaling(settings, targets, splits[0])
    if scale:
        scaled = _by_side(targets, predictions[0], splits[0], offset, scale)
        found["scaled"] = {"offset": offset, "scale": scale, **scaled}
    return found


def worst_test_error(targets: Array, predicted: Array, split: Split) -> float | None:
    """As a share of the true value, among the test rows in which that is not zero."""
    at = split.test[targets[split.test] != 0]
    return float(np.abs(predicted[at] / targets[at] - 1).max()) if len(at) else None

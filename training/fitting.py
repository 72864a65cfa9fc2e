"""Trains a network on a table: its settings, its splits and its warnings."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, flag, located, require_text, whole_number
from analysis.files.disk import as_path
from analysis.files.documents import validate
from analysis.version import product_version
from models.network import Network
from models.network_file import as_network
from training.estimator import MAX_WEIGHTS
from training.fit.leakage import DataWarning
from training.fit.model_selection import OffGridSelector, off_grid_selector
from training.fit.sample import Sample, choose_sample
from training.fit.split import Split, split_folds, split_groups, split_rows
from training.fit_record import baseline_metrics, held_out, network_metrics, provenance, scaling
from training.metrics import rms
from training.search import logged_inputs, search
from training.split_table import write_split
from training.studies.study import NetworkSettings
from training.studies.study_file import study_of
from training.tables.provenance import TARGET
from training.tables.reading import as_table, name_of
from training.tables.table import Table, split_names
from training.tables.writing import require_table_path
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
    compare: bool = False,
    split_out: str | Path | None = None,
) -> Network:
    """Fit a network to a table. The rows are split 70/15/15 into training, validation and test.

    The network keeps the units of the table's columns. A setting that you do not give comes from
    the network `like`, or from the study that made the table.

    Parameters
    ----------
    data : str, Path, dict, DataFrame or pyarrow.Table
        A table, or the path of one. Messages count its rows from 1.
    target : str, optional
        The column to predict. By default it is the study's output, or the column `output`.
    inputs : str or list of str, optional
        By default they are the study's inputs, or all the other columns that hold numbers.
    hidden : int or list of int, optional
        The number of hidden units. Of several, the best on the validation rows is kept.
    restarts : int, optional
        The number of fits from random initial weights.
    epochs : int, optional
        The most epochs of the first stage of a fit.
    like : str or Path, optional
        A network whose form is fitted again, such as "published:cfrp".
    seed : int, default 0
        The seed of the split and of the initial weights.
    jobs : int, default 1
        The number of worker processes. −1 takes all the cores.
    exclude : str or list of str, optional
        Columns that are no inputs.
    skip_incomplete : bool, default False
        Leave out the rows that have an empty cell.
    dash_as_zero : bool, default False
        Read a dash as 0.
    log : bool, default False
        Fit the logarithms of the target, and of each input that is always positive.
    group : str, optional
        A column, such as the test series. Rows that share its value stay on one side of the split.
    folds : int, optional
        Also cross-validate the whole fit, in this many folds.
    encoding, sheet : str, optional
        The encoding of a CSV file, and the sheet of a workbook.
    compare : bool, default False
        Also fit four other regressors. Their errors are then in ``metrics["compared"]``.
    split_out : str or Path, optional
        Write the table to this file, with a column `set` that shows the split.

    Returns
    -------
    Network
        Its `metrics` holds the errors on the "train", "validation" and "test" rows.

    Warns
    -----
    DataWarning
        If rows were left out, or the fit may mislead.

    Examples
    --------
    >>> import numpy as np
    >>> import crackspan as cs
    >>> span, load = np.random.default_rng(0).uniform([4, 10], [8, 30], (200, 2)).T
    >>> table = {"span": span, "load": load, "moment": load * span**2 / 8}
    >>> network = cs.train(table, target="moment", hidden=3, restarts=1, epochs=100)
    >>> round(network.predict(span=6, load=20))
    90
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
    compare: bool = False,
    split_out: str | Path | None = None,
    **given: Any,
) -> Trained:
    """`train`, with the rows behind its result. `given` holds network settings."""
    require_text(target=target, group=group, encoding=encoding, sheet=sheet)
    form = as_network(like) if like else None
    seed, jobs = whole_number("seed", seed, 0, MAX_SEED), job_count(jobs)
    folds = None if folds is None else whole_number("folds", folds, 2)
    gaps = flag("skip_incomplete", skip_incomplete), flag("dash_as_zero", dash_as_zero)
    log = flag("log", log) or bool(form and form.log_output)
    compare, named = flag("compare", compare), _listed(inputs)
    if split_out is not None:
        require_table_path(split_out := as_path("split_out", split_out), name_of(data))
    of_form = list(form.inputs) if form and not named else []
    wanted = [target or TARGET, *of_form, *named, *chain.from_iterable(map(split_names, named))]
    with located(name_of(data)):
        table = as_table(data, wanted, split_out is not None, encoding, sheet)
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
    if split_out is not None:  # before the fit, so that a failure to write wastes no time
        write_split(split_out, table, sample, splits, seed, group)
    choices = search(sample, splits, settings, is_logged, selector, seed, jobs)
    choice, rows = choices[0], sample.rows[:, sample.order]
    predictions = [each.network.compute(rows) for each in choices]
    metrics = network_metrics(sample.targets, predictions, splits, settings)
    notes += _say(warn, _not_positive(sample, predictions[0]))
    notes += _say(warn, _at_the_largest(choice.network, settings))
    if compare:
        from training.baselines import fit_baselines

        others = fit_baselines(sample, splits, is_logged, seed, jobs)
        metrics["compared"] = baseline_metrics(sample.targets, others, splits)
    made_by = provenance(sample, settings, choice, selector, seed)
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
    unseen = held_out(predictions, splits) if folds else None
    return Trained(network, sample, splits[0], unseen, choice.best.monitored_mse_)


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
    if not sample.is_an_output:  # the study's scale is that of its own output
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
    if not (has_use and settings.off_grid and sample.is_of_a_study):
        return None
    selector = off_grid_selector(
        study_of(sample.provenance.get("definition", {})),
        settings,
        table.require_all(sample.sorted_names),
        sample.target,
        np.vstack([sample.ranges, [sample.targets.min(), sample.targets.max()]]),
        scaling(settings, sample.targets, split)[1] or 1,
        seed,
    )
    notes += [NO_OFF_GRID_ROWS] * (selector is None)
    return selector


def _not_positive(sample: Sample, predicted: Array) -> list[str]:
    if sample.targets.min() <= 0 or predicted.min() > 0:
        return []
    return [
        f"every target is positive, and the fit is not in {(predicted <= 0).sum():,} of the rows: "
        f"it gives {predicted.min():.4g} in row {sample.row_numbers[predicted.argmin()]}; try --log"
    ]


def _at_the_largest(network: Network, settings: NetworkSettings) -> list[str]:
    size = len(network.hidden_biases)
    if not min(settings.hidden) < size == max(settings.hidden):
        return []
    return [
        f"the search chose {size} hidden units, the most that it tried, so a larger network may "
        f"fit better; try --hidden {size},{size + -(-size // 2)},{2 * size}"
    ]

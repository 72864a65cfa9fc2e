"""Trains a network on a table: its settings, its splits and its warnings."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from analysis.arrays import Array
from analysis.errors import located
from analysis.version import product_version
from models.network import Network
from training.fit.leakage import DataWarning
from training.fit.sample import Sample
from training.fit.split import Split
from training.metrics import rms
from training.search import logged_inputs, search
from training.steps import plan
from training.steps.max_error import fit_within, verdict
from training.steps.new_rows import try_on_new_rows
from training.steps.options import SEARCH_TIME, Names, checked_options
from training.steps.record import held_out, network_metrics, provenance, worst_test_error
from training.steps.rivals import fitted_equations, read_equations, regressors
from training.steps.source import read_source
from training.steps.split_table import write_split
from training.tables.reading import name_of
from training.tables.writing import require_table_path


class Trained(NamedTuple):
    network: Network
    sample: Sample
    split: Split
    held_out: Array | None  # with folds: each row's prediction by the fit that never saw it
    test_history: Sequence[float]  # the MSE of test rows at each epoch of the provenance's history
    new_rows: Array | None  # those of `metrics.fresh`: the network's inputs, and then the target

    @property
    def miss(self) -> str | None:
        """Why an error that was asked for is not met."""
        return self.network.metrics.get("max_error", {}).get("reason")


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
    max_error: str | float | None = None,
    output_activation: str | None = None,
    formula: Names = None,
    search_time: float = SEARCH_TIME,
) -> Network:
    """Fit a network to a table. The rows are split 70/15/15 into training, validation and test.

    The network keeps the units of the table's columns. A setting that you do not give comes from
    the network `like`, or from the study that made the table. A network of a study of a structure
    is also tried on new rows of that study, with a search for its worst error.

    Parameters
    ----------
    data : str, Path, dict, DataFrame or pyarrow.Table
        A table, or the path of one. Messages count its rows from 1. It can also be a study, as
        for `generate`, whose rows are then made here.
    target : str, optional
        The column to predict. By default it is the study's output, or the column `output`.
    inputs : str or list of str, optional
        By default they are the study's inputs, or all the other columns that hold numbers. A
        column of words, or of true and false, is an input only if you name it.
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
    max_error : str or float, optional
        Grow the network until its worst error over the study's ranges is at most this. Give a share
        as text, such as "2%", or a number in the target's unit. ``metrics["max_error"]["met"]``
        says whether it got there. `hidden` then gives the sizes to try.
    output_activation : {"sigmoid", "identity"}, optional
    formula : str or list of str, optional
        Equations of your own, such as "a * L^b * q". Each name that is no column is fitted. The
        coefficients and the errors are then in ``metrics["formulas"]``.
    search_time : float, default 30
        The seconds that a search for the worst error may take. With 0, no new rows are tried.

    Returns
    -------
    Network
        Its `metrics` holds the errors on the "train", "validation" and "test" rows, and under
        "fresh" those on the new rows.

    Warns
    -----
    DataWarning
        If rows were left out, if the fit may mislead, or if it does not reach `max_error`.

    Examples
    --------
    >>> import numpy as np
    >>> import crackspan as cs
    >>> span, load = np.random.default_rng(0).uniform([4, 10], [8, 30], (200, 2)).T
    >>> table = {"span": span, "load": load, "moment": load * span**2 / 8}
    >>> network = cs.train(table, target="moment", hidden=3, restarts=1, epochs=100)
    >>> round(network.predict(span=6, load=20))
    90

    A study can be asked for an error:

    >>> study = "examples/studies/final-deflection.toml"
    >>> network = cs.train(study, target="final", max_error="2%")
    >>> network.metrics["fresh"]["worst"] <= 0.02
    True
    """
    arguments = dict(locals())

    def warn(message: str, depth: int = 5) -> None:
        warnings.warn(f"{name_of(data)}: {message}", DataWarning, stacklevel=depth)

    trained = fit_table(**arguments, warn=warn)
    if trained.miss:
        warn(trained.miss, 3)
    return trained.network


def fit_table(data: Any, *, warn: Callable[[str], None], **arguments: Any) -> Trained:
    """`train`, with the rows behind its result."""
    options, notes = checked_options(**arguments), list[str]()
    goal, seed = options.goal, options.seed

    def say(*messages: str) -> None:
        for message in messages:
            warn(message)
            notes.append(message)

    if options.split_out:
        require_table_path(options.split_out, name_of(data))
    source = read_source(data, options)
    sample, doubts = source.sample, [*source.warnings]
    with located(name_of(data)):
        settings = plan.fit_settings(sample, options)
        is_logged = logged_inputs(sample, source.columns) if options.log else None
        splits = plan.fit_splits(sample, settings, options.folds, seed)
        selector = plan.fit_selector(sample, source.table, settings, splits[0], seed, doubts)
        equations, about_names = read_equations(source, options)
    if selector and is_logged is not None:
        selector = selector.in_logs(is_logged, rms(sample.targets))
    selector = selector and selector.with_indicators(sample.word_counts)
    doubts += plan.rare_words(sample, splits[0])
    say(*doubts, *about_names, *([] if goal else plan.overfit(sample, settings, splits[0])))

    within = None
    if goal and source.columns:
        within = fit_within(goal, source, source.columns, splits[0], settings, options)
        source, splits, choices = within.source, [within.split], [within.choice]
        sample, is_logged = source.sample, within.is_logged
    # These two come before a plain fit, so that a failure wastes no time.
    if options.split_out:
        write_split(options.split_out, source.table, sample, splits, seed, options.group)
    with located(name_of(data)):
        formulas, doubts = fitted_equations(equations, source, splits, options)
    if not within:
        choices = search(sample, splits, settings, is_logged, selector, seed, options.jobs)
        doubts += plan.at_the_largest(choices[0].network, settings)
    predictions = [each.network.compute(sample.input_rows) for each in choices]
    say(*plan.not_positive(sample, predictions[0]), *doubts)

    others = regressors(source, splits, is_logged, options) if options.compare else {}
    metrics = network_metrics(sample.targets, predictions, splits, settings)
    metrics |= {"compared": {name: own.record for name, own in others.items()}} if others else {}
    rivals = [*formulas, *others.values()]
    if formulas:
        metrics["formulas"] = [own.record for own in formulas]
        for record, predicted in [(metrics, predictions[0]), *(own[:2] for own in rivals)]:
            record["test"]["worst"] = worst_test_error(sample.targets, predicted, splits[0])
    made_by = provenance(sample, settings, choices[0], selector, seed)
    network = replace(
        choices[0].network,
        positive_output=bool(options.form and options.form.positive_output),
        source=f"Trained by crackspan {product_version()}"
        + (f" on the study {made_by['study']}" if "study" in made_by else ""),
        metrics=metrics,
        provenance=made_by,
    )
    trial = within.grown.trial if within else None
    network, doubts, new_rows = try_on_new_rows(network, source, settings, options, rivals, trial)
    say(*doubts)
    judged = {"max_error": verdict(network, goal, within)} if goal and within else {}
    asked = source.record | {"warnings": notes}
    network = replace(
        network,
        metrics={**network.metrics, **judged},
        provenance={**network.provenance, **{key: value for key, value in asked.items() if value}},
    )
    unseen = held_out(predictions, splits) if options.folds else None
    return Trained(network, sample, splits[0], unseen, choices[0].test_history, new_rows)

"""`train --max-error`: from a table of first rows to a network, with its record and its verdict."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from models.accuracy import goal_text, percent, place_text, upwards
from models.labels import output_label
from models.network import Network
from training.fit.blas import one_blas_thread
from training.fit.sample import Sample
from training.fit.split import Split
from training.metrics import rms
from training.progress import progress
from training.search import Choice
from training.steps.options import Options
from training.steps.plan import larger_sizes
from training.steps.source import Source
from training.steps.study_table import study_table
from training.studies.study import NetworkSettings
from training.worst_error.fresh import Columns
from training.worst_error.goal import Goal
from training.worst_error.growth import Grown, Growth

STREAM = 4  # keeps the rounds apart from all else that the seed draws
SMALL = 0.05  # of the targets' rms: a value that is near zero


class Within(NamedTuple):
    """The source and the split hold the added rows too, as training rows."""

    source: Source
    split: Split
    choice: Choice
    grown: Grown

    @property
    def is_logged(self) -> Array | None:
        """For the other regressors: the sample's columns that are logarithms, if the target is."""
        network = self.choice.network
        return (
            network.is_logged[np.argsort(self.source.sample.order)] if network.log_output else None
        )


def fit_within(
    goal: Goal,
    source: Source,
    columns: Columns,
    split: Split,
    settings: NetworkSettings,
    options: Options,
) -> Within:
    study, random = columns.region.study, np.random.default_rng([options.seed, 0, STREAM])
    first, sample = source.table.numbers(study.columns), source.sample
    own = first[:, columns.both]
    with one_blas_thread(), progress(f"{study.name}: fitting {sample.target}", 1) as advance:
        sides = own[split.train], own[split.validation]
        growth = Growth(columns, *sides, own, settings, options.search_time, random, advance)
        grown = growth.towards(goal, options.log)
    rows = np.vstack([first, grown.added[:, : len(study.columns)]])
    table = study_table(study, rows, options.seed, columns.region.vocabulary)
    own = rows[:, columns.both]
    sample = replace(
        sample,
        rows=own[:, np.argsort(sample.order)],
        targets=own[:, -1],
        row_numbers=np.asarray(table.row_numbers),
    )
    split = split._replace(train=np.r_[split.train, len(first) : len(rows)])
    source = replace(source, table=table, sample=sample)
    return Within(source, split, _choice(grown, sample, split, own), grown)


def _choice(grown: Grown, sample: Sample, split: Split, own: Array) -> Choice:
    """Its history is that of the last size, with the errors of the rows that the fit ended with."""
    fitter, fit = grown.fitter, grown.fit
    network = fitter.network(fit)
    as_fitted = np.log if network.log_output else np.asarray
    history = []
    for count, vector in fit.history:
        predicted = fitter.network(fit._replace(vector=vector)).compute(own[:, :-1])
        errors = as_fitted(predicted) - as_fitted(own[:, -1])
        history.append((count, *(rms(errors[side]) ** 2 for side in split)))
    key = "p95" if grown.is_for_most_rows else "worst"
    sizes = [
        {"hidden": size["hidden"], key: size["use"] * fitter.goal.size} for size in grown.sizes
    ]
    network = replace(network, output=sample.target, input_ranges=sample.ranges[sample.order])
    return Choice(network, network, sizes, [h[:3] for h in history], [h[3] for h in history])


def _amount(network: Network, number: str) -> str:
    return output_label(network).amount(number)


def verdict(network: Network, goal: Goal, within: Within) -> dict[str, Any]:
    """`metrics.max_error`, of a network that has its errors on new rows."""
    grown = within.grown
    record = {"asked": goal.size, "relative": goal.is_relative, "added_rows": len(grown.added)}
    if grown.fitter.goal != goal:
        record["fitted_for"] = grown.fitter.goal.size
    sample = within.source.sample
    use = goal.use(sample.targets, network.compute(sample.input_rows))
    is_tried = "fresh" in network.metrics
    if is_tried and not grown.obstacle and use.max() <= 1:
        return record | {"met": True}
    obstacle = (is_tried and grown.obstacle) or {"cause": "search"}
    reason = _reason(network, goal, obstacle, within)
    if grown.is_for_most_rows:
        aim = goal_text(network, *grown.fitter.goal)
        reason += f"\nThe network is instead a least squares fit, for {aim} in 95% of the rows."
    opening = f"an error of at most {goal_text(network, *goal)} was not reached."
    return record | {"met": False, **obstacle, "reason": f"{opening} {reason}"}


def _reason(network: Network, goal: Goal, obstacle: dict[str, Any], within: Within) -> str:
    name, cause, used = output_label(network).name, obstacle["cause"], within.grown.fitter.goal
    absolute = "Ask for an absolute error in the target's unit, as in --max-error {:.2g}"
    if cause == "search":
        return (
            "The search had too few rows, and missed an error that a row of the table has. Raise "
            "--search-time."
            if "fresh" in network.metrics
            else "The study kept none of the new rows, so nothing was checked. Raise --search-time."
        )
    if cause == "zero":
        return (
            f"In the study's ranges {name} reaches zero, and near zero a small error is a large "
            f"share. {absolute.format(used.size)}, or leave those rows out with `where`."
        )
    if "rows" in obstacle:
        return _two_rows(network, obstacle) + (
            f" Near zero, any error is also a large share of {name}." * (used != goal)
        )
    fresh, size = network.metrics["fresh"], max(size["hidden"] for size in within.grown.sizes)
    typical, derived = rms(within.source.sample.targets), fresh.get("derived")
    worst = percent(fresh["worst"]) if goal.is_relative else upwards(fresh["worst_absolute"])
    found = f"The best network, of up to {size} hidden units, is off by up to "
    found += f"{worst if goal.is_relative else _amount(network, worst)}. "
    if goal.is_relative and abs(value := fresh["worst_at"]["target"]) < SMALL * typical:
        found += f"There {name} is only {_amount(network, f'{value:.3g}')}, which is near zero. "
        found += f"{absolute.format(goal.size * typical)}. "
    if cause == "size":
        return f"{found}A larger one may do better; try --hidden {larger_sizes(size)}."
    found += "More units have stopped helping. "
    if derived and (others := fresh["worst_absolute_at"].get("variables")):
        found += f"The inputs may not determine {name}, since {', '.join(others)} can vary too. "
    return f"{found}Narrow the ranges around the worst place, or ask for a larger error."


def _two_rows(network: Network, obstacle: dict[str, Any]) -> str:
    name, (low, high) = output_label(network).name, obstacle["rows"]
    rows = "".join(
        f"\n  {name} = {_amount(network, format(row['target'], '.5g'))} at "
        + place_text(network, row, 7)
        for row in (low, high)
    )
    if obstacle["cause"] == "jump":
        return (
            f"No smooth formula can follow the jump of {name} between these two rows:{rows}\n"
            "Keep one side of the jump with `where`, or ask for an error of more than half of it."
        )
    differing = [n for n, value in low["variables"].items() if value != high["variables"][n]]
    return (
        f"These two rows have the same inputs, so no formula can give both:{rows}\n"
        f"Make {' or '.join(differing)} an input too, or give it one value in the study."
    )

"""How much each input matters to a network: Sobol indices, permutation, Garson and Olden."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.inspection import permutation_importance
from sklearn.metrics import r2_score

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError, choose, located, warn_of, whole_number
from analysis.words import codes_at
from models.network import Network
from models.network_file import as_network
from training.comparison.importance import garson, olden
from training.evaluation import read_rows
from training.fit.blas import one_blas_thread
from training.fit.dependence import Dependence, dependent_inputs
from training.fit.leakage import DataWarning
from training.fit.split import sampled_rows
from training.sobol import sobol
from training.tables.reading import name_of
from training.workers import MAX_SEED

DISTRIBUTIONS = ("uniform", "data")
USED_ROWS, SHUFFLES = 20_000, 10
EVEN_ROWS = 4096  # that stand for the ranges, where there is no table
UNEVEN = 0.1  # of an input's range
LARGEST_ERROR = 0.02  # of a Sobol index that counts as converged
NAMED = 12  # inputs in one warning
ByInput = dict[str, float]
NOT_CHECKED = (
    "the network does not record whether its inputs depend on each other, and Sobol indices "
    "assume that they do not; give its table too, and that is checked"
)
NOT_CONVERGED = (
    "the Sobol indices do not converge, because a few rare combinations of the inputs cause "
    "nearly all of the output's variance; try explain with the table and --distribution data"
)
NO_TARGET = (
    "the table has no column {!r}, so the permutation importance is measured against the "
    "network's own predictions; name the target with --target"
)


@dataclass(frozen=True, eq=False)
class Explanation:
    """What `explain` returns. Each dict holds one value for each input, by its name.

    Attributes
    ----------
    sobol_first : dict
        The share of the output's variance that the input causes alone.
    sobol_total : dict
        The same share, with the input's interactions added.
    sobol_first_error, sobol_total_error : dict
        Their standard errors.
    rising : dict
        The share of the input's increases that raise the output. It is None for words.
    permutation, permutation_sd : dict or None
        The fall in R² when the input's column is shuffled, and its standard deviation. They are
        None without a table.
    garson, olden : dict
        The shares that these two methods find from the weights.
    dependent_inputs : dict or None
        It names only the inputs that depend on another. It is None if that is not known.
    warnings : tuple of str
    """

    network: Network = field(repr=False)
    distribution: str
    sobol_first: ByInput
    sobol_total: ByInput
    sobol_first_error: ByInput
    sobol_total_error: ByInput
    rising: dict[str, float | None]
    permutation: ByInput | None
    permutation_sd: ByInput | None
    garson: ByInput
    olden: ByInput
    dependent_inputs: Mapping[str, Dependence] | None
    warnings: tuple[str, ...]
    rows: Array | None = field(repr=False)  # the table's, or a sample of them

    @property
    def standard_error(self) -> float:
        """The largest of any Sobol index."""
        return max(*self.sobol_first_error.values(), *self.sobol_total_error.values())

    @property
    def has_converged(self) -> bool:
        return self.standard_error <= LARGEST_ERROR


def explain(
    network: Network | str | Path,
    data: Any = None,
    *,
    target: str | None = None,
    distribution: str = "uniform",
    seed: int = 0,
    skip_incomplete: bool = False,
    dash_as_zero: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Explanation:
    """Find how much each input matters to the output of a network.

    Parameters
    ----------
    network : Network, str or Path
        A network, or anything that `load_network` takes.
    data : str, Path, dict, DataFrame or pyarrow.Table, optional
        A table with the network's inputs, in their units. It adds the permutation importance.
    target : str, optional
        The column with the true values, as for `evaluate`.
    distribution : {"uniform", "data"}, default "uniform"
        How each input varies for the Sobol indices: evenly over its training range, or as its
        column in `data` does.
    seed : int, default 0
        The seed of the samples.
    skip_incomplete, dash_as_zero, encoding, sheet : optional
        How to read the table, as for `train`.

    Returns
    -------
    Explanation
        Its measures have no unit.

    Raises
    ------
    ConvergenceError
        If the Sobol indices do not converge.

    Warns
    -----
    DataWarning
        For each message in the result's `warnings`.

    Examples
    --------
    >>> import crackspan as cs
    >>> total = cs.explain("retrained:deflection-ss").sobol_total
    >>> max(total, key=total.get)
    'R_span'
    """
    network, seed = as_network(network), whole_number("seed", seed, 0, MAX_SEED)
    distribution = choose("distribution", distribution, DISTRIBUTIONS)
    rows, targets, notes = None, None, []
    if data is not None:
        read = read_rows(network, data, target, skip_incomplete, dash_as_zero, encoding, sheet)
        kept = np.isfinite(read.cells).all(axis=1) & np.isfinite(read.values)
        rows, notes = read.cells[kept, : len(network.inputs)], [*read.notes, *read.warnings]
        targets = read.cells[kept, -1] if read.has_target else read.values[kept]
        notes += [NO_TARGET.format(network.output)] * (not read.has_target)
        with located(name_of(data)):
            if not len(targets) or not np.ptp(targets):
                raise InputError("needs rows whose outputs differ, to show what each input does")
    elif distribution == "data":
        raise InputError("--distribution data needs a table; give it after the network")
    elif target or skip_incomplete or dash_as_zero or encoding or sheet:
        raise InputError("the flags for reading a table need one; give it after the network")
    elif network.input_ranges is None:
        raise InputError("the network records no training ranges; give its table too")
    found = sensitivity(network, rows, targets, distribution, seed)
    if not found.has_converged:
        raise ConvergenceError(NOT_CONVERGED)
    found = replace(found, warnings=(*notes, *found.warnings))
    warn_of(found.warnings, DataWarning)
    return found


def sensitivity(
    network: Network, rows: Array | None, targets: Array | None, distribution: str, seed: int
) -> Explanation:
    """`explain`, for rows that are read already. Their columns are the network's inputs."""
    names, dependent = network.inputs, network.provenance.get("dependent_inputs")
    shuffled: list[Any] = [None, None]

    def by_input(values: Array) -> Any:
        return {name: None if v != v else v for name, v in zip(names, values.tolist(), strict=True)}

    if rows is not None and targets is not None:
        if network.input_ranges is None:
            network = replace(network, input_ranges=np.c_[rows.min(axis=0), rows.max(axis=0)])
        at = sampled_rows(np.c_[rows, targets], USED_ROWS, seed)
        # A table of a few rows may not show what the training rows did.
        dependent, rows = dependent_inputs(names, rows) or dependent or {}, rows[at]
        falls = permutation_importance(
            network, rows, targets[at], scoring=_score, n_repeats=SHUFFLES, random_state=seed
        )
        shuffled = [by_input(falls.importances_mean), by_input(falls.importances_std)]
    at_shares = _spread(network, rows if distribution == "data" else None)
    with one_blas_thread():
        indices = sobol(lambda shares: network.compute(at_shares(shares)), len(names), seed)
    even = at_shares(np.random.default_rng(seed).random((EVEN_ROWS, len(names))))
    if not np.isfinite(values := network.compute(even)).all():
        raise InputError("the formula has no finite value in part of its ranges; train it again")
    notes = [*_dependence_warning(dependent), *_sign_warning(network, values)]
    if rows is not None and distribution == "uniform":
        notes += _uneven_warning(network, rows, even)
    weighed = even if rows is None else rows
    found = Explanation(
        network=network,
        distribution=distribution,
        sobol_first=by_input(indices.first),
        sobol_total=by_input(indices.total),
        sobol_first_error=by_input(indices.first_error),
        sobol_total_error=by_input(indices.total_error),
        rising=by_input(np.where(network.word_counts, np.nan, indices.rising)),
        permutation=shuffled[0],
        permutation_sd=shuffled[1],
        garson=by_input(garson(network, weighed)),
        olden=by_input(olden(network, weighed)),
        dependent_inputs=dependent,
        warnings=tuple(notes),
        rows=rows,
    )
    return found if found.has_converged else replace(found, warnings=(*notes, NOT_CONVERGED))


def _score(network: Network, rows: Array, targets: Array) -> float:
    return float(r2_score(targets, network.compute(rows)))


def few_valued(network: Network) -> dict[str, list[float]]:
    """The inputs that had only a few values in training, with those values."""
    recorded = network.provenance.get("few_values", {})
    return {name: recorded[name] for name in network.inputs if recorded.get(name)}


def _spread(network: Network, rows: Array | None) -> Callable[[Array], Array]:
    """Gives the inputs at shares, from 0 to 1, of their ranges or of their sorted columns."""
    if rows is not None:
        ordered = np.sort(rows, axis=0)
        return lambda shares: np.take_along_axis(ordered, (shares * len(rows)).astype(int), axis=0)
    (low, high), markers = np.array(network.input_ranges).T, network.markers
    few = few_valued(network)

    def uniform(shares: Array) -> Array:
        """A marker takes the half of the shares that lies on its side of the range."""
        own = np.where(np.isnan(markers), shares, 2 * shares - (markers < low))
        found = np.where((own < 0) | (own > 1), markers, low + (high - low) * own)
        for name, values in few.items():  # each of which is as likely
            at = network.inputs.index(name)
            found[:, at] = np.take(values, (shares[:, at] * len(values)).astype(int))
        for at, count in enumerate(network.word_counts):  # and so is each word
            found[:, at] = codes_at(shares[:, at], count) if count else found[:, at]
        return found

    return uniform


def _some(names: list[str]) -> str:
    more = f" and {len(names) - NAMED} more" if len(names) > NAMED else ""
    return ", ".join(names[:NAMED]) + more


def _dependence_warning(dependent: Mapping[str, Dependence] | None) -> Iterator[str]:
    if dependent is None:
        yield NOT_CHECKED
    elif dependent:
        name = max(dependent, key=lambda name: dependent[name]["cramers_v"])
        yield (
            f"the inputs {_some(list(dependent))} depend on each other; Cramér's V is up to "
            f"{dependent[name]['cramers_v']:.2f}, for {name} and {dependent[name]['on']}. Sobol "
            "indices and permutation importance assume independent inputs, so they also count "
            "combinations that the data do not hold, where the network may be wrong"
        )


def _sign_warning(network: Network, values: Array) -> Iterator[str]:
    if network.expects_positive and (share := np.mean(values <= 0)):
        yield (
            f"the formula is not positive at {100 * share:.2g}% of the combinations of its inputs, "
            "and the Sobol indices count those values too"
        )


def _uneven_warning(network: Network, rows: Array, even: Array) -> Iterator[str]:
    """An input is uneven if its mean or its standard deviation is far from that in `even`."""
    gaps = np.abs([rows.mean(axis=0) - even.mean(axis=0), rows.std(axis=0) - even.std(axis=0)])
    widths = np.ptp(even, axis=0)
    is_uneven = (gaps.max(axis=0) > UNEVEN * widths) & (widths > 0)
    if uneven := [name for name, marked in zip(network.inputs, is_uneven, strict=True) if marked]:
        yield (
            "the Sobol indices take each input as uniform over its range, and the table is far "
            f"from that in {_some(uneven)}; for the table's own spread, use explain with "
            "--distribution data"
        )

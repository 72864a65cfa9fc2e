"""The arguments of `train`, checked before any work starts."""

import math
from collections.abc import Sequence
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from analysis.errors import InputError, choose, flag, require_text, whole_number
from analysis.files.disk import as_path
from models.network import ACTIVATIONS, Network
from models.network_file import as_network
from training.workers import MAX_SEED, job_count
from training.worst_error.goal import Goal, goal_of

Names = str | Sequence[str] | None
SEARCH_TIME = 30.0  # seconds


class Options(NamedTuple):
    target: str | None
    inputs: list[str]
    exclude: list[str]
    form: Network | None  # that of `like`
    seed: int
    jobs: int
    skip_incomplete: bool
    dash_as_zero: bool
    log: bool
    group: str | None
    folds: int | None
    encoding: str | None
    sheet: str | None
    compare: bool
    split_out: Path | None
    goal: Goal | None  # that of `max_error`
    formulas: list[str]
    search_time: float
    settings: dict[str, Any]  # of the network, as they were given


def checked_options(
    target: str | None = None,
    inputs: Names = None,
    exclude: Names = None,
    like: str | Path | None = None,
    seed: int = 0,
    jobs: int = 1,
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
    formula: Names = None,
    search_time: float = SEARCH_TIME,
    **settings: Any,
) -> Options:
    require_text(target=target, group=group, encoding=encoding, sheet=sheet)
    form = as_network(like) if like else None
    if not (isinstance(search_time, Real) and 0 <= float(search_time) < math.inf):
        raise InputError(f"--search-time must be a number of seconds, not {search_time!r}")
    if max_error is not None:
        given = {"like": like, "group": group, "folds": folds, "search-time 0": not search_time}
        for name in filter(given.get, given):
            raise InputError(
                f"--max-error chooses its own rows and form, and searches for the worst error, so "
                f"it cannot take --{name}; leave one of the two out"
            )
    if (activation := settings.get("output_activation")) is not None:
        choose("output activation", activation, ACTIVATIONS)
    if not isinstance(formula, str | list | tuple | None):
        raise InputError(f"--formula must be text, or a list of texts, not {repr(formula)[:60]}")
    return Options(
        target=target,
        inputs=_listed(inputs),
        exclude=_listed(exclude),
        form=form,
        seed=whole_number("seed", seed, 0, MAX_SEED),
        jobs=job_count(jobs),
        skip_incomplete=flag("skip_incomplete", skip_incomplete),
        dash_as_zero=flag("dash_as_zero", dash_as_zero),
        log=flag("log", log) or bool(form and form.log_output),
        group=group,
        folds=None if folds is None else whole_number("folds", folds, 2),
        encoding=encoding,
        sheet=sheet,
        compare=flag("compare", compare),
        split_out=None if split_out is None else as_path("split_out", split_out),
        goal=None if max_error is None else goal_of(max_error),
        formulas=_listed(formula),
        search_time=float(search_time),
        settings=settings,
    )


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else [] if names is None else list(map(str, names))

"""The settings, the splits and the model selection of a fit, and the warnings about them."""

from collections.abc import Iterable

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.files.documents import validate
from analysis.words import column_owners
from models.network import Network
from training.estimator import MAX_WEIGHTS
from training.fit.model_selection import OffGridSelector, off_grid_selector
from training.fit.sample import Sample
from training.fit.split import Split, split_folds, split_groups, split_rows
from training.steps.options import Options
from training.steps.record import scaling
from training.studies.study import NetworkSettings
from training.studies.study_file import study_of
from training.tables.table import Table
from training.worst_error.growth import SETTINGS

FEW_ROWS = 5
NO_OFF_GRID_ROWS = (
    "too few rows off the grid lie within the table's ranges, so the best fit is chosen on the "
    "validation rows; raise network.off_grid, or widen the grid"
)


def weight_count(sample: Sample, settings: NetworkSettings) -> int:
    return max(settings.hidden) * (len(column_owners(sample.word_counts)) + 2) + 1


def fit_settings(sample: Sample, options: Options) -> NetworkSettings:
    """A network that grows towards an error takes none of its study's settings."""
    of_study, form = sample.provenance.get("definition", {}).get("network", {}), options.form
    chosen = dict(SETTINGS if options.goal else of_study)
    if not sample.is_an_output:  # the study's scale is that of its own output
        chosen = {key: value for key, value in chosen.items() if not key.startswith("metric")}
    if form:
        chosen |= {"hidden": len(form.hidden_biases), "output_activation": form.output_activation}
    for key, value in options.settings.items():
        if value is not None:  # as plain ints
            is_list = isinstance(value, Iterable) and not isinstance(value, str)
            chosen[key] = np.array(list(value) if is_list else value).tolist()
    settings = validate(NetworkSettings, chosen)
    if (weights := weight_count(sample, settings)) > MAX_WEIGHTS:
        raise InputError(
            f"{weights:,} weights is past the limit of {MAX_WEIGHTS:,}; lower --hidden"
        )
    return settings


def fit_splits(
    sample: Sample, settings: NetworkSettings, folds: int | None, seed: int
) -> list[Split]:
    """That of the network, and then those of the folds."""
    rows, targets, groups = sample.rows, sample.targets, sample.groups
    own = (
        split_rows(rows, targets, seed, settings.rows)
        if groups is None
        else split_groups(rows, targets, groups, seed)
    )
    return [own, *(split_folds(rows, targets, groups, folds, seed) if folds else ())]


def fit_selector(
    sample: Sample,
    table: Table,
    settings: NetworkSettings,
    split: Split,
    seed: int,
    notes: list[str],
) -> OffGridSelector | None:
    if not (settings.chooses_off_the_grid and sample.is_of_a_study):
        return None
    selector = off_grid_selector(
        study_of(sample.provenance.get("definition", {})),
        settings,
        table.require_all(sample.sorted_names),
        sample.target,
        np.vstack([sample.ranges, [sample.targets.min(), sample.targets.max()]]),
        scaling(settings, sample.targets, split)[1] or 1,
        seed,
        table.words,
    )
    notes += [NO_OFF_GRID_ROWS] * (selector is None)
    return selector


def overfit(sample: Sample, settings: NetworkSettings, split: Split) -> list[str]:
    if (weights := weight_count(sample, settings)) <= len(split.train):
        return []
    return [
        f"{weights} weights on {len(split.train)} training rows will overfit; try fewer hidden "
        "units"
    ]


def rare_words(sample: Sample, split: Split) -> list[str]:
    warnings = []
    for name, words in sample.vocabulary.items():
        codes = sample.rows[split.train, sample.sorted_names.index(name)].astype(int)
        counts = zip(words, np.bincount(codes, minlength=len(words)), strict=True)
        if rare := [f"{word!r} ({count})" for word, count in counts if count < FEW_ROWS]:
            warnings.append(
                f"these words of {name!r} have under {FEW_ROWS} training rows, so do not trust the "
                f"network for them: {', '.join(rare)}"
            )
    return warnings


def not_positive(sample: Sample, predicted: Array) -> list[str]:
    if sample.targets.min() <= 0 or predicted.min() > 0:
        return []
    return [
        f"every target is positive, and the fit is not in {(predicted <= 0).sum():,} of the rows: "
        f"it gives {predicted.min():.4g} in row {sample.row_numbers[predicted.argmin()]}; try --log"
    ]


def larger_sizes(size: int) -> str:
    """To suggest for `--hidden`."""
    return f"{size + -(-size // 2)},{2 * size}"


def at_the_largest(network: Network, settings: NetworkSettings) -> list[str]:
    size = len(network.hidden_biases)
    if not min(settings.hidden) < size == max(settings.hidden):
        return []
    return [
        f"the search chose {size} hidden units, the most that it tried, so a larger network may "
        f"fit better; try --hidden {size},{larger_sizes(size)}"
    ]

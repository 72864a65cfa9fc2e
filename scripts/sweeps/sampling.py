"""Shares a random sample of a sweep's rows out among its chunks."""

import numpy as np

from analysis.arrays import Array
from scripts.sweeps.job import Quotas
from training.studies.chunks import chunk_size, sampled
from training.studies.study import Study

NUMPY_SAMPLES_BELOW = 10**9


def sample_quotas(study: Study, rows: int, counts: Array, seed: int) -> Quotas:
    """The sample is drawn from each `chunk_points`, so smaller chunks give the same rows."""
    together = study.chunk_points // chunk_size(study)
    sample = share_out(rows, np.add.reduceat(counts, np.arange(0, len(counts), together)), seed)
    quotas = {number: int(quota) for number, quota in enumerate(sample) if quota}
    if together == 1:
        return quotas
    found: dict[int, list[int]] = {}
    for number, quota in quotas.items():
        starts = np.append(0, counts[number * together :][:together].cumsum())
        for place in sampled(starts[-1], quota, seed, number):
            index = int(np.searchsorted(starts, place, "right")) - 1
            found.setdefault(number * together + index, []).append(int(place - starts[index]))
    return found


def share_out(rows: int, counts: Array, seed: int) -> Array:
    """How many rows of a uniform sample fall in each chunk, which hold `counts` rows."""
    random = np.random.default_rng(seed)
    while counts.sum() >= NUMPY_SAMPLES_BELOW:
        # Keeping each row by one chance leaves a uniform sample, a little larger than is wanted.
        thinned = random.binomial(counts, min((rows + 6 * rows**0.5 + 10) / counts.sum(), 1.0))
        if (excess := thinned.sum() - rows) >= 0:
            dropped = random.choice(thinned.sum(), excess, replace=False)
            chunks = np.searchsorted(thinned.cumsum(), dropped, "right")
            return thinned - np.bincount(chunks, minlength=len(counts))
    return random.multivariate_hypergeometric(counts, rows)

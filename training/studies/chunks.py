"""One chunk of a sweep. A chunk depends on its number and the seed alone, not on who runs it."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Array
from training.studies.study import Chunk, Study

TRIAL_POINTS = 256  # from all over the design, to show how many rows are lost
SECONDS = 4  # that a chunk should take at most
MOST_CHUNKS = 2**18  # each is a file
# All of a chunk's rows, a random sample of so many, or those with these places among them.
Quota = int | list[int] | None


def chunk_size(study: Study) -> int:
    """`chunk_points`, halved if it is slow. It follows from an estimate, and never from a clock."""
    size, most = study.chunk_points, max(SECONDS / study.seconds_per_point(), 1)
    while size > most and 2 * study.plan.size <= MOST_CHUNKS * size:
        size //= 2
    return size


def chunk_count(study: Study) -> int:
    return -(-study.plan.size // chunk_size(study))


def trial_chunks(study: Study) -> range:
    """Their numbers are negative."""
    return range(-1, -1 - max(TRIAL_POINTS // chunk_size(study), 1), -1)


def sampled(kept: int, quota: int, seed: int, number: int) -> Array:
    """The places of a random sample among the rows that `chunk_points` points keep."""
    if (count := min(quota, kept)) in (0, kept):
        return np.arange(count)
    return np.sort(np.random.default_rng([seed, number]).choice(kept, count, replace=False))


def run_chunk(studies: Sequence[Study], seed: int, number: int, quota: Quota) -> Chunk:
    """The rows of studies that share a sweep."""
    first, plan, size = studies[0], studies[0].plan, chunk_size(studies[0])
    if number < 0:
        spread, start = plan.spread(TRIAL_POINTS, np.random.default_rng(seed)), ~number * size
        points = {name: values[start : start + size] for name, values in spread.items()}
    else:
        points = plan.values(number * size, min((number + 1) * size, plan.size), seed)

    def pick(kept: int) -> Array:
        if isinstance(quota, list):
            return np.array(quota, int)
        return sampled(kept, kept if quota is None else quota, seed, number)

    return first.chunk(studies, points, pick)

"""One chunk of a sweep. A chunk depends on its number and the seed alone, not on who runs it."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Array
from training.studies.study import Chunk, Study

TRIAL, TRIAL_POINTS = -1, 256  # a chunk from all over the design, to show how many rows are lost


def chunk_count(study: Study) -> int:
    return -(-study.plan.size // study.CHUNK)


def run_chunk(studies: Sequence[Study], seed: int, number: int, quota: int | None) -> Chunk:
    """The rows of studies that share a sweep: all of the chunk's, or a sample of `quota`."""
    first, plan, start = studies[0], studies[0].plan, number * studies[0].CHUNK
    if number == TRIAL:
        points = plan.spread(TRIAL_POINTS, np.random.default_rng(seed))
    else:
        points = plan.values(start, min(start + first.CHUNK, plan.size), seed)

    def pick(kept: int) -> Array:
        count = kept if quota is None else min(quota, kept)
        if count in (0, kept):
            return np.arange(count)
        return np.sort(np.random.default_rng([seed, number]).choice(kept, count, replace=False))

    return first.chunk(studies, points, pick)

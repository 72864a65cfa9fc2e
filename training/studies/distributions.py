"""The distributions of random variables, each given by its own mean and standard deviation."""

import math
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, choose

DISTRIBUTIONS = "normal", "lognormal", "gumbel"
# No value lies further out in a tail. It is half the step of a Sobol sequence, which can give 0.
TAIL = 2.0**-31


def distribution_name(name: str) -> str:
    return choose("distribution", name, DISTRIBUTIONS)


def _distribution(name: str, mean: float, sd: float) -> Any:
    from scipy import stats

    if name == "normal":
        return stats.norm(mean, sd)
    if name == "gumbel":  # of largest values
        scale = sd * math.sqrt(6) / math.pi
        return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    if mean <= 0:
        raise InputError("a lognormal distribution needs a mean greater than 0")
    spread = math.sqrt(math.log1p(min(sd / mean, 1e100) ** 2))
    return stats.lognorm(spread, scale=mean * math.exp(-(spread**2) / 2))


def quantiles(
    name: str, mean: float, sd: float, low: float | None, high: float | None, shares: Array
) -> Array:
    """Of the distribution, truncated at `low` and `high`. `mean` and `sd` are those before that."""
    if not sd:
        raise InputError("cov needs a mean that is not 0; give sd")
    whole = _distribution(name, mean, sd)
    ends = -math.inf if low is None else low, math.inf if high is None else high
    with np.errstate(all="ignore"):
        first, last = whole.cdf(ends).clip(TAIL, 1 - TAIL)
    if not last - first > 1e-6:
        raise InputError("hardly any of the distribution lies between its min and its max")
    return whole.ppf(first + (last - first) * shares).clip(*ends)

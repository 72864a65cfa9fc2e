import numpy as np
import pytest
from pytest import approx
from scipy import stats

from analysis import InputError
from analysis.files.documents import validate
from training.studies.design import Axis

SHARES = (np.arange(200_000) + 0.5) / 200_000


@pytest.mark.parametrize(
    ("name", "skewness"), [("normal", 0), ("lognormal", 3 * 0.2 + 0.2**3), ("Gumbel", 1.1395)]
)
@pytest.mark.parametrize("scatter", [{"sd": 6}, {"cov": 0.2}])
def test_the_values_have_the_mean_and_the_scatter_that_were_given(name, skewness, scatter):
    axis = validate(Axis, {"distribution": name, "mean": 30} | scatter)
    values = axis.at(SHARES)
    assert (values.mean(), values.std()) == approx((30, 6), rel=1e-4)
    assert stats.skew(values) == approx(skewness, abs=2e-3)
    assert np.isfinite(axis.at(np.array([0.0, 1.0]))).all()


def test_a_min_truncates_and_does_not_pile_values_up():
    values = validate(Axis, {"distribution": "normal", "mean": 0, "sd": 1, "min": 0}).at(SHARES)
    assert values.min() > 0
    assert values.mean() == approx((2 / np.pi) ** 0.5, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"distribution": "gumble", "mean": 1, "sd": 1}, "did you mean 'gumbel'"),
        ({"distribution": "normal", "mean": 1, "std": 1}, "'sd'"),
        ({"distribution": "normal", "mean": 1, "sd": 1, "cov": 1}, "either sd or cov"),
        ({"distribution": "normal", "mean": 0, "cov": 1}, "give sd"),
        ({"distribution": "lognormal", "mean": -1, "sd": 1}, "greater than 0"),
        ({"distribution": "normal", "mean": 1, "sd": 1, "min": 50}, "hardly any"),
        ({"mean": 1, "sd": 1}, "go with a distribution"),
    ],
)
def test_mistakes(keys, message):
    with pytest.raises(InputError, match=message):
        validate(Axis, keys)

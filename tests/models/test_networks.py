import json
import math

import numpy as np
import pytest
from pytest import approx

from analysis import InputError
from models import RangeWarning, load_network, save_network
from models.network_file import network_path
from training.studies.study_file import BUILT_IN, load_study

CFRP = load_network("published:cfrp")
LEAST, GREATEST = (dict(zip(CFRP.inputs, ends, strict=True)) for ends in CFRP.input_ranges.T)
MIDDLE = {name: (LEAST[name] + GREATEST[name]) / 2 for name in CFRP.inputs}


def test_cfrp_at_mid_range_is_its_biases_alone():
    assert CFRP.predict(**MIDDLE) == approx(
        342.7 + 326.6 * (2.0099 - 3.6649 / (1 + math.exp(-0.3598)))
    )
    assert CFRP.predict(MIDDLE) == approx(294.14, abs=0.005)


def test_a_load_that_is_not_positive_is_no_capacity():
    with pytest.warns(RangeWarning, match=r"-21\.8.*meaningless"):
        assert math.isnan(CFRP.predict(LEAST))


def test_outside_the_range_warns_and_does_not_clamp():
    with pytest.warns(RangeWarning, match="fc = 80 lies outside the training range 18 to 55.2"):
        values = CFRP.predict(MIDDLE, fc=[55.2, 80])
    assert values[1] > values[0]


@pytest.mark.parametrize("inputs", [{"fc": 30}, MIDDLE | {"fc": math.nan}, MIDDLE | {"fc": "C30"}])
def test_bad_inputs_are_refused(inputs):
    with pytest.raises(InputError):
        CFRP.predict(inputs)


def test_a_saved_network_comes_back_whole(tmp_path):
    network = load_network("retrained:moment-mp")
    save_network(network, tmp_path / "copy.json")
    np.testing.assert_equal(vars(load_network(tmp_path / "copy.json")), vars(network))


def test_recovered_signs_are_marked():
    assert load_network("published:moment-mi").provenance["signs_recovered"]
    assert not CFRP.provenance["signs_recovered"]


@pytest.mark.parametrize("name", BUILT_IN)
def test_shipped_weights_are_those_of_their_study(name):
    study = load_study(name)
    network = load_network(f"{'wide' if name.startswith('wide') else 'retrained'}:{name}")
    assert list(network.inputs) == study.inputs
    assert network.provenance["settings"] == study.network.model_dump(exclude_none=True)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hidden_biases": [1, 2]}, "hidden_biases: needs 1 numbers"),
        ({"hidden_weights": [[1, 2], [3]]}, "hidden_weights: needs"),
        ({"output_bias": math.nan}, "output_bias: must be a finite"),
        ({"output_bias": None}, "output_bias: must be a number"),
        ({"input_scales": [0] * 11}, "must not hold 0"),
        ({"output_activation": "relu"}, "unknown output_activation"),
        ({"format_version": 99}, "upgrade crackspan"),
    ],
)
def test_a_damaged_network_is_refused(tmp_path, changes, message):
    data = json.loads(network_path("published:cfrp").read_text())
    (tmp_path / "net.json").write_text(json.dumps(data | changes))
    with pytest.raises(InputError, match=f"net.json: .*{message}"):
        load_network(tmp_path / "net.json")


@pytest.mark.parametrize("text", ["", "[1]", '{"inputs": ["a"'])
def test_what_is_no_network_is_refused(tmp_path, text):
    (tmp_path / "net.json").write_text(text)
    with pytest.raises(InputError, match=r"net\.json"):
        load_network(tmp_path / "net.json")

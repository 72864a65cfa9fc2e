"""Every number of a file is varied, and every number of each row's JSON is compared."""

import gc
import tomllib

import numpy as np
import pytest

from analysis.batches.documents import analyse_rows
from analysis.lockstep import Varied
from tests.support.builders import ROOT
from tests.support.varied import differences, one_by_one, with_every_number_varied

pytestmark = pytest.mark.filterwarnings("ignore::analysis.StructureWarning")
EVERY_KEY = "tests/support/cases/every-key.toml"
EVERY_FRAME_KEY = "tests/support/cases/every-frame-key.toml"
LAW = {"xi": "1 - beta / r^2", "moment": "local", "cracking_share": 0.8, "constants": {"beta": 0.8}}
OWN_LAW = {"tension_stiffening": LAW}


def varied(file, spread, rows, **changes):
    random = np.random.default_rng(0)

    def draw(key, value):
        values = value * (1 + spread * random.uniform(-1, 1, rows))
        if (
            key == "live" and value < 100
        ):  # a load, not a limit. Without it, a row has other patterns, or no envelope
            values[::5] = 0
        return values.round() if key == "count" else values

    return with_every_number_varied(tomllib.loads((ROOT / file).read_text("utf-8")) | changes, draw)


@pytest.mark.parametrize(
    ("file", "changes"),
    [
        (EVERY_KEY, {}),
        (EVERY_KEY, OWN_LAW),
        (EVERY_KEY, {"long_term": {"creep": 2.0, "shrinkage": 0.0005}, "code": "ACI 318-19"}),
        ("tests/support/cases/settlement-by-aci.toml", {}),
        ("examples/hinged-beam.toml", {"tension_stiffening": "patel"}),
        ("examples/composite-girder.toml", {}),
        ("examples/unpropped-floor-beam.toml", {}),
        ("tests/support/cases/every-girder-key.toml", {}),
        ("tests/support/cases/unpropped-frame.toml", {}),
        (EVERY_FRAME_KEY, {}),
        (EVERY_FRAME_KEY, OWN_LAW),
        (EVERY_FRAME_KEY, {"tension_stiffening": "patel"}),
        ("examples/office-frame.toml", {"live": [[15], [0]]}),
        ("examples/wind-frame.toml", {}),
        ("tests/support/cases/stress-at-loading.toml", {}),
        ("tests/support/cases/girder-stress-with-live-load.toml", {}),
        ("tests/support/cases/drift-with-wind.toml", {}),
    ],
)
def test_a_row_is_what_analyse_gives(file, changes):
    faults, sound = differences(varied(file, 0.15, 10, **changes), 10)
    assert faults == []
    assert sound >= 8


@pytest.mark.parametrize("file", [EVERY_KEY, EVERY_FRAME_KEY])
def test_a_row_that_analyse_refuses_has_the_same_reason(file):
    faults, sound = differences(varied(file, 0.7, 30), 30)
    assert faults == []
    assert 0 < sound < 20


@pytest.mark.parametrize("file", [EVERY_KEY, EVERY_FRAME_KEY])
def test_the_rows_free_their_memory_without_the_garbage_collector(file):
    """The command line seldom runs it, so a sweep would otherwise grow with each chunk."""
    document = varied(file, 0.05, 3)  # so that no row is refused
    paths = [*list(one_by_one(document, 3))[-1][0]]
    assert any(path[0] == "envelope" for path in paths)
    gc.collect()
    gc.disable()
    try:
        analyse_rows(document, 3, paths)
        assert gc.collect() == 0
    finally:
        gc.enable()


def test_a_frames_equal_sections_keep_their_places():
    document = tomllib.loads((ROOT / "examples/office-frame.toml").read_text("utf-8"))
    beam = document["beam"]
    deeper = beam | {"slab": beam["slab"] | {"depth": Varied(np.array([160.0, 180.0]))}}
    document["beam"] = [beam, beam | {"bays": 2}, deeper | {"bays": 3}]
    assert differences(document, 2) == ([], 2)


def test_each_row_of_a_larger_frame_seeks_its_own_worst_patterns():
    document = tomllib.loads((ROOT / "examples/wind-frame.toml").read_text("utf-8"))
    document |= {"live": [[10], [10], [0, 5, 0]], "bays": [5, Varied(np.array([4.0, 7.0])), 5]}
    assert differences(document, 2) == ([], 2)

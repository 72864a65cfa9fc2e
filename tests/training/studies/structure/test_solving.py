"""`[solve]`."""

import numpy as np
import pytest
import tomlkit
from pytest import approx

from analysis import InputError
from tests.support.studies import BARS, beam, record, rows_of, study
from training import train
from training.studies.study_file import load_study

CHECKED = {"code": "Eurocode 2", "long_term": {"humidity": 70}, "steel": {"fy": 500}}


def solving(until, grid=None, **keys):
    """The moment of this beam is 4.5 times its load `x`."""
    solve = {"x": {"min": 1, "max": 21, "until": until} | keys}
    return study(beam({"udl": "=x"}), grid, {"M": "spans[1].max_moment"}, solve=solve)


def test_the_least_depth_that_passes_against_a_loop_over_analyse(folder):
    def structure(length, depth):
        return beam({"length": length, "live": 8, "udl": 12}, {"depth": depth}, **CHECKED)

    solve = {"depth": {"min": 300, "max": 700, "step": 50, "until": "passes"}}
    rows, summary = rows_of(study(structure("=L", "=depth"), {"L": [5, 7, 12]}, solve=solve))
    assert [*rows] == ["L", "depth", "sag"]
    assert summary.dropped == {'no depth from 300 to 700 makes until = "passes" true': 1}
    assert [*summary.examples.values()] == ["L = 12"]
    for length, depth, sag in rows.values.tolist():
        results = [record(structure(length, h)) for h in range(300, int(depth) + 1, 50)]
        assert [each["passes"] for each in results] == [False] * (len(results) - 1) + [True]
        assert sag == approx(results[-1]["spans"][0]["max_deflection"], rel=1e-12)


def test_without_a_step_it_finds_the_place_and_lies_on_the_true_side(folder):
    grid = {"goal": {"min": 10, "max": 90, "count": 2100}}  # more rows than try ahead
    for find, until, sign in (("least", "M >= goal", 1), ("greatest", "M <= goal", -1)):
        rows, summary = rows_of(solving(until, grid, find=find))
        assert len(rows) == 2100
        assert not summary.warnings
        assert (sign * (rows.M - rows.goal) >= 0).all()
        assert rows.x.to_numpy() == approx(rows.goal / 4.5, abs=3e-5)
        few = rows_of(solving(until, {"goal": rows.goal[::700].tolist()}, find=find))[0]
        assert few.x.tolist() == rows.x[::700].tolist()


@pytest.mark.parametrize(
    ("keys", "expected"), [({"step": 0.1}, 3.1), ({}, 3.05), ({"step": 2}, 15)]
)
def test_a_formula_that_turns_back_gives_its_first_true_value(folder, keys, expected):
    rows, _ = rows_of(solving("3.05 < M / 4.5 < 4 or M / 4.5 > 14", **keys))
    assert rows.x.tolist() == [expected if keys else approx(expected, abs=3e-5)]


def test_one_beam_is_sized_with_no_grid(crackspan, folder):
    own = study(beam(section={"bottom": BARS | {"count": "=n"}}, **CHECKED), {})
    own["solve"] = {"n": {"min": 0, "max": 8, "step": 1, "until": "passes"}}
    (folder / "own.toml").write_text(tomlkit.dumps(own))
    text = crackspan("generate", "own.toml", "--out", "one.csv", "--jobs", 1).stdout
    verdicts = [
        record(beam(section={"bottom": BARS | {"count": n}}, **CHECKED))["passes"]
        for n in range(1, 9)
    ]
    assert ["n", str(1 + verdicts.index(True))] in map(str.split, text.splitlines())


def test_it_says_when_the_value_may_not_be_the_least(folder):
    _, summary = rows_of(solving("M > 0"))
    assert 'give find = "greatest"' in next(iter(summary.warnings))
    rows, summary = rows_of(solving("spans[1].stress.crack_width > 0"))
    assert rows.M[0] == approx(record(beam())["sections"][0]["sagging"]["Mcr"], rel=1e-5)
    assert "has no value, so a smaller x may do too" in next(iter(summary.warnings))


def test_rows_with_no_value_are_counted_by_cause(folder):
    own = solving("sqrt(goal) * M > 50", {"goal": [-1, 0.01, 1, 4], "at": [3, 7]})
    own["structure"]["spans"][0]["loads"] = [{"type": "point", "at": "=at", "force": 0}]
    rows, summary = rows_of(own | {"where": "x > 6"})
    assert rows.goal.tolist() == [1]
    ends = {cause.split("true")[-1][:22]: count for cause, count in summary.dropped.items()}
    assert ends == {
        "; at 21, spans[1]: loa": 4,
        "; at 21, it has no val": 1,
        "": 1,
        'where = "x > 6" is fal': 1,
    }


def test_a_network_of_a_solved_value_is_tried_on_new_rows():
    own = solving("M >= goal", {"goal": {"min": 10, "max": 90}}, step=0.5)
    own["design"] = {"method": "sobol", "points": 128}
    network = train(
        own, target="x", hidden=2, epochs=30, output_activation="identity", search_time=1
    )
    assert 0.25 <= network.metrics["fresh"]["worst_absolute"] < 0.5  # half a step, or a little more
    assert np.isclose(network.predict(goal=45), 10.25, atol=0.2)


@pytest.mark.parametrize(
    ("own", "message"),
    [
        (solving("M > 5", max=1), "a min and a greater max"),
        (solving("M > 5", step=0.001), "1 to 1,000 steps"),
        (solving("M > 5", find="longest"), "least, greatest"),
        (solving("N > 5"), "solve.x.until: 'N' is no variable"),
        (solving("spans[1].max_momnt > 5"), "did you mean 'max_moment'"),
        (solving("M > 5", {"x": [1]}), "has that name too"),
        (solving("M > 5") | {"structure": beam()}, "solve.x: no formula uses it"),
        (solving("passes"), "never true, since the total deflection is not checked"),
        (
            solving("M > 5") | {"solve": dict.fromkeys("xy", solving("1")["solve"]["x"])},
            "one variable",
        ),
    ],
)
def test_a_mistake_is_named_before_the_sweep(own, message):
    with pytest.raises(InputError) as caught:
        load_study(own)
    assert message in str(caught.value)

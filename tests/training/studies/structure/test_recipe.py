import json
import tomllib

import numpy as np
import pytest
from pyarrow import parquet
from pytest import approx

from analysis import InputError, StructureWarning
from scripts import generate
from tests.support.studies import rows_of
from training import train

STUDY = """
recipe = "structure"
inputs = ["L", "a", "flange", "humidity"]
outputs = ["final", "growth", "crack"]
where = "governing_stress.steel < 250"

[design]
method = "sobol"
points = 256

[grid]
L = { min = 5, max = 8 }
a = { min = 0.2, max = 0.8 }
flange = [600, 900, 1400]
humidity = { min = 45, max = 85 }

[quantities]
final = "long_term.spans[1].midspan_deflection"
growth = "final / spans[1].midspan_deflection"
crack = "checks.crack_width.value"

[structure]
kind = "beam"
concrete = { fc = 30, code = "Eurocode 2" }
long_term = { humidity = "=humidity" }

[[structure.spans]]
length = "=L"
udl = 18
section = "s"
loads = [{ type = "point", at = "=a * L", force = 30 }]

[structure.sections.s]
width = 300
depth = "=1000 * L / 14"
flange_width = "=flange"
flange_depth = 120
bottom = { count = 4, diameter = 20, effective_cover = 50 }
"""
BEAM = """
kind = "beam"
concrete.fc = 30
concrete.code = "Eurocode 2"
long_term.humidity = {humidity}
[[spans]]
length = {L}
udl = 18
section = "s"
[[spans.loads]]
type = "point"
at = {at}
force = 30
[sections.s]
width = 300
depth = {depth}
flange_width = {flange}
flange_depth = 120
bottom = {{ count = 4, diameter = 20, effective_cover = 50 }}
"""


def edited(*pairs):
    text = STUDY
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert text.count(old) == 1
        text = text.replace(old, new)
    return text


def simple(grid, quantities, **span):
    """A study of a rectangular beam, as a dict."""
    bars = {"count": 4, "diameter": 20, "effective_cover": 50}
    structure = {
        "kind": "beam",
        "concrete": {"fc": 30, "code": "Eurocode 2"},
        "spans": [{"length": 6, "section": "s"} | span],
        "sections": {"s": {"width": 300, "depth": 500, "bottom": bars}},
    }
    return {"recipe": "structure", "grid": grid, "quantities": quantities, "structure": structure}


def test_a_row_is_the_json_of_its_own_file_and_where_keeps_the_right_ones(crackspan, folder):
    (folder / "own.toml").write_text(STUDY)
    kept, summary = rows_of("own.toml")
    assert list(kept) == ["L", "a", "flange", "humidity", "final", "growth", "crack"]
    every, _ = rows_of(tomllib.loads(STUDY) | {"where": None})
    assert (len(every), summary.tried, summary.kept) == (256, 256, len(kept))
    verdicts = set()
    for row in every.to_dict("records")[:6]:
        sizes = {"at": row["a"] * row["L"], "depth": 1000 * row["L"] / 14}
        (folder / "beam.toml").write_text(BEAM.format(**row, **sizes))
        result = crackspan.json("analyse", "beam.toml")
        final, first = (r["spans"][0]["midspan_deflection"] for r in (result["long_term"], result))
        (crack,) = (c["value"] for c in result["checks"] if c["name"] == "crack_width")
        assert list(row.values())[4:] == approx([final, final / first, crack], rel=1e-9)
        verdicts.add(is_kept := row["L"] in set(kept.L))
        assert is_kept == (result["governing_stress"]["steel"] < 250)
    assert verdicts == {True, False}


def test_lost_rows_and_warnings_are_counted_by_cause_with_an_example(crackspan, folder):
    grid = {"at": [3, 7], "P": (1, 80, 400), "unwanted": np.arange(2)}
    load = {"type": "point", "at": "=at", "force": "=P"}
    study = simple(grid, {"crack": "governing_stress.crack_width"}, loads=[load])
    with pytest.warns(StructureWarning, match="1 of 2 rows have warnings"):
        rows, summary = rows_of(study | {"where": "not unwanted"})
    assert rows.P.tolist() == [80, 400]
    unwanted, outside, uncracked = summary.dropped
    assert list(summary.dropped.values()) == [6, 3, 1]
    assert unwanted == 'where = "not unwanted" is false'
    assert "lies outside the span" in outside
    assert uncracked == "crack has no value"
    assert summary.examples[outside] == "at = 7, P = 1, unwanted = 0"
    assert any("past yield" in note for note in summary.warnings)
    assert {summary.examples[note] for note in summary.warnings} == {
        "at = 3, P = 400, unwanted = 0"
    }
    crack = rows.crack
    assert summary.outputs["crack"][:4] == approx((crack.mean(), crack.std(), *crack))


def test_a_row_that_does_not_converge_is_left_out(folder):
    study = simple({"k": [1e-11, 5e4]}, {"sag": "spans[1].max_deflection"}, udl=20)
    study["structure"]["supports"] = [{"type": "spring", "stiffness": "=k"}] * 2
    rows, summary = rows_of(study)
    assert rows.k.tolist() == [5e4]
    ((cause, count),) = summary.dropped.items()
    assert "converge" in cause
    assert count == 1


def test_a_loss_of_most_rows_is_told_before_the_rows_are_written(crackspan, folder, monkeypatch):
    def interrupt(chunks):
        raise KeyboardInterrupt

    (folder / "own.toml").write_text(edited("256", "100000", "< 250", "< 250 and L < 5.5"))
    monkeypatch.setattr("scripts.sweeps.sweep._grouped", interrupt)
    result = crackspan("generate", "own.toml", "--out", "rows.csv", "--jobs", 1, code=130)
    assert "most rows are lost" in result.stderr
    assert "L < 5.5" in result.stderr


def test_the_rows_depend_on_the_seed_and_not_on_workers_or_breaks(crackspan, folder, monkeypatch):
    def interrupt(chunks):
        next(chunks)
        raise KeyboardInterrupt

    normal = 'humidity = { distribution = "normal", mean = 65, sd = 4 }'
    text = edited(
        "256", "9000", "sobol", "latin-hypercube", "humidity = { min = 45, max = 85 }", normal
    )
    (folder / "own.toml").write_text(text)
    rows, summary = rows_of("own.toml")
    assert summary.outputs["final"][:2] == approx((rows.final.mean(), rows.final.std()))
    arguments = "generate", "own.toml", "--out", "again.parquet", "--jobs"
    with monkeypatch.context() as patched:
        patched.setattr("scripts.sweeps.sweep._grouped", interrupt)
        crackspan(*arguments, 1, code=130)
    result = crackspan(*arguments, 2)
    assert "Resuming" in result.stderr
    assert f"kept {summary.kept:,}, dropped {9000 - summary.kept:,}" in result.stdout
    assert parquet.read_table("again.parquet").to_pandas().equals(rows)
    sample, _ = rows_of("own.toml", rows=50)
    assert len(sample.merge(rows)) == 50
    assert rows_of("own.toml", seed=1)[0].merge(rows).empty


def test_the_law_flag_wins_and_is_recorded(folder):
    study = simple({"w": [30]}, {"sag": "spans[1].max_deflection"}, udl="=w")
    study["structure"]["tension_stiffening"] = "pointwise"
    stiffened, bare = (rows_of(study, law=law)[0].sag[0] for law in (None, "none"))
    assert bare > 1.02 * stiffened
    record = json.loads(parquet.read_schema("rows.parquet").metadata[b"crackspan"])
    assert (record["law"], record["inputs"], record["outputs"]) == ("none", ["w"], ["sag"])
    assert rows_of(record["definition"])[0].sag[0] == bare


@pytest.mark.parametrize("suffix", ["parquet", "csv", "xlsx", "mat"])
def test_train_takes_the_studys_inputs_and_none_of_its_other_outputs(folder, suffix, brief_search):
    settings = {"hidden": 3, "restarts": 2, "epochs": 30, "off_grid": 200}
    generate(tomllib.loads(STUDY) | {"network": settings}, data := f"rows.{suffix}", jobs=1)
    with pytest.raises(InputError, match="outputs final, growth, crack; name one"):
        train(data)
    network = train(data, target="final", jobs=1)
    assert (list(network.inputs), network.output) == (["L", "a", "flange", "humidity"], "final")
    assert network.provenance["off_grid"]["error"] < 0.03


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("outputs =", "output =", "'outputs'"),
        ('"final", "growth"', '"finl", "growth"', "outputs: 'finl' is no variable and no quantity"),
        ('["L", "a"', '["L", "crack"', "'crack' is listed twice"),
        ('"=a * L"', '"=a * l"', "structure.spans[1].loads[1].at: 'l' is no variable"),
        ('"=a * L"', '"=a L"', "at: 'a L' is no formula"),
        ('"=a * L"', '"a * L"', "a formula starts with ="),
        ('"=a * L"', '"=(a + 1) * L"', "no other point that was tried gives a structure"),
        ('"=a * L"', '"=sqrt(-a)"', "at has no value at any point that was tried"),
        ('"=a * L"', '"=sqr(a)"', "the nearest is 'sqrt'"),
        ('"=a * L"', '"=a * final"', "cannot depend on its own result"),
        ('"=a * L"', "2", "grid.a: no formula uses it"),
        ("flange_depth", "flange_dept", "'flange_depth'"),
        ("crack_width.value", "crack_widht.value", "did you mean 'crack_width'?"),
        ("crack_width.value", "crack_width", "name one, as in checks.crack_width.value"),
        ("crack_width.value", "crack_width.unit", "is text"),
        ("checks.crack_width.value", "sections.s.Icr", "did you mean sections.s.sagging.Icr?"),
        ("checks.crack_width.value", "envelope.spans[1].moment.max", "has no live load"),
        ("long_term.spans[1].mid", "long_term.spans[0].mid", "counted from 1"),
        ("long_term.spans[1].mid", "long_term.spans[2].mid", "has 1 item(s)"),
        ("long_term.spans[1].mid", "long_term.spans[1].mi", "did you mean 'midspan_deflection'?"),
        ('"final /', '"crack /', "quantities.growth: crack is not known yet"),
        ("stress.steel", "stress.stel", "where: governing_stress has no key 'stel'"),
        ('method = "sobol"\npoints = 256', "", "grid.L: a range in a full grid needs a count"),
    ],
)
def test_a_mistake_is_named_before_the_sweep(crackspan, folder, monkeypatch, old, new, message):
    monkeypatch.setattr("scripts.sweeps.sweep.sweep_all", None)
    (folder / "own.toml").write_text(edited(old, new))
    assert message in crackspan.refuses("generate", "own.toml", "--out", "rows.csv")

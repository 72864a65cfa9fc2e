"""A study whose points are the rows of a table."""

import hashlib

import numpy as np
import pandas as pd
import pytest
import tomlkit
from pytest import approx

from analysis import InputError
from scripts import generate
from tests.support.studies import SAG, beam, rows_of, sag, study
from training import DataWarning, train
from training.studies.study_file import load_study
from training.tables import delimited
from training.tables.reading import read_table

TESTS = """Tests of three beams
Name;Span Length;w (kN/m);end;measured;note
007;6;20,5;pin;9,1;=first
B2;5,5;22;Fixed;;
1.10;7;15;pin;12,5;cracked early
"""
STRUCTURE = beam({"length": "=span_length", "udl": "=w"}, supports=["=end", "pin"])
DESIGN = {"method": "table", "file": "tests.csv", "columns": {"w": "w (kN/m)"}}
STUDY = study(STRUCTURE, {}, design=DESIGN)


@pytest.fixture
def tests(folder):
    (folder / "tests.csv").write_text(TESTS)
    return folder / "tests.csv"


def test_each_row_is_one_structure_and_is_crossed_with_the_grid(tests):
    own = STUDY | {"grid": {"law": ["none", "branson"]}}
    rows, summary = rows_of(own | {"structure": STRUCTURE | {"tension_stiffening": "=law"}})
    assert [*rows] == ["Name", "span_length", "w", "end", "measured", "note", "law", "sag"]
    assert rows.Name.tolist() == ["007", "007", "B2", "B2", "1.10", "1.10"]
    assert rows.measured[::2].tolist() == approx([9.1, np.nan, 12.5], nan_ok=True)
    for row in rows.itertuples():
        keys = {"supports": [row.end, "pin"], "tension_stiffening": row.law}
        assert row.sag == approx(sag(beam({"length": row.span_length, "udl": row.w}, **keys)))
    bare = rows.sag[rows.law == "none"]
    assert summary.groups["law = none"]["sag"][:2] == approx((bare.mean(), bare.std()))
    assert [*summary.outputs] == ["sag"]


@pytest.mark.parametrize("suffix", ["parquet", "csv", "xlsx", "mat"])
def test_the_data_set_keeps_its_words_and_the_tables_digest(tests, folder, suffix):
    generate(STUDY, out := folder / f"rows.{suffix}", jobs=1)
    table = read_table(out)
    assert not table.notes
    assert table.with_words("Name").cells("Name").tolist() == ["007", "B2", "1.10"]
    assert table.with_words("note").cells("note").tolist() == ["=first", "", "cracked early"]
    assert table.provenance["inputs"] == ["span_length", "w", "end"]
    assert table.provenance["table"]["sha256"] == hashlib.sha256(tests.read_bytes()).hexdigest()
    if suffix == "csv":
        text = out.read_text()
        assert "'=first" in text
        out.write_text(text.replace("Fixed", "pin"))
        assert "no longer matches" in read_table(out).notes[0]


def test_a_gap_in_a_column_that_is_used(tests):
    own = STUDY | {"quantities": SAG | {"ratio": "sag / measured"}}
    with pytest.raises(InputError, match=r"design\.skip_incomplete\n.*'measured': 1 empty cell"):
        load_study(own)
    rows, summary = rows_of(own | {"design": DESIGN | {"skip_incomplete": True}})
    assert rows.Name.tolist() == ["007", "1.10"]
    assert summary.examples == {"ratio has no value": "row 4 of the table"}


def test_the_file_is_beside_the_study_and_is_never_overwritten(crackspan, tests, folder):
    (folder / "in").mkdir()
    tests.write_text(TESTS.replace("note\n", "note\n;m;;;mm;\n"))
    tests = tests.rename(folder / "in" / "tests.csv")
    (folder / "in" / "own.toml").write_text(tomlkit.dumps(STUDY))
    result = crackspan("generate", "in/own.toml", "--out", "rows.csv", "--jobs", 1)
    assert "warning: in/own.toml: tests.csv: row 3 holds no numbers" in result.stderr
    assert "would overwrite the input" in crackspan.refuses(
        "generate", "in/own.toml", "--out", tests
    )


def large(count, seed=0):
    random = np.random.default_rng(seed)
    columns = {
        "name": [f"B{n}" for n in range(count)],
        "end": random.choice(["pin", "fixed"], count),
    }
    return pd.DataFrame(
        columns | {"span_length": random.uniform(4, 7, count), "w": random.uniform(10, 20, count)}
    )


def test_a_changed_table_starts_the_sweep_again(crackspan, folder, monkeypatch):
    def interrupt(chunks):
        next(chunks)
        raise KeyboardInterrupt

    (folder / "own.toml").write_text(tomlkit.dumps(STUDY | {"design": DESIGN | {"columns": {}}}))
    arguments = "generate", "own.toml", "--out", "rows.parquet", "--jobs"
    for seed, words in ((0, "Resuming"), (1, "had another table of points")):
        large(9000).to_csv("tests.csv", index=False)
        with monkeypatch.context() as patched:
            patched.setattr("scripts.sweeps.sweep._grouped", interrupt)
            crackspan(*arguments, 1, code=130)
        large(9000, seed).to_csv("tests.csv", index=False)
        assert words in crackspan(*arguments, 2 - seed).stderr
        found = pd.read_parquet("rows.parquet")
        in_memory = STUDY | {"design": {"method": "table", "file": large(9000, seed)}}
        assert found.equals(rows_of(in_memory)[0])


@pytest.mark.parametrize("marks", [",.", ";,"])
def test_the_fast_reader_of_a_large_csv_agrees_with_the_slow_one(folder, monkeypatch, marks):
    monkeypatch.setattr(delimited, "LARGE", 0)
    text = large(20).assign(anchored=True).to_csv(index=False, sep=marks[0], decimal=marks[1])
    (folder / "in.csv").write_text(text)
    fast, slow = read_table(folder / "in.csv"), delimited._read_loose(text, ())
    assert fast.columns["w"].dtype == float
    assert np.array_equal(fast.numbers(["w"]), slow.numbers(["w"]))
    assert all(np.array_equal(fast.columns[n], slow.columns[n]) for n in ("name", "anchored"))
    for cell in ("Total", '"B19\n1"', "12", ""):
        assert delimited._read_clean(text.replace("B19", cell), *marks) is None
    assert delimited._read_clean("name,w\n007,1\n008,2\n") is None


def test_default_fills_gaps_even_if_each_row_has_one(folder):
    table = {"dead": [20, None], "imposed": [None, 15]}
    structure = beam({"udl": "=default(dead, 0) + default(imposed, 0)"})
    design = {"method": "table", "file": pd.DataFrame(table), "skip_incomplete": True}
    rows, _ = rows_of(study(structure, design=design))
    assert rows.sag.tolist() == approx([sag(beam({"udl": load})) for load in (20, 15)])


def test_train_takes_the_columns_that_the_structure_uses(folder):
    own = STUDY | {"design": {"method": "table", "file": large(200)}, "where": "w > 11"}
    generate(own, "rows.parquet", jobs=1)
    for data in ("rows.parquet", own):
        with pytest.warns(DataWarning, match="worst error is not known.*rows of a table"):
            network = train(data, target="sag", hidden=3, epochs=60, restarts=1)
        assert network.inputs == ("end", "span_length", "w")
        assert network.metrics["test"]["r2"] > 0.99
        assert network.provenance["where"] == "w > 11"
    with pytest.raises(InputError, match="none between them"):
        train(own, target="sag", max_error="1%")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"design": {"method": "table"}}, "a table needs its file"),
        ({"design": DESIGN | {"file": "none.csv"}}, "none.csv: cannot be read"),
        ({"design": DESIGN | {"points": 5}}, "table takes none"),
        ({"design": DESIGN | {"sheet": "a"}}, "leave design.sheet out"),
        ({"design": DESIGN | {"columns": {"w": "load"}}}, "has no column 'load'"),
        ({"design": DESIGN | {"columns": {"end": "w (kN/m)"}}}, "a column 'end' already"),
        ({"design": DESIGN | {"columns": {}}}, "'w' is no variable"),
        ({"design": {"file": "tests.csv"}, "grid": {"w": [1]}}, 'goes with method = "table"'),
        ({"grid": {"end": ["pin"]}}, "its column 'end' has the name of a variable"),
        ({"grid": {"x": {"min": 1, "max": 2}}}, "needs a list or a count"),
        ({"structure": STRUCTURE | {"supports": ["=note", "pin"]}}, "has gaps"),
    ],
)
def test_a_mistake_is_named_before_the_sweep(tests, changes, message):
    with pytest.raises(InputError) as caught:
        load_study(STUDY | changes)
    assert message in str(caught.value)


def test_a_bad_cell_or_word_is_named_by_its_row(tests):
    tests.write_text(TESTS.replace("Fixed", "fixd"))
    with pytest.raises(InputError, match=r"'fixd'.*That is at row 4 of the table"):
        load_study(STUDY)
    tests.write_text(TESTS.replace(";22;", ";2z;"))
    with pytest.raises(InputError, match=r"row 4, column 'w \(kN/m\)': '2z' is not a number"):
        load_study(STUDY)

"""Tables as researchers publish them, and as they hold them in memory."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import xlwt
from openpyxl import load_workbook
from pyarrow import parquet

from analysis import InputError
from scripts import generate
from training.tables.gaps import read_with_gaps
from training.tables.reading import as_table, read_table

GAPPY = {"a": [1, "-", 3, " – "], "b": [None, 2, "n/a", 4], "y": [1, 2, 3, 4]}


def test_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("empty")
    sheet = book.add_sheet("tests")
    for row, cells in enumerate([["A title"], ["x", "y "], [1.5, 2], [], [3, "four"]], 1):
        for column, cell in enumerate(cells, 1):
            sheet.write(row, column, cell)
    book.save(tmp_path / "t.xls")
    table = read_table(tmp_path / "t.xls")
    assert table.numbers(["x"]).tolist() == [[1.5], [3]]
    with pytest.raises(InputError, match="row 6, column 'y'"):
        table.numbers(["y"])
    whole = (tmp_path / "t.xls").read_bytes()
    for size in range(100, len(whole) - 512, 100):
        (tmp_path / "cut.xls").write_bytes(whole[:size])
        with pytest.raises(InputError, match="is damaged"):
            read_table(tmp_path / "cut.xls")


def test_text_that_is_named_as_an_old_workbook(tmp_path):
    (tmp_path / "t.xls").write_text("x\ty\n1\t2\n")
    assert read_table(tmp_path / "t.xls").numbers(["y"]).tolist() == [[2]]


@pytest.mark.parametrize(
    ("cells", "is_label"),
    [
        ([0, 0, 0, "hooked"], True),
        (["0", "0.0", "crimped", ""], True),
        (["B1", "B2", "B3", 4], True),
        ([1, 2, 3, "4o"], False),
        ([0, 0, "-", "NA"], False),
    ],
)
def test_words_with_zeros_are_labels(cells, is_label):
    assert as_table({"x": cells}, ()).has_numbers("x") != is_label


def test_a_group_keeps_its_spelling():
    assert as_table({"x": ["TRUE", 2.0, "a  b"]}, ()).labels("x").tolist() == ["TRUE", "2", "a b"]


def test_a_label_as_an_input_is_not_a_bad_row():
    with pytest.raises(InputError, match="holds words") as caught:
        as_table({"x": [0, "hooked"]}, ()).numbers(["x"])
    assert "delete" not in str(caught.value)


def test_every_gap_is_reported_at_once():
    with pytest.raises(InputError) as caught:
        read_with_gaps(as_table(GAPPY, ()), list(GAPPY), False, False, can_exclude=True)
    head, *lines = str(caught.value).splitlines()
    assert lines == [
        "  column 'a': 2 dashes, first in row 2",
        "  column 'b': 2 empty cells, first in row 1",
    ]
    assert "--exclude" in head
    assert "--dash-as-zero" in head
    assert "--skip-incomplete" not in head  # which would leave no row


def test_the_ways_out():
    rows, notes, _ = read_with_gaps(as_table(GAPPY, ()), list(GAPPY), True, True)
    assert rows[[1, 3]].tolist() == [[0, 2, 2], [0, 4, 4]]
    assert np.isnan(rows[[0, 2], 1]).all()
    assert notes[0] == "read 2 dashes as 0, in 'a'"
    assert notes[1].startswith("left out 2 of 4 rows")


@pytest.mark.parametrize(
    "data",
    [
        {"x": [1, None, 3]},
        {"x": np.array([1, np.nan, 3], np.float32)},
        {"x": np.ma.masked_equal([1, 2, 3], 2)},
        {" x": (np.int64(1), "", "3")},
        pd.DataFrame({"x": pd.array([1, None, 3], "Int64")}, index=[7, 5, 5]),
        pa.table({"x": [1, None, 3]}),
    ],
)
def test_tables_in_memory(data):
    found = as_table(data, ()).numbers(["x"], with_gaps=True)[:, 0]
    assert np.array_equal(found, [1, np.nan, 3], equal_nan=True)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (np.ones((9, 2)), "a dict of columns"),
        (pd.Series([1, 2]), "a dict of columns"),
        ({"x": [1, 2], "y": [1]}, "same number of values"),
        ({"x": 1}, "one value a row"),
        (pd.DataFrame([[1, 2]], columns=["x", "x"]), "two columns"),
        ({}, "no rows"),
    ],
)
def test_what_is_no_table(data, words):
    with pytest.raises(InputError, match=words):
        as_table(data, ())


def test_an_empty_group_repeats_the_one_above():
    table = as_table({"g": ["A", None, " ", 7.0, 7, np.nan], "h": [None, *"abcde"]}, ())
    assert table.labels("g").tolist() == ["A", "A", "A", "7", "7", "7"]
    with pytest.raises(InputError, match="first row needs a group"):
        table.labels("h")


def test_a_generated_workbook_keeps_its_rows_and_its_study_until_it_is_edited(folder):
    for name in ("t.xlsx", "t.parquet"):
        generate("deflection-ss", name, rows=50, jobs=1)
    sheet, plain = read_table(folder / "t.xlsx"), as_table(parquet.read_table("t.parquet"), ())
    assert np.array_equal(sheet.numbers(list(plain.columns)), plain.numbers(list(plain.columns)))
    assert plain.provenance["study"] == "deflection-ss"
    assert plain.provenance.items() <= sheet.provenance.items()
    book = load_workbook("t.xlsx")
    book["data"]["C2"] = 9
    book.save("t.xlsx")
    edited = read_table(folder / "t.xlsx")
    assert "study" not in edited.provenance
    assert "no longer matches" in edited.notes[0]

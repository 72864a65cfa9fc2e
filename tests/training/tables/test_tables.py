"""Tables as people save them give the same numbers as a clean one, or a message."""

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from openpyxl import Workbook
from scipy.io import loadmat, savemat

from analysis import InputError
from training.tables.reading import read_table
from training.tables.writing import table_writer

NAMES = ["a", "b", "output"]
VALUES = [[1.25, 1200.0, -3.5], [0.5, 2.0, 4.0]]
CLEAN = "a,b,output\n1.25,1200,-3.5\n0.5,2,4\n"


def numbers(path):
    return read_table(path, NAMES).numbers(NAMES).tolist()


@pytest.fixture
def csv(tmp_path):
    def csv(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return numbers(tmp_path / "t.csv")

    return csv


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        "a;b;output\n1,25;1200;-3,5\n0,5;2;4\n",
        "sep=;\na;b;output\n1,250;1.200,0;−3,5\n0,5;2;4\n",
        'a,b,output\n"1,25",1200,"-3,5"\n"0,5",2,4\n',
        'a,b,output\n1.25,"1,200.0",-3.5\n0.5,2,4\n',
        "Tests, series 2, spring; by lab\n\na,b,output\n\n1.25,1200,-3.5\n,,\n0.5,2,4\n\n",
        "Results;;\nOUTPUT; B ;A\n-3.5;1200;1.25\n4;2;0.5",
        ",note,a,b,output\n0,première,1.25,1200,-3.5\n1,,0.5,2,4\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_csv_variants(csv, text, encoding):
    assert csv(text, encoding) == VALUES


def test_a_legacy_code_page(csv):
    assert csv("Träger 25 °C\n" + CLEAN, "cp1252") == VALUES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace(",2,", ",,"), "row 3, column 'b': the cell is empty"),
        ("Title\n\n" + CLEAN.replace("1200", "n/a"), "row 4, column 'b': 'n/a' is not a number"),
        (CLEAN.replace("1200", "nan"), "row 2, column 'b'"),
        (CLEAN.replace("1200", "1e999"), "not finite"),
        (CLEAN.replace("1200", "1_200"), "not a number"),
        (CLEAN.replace("1200", '"1,200"'), "row 2, column 'b'.*decimal or thousands"),
        (CLEAN.replace("1.25", "1,25"), "row 2 has 4 cells"),
        (CLEAN.replace("0.5,", "mm,kN,MPa\n0.5,"), "row 3, column 'a': 'mm'"),
        (CLEAN.replace(",4\n", ""), "row 3, column 'output'"),
        (CLEAN.replace("output", "outptu"), "no column 'output'; did you mean 'outptu'"),
        (CLEAN.replace("b", "a"), "two columns are called 'a'"),
        (CLEAN.partition("\n")[2], "no header"),
        ("a,b,output\n", "no rows"),
        ("n,a,b,output\nB1,1,2,3\nTotal,1,2,3\n", "row 3 is a summary"),
        (CLEAN + "\0", "not a text file"),
        ("", "is empty"),
    ],
)
def test_a_fault_is_named(csv, text, message):
    with pytest.raises(InputError, match=message):
        csv(text)


def test_a_large_csv_names_its_bad_row_too(csv):
    rows = "1.25,1200,-3.5\n" * 80_000
    assert len(csv(CLEAN + rows)) == 80_002
    with pytest.raises(InputError, match="row 80004, column 'b'"):
        csv(CLEAN + rows + "1,,2\n")


def test_a_workbook_with_a_cover_sheet_a_title_and_numbers_as_text(tmp_path):
    book = Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    for row in (
        ["Title"],
        [],
        [None, "A", "B", "Output"],
        [None, "1,25", 1200, -3.5],
        [],
        [None, *VALUES[1]],
    ):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    assert numbers(tmp_path / "t.xlsx") == VALUES
    sheet["C6"] = None
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match="row 6, column 'B'"):
        numbers(tmp_path / "t.xlsx")


def test_parquet_and_mat_from_other_programs(tmp_path):
    frame = pd.DataFrame(VALUES, columns=NAMES, index=[7, 3])
    frame.assign(note=["x", None]).to_parquet(tmp_path / "t.parquet")
    vectors = {name: frame[name].to_numpy() for name in NAMES}
    savemat(tmp_path / "rows.mat", vectors | {"title": "tests"})
    savemat(tmp_path / "struct.mat", {"data": vectors}, oned_as="column")
    for name in ("t.parquet", "rows.mat", "struct.mat"):
        assert numbers(tmp_path / name) == VALUES
    frame.assign(b=[1, None]).to_parquet(tmp_path / "t.parquet")
    with pytest.raises(InputError, match="row 2, column 'b'"):
        numbers(tmp_path / "t.parquet")


@pytest.mark.parametrize("suffix", [".parquet", ".csv", ".mat"])
def test_what_is_written_is_read_back_exactly(tmp_path, suffix):
    path, values = tmp_path / f"t{suffix}", np.random.default_rng(0).normal(size=(2, 50))
    names = ["alpha_l(i-1,j+1)", "output"]
    with table_writer(path, {"seed": 4}) as write:
        for block in (values[:, :20], values[:, 20:]):
            write(dict(zip(names, block, strict=True)))
    table = read_table(path)
    assert list(table.columns) == names
    assert (table.numbers(names) == values.T).all()
    assert (table.provenance["seed"], table.provenance["format_version"]) == (4, 1)


@pytest.mark.parametrize("suffix", [".parquet", ".mat", ".xlsx"])
def test_a_damaged_file_is_refused(tmp_path, suffix):
    path = tmp_path / f"t{suffix}"
    if suffix == ".xlsx":
        Workbook().save(path)
    else:
        with table_writer(path, {}) as write:
            write({"a": np.arange(500.0)})
    path.write_bytes(path.read_bytes()[:-700])
    with pytest.raises(InputError, match="damaged"):
        read_table(path)


@pytest.mark.parametrize("rows", [40, 20_000])
@pytest.mark.parametrize("notes", [{12: '"as built'}, {12: '"', 13: '"'}, {12: '"6 bar', 30: '6"'}])
def test_a_stray_quote_is_refused_by_its_row(csv, rows, notes):
    lines = [f"{n},2,3,{notes.get(n, 'ok')}" for n in range(2, rows + 2)]
    with pytest.raises(InputError, match="row 12 has a quote"):
        csv("\n".join(["a,b,output,note", *lines]))


def test_ditto_marks_side_by_side_shift_no_column(csv):
    with pytest.raises(InputError, match="row 3 has a quote"):
        csv('lab,year,a,b,output,c\nX,Y,1,2,3,4\n",",5,6,7,8\nX,Y,1,2,3,4\n')


def test_ditto_marks_in_the_first_column_lose_no_row(csv):
    with pytest.raises(InputError, match="row 3 has a quote"):
        csv('lab,a,b,output\nX,1,2,3\n",4,5,6\n",7,8,9\n')


def test_a_quoted_note_of_several_lines_is_one_cell(csv):
    assert (
        csv('a,note,b,output\n1.25,"cast, cured\nand 6"" long",1200,-3.5\n0.5,6" bar,2,4') == VALUES
    )


@pytest.mark.parametrize("library", ["openpyxl", "xlsxwriter"])
def test_formulas_that_were_never_worked_out(tmp_path, library):
    table = pd.DataFrame({"a": [1, 2], "b": [3, 4], "output": ["=A2+B2", "=A3+B3"]})
    table.to_excel(tmp_path / "t.xlsx", engine=library, index=False)
    with pytest.raises(InputError, match=r"row 2, column 'output': the formula =A2\+B2.*save it"):
        numbers(tmp_path / "t.xlsx")


def test_formulas_with_their_results(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([NAMES, [1, 1], [3, 1]]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("C2", "=A2-B2", value=0)
        sheet.write_formula("C3", "=A3-B3", value=2)
    assert numbers(tmp_path / "t.xlsx") == [[1, 1, 0], [3, 1, 2]]


def test_a_mat_file_with_options_or_with_a_matrix(tmp_path):
    path, values = tmp_path / "t.mat", np.arange(15.0).reshape(5, 3)
    savemat(path, dict(zip(NAMES, values.T, strict=True)) | {"options": {"tol": 1e-6, "b": 2}})
    assert numbers(path) == values.tolist()
    for matrix in (values[:, :2], values[:, :2].T):
        savemat(path, {"X": matrix, "y": values[:, 2]})
        assert (read_table(path, ["y"]).numbers(["X1", "X2", "y"]) == values).all()


def test_matlabs_keywords_are_no_names_of_variables(tmp_path):
    with table_writer(tmp_path / "t.mat", {}) as write:
        write({"end": np.ones(2), "case": np.zeros(2)})
    assert {"end_", "case_"} < set(loadmat(tmp_path / "t.mat"))
    assert list(read_table(tmp_path / "t.mat").columns) == ["end", "case"]

"""Headers, encodings and sheets as public tables of tests have them."""

import re

import pytest
import xlsxwriter

from analysis import InputError
from training.tables.reading import as_table, read_table

BODY = "1,2,3,4\n5,6,7,8\n"


@pytest.fixture
def csv(tmp_path):
    def csv(text, wanted=("M",), saved_as="utf-8", **options):
        (tmp_path / "t.csv").write_bytes(text.encode(saved_as))
        return read_table(tmp_path / "t.csv", wanted, **options)

    return csv


@pytest.mark.parametrize(
    ("header", "names", "notes"),
    [
        ("b,h,fc,M\nmm,mm,MPa,kNm", "b h fc M", ["row 2 .* units"]),
        ("b,h,n,M\n(mm),[mm],-,furlongs", "b h n M", ["row 2 .* units"]),
        ("b,h,n,M\n,-,-,-", "b h n M", ["row 2 .* units"]),
        ("b,h,n,M\n,,,kN·m", "b h n M", ["row 2 .* units"]),
        ("Size,,fc,M\nb,h,,", "b h fc M", ["rows 1 and 2 .* one header"]),
        ("Size,,fc,M\nb,h,(MPa),kNm", "b h fc M", ["rows 1 and 2"]),
        ("Size,,L,M\nb,h,m,kNm", "b h L M", ["rows 1 and 2"]),
        ("No,Size,,Result\n,b,h,M", "No b h M", ["rows 1 and 2"]),
        ("Size,Size,Concrete,Result\nb,h,fc,M", "b h fc M", []),
        ("Concrete,,L,M\nft,fc,,", "ft fc L M", ["rows 1 and 2"]),
        ("No,Size,,Result\n,b,h,M\n,mm,mm,kNm", "No b h M", ["rows 1 and 2", "row 3 .* units"]),
        ("Title,,,\nSize,,fc,M\nb,h,,", "b h fc M", ["rows 2 and 3"]),
        ("Title,,,\nb,h,fc,M", "b h fc M", []),
    ],
)
def test_a_header_of_several_rows(csv, header, names, notes):
    table = csv(f"{header}\n{BODY}")
    assert list(table.columns) == names.split()
    assert table.numbers(names.split()).tolist() == [[1, 2, 3, 4], [5, 6, 7, 8]]
    assert table.row_numbers[0] == header.count("\n") + 2
    assert len(table.notes) == len(notes)
    for note, words in zip(table.notes, notes, strict=True):
        assert re.match(words, note)


def test_equal_names_are_told_apart_by_their_group_or_their_unit(csv):
    assert list(csv("Top,,Bottom,\nA,d,A,d\n" + BODY).columns) == [
        *("Top A", "Top d", "Bottom A", "Bottom d")
    ]
    assert list(csv("fc,,b,M\nMPa,psi,mm,kNm\n" + BODY).columns) == ["fc MPa", "fc psi", "b", "M"]


@pytest.mark.parametrize("first", ["B1,n/a,-,", "B1,2,x,4"])
def test_a_first_row_with_gaps_or_a_slip_is_still_data(csv, first):
    table = csv(f"name,b,h,M\n{first}\nB2,6,7,8\n")
    assert (table.row_numbers, table.notes) == ([2, 3], ())


def test_merged_cells_and_line_breaks_in_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:A2", "Beam")
        sheet.merge_range("B1:C1", "Section")
        sheet.merge_range("D1:D2", "M\r\n(kNm)")
        sheet.write_row("B2", ["b\n(mm)", "h\n(mm)"])
        sheet.write_row("A3", ["B1", 200, 300, 50])
    table = read_table(tmp_path / "t.xlsx", ["M (kNm)"])
    assert table.numbers(["b (mm)", "h (mm)", "M (kNm)"]).tolist() == [[200, 300, 50]]
    assert table.labels("Beam").tolist() == ["B1"]


def test_names_with_line_breaks_in_a_csv(csv):
    table = csv('"b\n(mm)","fc,\n28",h,M\n' + BODY)
    assert table.numbers(["b (mm)", "fc, 28"]).tolist() == [[1, 2], [5, 6]]
    assert table.notes == ()
    with pytest.raises(InputError, match="row 1 has a quote"):
        csv('b,h,fc,"M\n1,2,3,4\n5,6,7,8"\n' + BODY)


@pytest.mark.parametrize(
    ("values", "names"),
    [
        (["a,b"], ["a", "b"]),
        (["fc,cyl"], ["fc,cyl"]),
        (["a", "fc,cyl"], ["a", "fc,cyl"]),
        (["a, fc,cyl ,b"], ["a", "fc,cyl", "b"]),
        (["x(i,j),a"], ["x(i,j)", "a"]),
        (["a,unknown"], ["a", "unknown"]),
    ],
)
def test_names_that_hold_commas(values, names):
    table = as_table({name: [1] for name in ("a", "b", "fc", "fc,cyl", "x(i,j)")}, ())
    assert table.listed_names(values) == names


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("gbk", "梁宽"), ("gbk", "宽"), ("shift_jis", "高さ"), ("cp1251", "Ширина")],
)
def test_other_code_pages(csv, encoding, name):
    text = f"{name},h,fc,M\n{BODY}"
    named = csv(text, saved_as=encoding, encoding=encoding)
    assert (next(iter(named.columns)), named.notes) == (name, ())
    guessed = csv(text, saved_as=encoding)
    assert "--encoding" in guessed.notes[0]
    with pytest.raises(InputError, match="--encoding"):
        guessed.require(name)


@pytest.mark.parametrize("name", ["Größe", "Träger à 25 °C", "Øs (µm²)", "añadió – “é”"])
def test_western_names_give_no_warning(csv, name):
    table = csv(f"{name},h,fc,M\n{BODY}", saved_as="cp1252")
    assert (next(iter(table.columns)), table.notes) == (name, ())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"encoding": "base64"}, "unknown encoding"),
        ({"encoding": "utf-8"}, "line 1 is not utf-8"),
        ({"sheet": "Data"}, "no workbook"),
    ],
)
def test_an_option_that_does_not_fit_the_file(csv, options, words):
    with pytest.raises(InputError, match=words):
        csv("梁宽,h,fc,M\n" + BODY, saved_as="gbk", **options)


def test_a_byte_order_mark_wins_over_the_named_encoding(csv):
    assert "梁宽" in csv("梁宽,h,fc,M\n" + BODY, saved_as="utf-8-sig", encoding="gbk").columns


def test_two_sheets_that_hold_tables(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        for number, title in enumerate(["Beams", "Slabs"]):
            sheet = book.add_worksheet(title)
            sheet.write_row(0, 0, ["b", "M"])
            sheet.write_row(1, 0, [1, number])
    with pytest.raises(InputError, match=r"'Beams' and 'Slabs'.*--sheet"):
        read_table(path, ["M"])
    assert read_table(path, ["M"], sheet="slabs").numbers(["M"]).tolist() == [[1]]
    for options, words in [({"sheet": "Slab"}, "did you mean"), ({"encoding": "gbk"}, "no text")]:
        with pytest.raises(InputError, match=words):
            read_table(path, ["M"], **options)


def test_the_unit_m_is_not_the_column_m(csv):
    assert csv(",L,h,M\nunit,m,mm,kNm\n" + BODY).numbers(["M"]).tolist() == [[4], [8]]

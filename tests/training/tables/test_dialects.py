"""A table in any accepted dialect reads back whole, or is refused by row."""

import csv
import io
import re

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis import InputError
from training.tables.reading import read_table

NAMES = ["a", "b", "output"]
dialects = st.fixed_dictionaries(
    {
        "delimiter": st.sampled_from(",;\t|"),
        "mark": st.sampled_from(".,"),
        "ending": st.sampled_from(["\n", "\r\n", "\r"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "title": st.sampled_from(["", "Tests, series 2; by lab\n", "Träger\n\n"]),
        "order": st.permutations([*NAMES, "note", "more"]),
    }
)
numbers = st.integers(-(10**7), 10**7).map(lambda n: n / 100)


def tables(notes):
    row = dict.fromkeys(NAMES, numbers) | dict.fromkeys(("note", "more"), notes)
    return st.lists(st.fixed_dictionaries(row), min_size=2, max_size=12)


def read_back(folder, dialect, rows, join):
    """Whether it was accepted. If so, every number must be there."""
    cells = [dialect["order"]] + [
        [
            f"{row[n]:.2f}".replace(".", dialect["mark"]) if n in NAMES else row[n]
            for n in dialect["order"]
        ]
        for row in rows
    ]
    text = (dialect["title"] + join(cells)).replace("\n", dialect["ending"])
    path = folder.getbasetemp() / "dialect.csv"
    path.write_bytes(text.encode(dialect["encoding"]))
    try:
        found = read_table(path, NAMES).numbers(NAMES)
    except InputError as error:
        assert re.match(r"row \d+", str(error))
        return False
    np.testing.assert_array_equal(found, [[row[name] for name in NAMES] for row in rows])
    return True


def quoted(dialect):
    def join(cells):
        lines = io.StringIO()
        csv.writer(lines, delimiter=dialect["delimiter"], lineterminator="\n").writerows(cells)
        return lines.getvalue()

    return join


@settings(max_examples=300)
@given(dialects, tables(st.text("xé \",;|\t\n'=", max_size=6)))
def test_a_well_quoted_table_reads_back_whole(tmp_path_factory, dialect, rows):
    assert read_back(tmp_path_factory, dialect, rows, quoted(dialect))


@settings(max_examples=200)
@given(dialects, tables(st.text('x15 ",;\n', max_size=8)))
def test_notes_that_hold_numbers_lose_no_row(tmp_path_factory, dialect, rows):
    """Only a note of several lines, with numbers in it, can be taken for a stray quote."""
    notes = [row[name] for row in rows for name in ("note", "more")]
    may_be_refused = any("\n" in note and set(note) & set("15") for note in notes)
    assert read_back(tmp_path_factory, dialect, rows, quoted(dialect)) or may_be_refused


@settings(max_examples=500)
@given(dialects, tables(st.sampled_from(["", "ok", "B2", "7", '"', '""', '"as built', '6"', ' "'])))
def test_quotes_typed_by_hand_lose_no_row(tmp_path_factory, dialect, rows):
    """Only a quote that opens a cell, and is not closed there, can have a table refused."""
    dialect |= {"mark": "."} if dialect["delimiter"] == "," else {}
    notes = {row[name] for row in rows for name in ("note", "more")}

    def join(cells):
        return "\n".join(map(dialect["delimiter"].join, cells))

    assert read_back(tmp_path_factory, dialect, rows, join) or notes & {'"', '"as built', ' "'}
    closed = [{k: v.lstrip(' "') if isinstance(v, str) else v for k, v in r.items()} for r in rows]
    assert read_back(tmp_path_factory, dialect, closed, join)

"""The warnings of a batch, word for word against those of `analyse` on each row."""

import re
import warnings

import numpy as np
import pytest

from analysis import (
    Bars,
    Beam,
    Concrete,
    LongTerm,
    Section,
    Span,
    Steel,
    StructureWarning,
    analyse,
    analyse_batch,
)
from analysis.batches import engine

OVERLOAD = "service loads only"


def beam(lengths=(6000, 6000), udls=(10, 10), depth=500, Ec=30e3, fc=30, creep=2.0, live=4):
    bars = Bars.of(4, 16, 40)
    section = Section(300, depth, top=bars, bottom=bars)
    spans = [Span(L, section, udl=w, live_udl=live) for L, w in zip(lengths, udls, strict=True)]
    return Beam(spans, Concrete(Ec, 3, fc=fc), Steel(fy=500), long_term=LongTerm(creep, 4e-4))


def by_first_row(batch):
    """Each warning as its number of rows, its first row and its words."""
    found = (
        re.fullmatch(r"in (\d+) row\(s\), first in row (\d+), (.*)", w) for w in batch.warnings
    )
    return [(int(each[1]), int(each[2]) - 1, each[3]) for each in found if each]


def kind(note):
    """Without its member and its numbers."""
    return re.sub(r"span \d: |[\d.e+]+", "", note)


def test_a_row_between_the_extremes_warns_too():
    """The second row has neither the longest span nor the least depth."""
    simple = Beam(Span(6000, Section(300, 500, bottom=Bars(900, 30)), udl=0.1), Concrete(3e4, 3))
    words = "in 1 row(s), first in row 2, span 1 is 85 times its depth; check the units"
    with pytest.warns(StructureWarning, match=re.escape(words)):
        batch = analyse_batch(simple, [3000, 11_000, 12_000], depth=[120, 130, 600])
    assert batch.warnings == (words,)


@pytest.mark.parametrize(
    "slip",
    [
        {"lengths": (6000, 900)},
        {"depth": 90, "udls": (0, 0), "lengths": (7500, 2000)},
        {"Ec": 4000},
        {"fc": 300},
        {"creep": 9},
        {"fc": 20, "udls": (18, 18)},  # whose sustained stress is past linear creep
        {"udls": (60, 10)},
        {"udls": (6000, 10)},
    ],
)
def test_one_odd_row_gets_the_words_of_analyse(slip):
    rows = [{}, slip, {}]
    usual = {"lengths": (6000, 6000), "udls": (10, 10), "depth": 500, "Ec": 30e3, "fc": 30}
    given = {name: [row.get(name, own) for row in rows] for name, own in usual.items()}
    batch = analyse_batch(beam(), **given, creep=[row.get("creep", 2) for row in rows])
    expected, found = analyse(beam(**slip)).warnings, by_first_row(batch)
    assert expected and analyse(beam()).warnings == ()
    assert {(count, row) for count, row, _ in found} == {(1, 1)}
    said = [words for *_, words in found]
    if any(OVERLOAD in note for note in expected):  # after which `analyse` leaves later steps out
        said = [words for words in said if not re.match("at load|in the long|under the", words)]
    assert set(said) <= set(expected)
    assert set(map(kind, said)) == set(map(kind, expected))


def test_each_cause_counts_the_rows_that_analyse_warns_of(monkeypatch):
    monkeypatch.setattr(engine, "MOST_ROWS", 7)
    random, count = np.random.default_rng(0), 40
    given = {
        "lengths": random.uniform(1200, 7000, (count, 2)),
        "udls": random.uniform(2, 45, (count, 2)),
        "fc": random.uniform(20, 230, count),
        "creep": random.uniform(0, 9, count),
    }
    singles = [beam(**{n: v[row].tolist() for n, v in given.items()}) for row in range(count)]
    notes = [analyse(each).warnings for each in singles]
    found = by_first_row(analyse_batch(beam(), **given))
    for cause in (
        "span 1 is only",
        "span 2 is only",
        "the strength fc",
        "creep is \\d",
        "^span.* fy",
    ):
        rows = [row for row, own in enumerate(notes) if any(re.search(cause, n) for n in own)]
        first = next(note for note in notes[rows[0]] if re.search(cause, note))
        assert (len(rows), rows[0], first) in found


def test_a_warning_of_every_row_is_that_of_the_beam():
    odd = beam(creep=9, live=0)
    assert analyse_batch(odd, udls=[[5], [6]]).warnings == analyse(odd).warnings != ()


def test_each_cause_is_raised_once():
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        batch = analyse_batch(beam(), udls=[[10], [60]], Ec=[4000, 30e3])
        _ = batch.checks, batch.envelope, batch.warnings, batch.long_term.warnings
    assert sorted(str(each.message) for each in raised) == sorted(batch.warnings)


def test_reading_the_warnings_takes_no_result_away():
    """The first span has no top bars, and hogs only where the second alone is loaded."""
    bare = Section(300, 500, bottom=Bars.of(4, 16, 40))
    whole = Section(300, 500, top=Bars.of(4, 16, 40), bottom=Bars.of(4, 16, 40))
    first = Span(6000, [bare, whole], breaks=[0.7], udl=1, live_udl=40)
    two = Beam([first, Span(6000, whole, udl=1, live_udl=40)], Concrete(3e4, 3))
    batch = analyse_batch(two, live_udls=[[4], [40]])
    assert any(re.search("row 2, under another pattern.* no steel", w) for w in batch.warnings)
    assert not batch.errors and np.isfinite(batch.reactions).all()


def test_rows_without_live_load_get_the_same_checks_in_a_block_of_their_own(monkeypatch):
    monkeypatch.setattr(engine, "MOST_ROWS", 1)
    live = analyse_batch(beam(), live_udls=[[0], [4]]).checks["live"]
    expected = next(check.value for check in analyse(beam()).checks if check.name == "live")
    assert live.value[1] == pytest.approx(expected)
    assert not live.fails.any()

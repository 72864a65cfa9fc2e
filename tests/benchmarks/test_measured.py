"""The script that compares with measured beams, on a workbook of made-up ones."""

import numpy as np
from openpyxl import Workbook
from pytest import approx

from analysis import analyse
from benchmarks.measured import covered
from benchmarks.sustained_tests import read_tests

ROW = {"type": "R ", "b": 200, "h": 300, "bw": None, "hf": None, "As": 600, "d": 260, "A's": 100}
ROW |= {'d"': 270, "R.H.": 60, "t'": 28, "f'c": 38, "L": 4000, "ti": 28, "Md": 4000, "Kd": 0.104}
ROW |= {"Mq": 26000, "Kq": 0.107, "a(i)": 6, "t": 400, "a(t)": 12}


def test_the_readings(folder):
    changes = [{}, {"Kq": 0.083, "type": "T", "bw": 100, "hf": 60}, {"type": "IT"}, {"d": "-"}]
    book = Workbook()
    book.active.append(["X1", "X2", "Y"])  # as in the public workbook, the tests are not first
    sheet = book.create_sheet()
    sheet.append([None] * 3 + list(ROW))
    for number, change in enumerate(changes, 1):
        sheet.append([None if change else "First ", number, "A", *(ROW | change).values()])
    book.save("tests.xlsx")
    tests, left_out = read_tests(folder / "tests.xlsx")
    assert [test.series for test in tests] == ["First"] * 2
    assert list(left_out.values()) == [1, 1]
    assert [analyse(test.beam).moment(2000) for test in tests] == approx([30e6] * 2)
    assert [test.beam.spans[0].loads[0].at for test in tests] == approx([1315, 2000], abs=1)
    assert tests[0].beam.concrete.Ec == approx(32_837, abs=1)
    assert tests[1].beam.spans[0].sections[0].top[0].effective_cover == 30


def test_a_series_takes_no_part_in_its_own_range():
    ratios, series = np.append(np.tile(np.linspace(0.8, 1.2, 30), 2), [2] * 30), np.arange(90) // 30
    inside = covered(ratios, series, np.zeros(90))
    assert inside[:60].mean() > 0.8
    assert not inside[60:].any()

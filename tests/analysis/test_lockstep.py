import numpy as np
import pytest

from analysis.errors import first_few
from analysis.lockstep import Varied, apart, in_lockstep, with_each_varied

VALUES = np.array([-2.0, 7.0, 0.5, 3.0, -0.1, 7.0, 12.0])


def verdict(x):
    try:
        if not 0 < x < 10:
            raise ValueError("negative" if x < 0 else "large")
    except Exception as error:  # which must not swallow a split
        return str(error)
    return "long" if max(x, 1.0) ** 2 > 5 else "short"


def test_each_row_gets_the_verdict_of_its_own_number():
    groups = list(in_lockstep(lambda rows: verdict(Varied(VALUES[rows])), len(VALUES)))
    found = {row: outcome for rows, outcome in groups for row in rows}
    assert found == dict(enumerate(map(verdict, VALUES)))
    assert sum(len(rows) for rows, _ in groups) == len(VALUES)
    assert len(groups) < len(VALUES)


def test_rows_part_until_they_have_a_common_value():
    groups = in_lockstep(lambda rows: Varied(VALUES[rows]).common(), len(VALUES))
    assert {value: list(VALUES[rows]) for rows, value in groups} == {
        value: [value] * list(VALUES).count(value) for value in VALUES
    }


def test_one_rows_value_never_stands_for_all():
    with pytest.raises(TypeError):
        float(Varied(VALUES))
    total = number = Varied(VALUES.copy())
    total += 1
    assert list(number.values) == list(VALUES)
    assert f"{total:.2f}" == "…"


def test_a_copy_keeps_shared_parts_shared():
    section = {"depth": Varied(VALUES)}
    first, second = with_each_varied([section, section], lambda values: values[1])
    assert first is second
    assert first == {"depth": 7.0}


def test_the_splits_of_many_parts_add_up_and_give_each_row_its_own_first_few():
    table, calls = np.random.default_rng(0).random((12, 300)), []

    def warn(name, x):
        calls.append(name)
        return [f"{name % 10} is large"] if x > 0.6 else []

    def notes(values):
        return first_few(["always", *(n for i, x in enumerate(values) for n in apart(warn, i, x))])

    found = notes(map(Varied, table))
    assert len(calls) <= 4 * len(table)
    for row, values in enumerate(table.T):
        assert sorted(note for note, rows in found if rows[row]) == sorted(notes(values))

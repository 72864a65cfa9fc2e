"""A frame's patterns give the same results in blocks as one by one."""

import gc
import pickle
import tomllib
import weakref
from dataclasses import replace

import numpy as np
import pytest

from analysis import LongTerm, Steel, analyse, load_structure
from analysis.batches.documents import analyse_rows
from analysis.lockstep import Varied
from analysis.model import blocks, solution, store
from analysis.model.patterns import WIND
from analysis.output.records import result_record
from tests.released.test_released import differences
from tests.support.builders import ROOT
from tests.support.histories import with_history
from tests.support.varied import differences as faults_of_rows

FRAME = replace(load_structure(ROOT / "examples" / "concrete-frame.toml"), wind=8e3)
FRAMES = {
    "as it is": FRAME,
    "overloaded": replace(FRAME, udl=70, steel=Steel(fy=400)),
    "one inertia": replace(FRAME, law="patel"),
    "multiplier": replace(FRAME, code="ACI 318-19", law="aci-318-19", long_term=LongTerm()),
    "history": with_history(replace(FRAME, long_term=None), 3),
}


def count_rows(monkeypatch):
    """The rows of each call that solves."""
    rows, solve = [], solution.solve_and_read

    def counted(model, case, law, out, state=None, *others):
        rows.extend([model.rows] * (state is None))
        return solve(model, case, law, out, state, *others)

    monkeypatch.setattr(solution, "solve_and_read", counted)
    return rows


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_blocks_give_what_single_patterns_give(frame, monkeypatch):
    rows = count_rows(monkeypatch)
    monkeypatch.setattr(blocks, "BLOCK", 100)  # so that there are several
    together = result_record(analyse(frame))
    assert max(rows) > 2
    rows.clear()
    monkeypatch.setattr(blocks, "LEAST_ROWS", np.inf)
    alone = result_record(analyse(frame))
    assert max(rows) == 1
    assert list(differences(alone, together)) == list(differences(together, alone)) == []


def test_a_case_has_its_own_diagrams_and_cycles_even_with_no_store(monkeypatch):
    def read(result):
        case = result.envelope.cases[5]
        return case.history, case.beams, case.deflection(1, 1, [900, 2500]).tolist(), result.checks

    with monkeypatch.context() as patched:
        patched.setattr(blocks, "LEAST_ROWS", np.inf)
        alone = read(analyse(FRAME))
    assert read(pickle.loads(pickle.dumps(analyse(FRAME)))) == alone
    monkeypatch.setattr(store, "BUDGET", 0)
    assert read(analyse(FRAME)) == alone


def test_a_result_frees_its_blocks_without_the_garbage_collector():
    gc.disable()
    try:
        result = analyse(FRAME)
        assert result.checks
        kept = weakref.ref(result._solved.analysis.store)
        del result
        assert kept() is None
    finally:
        gc.enable()


@pytest.mark.parametrize(("top", "sound"), [(True, 1), (False, 0)])
def test_a_study_of_one_row_takes_blocks_and_keeps_their_errors(top, sound, monkeypatch):
    """Without top bars in the field, only some patterns have no solution."""
    document = tomllib.loads((ROOT / "examples" / "concrete-frame.toml").read_text("utf-8"))
    document |= {"concrete": {"fc": Varied(np.array([32.0]))}, "live": [[12], [4]]}
    if not top:
        del document["sections"]["field"]["top"]
        document |= {"udl": [[1], [1]], "live": [[90, 1], [1, 1]], "bays": [9.0, 3.0]}
    assert faults_of_rows(document, 1) == ([], sound)
    rows = count_rows(monkeypatch)
    analyse_rows(document, 1, [])
    assert max(rows) > 2


def test_a_group_has_one_set_of_winds_and_fits_a_block():
    calm = [frozenset([span]) for span in range(9)]
    patterns = [frozenset(), *calm[:6], *(on | {WIND[1]} for on in calm[3:])]
    seats = blocks.seats(patterns, 1)
    assert {seat.group for seat in seats.values()} == {(*calm[i : i + 3],) for i in (0, 3, 6)}
    assert all(seat.group[seat.row] == on for on, seat in seats.items())
    assert {len(s.group) for s in blocks.seats(calm, blocks.BLOCK // 3).values()} == {3}
    assert not blocks.seats(calm, blocks.BLOCK)

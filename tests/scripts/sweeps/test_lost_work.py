"""A slow study comes in small chunks, and no refusal or second run costs finished rows."""

import io
import signal
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pyarrow import parquet
from scipy.io import loadmat

from analysis import InputError
from analysis.watching import watched
from scripts import generate
from scripts.commands import waiting
from scripts.sweeps.lock import locked
from tests.support.builders import CASES, ROOT
from training.studies import chunks
from training.studies.study_file import load_study
from training.tables import writing
from training.tables.reading import read_table


def greek(points, **changes):
    study = tomllib.loads((CASES / "greek-names-study.toml").read_text("utf-8"))
    return study | {"design": {"method": "sobol", "points": points}} | changes


def test_a_slow_study_has_small_chunks_and_a_fast_one_has_not():
    slow = load_study(CASES / "slow-study.toml")
    assert (chunks.chunk_count(slow), len(chunks.trial_chunks(slow))) == (512, 128)
    assert chunks.chunk_size(load_study(greek(100_000))) == 4096


@pytest.mark.parametrize("rows", [None, 700])
def test_smaller_chunks_give_the_same_rows(folder, monkeypatch, rows):
    study = greek(4500, where="φ < 2.5")
    (whole,) = generate(study, "whole.parquet", jobs=1, rows=rows)
    monkeypatch.setattr(chunks, "SECONDS", 300 * load_study(study).seconds_per_point())
    assert chunks.chunk_size(load_study(study)) == 256
    (parted,) = generate(study, "parted.parquet", jobs=1, rows=rows)
    assert parquet.read_table("parted.parquet").equals(parquet.read_table("whole.parquet"))
    assert (parted.kept, parted.dropped, parted.written) == (
        whole.kept,
        whole.dropped,
        whole.written,
    )


def test_a_mat_file_takes_any_names(folder):
    quantities = {"phi": "2 * φ", "Δ": "long_term.spans[1].max_deflection", "прогиб": "Δ + 1"}
    generate(greek(8, quantities=quantities), "rows.mat", jobs=1)
    found = loadmat("rows.mat")
    assert {"phi", "epsilon", "phi_2", "Delta", "x"} < found.keys()
    np.testing.assert_allclose(found["phi_2"], 2 * found["phi"])
    assert [*read_table(Path("rows.mat")).columns] == ["φ", "ε", *quantities]


@pytest.mark.parametrize(("out", "points"), [("rows.xlsx", 1_100_000), ("rows.mat", 17_000_000)])
def test_too_many_rows_for_the_file_are_refused_before_the_sweep(folder, caplog, out, points):
    with caplog.at_level("INFO", "crackspan"), pytest.raises(InputError, match="takes up to"):
        generate(greek(points), out, jobs=1)
    assert "analysing" not in caplog.text
    assert list(folder.iterdir()) == []


def test_a_late_refusal_keeps_its_chunks_for_a_file_of_another_kind(folder, monkeypatch, caplog):
    study = greek(5000, where="φ < 2")
    monkeypatch.setattr(writing, "SHEET_ROWS", 2400)  # which the trial cannot tell from 2,500
    with pytest.raises(InputError, match="a sheet takes up to"):
        generate(study, "rows.xlsx", jobs=1)
    assert generate(study, "rows.parquet", jobs=1)[0].written == pytest.approx(2500, abs=2)
    assert "Resuming: 2 of 2" in caplog.text
    assert [path.name for path in folder.iterdir()] == ["rows.parquet"]


def test_a_second_run_says_that_the_first_is_running(crackspan, folder):
    (parts := folder / "rows.csv.crackspan-parts" / "first").mkdir(parents=True)
    arguments = "generate", "deflection-ss", "--out", "rows.csv", "--jobs", 1
    with locked(parts.parent):
        assert "another generate is running" in crackspan.refuses(*arguments)
    assert parts.exists()
    crackspan(*arguments)


def test_a_long_analysis_shows_its_stage_on_a_terminal(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(waiting, "QUIET", 0)

    def work():
        for step in watched("solving", range(4)):
            deadline = time.monotonic() + 60
            while step == 1 and "solving:  25%" not in terminal.getvalue():
                assert time.monotonic() < deadline
                time.sleep(0.01)
        return "done"

    assert waiting.waited_for("frame.toml", work) == "done"
    assert "frame.toml: solving:  25%" in terminal.getvalue()


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signal masks")
def test_analyse_stops_while_the_solver_hears_no_signal(crackspan, monkeypatch):
    import os
    from threading import Event

    released, heard = Event(), []

    def deaf(*arguments):
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
        os.kill(os.getpid(), signal.SIGTERM)
        heard.append(released.wait(60))

    monkeypatch.setattr("analysis.analyse", deaf)
    stopped = crackspan("analyse", ROOT / "examples" / "two-span.toml", code=130)
    assert (stopped.stderr, heard) == ("error: interrupted\n", [])
    released.set()


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of a file")
def test_a_workbook_on_a_full_disk_gives_one_message(tmp_path):
    code = """import resource, scripts.cli, openpyxl.writer.excel as excel
write = excel.ExcelWriter.write_data

def and_fill_the_disk(self):
    write(self)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

excel.ExcelWriter.write_data = and_fill_the_disk
scripts.cli.main()"""
    arguments = "export", "published:moment-ti", "--out", tmp_path / "net.xlsx"
    command = [sys.executable, "-B", "-c", code, *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])

import io
import json
import os
import signal
import sys
from itertools import islice

import numpy as np
import psutil
import pytest
from pyarrow import parquet

from scripts import generate
from scripts.sweeps.sampling import share_out
from tests.support.processes import start_command, wait_for_chunks
from training.studies.study_file import study_text


def test_the_counts_add_up_and_the_file_holds_its_provenance(crackspan, folder):
    text = crackspan(
        "generate",
        "deflection-te",
        "--out",
        "te.parquet",
        "--law",
        "none",
        "--seed",
        7,
        "--jobs",
        1,
    ).stdout
    table = parquet.read_table("te.parquet")
    kept = table.num_rows
    assert f"tried 1,029,000 combinations, kept {kept:,}, dropped {1_029_000 - kept:,}" in text
    assert "dropped because a mid-span does not sag" in text
    record = json.loads(table.schema.metadata[b"crackspan"])
    assert (record["study"], record["law"], record["seed"]) == ("deflection-te", "none", 7)
    assert crackspan("--version").stdout.split()[-1] == record["version"]
    assert [path.name for path in folder.iterdir()] == ["te.parquet"]


def test_a_sample_is_seeded_uniform_and_the_same_for_any_workers(folder):
    def rows(**options):
        generate("moment-ti", "rows.parquet", **options)
        return parquet.read_table("rows.parquet").to_pandas()

    whole, sample = rows(jobs=1), rows(jobs=1, rows=5000, seed=1)
    assert whole.equals(rows(jobs=2))
    assert sample.equals(rows(jobs=2, rows=5000, seed=1))
    assert not sample.equals(rows(jobs=1, rows=5000, seed=2))
    assert len(sample.merge(whole)) == 5000
    assert (np.abs(sample.mean() - whole.mean()) < 4 * whole.std() / 5000**0.5).all()


def test_a_study_that_keeps_no_row_is_refused_and_leaves_nothing(crackspan, folder):
    (folder / "own.toml").write_text(study_text("deflection-te").replace("[0.25, 4.0]", "[5, 6]"))
    assert "no row is kept" in crackspan.refuses(
        "generate", "own.toml", "--out", "a.csv", "--jobs", 1
    )
    assert [path.name for path in folder.iterdir()] == ["own.toml"]


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("how", "code"), [("Ctrl-C", 130), ("SIGTERM", 130), ("worker", 1)])
def test_a_broken_sweep_resumes_to_the_same_rows(crackspan, tmp_path, study, unbroken, how, code):
    out = tmp_path / "rows.parquet"
    out.write_text("old")
    arguments = ["generate", study, "--out", str(out), "--seed", "5", "--jobs", "2"]
    process = start_command(*arguments)
    wait_for_chunks(tmp_path, process)
    children = psutil.Process(process.pid).children()
    if how == "Ctrl-C":
        os.killpg(process.pid, signal.SIGINT)  # a terminal sends it to the workers too
    elif how == "SIGTERM":
        process.terminate()
    else:
        next(child for child in children if "LokyProcess" in " ".join(child.cmdline())).kill()
    message = process.communicate(timeout=60)[1]  # the pipe closes once every worker has gone
    assert process.returncode == code
    assert "run the same command to resume" in message
    assert "Traceback" not in message
    assert out.read_text() == "old"
    assert "Resuming" in crackspan(*arguments, "--jobs", 1).stderr
    assert parquet.read_table(out).equals(unbroken)
    assert list(tmp_path.iterdir()) == [out]


@pytest.fixture
def broken(crackspan, folder, monkeypatch):
    """The arguments of a sweep that stopped just before its end."""
    (folder / "own.toml").write_text(study_text("moment-ti"))
    arguments = "generate", "own.toml", "--out", "rows.parquet", "--jobs", 1

    def interrupt(chunks):
        list(islice(chunks, 5))
        raise KeyboardInterrupt

    with monkeypatch.context() as patched:
        patched.setattr("scripts.sweeps.sweep._grouped", interrupt)
        crackspan(*arguments, code=130)
    return arguments


def test_other_network_settings_resume_and_cut_chunks_are_worked_out_again(
    crackspan, folder, broken
):
    (folder / "own.toml").write_text(study_text("moment-ti").replace("hidden = 10", "hidden = 4"))
    for file, size in zip(sorted(folder.rglob("[0-9]*.npz")), (0, 500), strict=False):
        os.truncate(file, size)
    assert "Resuming: 3 of" in crackspan(*broken).stderr
    generate("moment-ti", "whole.parquet", jobs=1)
    assert parquet.read_table("rows.parquet").equals(parquet.read_table("whole.parquet"))


def test_another_seed_says_why_it_does_not_resume(crackspan, broken):
    assert "the unfinished sweep had another seed." in crackspan(*broken, "--seed", 1).stderr


def test_a_sample_of_more_rows_than_numpy_can_draw_from():
    counts = np.array([0, 1, 3, 6]) * 10**9
    samples = np.array([share_out(1000, counts, seed) for seed in range(400)])
    assert (samples.sum(axis=1) == 1000).all()
    assert samples.mean(axis=0) == pytest.approx([0, 100, 300, 600], abs=3)
    assert samples[:, 1].std() == pytest.approx((1000 * 0.1 * 0.9) ** 0.5, rel=0.15)


def test_a_log_gets_a_line_a_stage_and_a_terminal_a_bar(crackspan, folder, monkeypatch):
    arguments = "generate", "deflection-ss", "--out", "ss.csv", "--rows", 9
    assert crackspan(*arguments).stderr == "deflection-ss: counting\ndeflection-ss: analysing\n"
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    generate("deflection-ss", "ss.csv")
    assert "analysing:   0%|" in terminal.getvalue()

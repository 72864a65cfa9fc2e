import json
import signal
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest
from pyarrow import parquet

from scripts import generate
from tests.support.builders import ROOT
from training.studies.study_file import study_text


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """16 chunks, which take long enough to be interrupted."""
    path = tmp_path_factory.mktemp("study") / "long.toml"
    path.write_text(study_text("wide-deflection").replace("262144", "131072"))
    return str(path)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory, study):
    path = tmp_path_factory.mktemp("sweep") / "rows.parquet"
    generate(study, path, jobs=1, seed=5)
    return parquet.read_table(path)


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
    assert (
        f"tried 102,900 combinations, kept {table.num_rows:,}, dropped {102_900 - table.num_rows:,}"
        in text
    )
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
@pytest.mark.parametrize(("victim", "code"), [("command", 130), ("worker", 1)])
def test_a_broken_sweep_resumes_to_the_same_rows(
    crackspan, tmp_path, study, unbroken, victim, code
):
    out = tmp_path / "rows.parquet"
    out.write_text("old")
    arguments = ["generate", study, "--out", str(out), "--seed", "5", "--jobs", "2"]
    # A test run in the background starts with Ctrl-C ignored, which the child would inherit.
    start = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    start += "import scripts.cli; scripts.cli.main()"
    process = subprocess.Popen(
        [sys.executable, "-c", start, *arguments], cwd=ROOT, stderr=subprocess.PIPE
    )
    while len(list(tmp_path.glob("*/*/rows/[0-9]*.npz"))) < 3 and process.poll() is None:
        time.sleep(0.01)
    if victim == "command":
        process.send_signal(signal.SIGINT)
    else:
        children = psutil.Process(process.pid).children()
        next(child for child in children if "LokyProcess" in " ".join(child.cmdline())).kill()
    message = process.communicate()[1].decode()
    assert process.returncode == code
    assert "run the same command to resume" in message
    assert "Traceback" not in message
    assert out.read_text() == "old"
    assert "Resuming" in crackspan(*arguments).stderr
    assert parquet.read_table(out).equals(unbroken)
    assert list(tmp_path.iterdir()) == [out]


def test_a_dask_cluster_gives_the_same_rows(crackspan, folder, study, unbroken):
    distributed = pytest.importorskip("distributed")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(**options) as cluster:
        address = cluster.scheduler_address
        crackspan("generate", study, "--out", "rows.parquet", "--seed", 5, "--scheduler", address)
        with distributed.Client(address) as client:
            done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert min(done.values()) > 0
    assert parquet.read_table("rows.parquet").equals(unbroken)

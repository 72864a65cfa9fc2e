"""Sweeps on a real Dask scheduler and real workers, each a process on loopback."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from pyarrow import parquet

from scripts.sweeps import cluster as product
from tests.support import studies
from tests.support.builders import ROOT

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.timeout(120)
PACKAGES = ("analysis", "models", "training", "scripts")


class Cluster:
    """Its processes find no crackspan but the one that they are given."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []
        for name in PACKAGES:
            (folder / f"{name}.py").write_text(f"raise ModuleNotFoundError('No module {name}')")
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", folder, "--port", "0", "--scheduler-file", file)
        while not (file.exists() and file.read_text().endswith("}")):
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]
        self.client = distributed.Client(self.address, set_as_default=False)

    def _start(self, kind, code, *options):
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        command = [sys.executable, "-m", f"distributed.cli.dask_{kind}", *options, *local]
        settings = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        self.processes.append(
            subprocess.Popen(command, cwd=code, env=settings, stderr=subprocess.DEVNULL)
        )
        return self.processes[-1]

    def add_worker(self, code=ROOT):
        count = len(self.client.nthreads())
        worker = self._start("worker", code, self.address, "--nthreads", "1", "--no-nanny")
        self.client.wait_for_workers(count + 1)
        return worker

    def remove(self, worker):
        count = len(self.client.nthreads())
        worker.kill()
        while len(self.client.nthreads()) == count:
            time.sleep(0.05)


@pytest.fixture
def cluster(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(product, "PATIENCE", 2)
    started = Cluster(tmp_path_factory.mktemp("cluster"))
    yield started
    started.client.close()
    for process in started.processes:
        process.kill()
        process.wait()


@pytest.fixture
def sweep(folder, cluster, study):
    return "generate", study, "--out", "rows.parquet", "--seed", 5, "--scheduler", cluster.address


def after_two_chunks(monkeypatch, mishap):
    save, saved = product.save_chunk, []

    def counting(*arguments):
        saved.append(save(*arguments))
        if len(saved) == 2:
            mishap()

    monkeypatch.setattr(product, "save_chunk", counting)


def test_unfit_workers_are_refused_before_the_sweep(
    crackspan, cluster, sweep, folder, tmp_path_factory
):
    assert "has no workers" in crackspan.refuses(*sweep)
    bare = cluster.add_worker(cluster.folder)
    assert "has no crackspan" in crackspan.refuses(*sweep)
    cluster.remove(bare)
    other = tmp_path_factory.mktemp("other")
    for name in PACKAGES:
        shutil.copytree(ROOT / name, other / name, ignore=shutil.ignore_patterns("__pycache__"))
    laws = other / "analysis" / "codes" / "common.py"
    laws.write_text(laws.read_text("utf-8").replace("1.0 - 1.0", "1.0 - 0.5"), "utf-8")
    cluster.add_worker(other)
    assert "runs other code" in crackspan.refuses(*sweep)
    assert not list(folder.iterdir())
    with pytest.raises(RuntimeError, match="other code"):  # for one that joins later
        product.work("other", [], 0, 0, None)


def test_a_sweep_survives_each_mishap_and_gives_the_same_rows(
    crackspan, cluster, sweep, monkeypatch, unbroken
):
    def fail_tasks():
        from scripts.sweeps import cluster

        cluster.run_chunk = lambda *arguments: 1 / 0

    worker = cluster.add_worker()
    with monkeypatch.context() as patched:
        after_two_chunks(patched, lambda: cluster.client.run(fail_tasks))
        message = crackspan.refuses(*sweep, code=1)
    assert "a task failed on the Dask cluster (ZeroDivisionError" in message
    assert "run the same command to resume" in message
    cluster.remove(worker)
    worker = cluster.add_worker()
    with monkeypatch.context() as patched:
        after_two_chunks(patched, worker.kill)
        assert "has no workers" in crackspan.refuses(*sweep, code=1)
    cluster.add_worker()
    assert "Resuming" in crackspan(*sweep).stderr
    (done,) = cluster.client.run(lambda dask_worker: dask_worker.state.executed_count).values()
    assert done > 0
    assert parquet.read_table("rows.parquet").equals(unbroken)
    own = "generate", ROOT / "examples" / "studies" / "moving-load.toml", "--out", "own.parquet"
    here, there = (
        (crackspan(*own, *how).stdout, parquet.read_table("own.parquet"))
        for how in (("--jobs", 1), ("--scheduler", cluster.address))
    )
    assert here == there


def test_failures_of_the_scheduler(crackspan, cluster, sweep, monkeypatch):
    class Unloadable:
        def __reduce__(self):
            return __import__, ("a_module_that_the_scheduler_lacks",)

        def __call__(self):
            """Dask takes only what can be called."""

    cluster.add_worker()
    with monkeypatch.context() as patched:
        code_there = product._portable()[0]
        patched.setattr(product, "_portable", lambda: (code_there, Unloadable()))
        assert "a task failed" in crackspan.refuses(*sweep, code=1)
    after_two_chunks(monkeypatch, cluster.scheduler.kill)
    assert "scheduler stopped answering" in crackspan.refuses(*sweep, code=1)


def test_a_table_of_points_travels_to_workers_that_do_not_have_its_file(folder, cluster):
    cluster.add_worker()
    (folder / "tests.csv").write_text("name,end,w\nA,pin,20\nB,fixed,25\n")
    structure = studies.beam({"udl": "=w"}, supports=["=end", "pin"])
    own = studies.study(structure, design={"method": "table", "file": "tests.csv"})
    assert studies.rows_of(own, scheduler=cluster.address)[0].equals(studies.rows_of(own)[0])

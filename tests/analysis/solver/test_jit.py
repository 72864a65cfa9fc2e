"""When kernels are compiled, and their cache. Most tests use a process of their own."""

import os
import subprocess
import sys

import pytest

from analysis.solver.jit import BEFORE_COMPILING, BEFORE_LOADING
from tests.support.builders import ROOT

KERNELS = {
    "helper.py": "from analysis.solver.jit import kernel\nK = 2\n"
    "@kernel\ndef scale(x): return K * x\n",
    "entry.py": "from helper import kernel, scale\n@kernel\ndef twice(x): return scale(x)\n",
}


@pytest.fixture
def answer(tmp_path):
    for name, text in KERNELS.items():
        (tmp_path / name).write_text(text)

    def answer(between=""):
        code = f"import entry, analysis.solver.jit as j\n{between}\nprint(j.run(entry.twice, 5))"
        settings = {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", code]
        return int(subprocess.check_output(command, cwd=tmp_path, env=os.environ | settings))

    return answer


def test_an_edit_after_the_import_does_not_cache_old_code_as_new(answer):
    edit = f"open('helper.py', 'w').write({KERNELS['helper.py'].replace('K = 2', 'K = 3')!r})"
    assert (answer(edit), answer()) == (10, 15)


def test_a_cut_cache_file_is_worked_out_again(answer, tmp_path):
    answer()
    for suffix, size in ((".nbi", 0), (".nbc", 100)):
        (file,) = tmp_path.rglob(f"*{suffix}")
        os.truncate(file, size)
        assert answer() == 10
        assert file.stat().st_size > size


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of a file")
def test_a_cache_that_cannot_be_saved_stops_nothing(answer, tmp_path):
    assert answer("import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (2000, 2000))") == 10
    assert not list(tmp_path.rglob("*.nbc"))
    assert answer() == 10


def test_a_loop_changes_to_compiled_code_and_sooner_once_that_is_stored(answer, tmp_path):
    count = """
from itertools import count
j.time = type("Clock", (), {"perf_counter": count(0, 0.125).__next__})  # so a call takes 1/8 s
calls = 0
while j._spent[entry.twice] < j.math.inf:
    assert j.run(entry.twice, 5, seconds=0.125) == 10
    calls += 1
print(calls), exit()
"""
    assert answer(count) == 8 * BEFORE_COMPILING
    assert list(tmp_path.rglob("*.nbc"))
    assert answer(count) == 8 * BEFORE_LOADING


def test_a_small_beam_and_its_report_compile_nothing(tmp_path):
    code = f"""
import sys, crackspan, scripts.cli
file = {str(ROOT / "examples" / "two-span.toml")!r}
crackspan.analyse(crackspan.load_structure(file)).checks
flags = ["--report", "a.html", "--stations", "a.csv"]
scripts.cli.main(["analyse", file, *flags], standalone_mode=False)
assert "sklearn" not in sys.modules and "numba" not in sys.modules
"""
    settings = {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=os.environ | settings)
    assert (tmp_path / "a.html").is_file()
    assert not list(tmp_path.rglob("*.nbc"))


def test_the_solver_runs_with_numba_switched_off():
    code = """import analysis
beam = analysis.load_structure("examples/two-span.toml")
print(analysis.analyse_batch(beam, depth=[500] * 400).iterations[0])"""
    settings = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert int(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, env=settings)) > 1

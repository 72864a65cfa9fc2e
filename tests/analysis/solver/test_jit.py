"""The cache of compiled kernels, in processes of their own."""

import os
import subprocess
import sys

import pytest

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

"""The module `crackspan`, and the docstrings of its names."""

import doctest
import inspect
import re
import shutil
import subprocess
import sys

import pytest

import analysis
import crackspan
import models
import scripts
import training
from analysis import plots
from tests.support.builders import ROOT

PUBLIC = {name: getattr(crackspan, name) for name in crackspan.__all__}
METHODS = "Bars.of Bars.spaced Concrete.from_code DistributedLoad.uniform Network.predict"
PUBLIC |= {name: eval(name, PUBLIC.copy()) for name in (*METHODS.split(), "Section.properties")}
BUILT = [name for name in PUBLIC if not name.endswith(("Error", "Warning", "Result"))]


def python(code, folder):
    path = f"import sys; sys.path.insert(1, {str(ROOT)!r})\n"
    command = [sys.executable, "-c", path + code]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_it_has_every_public_name():
    packages = analysis, plots, models, training, scripts
    names = {name: getattr(package, name) for package in packages for name in package.__all__}
    assert {name: getattr(crackspan, name) for name in dir(crackspan)} == names
    assert not hasattr(crackspan, "Result")


def test_it_loads_a_library_only_when_that_is_used(tmp_path):
    code = """
heavy = {"numpy", "numba", "scipy", "sklearn", "matplotlib", "pyarrow"}
import crackspan
print(*heavy & sys.modules.keys())
crackspan.Beam
print(*heavy & sys.modules.keys())
"""
    assert python(code, tmp_path).stdout == "\nnumpy\n"


def test_a_file_that_hides_one_of_our_packages_is_named(tmp_path):
    (tmp_path / "models.py").write_text("")
    done = python("import crackspan as cs; print(cs.Steel().Es); cs.train", tmp_path)
    assert done.stdout == "200000.0\n"
    assert "models.py hides crackspan's own package 'models'; rename it" in done.stderr


@pytest.mark.parametrize("name", ["crackspan", *PUBLIC])
def test_the_example_runs(name, folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    text = inspect.getdoc(PUBLIC.get(name, crackspan))
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried and not failed


@pytest.mark.parametrize("name", BUILT)
def test_each_parameter_is_documented_and_the_signature_can_be_read(name):
    signature, text = inspect.signature(PUBLIC[name]), inspect.getdoc(PUBLIC[name])
    section = re.split(r"\n\w+\n---+\n", text.partition("Parameters\n----------\n")[2])[0]
    documented = re.findall(r"\w+", " ".join(re.findall(r"^(\S.*?) : ", section, re.M)))
    assert sorted(documented) == sorted(signature.parameters.keys() - {"self"})
    assert max(len(str(each)) for each in signature.parameters.values()) < 100

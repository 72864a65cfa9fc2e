"""A law that the solver does not hold, and the map from the papers to the solver."""

import importlib
import re
from pathlib import Path

import pytest

import analysis.solver
from analysis import Bars, Beam, Concrete, ConvergenceError, Section, Span, analyse
from analysis.solver.jit import interpreted
from analysis.solver.laws import LAWS, LOCAL, Law, law


def test_a_formula_that_comes_after_import_is_refused():
    with pytest.raises(RuntimeError, match="cannot take the formula of the law 'late'"):
        law("late", LOCAL)(lambda r, inertia_ratio: 0.5)
    assert "late" not in LAWS


def test_a_law_with_an_unknown_formula_gives_no_result(monkeypatch):
    monkeypatch.setitem(LAWS, "late", Law(99, LOCAL))
    beam = Beam(Span(6000, Section(300, 500, bottom=Bars(900, 50)), udl=20), Concrete(3e4, 3))
    with interpreted(False), pytest.raises(ConvergenceError):
        analyse(beam, "late")


def test_the_map_names_functions_that_exist():
    named, folder = (
        re.findall(r"`(\w+)\.(\w+)`", analysis.solver.__doc__),
        analysis.solver.__path__[0],
    )
    assert len(named) > 8
    for module, function in named:
        (file,) = Path(folder).rglob(f"{module}.py")
        path = ".".join(file.relative_to(folder).with_suffix("").parts)
        assert callable(getattr(importlib.import_module(f"analysis.solver.{path}"), function))

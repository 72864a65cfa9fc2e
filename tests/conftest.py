import json
import os

import pytest
from click.testing import CliRunner
from hypothesis import settings

from analysis import analyse, load_structure
from analysis.solver.jit import interpreted
from scripts.cli import main
from tests.support.builders import ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

# For pytest's workers, which start later: an idle thread sleeps, and leaves its core to the other.
os.environ.update(OPENBLAS_THREAD_TIMEOUT="4", OMP_WAIT_POLICY="passive")

WITHOUT_SOLVER = (
    "analysis/solver/test_jit",
    "models/export/",
    "scripts/commands/test_table_flags",
    "training/tables/",
    "training/test_baselines",
    "training/test_equations",
    "training/test_estimator",
    "training/test_explanation",
)


class Command:
    """Runs the command line in this process."""

    def __call__(self, *arguments, code=0):
        result = CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    def json(self, *arguments):
        return json.loads(self(*arguments, "--json").stdout)

    def refuses(self, *arguments, code=2):
        """The message, after checking that it is the only output."""
        result = self(*arguments, code=code)
        assert result.stdout == ""
        assert result.stderr.count("error: ") == 1
        return result.stderr


def needs_solver(path):
    return not path.relative_to(ROOT / "tests").as_posix().startswith(WITHOUT_SOLVER)


def pytest_collection_modifyitems(items):
    """One worker compiles the solver for the longest file. The other has work that needs none."""

    def turn(item):
        is_long = item.path.parent.name == "sweeps"
        return item.path.name != "test_reproduction.py", needs_solver(item.path), not is_long

    items.sort(key=turn)


@pytest.fixture(scope="module", autouse=True)
def compiled_solver(request):
    """Loaded first, so that no test's way through the solver depends on those before it."""
    if needs_solver(request.path):
        with interpreted(False):
            analyse(load_structure(ROOT / "examples" / "two-span.toml"))


@pytest.fixture(scope="session")
def crackspan():
    return Command()


@pytest.fixture
def brief_comparison(monkeypatch):
    """`train --compare` with a search of the linear model alone, and with few trees."""
    from training.baselines import KINDS, Ladder

    for name, kind in list(KINDS.items())[1:]:
        ladders = {key: Ladder([own.first], own.first) for key, own in kind.ladders.items()}
        few = {"random_forest": "n_estimators", "gradient_boosting": "max_iter"}.get(name)
        ladders |= {few: Ladder([20], 20)} if few else {}
        monkeypatch.setitem(KINDS, name, kind._replace(ladders=ladders))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path

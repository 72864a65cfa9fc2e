import gc
import json
import math
import os

import pytest
from click.testing import CliRunner
from filelock import FileLock
from hypothesis import settings

from analysis import analyse, load_structure
from analysis.solver import jit
from analysis.solver.rows import over_rows
from scripts.cli import main
from tests.support.builders import ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

# For pytest's workers, which start later: an idle thread sleeps, and leaves its core to the other.
os.environ.update(OPENBLAS_THREAD_TIMEOUT="4", OMP_WAIT_POLICY="passive")
gc.set_threshold(100_000)  # as the command line does

# These come first, for the worker that does not compile the solver.
WITHOUT_SOLVER = (
    "analysis/test_formula",
    "analysis/test_lockstep",
    "analysis/solver/test_cracked_section",
    "analysis/solver/test_jit",
    "models/export/",
    "scripts/commands/test_table_flags",
    "training/tables/",
    "training/test_baselines",
    "training/test_equations",
    "training/test_estimator",
    "training/test_explanation",
)
# These come next, and have the solver ready before they start, also for their own workers.
SOLVER_FIRST = "scripts/sweeps/", "scripts/reproduction/test_reproduction"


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


def lies_in(path, places):
    return path.relative_to(ROOT / "tests").as_posix().startswith(places)


def pytest_collection_modifyitems(items):
    """One worker compiles the solver for the longest file. The other has work that needs none."""

    def turn(item):
        is_long = item.path.parent.name == "sweeps"
        is_first = item.path.name == "test_reproduction.py"
        return not is_first, not lies_in(item.path, WITHOUT_SOLVER), not is_long

    items.sort(key=turn)


@pytest.fixture(scope="module", autouse=True)
def quick_garbage():
    """A report collects its garbage, which is quick if all that is older is left out."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="module", autouse=True)
def compiled_solver(request, tmp_path_factory):
    """A test's first analysis loads it, so its way does not depend on the tests before it.

    A test with no analysis never waits for it.
    """
    if not lies_in(request.path, WITHOUT_SOLVER):
        jit._spent[over_rows] = math.inf
    with pytest.MonkeyPatch.context() as patched:
        if lies_in(request.path, SOLVER_FIRST):
            with FileLock(tmp_path_factory.getbasetemp().parent / "solver.lock"):  # to compile once
                analyse(load_structure(ROOT / "examples" / "two-span.toml"))
        else:  # both cores are busy, so "all cores" would only start workers for nothing
            patched.setenv("LOKY_MAX_CPU_COUNT", "1")
        yield


@pytest.fixture(scope="session", autouse=True)
def small_pictures():
    """The pictures of pages are drawn in full, but with fewer pixels."""
    with pytest.MonkeyPatch.context() as patched:
        patched.setattr("analysis.plots.pictures.PAGE_PIXELS", 300)
        yield


@pytest.fixture(scope="session")
def crackspan():
    return Command()


@pytest.fixture(scope="module")
def without_layout():
    """For files with many pictures: each is drawn, but its margins are not fitted to its labels."""
    with pytest.MonkeyPatch.context() as patched:
        patched.setattr("matplotlib.layout_engine.ConstrainedLayoutEngine.execute", lambda *_: None)
        yield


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
def brief_search(monkeypatch):
    """The search for a network's worst error, with at most the effort that makes it whole."""
    from training.worst_error.trial import Trial

    def start(trial, *arguments, usual=Trial.__init__, **options):
        usual(trial, *arguments, **options)
        trial.effort = min(trial.effort, 1.0)

    monkeypatch.setattr(Trial, "__init__", start)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path

"""Where the time goes, in a frame with a search for its worst patterns and in one small beam.

Run from the repository: python -m benchmarks.profiles
"""

import time
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

from analysis import StructureWarning, analyse, procedure
from analysis.results import result
from analysis.solver import rows
from analysis.solver.jit import interpreted
from benchmarks.workloads import make_beam, make_frame, whole_result


class Clock:
    """Gives each stage its own seconds, apart from those of the stages inside it."""

    def __init__(self) -> None:
        self.seconds, self.solved, self._stages = Counter(), Counter(), []

    def timed(self, name: str, work: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **options: Any) -> Any:
            outer = self._stages[-1] if self._stages else None
            stage = f"{outer}, in the solver" if name == "solver" else name
            if name == "solver" and not arguments[6]:  # or else it only reads a solved state
                self.solved[stage] += arguments[1].rows
            self._stages.append(stage)
            start = time.perf_counter()
            found = work(*arguments, **options)
            taken = time.perf_counter() - start
            self.seconds[self._stages.pop()] += taken
            self.seconds[outer] -= taken
            return found

        return call

    def report(self, title: str, work: Callable[[], object], *stages: tuple[Any, str, str]) -> None:
        with ExitStack() as stack:
            for owner, key, name in ((rows, "run", "solver"), *stages):
                stack.enter_context(patch.object(owner, key, self.timed(name, getattr(owner, key))))
            work()
        total = -self.seconds.pop(None)
        print(f"{title}: {total:.2f} s")
        for stage, seconds in sorted(self.seconds.items()):
            count = f", {self.solved[stage]:,} analyses" * bool(self.solved[stage])
            print(f"  {stage}: {seconds / total:.0%}{count}")


def frame(bays: int, storeys: int) -> None:
    clock, whole = Clock(), partial(whole_result, make_frame(bays, storeys))
    search = procedure, "worst_patterns", "the search"
    clock.report(f"{bays} × {storeys}", clock.timed("the kept patterns", whole), search)


def beams(count: int = 5000) -> None:
    clock, sizes = Clock(), np.array([[6000.0, 6500, 5800, 6900], [25, 30, 28, 24]])
    build, solve = clock.timed("building the beam", make_beam), clock.timed("the model", analyse)
    read = clock.timed("reading the results", lambda found: (found.spans, found.reactions))

    def work() -> None:
        for _ in range(count):
            read(solve(build(*sizes)))

    clock.report(f"{count:,} beams of 4 spans", work, (result, "result_warnings", "the warnings"))


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)
    with interpreted(False):
        whole_result(make_frame(2, 1))  # which loads the solver
        frame(3, 3)
        frame(4, 5)
        beams()

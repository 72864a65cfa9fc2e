"""The time of a row with words, from a table, or under a law of one's own, over a plain row's.

Each time is that of the whole `generate` on one core, with the reading of any table.
Run: python -m benchmarks.study_kinds
"""

import copy
import statistics
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv, parquet

from analysis import TensionStiffening, analyse, analyse_batch, load_structure
from analysis.solver.jit import interpreted
from benchmarks.timing import ROOT
from scripts import generate

POINTS, PAIRS = 100_000, 5
RANGES = {"L": (5, 8), "w": (12, 24), "h": (480, 620), "fc": (25, 45)}
BARS = {"count": 4, "diameter": 20, "effective_cover": 50}
PLAIN: dict[str, Any] = {
    "recipe": "structure",
    "design": {"method": "sobol", "points": POINTS},
    "grid": {name: {"min": low, "max": high} for name, (low, high) in RANGES.items()},
    "quantities": {"sag": "spans[1].max_deflection", "moment": "supports[2].moment"},
    "structure": {
        "kind": "beam",
        "concrete": {"fc": "=fc", "code": "Eurocode 2"},
        "spans": [{"length": "=L", "udl": "=w", "section": "s", "repeat": 2}],
        "sections": {"s": {"width": 300, "depth": "=h", "top": BARS, "bottom": BARS}},
    },
}
BISCHOFF_GROSS = "Icr / (1 - (1.72 - 0.72 / r) / r^2 * (1 - Icr / Iun))"
LAWS: list[tuple[str, dict[str, Any]]] = [
    ("zone-average", {"xi": "1 - 1 / r^2"}),
    ("pointwise", {"xi": "1 - 1 / r^2", "moment": "local"}),
    ("bischoff", {"Ie": BISCHOFF_GROSS, "moment": "peak"}),
    ("branson-section", {"Ie": "Iun / r^4 + (1 - 1 / r^4) * Icr", "moment": "local"}),
    ("branson-section", {"Ie": "Icr + (Iun - Icr) / r^3.7", "moment": "local"}),
    ("pointwise", {"xi": "1 - exp(-0.8 * (r - 1)^1.2) / 2 - 0.5 / r^2.5", "moment": "local"}),
]


def with_words() -> dict[str, Any]:
    """They give 18 forms of the structure."""
    study = copy.deepcopy(PLAIN)
    laws, sizes = ["zone-average", "bischoff", "branson"], ["#6", "#7", "#8"]
    study["grid"] |= {"law": laws, "end": ["pin", "fixed"], "bar": sizes}
    study["structure"] |= {"tension_stiffening": "=law", "supports": ["=end", "pin", "pin"]}
    study["structure"]["sections"]["s"]["bottom"] = BARS | {"diameter": "=bar"}
    return study


def from_table(path: Path) -> dict[str, Any]:
    """Each row also has a name of its own, and a measured value."""
    random = np.random.default_rng(0)
    columns = {"name": [f"B-{number}" for number in range(POINTS)]}
    columns |= {name: random.uniform(*ends, POINTS).round(3) for name, ends in RANGES.items()}
    table = pa.table(columns | {"measured": random.uniform(5, 20, POINTS).round(2)})
    (csv.write_csv if path.suffix == ".csv" else parquet.write_table)(table, path)
    return PLAIN | {"design": {"method": "table", "file": str(path)}, "grid": {}}


def with_constant(law: dict[str, Any]) -> dict[str, Any]:
    study = copy.deepcopy(PLAIN)
    study["grid"]["m"] = {"min": 2.5, "max": 4}
    study["structure"]["tension_stiffening"] = law | {"constants": {"m": "=m"}}
    return study


def compare(name: str, work: Callable[[], object], plain: Callable[[], object]) -> None:
    def seconds(function: Callable[[], object]) -> float:
        start = time.perf_counter()
        function()
        return time.perf_counter() - start

    ratios = [seconds(work) / seconds(plain) for _ in range(PAIRS + 1)][1:]
    spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
    print(f"{name}: {statistics.median(ratios):.2f} ({spread})", flush=True)


def main(folder: Path) -> None:
    def sweep(study: dict[str, Any], law: Any = None) -> Callable[[], object]:
        return partial(generate, study, folder / "rows.parquet", jobs=1, law=law)

    compare("words", sweep(with_words()), sweep(PLAIN))
    few = {"design": {"method": "sobol", "points": 4096}}
    compare("words, with 4,096 points", sweep(with_words() | few), sweep(PLAIN | few))
    for suffix in (".parquet", ".csv"):
        compare(f"a table in {suffix}", sweep(from_table(folder / f"in{suffix}")), sweep(PLAIN))
    beam = load_structure(ROOT / "examples" / "two-span.toml")
    loads = np.random.default_rng(0).uniform(20, 35, (POINTS // 5, 2))

    def batch(law: Any) -> Callable[[], object]:
        return partial(analyse_batch, analyse(beam, law).beam, udls=loads)

    def singles(law: Any) -> Callable[[], object]:
        own = analyse(beam, law).beam
        return lambda: [analyse(own) for _ in range(500)]

    for built_in, keys in LAWS:
        law = TensionStiffening(**keys)
        print(f"{law}, over {built_in}")
        for name, work in (("study", partial(sweep, PLAIN)), ("batch", batch), ("one", singles)):
            compare(f"  {name}", work(law), work(built_in))
    for moment, built_in in (("peak", "branson"), ("local", "branson-section")):
        law = {"Ie": "Icr + (Iun - Icr) / r^m", "moment": moment}
        name = f"a study in which each row has its own m in {law['Ie']}, over {built_in}"
        compare(name, sweep(with_constant(law)), sweep(PLAIN, built_in))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch, interpreted(False):
        main(Path(scratch))

"""Runs every law over the measured beams with FRP that stand in `frp_beams.csv`.

Run from the repository: python -m benchmarks.frp_beams
docs/validation.md gives the table's sources and assumptions. Its units are MPa, mm, mm², m and kN.
Each beam carries two equal loads, at 35% and at 50% of its peak load.
"""

import csv
import warnings
from pathlib import Path
from typing import NamedTuple

from analysis import (
    Bars,
    Beam,
    Concrete,
    PointLoad,
    Section,
    Span,
    Steel,
    StructureWarning,
    analyse,
)
from analysis.output.text import Grid
from analysis.solver.laws import LAWS

TABLE = Path(__file__).with_suffix(".csv")
LEVELS = "35", "50"
UNIT_WEIGHT = 25e-6  # N/mm³


class Tested(NamedTuple):
    series: str
    name: str
    values: dict[str, float]

    @property
    def concrete(self) -> Concrete:
        return Concrete(self.values["Ec"], self.values["ft"])

    @property
    def section(self) -> Section:
        own = self.values
        frp = Bars(own["frp"], own["frp_cover"], material="frp", E=own["frp_E"])
        top, steel = (Bars(own[name], own[f"{name}_cover"]) for name in ("top", "steel"))
        return Section(own["width"], own["depth"], top=top, bottom=[steel, frp])

    @property
    def inertia_ratio(self) -> float:
        found = self.section.properties(self.concrete, Steel())
        return found.sagging.Icr / found.Iun

    def deflection(self, law: str, force: float) -> float:
        length, near = 1e3 * self.values["span"], 1e3 * self.values["shear_span"]
        loads = [PointLoad(at, 1e3 * force) for at in (near, length - near)]
        span = Span(length, self.section, loads=loads)
        beam = Beam([span], self.concrete, law=law, unit_weight=UNIT_WEIGHT)
        return analyse(beam).spans[0].midspan_deflection

    def ratios(self, law: str) -> list[float]:
        """Calculated over measured. The gauges did not see the deflection from the self weight."""
        own, first = self.values, self.deflection(law, 0.0)
        added = {level: self.deflection(law, own[f"load_{level}"]) - first for level in LEVELS}
        return [size / own[f"measured_{level}"] for level, size in added.items()]


def read_tests() -> list[Tested]:
    with TABLE.open(encoding="utf-8", newline="") as file:
        return [
            Tested(row.pop("series"), row.pop("beam"), {k: float(v) for k, v in row.items()})
            for row in csv.DictReader(file)
        ]


def _range(ratios: list[float]) -> str:
    return f"{min(ratios):.2f} to {max(ratios):.2f}"


def tables(tests: list[Tested]) -> tuple[Grid, Grid]:
    found = {law: [test.ratios(law) for test in tests] for law in LAWS}
    each = [
        [test.series, test.name, f"{test.inertia_ratio:.3f}"]
        + [", ".join(f"{ratio:.2f}" for ratio in found[law][index]) for law in LAWS]
        for index, test in enumerate(tests)
    ]
    groups: dict[str, list[int]] = {}
    for index, test in enumerate(tests):
        groups.setdefault(test.series + ", no FRP" * (not test.values["frp"]), []).append(index)
    ranges = [
        [law, *(_range([r for index in own for r in found[law][index]]) for own in groups.values())]
        for law in LAWS
    ]
    title = "Calculated over measured deflection, at 35% and at 50% of the peak load"
    return (
        Grid(title, ["series", "beam", "Icr/Iun", *LAWS], each),
        Grid("The range of each series", ["law", *groups], ranges),
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)  # laboratory beams are unlike real ones
    print(*tables(read_tests()), sep="\n\n")

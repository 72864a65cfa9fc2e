"""Analyses seeded random beams with every feature, short-term and long-term, and counts failures.

Run from the repository: python -m benchmarks.robustness [BEAMS] [LAW]
"""

import sys
import warnings
from collections import Counter

import numpy as np
from joblib import Parallel, delayed

from analysis import ConvergenceError, StructureWarning, analyse
from analysis.solver.laws import LAWS
from tests.support.builders import aged, detailed, random_beam

BLOCK = 1000


def run_block(seeds: range, law: str) -> tuple[list[int], Counter[int]]:
    """The seeds that fail, and how many analyses took each number of cycles."""
    warnings.simplefilter("ignore", StructureWarning)  # many are overloaded, on purpose
    failed: list[int] = []
    cycles: Counter[int] = Counter()
    for seed in seeds:
        beam = random_beam(seed, most_spans=8, live=seed % 4 == 0, law=law)
        beam = detailed(beam, seed) if seed % 3 else beam
        try:
            result = analyse(aged(beam, seed) if not LAWS[law].gross else beam)
            values = [check.value for check in result.checks] if seed % 10 == 0 else []
        except ConvergenceError:
            failed.append(seed)
            continue
        states = filter(None, (result, result.long_term))
        for case in (c for s in states for c in (s.envelope.cases if s.envelope else [s])):
            cycles[case.iterations] += 1
            values += [
                *case.reactions,
                *case.support_moments,
                *(s.max_deflection for s in case.spans),
            ]
        if not np.isfinite(values).all():
            failed.append(seed)
    return failed, cycles


def main(beams: str = "100000", law: str = "zone-average") -> int:
    seeds = range(int(beams))
    blocks = Parallel(-1)(delayed(run_block)(seeds[i : i + BLOCK], law) for i in seeds[::BLOCK])
    failed = [seed for block, _ in blocks for seed in block]
    cycles = np.array(list(sum((count for _, count in blocks), Counter()).elements()))
    print(f"{len(seeds):,} beams, {len(cycles):,} analyses, law {law}")
    print(f"failed: {len(failed)}", *failed[:20])
    print(
        f"cycles: median {np.median(cycles):g}, most {cycles.max()}, past 30: {(cycles > 30).sum()}"
    )
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

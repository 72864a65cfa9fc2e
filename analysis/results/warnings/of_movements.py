"""Warnings about deflections and sway past any service state, and about second-order effects."""

from collections.abc import Iterator
from functools import partial, reduce
from typing import Any

import numpy as np

from analysis.errors import first_few
from analysis.plausibility import LEAST_SPAN_OVER_DEFLECTION, PAST_SERVICE
from analysis.results.frame_members import drifts
from analysis.results.solved_step import SolvedStep
from analysis.results.warnings.finding import Finding, timed
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame

MOST_SAG = 1 / LEAST_SPAN_OVER_DEFLECTION
# The 10% is that of EN 1992-1-1, 5.8.2(6), and EN 1993-1-1, 5.2.1(3). This is not their check: they
# take the ultimate load and a lower stiffness, and we take those of the service state.
MOST_TILT = 0.1
MOST_BUCKLING_SHARE = 0.25  # past which a column's own bow counts: EN 1993-1-1, 5.3.2(6)
SECOND_ORDER = "the analysis leaves out second-order effects"


def of_deflections(solved: SolvedStep) -> Iterator[Finding]:
    sag = reduce(np.maximum, [solution.status["sag"] for solution in solved.solutions])
    if np.count_nonzero(rows := sag > MOST_SAG):
        cause = f"{timed('a deflection', solved.step)} {PAST_SERVICE}"
        yield Finding(cause, rows, partial(_deflections, solved))


def _deflections(solved: SolvedStep) -> list[str]:
    structure, is_past = solved.analysis.structure, solved.stacked("sag").max(axis=0)[0] > MOST_SAG
    sizes = np.abs(solved.stacked("relative_deflection")).max(axis=0)[0].tolist()
    bays: Any = ([index] for index in range(len(is_past)))
    if isinstance(structure, Beam):
        bays = (bay.spans for bay in structure.bays)
    return first_few(
        f"{structure.member_name(index)}: the deflection reaches "
        f"{structure._units.size.text(size, '.4g')}, which {PAST_SERVICE}"
        for size, index in (max((sizes[i], i) for i in spans) for spans in bays)
        if is_past[index]
    )


def of_sway(solved: SolvedStep) -> Iterator[Finding]:
    """Each value is the worst of any pattern, as rows × storeys or rows × columns."""
    if not isinstance(frame := solved.analysis.structure, Frame):
        return
    members = np.array([solution.members[:, frame.beam_count :] for solution in solved.solutions])
    columns = members.reshape(*members.shape[:2], len(frame.storeys), len(frame.bases))
    drift, loads = np.abs(drifts(columns)).max(axis=(0, 3)), np.maximum(-columns["axial"], 0.0)
    total = loads.sum(axis=3)
    tilt = (loads * columns["tilt"]).sum(axis=3) / np.where(total > 0, total, np.inf)
    is_past = drift * LEAST_SPAN_OVER_DEFLECTION > columns["length"][0, :, :, 0]
    tilt, share = tilt.max(axis=0), members["buckling_share"].max(axis=0)
    swayed = (
        f"storey {i + 1}: it sways by {frame._units.size.text(drift[0, i], '.4g')}, "
        f"which {PAST_SERVICE}"
        for i in np.flatnonzero(is_past[0])
    )
    tilted = (
        f"storey {index + 1}: the stability coefficient P·Δ/(V·h) is {tilt[0, index]:.2f}, past "
        f"{MOST_TILT}; {SECOND_ORDER}, so the true sway and its moments are larger"
        for index in np.flatnonzero(tilt[0] > MOST_TILT)
    )
    slender = (
        f"{frame.member_name(frame.beam_count + index)}: the column carries {share[0, index]:.0%} "
        f"of its Euler load π²·EI/h²; {SECOND_ORDER}, so its true moments can be larger"
        for index in np.flatnonzero(share[0] > MOST_BUCKLING_SHARE).tolist()
    )
    if (rows := is_past.any(axis=1)).any():
        cause = timed("a storey's sway", solved.step) + f" {PAST_SERVICE}"
        yield Finding(cause, rows, lambda: first_few(swayed))
    if (rows := (tilt > MOST_TILT).any(axis=1) | (share > MOST_BUCKLING_SHARE).any(axis=1)).any():
        cause = f"{timed('a storey or a column is slender', solved.step)}, and {SECOND_ORDER}"
        yield Finding(cause, rows, lambda: first_few(tilted) + first_few(slender))

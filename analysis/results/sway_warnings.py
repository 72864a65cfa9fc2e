"""Warnings about a frame that sways too far, or in which second-order effects would matter."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import first_few
from analysis.plausibility import LEAST_SPAN_OVER_DEFLECTION, PAST_SERVICE
from analysis.results.cases import Cases
from analysis.results.frame_members import drifts
from analysis.structures.frame import Frame

# The 10% is that of EN 1992-1-1, 5.8.2(6), and EN 1993-1-1, 5.2.1(3). This is not their check: they
# take the ultimate load and a lower stiffness, and we take those of the service state.
MOST_TILT = 0.1
MOST_BUCKLING_SHARE = 0.25  # past which a column's own bow counts: EN 1993-1-1, 5.3.2(6)
SECOND_ORDER = "the analysis leaves out second-order effects"


class Swaying(NamedTuple):
    """The worst of any pattern, as rows × storeys."""

    drift: Array  # in size, of any column
    is_past_service: Array
    tilt: Array  # θ
    buckling_share: Array  # rows × columns


def swaying(frame: Frame, cases: Cases) -> Swaying:
    members = np.array([solution.members[:, frame.beam_count :] for solution in cases.solutions])
    columns = members.reshape(*members.shape[:2], len(frame.storeys), len(frame.bases))
    drift, loads = np.abs(drifts(columns)).max(axis=(0, 3)), np.maximum(-columns["axial"], 0.0)
    total = loads.sum(axis=3)
    tilt = (loads * columns["tilt"]).sum(axis=3) / np.where(total > 0, total, np.inf)
    is_past = drift * LEAST_SPAN_OVER_DEFLECTION > columns["length"][0, :, :, 0]
    return Swaying(drift, is_past, tilt.max(axis=0), members["buckling_share"].max(axis=0))


def sway_warnings(frame: Frame, cases: Cases) -> list[str]:
    drift, is_past, tilt, share = (values[0] for values in swaying(frame, cases))
    swayed = (
        f"storey {index + 1}: it sways by {frame._units.size.text(drift[index], '.4g')}, "
        f"{PAST_SERVICE}"
        for index in np.flatnonzero(is_past)
    )
    tilted = (
        f"storey {index + 1}: the stability coefficient P·Δ/(V·h) is {tilt[index]:.2f}, past "
        f"{MOST_TILT}; {SECOND_ORDER}, so the true sway and its moments are larger"
        for index in np.flatnonzero(tilt > MOST_TILT)
    )
    slender = (
        f"{frame.member_name(frame.beam_count + index)}: the column carries {share[index]:.0%} of "
        f"its Euler load π²·EI/h²; {SECOND_ORDER}, so its true moments can be larger"
        for index in np.flatnonzero(share > MOST_BUCKLING_SHARE).tolist()
    )
    return [warning for kind in (swayed, tilted, slender) for warning in first_few(kind)]

"""Drawings of a result. Each function takes a beam's or a frame's result and matplotlib axes.

The plots are in m, mm and kNm. Moments are drawn on the tension side, deflections as they go.
"""

from matplotlib.axes import Axes

from analysis.beams.result import BeamResult
from analysis.errors import InputError
from analysis.frames.result import FrameResult
from analysis.plots import beams, frames

__all__ = ["plot_deflections", "plot_moments", "plot_shear", "plot_structure"]


def plot_structure(result: BeamResult | FrameResult, ax: Axes) -> Axes:
    """The structure, its loads and its cracked zones."""
    if isinstance(result, BeamResult):
        return beams.structure(result, ax)
    return frames.structure(result, ax)


def plot_moments(result: BeamResult | FrameResult, ax: Axes) -> Axes:
    """Uncracked against cracked, with the envelope where there is live load."""
    if isinstance(result, BeamResult):
        return beams.diagram(result, ax, "moment")
    return frames.diagram(result, ax, "moment")


def plot_deflections(result: BeamResult | FrameResult, ax: Axes) -> Axes:
    """Uncracked against cracked, with the envelope where there is live load."""
    if isinstance(result, BeamResult):
        return beams.diagram(result, ax, "deflection")
    return frames.diagram(result, ax, "deflection")


def plot_shear(result: BeamResult, ax: Axes) -> Axes:
    """For a beam: uncracked against cracked, with the envelope where there is live load."""
    if not isinstance(result, BeamResult):
        raise InputError("plot_shear takes the result of a beam")
    return beams.diagram(result, ax, "shear")

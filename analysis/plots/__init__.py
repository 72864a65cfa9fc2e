"""Drawings of a result. Each function takes a beam's or a frame's result and matplotlib axes.

They are in the structure's `units`. Moments are drawn on the tension side, deflections as they go.
"""

from __future__ import annotations

from types import ModuleType

from matplotlib.axes import Axes

from analysis.errors import InputError, choose
from analysis.plots import beams, frames, history
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult

__all__ = ["plot_deflections", "plot_history", "plot_moments", "plot_shear", "plot_structure"]


def _drawings(result: object, ax: object) -> ModuleType:
    if not (isinstance(result, BeamResult | FrameResult) and isinstance(ax, Axes)):
        raise InputError("a plot takes the result of analyse, and then matplotlib axes")
    return beams if isinstance(result, BeamResult) else frames


def plot_structure(result: BeamResult | FrameResult, ax: Axes) -> Axes:
    """Draw the structure with its loads and its cracked zones.

    Parameters
    ----------
    result : BeamResult or FrameResult
        What `analyse` returned.
    ax : matplotlib.axes.Axes
        The axes to draw on.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes. Lengths are in m, or in ft for a structure in US units.

    Examples
    --------
    >>> import crackspan as cs
    >>> from matplotlib.figure import Figure
    >>> result = cs.analyse(cs.load_structure("examples/two-span.toml"))
    >>> cs.plot_structure(result, Figure().subplots()).get_xlabel()
    'x, m'
    """
    return _drawings(result, ax).structure(result, ax)


def plot_moments(result: BeamResult | FrameResult, ax: Axes) -> Axes:
    """Draw the uncracked and the cracked moments on the tension side, with any envelope.

    Parameters
    ----------
    result : BeamResult or FrameResult
        What `analyse` returned.
    ax : matplotlib.axes.Axes
        The axes to draw on.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes. Moments are in kNm, or in kip·ft for a structure in US units.

    Examples
    --------
    >>> import crackspan as cs
    >>> from matplotlib.figure import Figure
    >>> result = cs.analyse(cs.load_structure("examples/two-span.toml"))
    >>> cs.plot_moments(result, Figure().subplots()).get_ylabel()
    'moment, kNm'
    """
    return _drawings(result, ax).diagram(result, ax, "moment")


def plot_deflections(result: BeamResult | FrameResult, ax: Axes) -> Axes:
    """Draw the uncracked, the cracked and any long-term deflections, with any envelope.

    Parameters
    ----------
    result : BeamResult or FrameResult
        What `analyse` returned.
    ax : matplotlib.axes.Axes
        The axes to draw on.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes. Deflections are in mm, or in inches for a structure in US units.

    Examples
    --------
    >>> import crackspan as cs
    >>> from matplotlib.figure import Figure
    >>> result = cs.analyse(cs.load_structure("examples/two-span.toml"))
    >>> cs.plot_deflections(result, Figure().subplots()).get_ylabel()
    'deflection, mm'
    """
    return _drawings(result, ax).diagram(result, ax, "deflection")


def plot_shear(result: BeamResult, ax: Axes) -> Axes:
    """Draw the uncracked and the cracked shear of a beam, with any envelope.

    Parameters
    ----------
    result : BeamResult
        What `analyse` returned.
    ax : matplotlib.axes.Axes
        The axes to draw on.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes. Forces are in kN, or in kip for a beam in US units.

    Examples
    --------
    >>> import crackspan as cs
    >>> from matplotlib.figure import Figure
    >>> result = cs.analyse(cs.load_structure("examples/two-span.toml"))
    >>> cs.plot_shear(result, Figure().subplots()).get_ylabel()
    'shear, kN'
    """
    if _drawings(result, ax) is not beams:
        raise InputError("plot_shear takes the result of a beam")
    return beams.diagram(result, ax, "shear")


def plot_history(result: BeamResult | FrameResult, ax: Axes, quantity: str = "deflection") -> Axes:
    """Draw the deflections or the load against the age, with the live load that stays.

    Parameters
    ----------
    result : BeamResult or FrameResult
        What `analyse` returned, for a structure with `long_term`.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    quantity : {"deflection", "load"}, default "deflection"
        The deflections are those of the four spans or beams that deflect most, from their chords.
        The load is the sum of all the vertical loads.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes. Ages are in days, on a logarithmic scale.

    Examples
    --------
    >>> import crackspan as cs
    >>> from matplotlib.figure import Figure
    >>> result = cs.analyse(cs.load_structure("examples/propped-slab.toml"))
    >>> cs.plot_history(result, Figure().subplots()).get_xlabel()
    'age, days'
    """
    _drawings(result, ax)
    is_load = choose("quantity", quantity, ("deflection", "load")) == "load"
    return (history.loads if is_load else history.deflections)(result, ax)

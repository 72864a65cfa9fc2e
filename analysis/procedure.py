"""The entry points of the procedure: one structure, or many beams of one build."""

from dataclasses import dataclass, replace
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.beams.model import beam_model
from analysis.beams.patterns import live_patterns
from analysis.beams.result import BeamResult
from analysis.beams.solving import solve_beam
from analysis.errors import InputError
from analysis.frames.frame import Frame
from analysis.frames.result import FrameResult, solve_frame
from analysis.solver.batch import solve_batch
from analysis.solver.laws import LAWS


@overload
def analyse(structure: Beam, law: str | None = None) -> BeamResult: ...
@overload
def analyse(structure: Frame, law: str | None = None) -> FrameResult: ...
def analyse(structure: Beam | Frame, law: str | None = None) -> BeamResult | FrameResult:
    """Analyse a cracked beam or frame. `law` overrides the structure's own.

    Raises `ConvergenceError` if the iteration does not settle, and `InputError` if a section
    cracks with no steel on its tension side.
    """
    if not isinstance(structure, Beam | Frame):
        raise InputError("analyse takes a Beam or a Frame; read a file with load_structure first")
    if law is not None:
        structure = replace(structure, law=law)
    if isinstance(structure, Beam):
        return _analyse_beam(structure)
    return solve_frame(structure, LAWS[structure.law])


def _analyse_beam(beam: Beam) -> BeamResult:
    """The beam under all its loads. Each other live load pattern is an analysis of its own."""
    law, (*patterns, everywhere) = LAWS[beam.law], live_patterns(beam)
    others = tuple(BeamResult(beam, on, *solve_beam(beam, law, on)) for on in patterns)
    return BeamResult(beam, everywhere, *solve_beam(beam, law, everywhere), others)


@dataclass(frozen=True, eq=False)
class BatchResult:
    """Arrays of beams × spans, in N and mm, and the cycles that each beam took."""

    moment_left: Array
    moment_right: Array
    midspan_deflection: Array
    iterations: Array


def analyse_batch(beam: Beam, lengths: ArrayLike, udls: ArrayLike) -> BatchResult:
    """Analyse `beam` once for each row of span `lengths` and uniform loads `udls`.

    Each is an array of beams × spans, or one row for all. The beam gives the sections, the
    supports and the law, and may have no other load.
    """
    if beam.unit_weight or any(span.loads or span.live_udl for span in beam.spans):
        raise InputError("a batch takes uniform dead loads only; use analyse for this beam")
    count = len(beam.spans)
    try:
        sizes, loads, _ = np.broadcast_arrays(
            np.asarray(lengths, float), np.asarray(udls, float), np.empty((1, count))
        )
        if sizes.shape[1:] != (count,):
            raise ValueError
    except ValueError:
        raise InputError(f"lengths and udls must be arrays of beams × {count} spans") from None
    if not (np.isfinite(sizes).all() and np.isfinite(loads).all() and (sizes > 0).all()):
        raise InputError("lengths must be finite and greater than 0, and udls finite")
    layout, _ = beam_model(beam)
    section_of = np.tile(layout.pieces["section"], (len(sizes), 1))
    spans, cycles = solve_batch(
        layout, LAWS[beam.law], sizes.copy(), loads.copy(), layout.sections, section_of
    )
    middle = spans["midspan"] + (spans["drop_left"] + spans["drop_right"]) / 2
    return BatchResult(spans["left"], spans["right"], middle, cycles)

"""The entry point of the procedure: a beam or a frame in, its result out."""

from dataclasses import replace
from typing import overload

from analysis.beams.beam import Beam
from analysis.beams.patterns import live_patterns
from analysis.beams.result import BeamResult
from analysis.errors import InputError, warn_of
from analysis.frames.frame import Frame
from analysis.frames.patterns import live_patterns as frame_patterns
from analysis.frames.result import FrameResult, solve_frame
from analysis.solver.laws import LAWS, law_name


@overload
def analyse(structure: Beam, law: str | None = None) -> BeamResult: ...
@overload
def analyse(structure: Frame, law: str | None = None) -> FrameResult: ...
def analyse(structure: Beam | Frame, law: str | None = None) -> BeamResult | FrameResult:
    """Analyse a cracked beam or frame. `law` overrides the structure's own.

    Raises `ConvergenceError` if the iteration does not settle, and `InputError` if a section
    cracks with no steel on its tension side. Each of the result's `warnings` is also given as a
    `StructureWarning`.
    """
    if not isinstance(structure, Beam | Frame):
        raise InputError("analyse takes a Beam or a Frame; read a file with load_structure first")
    if law is not None:
        structure = replace(structure, law=law_name(law))
    result = (
        BeamResult.solved(structure, LAWS[structure.law], live_patterns(structure))
        if isinstance(structure, Beam)
        else solve_frame(structure, LAWS[structure.law], frame_patterns(structure))
    )
    warn_of(result.warnings)
    return result

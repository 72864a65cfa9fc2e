"""The mechanics of crackspan: cracked beams and composite frames, in N and mm.

Sagging moment, tension, downward load and deflection, and upward reaction are positive.
The plots are in `analysis.plots`, so that importing this package does not load matplotlib.
"""

from analysis.beams.batch import analyse_batch
from analysis.beams.beam import Beam, Span
from analysis.beams.equal_spans import equal_span_moments
from analysis.beams.limits import Limits
from analysis.beams.long_term import LongTerm
from analysis.beams.result import BeamResult
from analysis.beams.supports import Support
from analysis.errors import ConvergenceError, InputError, StructureWarning
from analysis.files.structure_file import load_structure
from analysis.frames.frame import Frame
from analysis.frames.result import FrameResult
from analysis.loads import Couple, DistributedLoad, PointLoad
from analysis.procedure import analyse
from analysis.sections.composite import Column, CompositeSection, Girder, Slab
from analysis.sections.materials import Concrete, Steel
from analysis.sections.reinforced import Bars, Section

__all__ = [
    "Bars",
    "Beam",
    "BeamResult",
    "Column",
    "CompositeSection",
    "Concrete",
    "ConvergenceError",
    "Couple",
    "DistributedLoad",
    "Frame",
    "FrameResult",
    "Girder",
    "InputError",
    "Limits",
    "LongTerm",
    "PointLoad",
    "Section",
    "Slab",
    "Span",
    "Steel",
    "StructureWarning",
    "Support",
    "analyse",
    "analyse_batch",
    "equal_span_moments",
    "load_structure",
]

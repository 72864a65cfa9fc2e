"""The entry points of the procedure: a beam, a frame or many rows of a beam in, a result out."""

from dataclasses import replace
from typing import Any, overload

from numpy.typing import ArrayLike

from analysis.batches.arguments import ByLoad, BySection, Rows
from analysis.batches.result import BatchResult, batch_result
from analysis.errors import InputError, choose, warn_of
from analysis.model.builder import require_limits
from analysis.model.load_cases import LoadCases
from analysis.model.patterns import live_patterns
from analysis.model.store import Store
from analysis.results.beam import BeamResult
from analysis.results.cases import Cases
from analysis.results.frame import FrameResult
from analysis.results.pattern_search import worst_patterns
from analysis.results.result import Result
from analysis.solver.laws import Law, law_name
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.structure import sections_of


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
    load_cases = LoadCases(structure, Store())
    result = _result(Cases(load_cases, worst_patterns(load_cases)))
    warn_of(result.warnings)
    return result


def under_full_load(structure: Beam | Frame, law: Law) -> Any:
    """The result under all the live load at once, with no other pattern and no warning."""
    return _result(Cases(LoadCases(structure, Store(), law), live_patterns(structure)[-1:]))


def _result(cases: Cases) -> BeamResult | FrameResult:
    return (BeamResult if isinstance(cases.load_cases.structure, Beam) else FrameResult)._of(cases)


def analyse_batch(
    beam: Beam,
    lengths: ArrayLike | None = None,
    udls: ArrayLike | None = None,
    *,
    live_udls: ArrayLike | None = None,
    loads: ByLoad | None = None,
    width: BySection | None = None,
    depth: BySection | None = None,
    flange_width: BySection | None = None,
    flange_depth: BySection | None = None,
    top_area: BySection | None = None,
    bottom_area: BySection | None = None,
    top_cover: BySection | None = None,
    bottom_cover: BySection | None = None,
    Ec: ArrayLike | None = None,
    ft: ArrayLike | None = None,
    fc: ArrayLike | None = None,
    Es: ArrayLike | None = None,
    creep: ArrayLike | None = None,
    shrinkage: ArrayLike | None = None,
    humidity: ArrayLike | None = None,
    errors: str = "raise",
) -> BatchResult:
    """Analyse `beam` once for each row of the values given.

    `lengths`, `udls` and `live_udls` are arrays of beams × spans, or one row for all. Each other
    has one value a beam. A section's value holds for all the sections that have it, or a dict
    gives it by section or by name. An area is that of all of a face's bars, and a cover the
    effective one of its outer layer.

    `loads` changes the beam's other loads, as in ``{(1, 2): {"force": forces}}`` for the second
    load of the first span; a load itself serves as a key too. An Ec or an ft that came from a code
    follows `fc`. `humidity` takes the place of the beam's creep and shrinkage.

    A row that is no beam, or has no solution, raises an error. With `errors="report"` it gets NaN.
    """
    given = {name: value for name, value in locals().items() if name not in ("beam", "errors")}
    is_strict = choose("errors", errors, ("raise", "report")) == "raise"
    if not isinstance(beam, Beam):
        raise InputError("analyse_batch takes a Beam; for frames, call analyse on each")
    require_limits(beam, sections_of(beam.spans))
    result = batch_result(Rows.of(beam, given), is_strict)
    warn_of(result.warnings)
    return result


def _notebook_view(result: Any) -> str:
    from analysis.output.notebook import result_html  # which loads matplotlib

    return result_html(result)


Result._repr_html_ = _notebook_view

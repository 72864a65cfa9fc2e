"""The entry points of the procedure: a beam, a frame or many rows of a beam in, a result out."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, overload

from numpy.typing import ArrayLike

from analysis.batches.arguments import ByLoad, BySection, Rows
from analysis.batches.result import BatchResult, batch_result
from analysis.errors import InputError, choose, warn_of
from analysis.model.analysis import Analysis
from analysis.model.builder import require_limits
from analysis.model.patterns import live_patterns
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult
from analysis.results.pattern_search import worst_patterns
from analysis.results.result import Result
from analysis.results.solved_step import SolvedStep
from analysis.solver.laws import Law
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.structure import AnyLaw
from analysis.structures.tension_stiffening import as_law


@overload
def analyse(structure: Beam, law: AnyLaw | None = None) -> BeamResult: ...
@overload
def analyse(structure: Frame, law: AnyLaw | None = None) -> FrameResult: ...
def analyse(structure: Beam | Frame, law: AnyLaw | None = None) -> BeamResult | FrameResult:
    """Analyse a cracked beam or frame under its service loads.

    Parameters
    ----------
    structure : Beam or Frame
        Build it in Python, or read it with `load_structure`.
    law : str or TensionStiffening, optional
        A tension stiffening law, in place of the structure's own. `Beam` lists the laws.

    Returns
    -------
    BeamResult or FrameResult
        The results, in N and mm.

    Raises
    ------
    InputError
        If a section cracks and has no steel on its tension side.
    ConvergenceError
        If the iteration does not converge.

    Warns
    -----
    StructureWarning
        For each message in the result's `warnings`.

    Examples
    --------
    >>> import crackspan as cs
    >>> section = cs.Section(300, 500, bottom=cs.Bars.of(4, 20, effective_cover=50))
    >>> beam = cs.Beam(cs.Span(6000, section, udl=20), cs.Concrete.from_code(30, "Eurocode 2"))
    >>> result = cs.analyse(beam)
    >>> round(result.moment(3000) / 1e6, 1)  # wL²/8, in kNm
    90.0
    >>> round(result.uncracked.deflection(3000), 1), round(result.deflection(3000), 1)  # mm
    (3.0, 7.9)
    """
    if not isinstance(structure, Beam | Frame):
        raise InputError("analyse takes a Beam or a Frame; read a file with load_structure first")
    if law is not None:
        structure = replace(structure, law=as_law(law))
    analysis = Analysis(structure)
    analysis.solve_together(patterns := worst_patterns(analysis))
    result = _result(SolvedStep(analysis, patterns))
    warn_of(result.warnings)
    return result


def under_full_load(structure: Beam | Frame, law: Law) -> Any:
    """The result under all the live load at once, with no other pattern and no warning."""
    return _result(SolvedStep(Analysis(structure, law), live_patterns(structure)[-1:]))


def _result(solved: SolvedStep) -> BeamResult | FrameResult:
    return (BeamResult if isinstance(solved.analysis.structure, Beam) else FrameResult)._of(solved)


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
    """Analyse a beam many times, once for each row of the values that are given.

    Each row gives what `analyse` gives for that beam. A value that is not given stays as it is in
    `beam`, and a single number serves all the rows.

    Parameters
    ----------
    beam : Beam
        The beam that the rows start from.
    lengths : array_like, optional
        The lengths of the spans in mm, as rows × spans. Loads and `breaks_at` keep their
        distances, and `breaks` keep their fractions.
    udls, live_udls : array_like, optional
        The uniform dead and live loads in N/mm, as rows × spans.
    loads : dict, optional
        New values for the other loads, in the units of their classes. For example,
        ``{(1, 2): {"force": forces}}`` changes the second load of the first span. A load itself
        can also be a key.
    width, depth, flange_width, flange_depth : array_like or dict, optional
        In mm, one value a row. The value holds for every concrete section that has this size. To
        change only some sections, give a dict whose keys are sections or their names.
    top_area, bottom_area : array_like or dict, optional
        The area of all the bars at that face, in mm². The bars keep their diameter, so their number
        follows the area.
    top_cover, bottom_cover : array_like or dict, optional
        The effective cover of the outer layer at that face, in mm.
    Ec, ft, fc, Es : array_like, optional
        In MPa, one value a row. An Ec or an ft that came from a code follows `fc`.
    creep, shrinkage : array_like, optional
        The creep coefficient and the shrinkage strain, one value a row. They have no unit.
    humidity : array_like, optional
        In %. It replaces the beam's own creep and shrinkage. ACI's multiplier takes none of these
        three.
    errors : {"raise", "report"}, default "raise"
        What to do with a row that is no beam, or has no solution. With "report", the row gets NaN,
        and the result's `errors` gives the reason.

    Returns
    -------
    BatchResult
        Arrays with one line for each row, in N and mm.

    Examples
    --------
    >>> import crackspan as cs
    >>> beam = cs.load_structure("examples/two-span.toml")
    >>> result = cs.analyse_batch(beam, depth=[450, 500, 550])
    >>> result.midspan_deflection[:, 0].round(1).tolist()  # mm, in the first span
    [16.3, 11.7, 8.3]
    """
    given = {name: value for name, value in locals().items() if name not in ("beam", "errors")}
    is_strict = choose("errors", errors, ("raise", "report")) == "raise"
    if not isinstance(beam, Beam):
        raise InputError("analyse_batch takes a Beam; for frames, call analyse on each")
    require_limits(beam, beam._sections)
    result = batch_result(Rows.of(beam, given), is_strict)
    warn_of(result._batch.new_messages())
    return result


def _notebook_view(result: Any) -> str:
    from analysis.output.notebook import result_html  # which loads matplotlib

    return result_html(result)


Result._repr_html_ = _notebook_view

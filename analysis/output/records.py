"""Results as plain records in the units of the files: m, mm, MPa, kN and kNm."""

from collections.abc import Iterable
from dataclasses import asdict, fields, is_dataclass
from typing import Any

from analysis.model.patterns import live_patterns
from analysis.output.notes import beam_notes, frame_notes
from analysis.results.beam import BeamResult, LongTermResult
from analysis.results.frame import FrameResult
from analysis.solver.laws import LAWS, LOCAL
from analysis.structures.beam import Beam
from analysis.structures.check_plan import limits_of
from analysis.structures.frame import Frame
from analysis.units import KN, KNM, M

FORMAT_VERSION = 1
SMALL = 400  # pieces of span to solve; up to here, interpreting is faster than loading Numba
Record = dict[str, Any]

_BEAM_PAIR = ("moment_left", "moment_right", "midspan_deflection")
_TOP_PAIR = ("top_moment_left", "top_moment_right", "midspan_deflection")


def is_small(structures: Iterable[Beam | Frame]) -> bool:
    def size(structure: Beam | Frame) -> int:
        if isinstance(structure, Frame):
            pieces = 8 * len(structure.places) + 2 * len(structure.loads)
            return pieces * len(live_patterns(structure))
        pieces = sum(len(span.sections) + 2 * len(span.loads) + 2 for span in structure.spans)
        return (
            pieces
            * len(live_patterns(structure))
            * (6 if structure.long_term else 1)
            * (4 if LAWS[structure.law].measure == LOCAL else 1)
        )

    return sum(map(size, structures)) <= SMALL


def _unit(name: str) -> float:
    """A quantity's name tells its unit."""
    if name in ("length", "bay_length", "at", "start", "end") or name.endswith("_at"):
        return M
    if "moment" in name:
        return KNM
    is_force = name.startswith("shear") or name in ("axial", "reaction", "horizontal", "vertical")
    return KN if is_force else 1.0


def converted(value: Any, name: str = "") -> Any:
    """A result's dataclasses as dicts and lists, in the units of the files."""
    if is_dataclass(value):
        return {f.name: converted(getattr(value, f.name), f.name) for f in fields(value)}
    if hasattr(value, "_asdict"):
        return {key: converted(bound, name) for key, bound in value._asdict().items()}
    if name == "pattern":  # which can hold thousands of spans, so the checks share it
        return value
    if isinstance(value, tuple | list):
        return [converted(item, name) for item in value]
    if value is None or (_unit(name) == 1 and not isinstance(value, float)):
        return value
    return value / _unit(name) + 0.0  # never -0.0


def _beside(cracked: Iterable[Any], uncracked: Iterable[Any], names: Iterable[str]) -> list[Record]:
    return [
        converted(item) | {f"uncracked_{n}": converted(getattr(twin, n), n) for n in names}
        for item, twin in zip(cracked, uncracked, strict=True)
    ]


def result_record(result: BeamResult | FrameResult) -> Record:
    body = _beam(result) if isinstance(result, BeamResult) else _frame(result)
    ending = {"iterations": result.iterations, "warnings": list(result.warnings)}
    return {"format_version": FORMAT_VERSION, **body, **ending}


def _beam(result: BeamResult) -> Record:
    concrete, limits = result.beam.loaded_concrete, limits_of(result.beam)
    record = {
        "kind": "beam",
        "law": result.beam.law,
        "code": result.beam.code,
        "concrete": {"Ec": concrete.Ec, "ft": concrete.ft, "fc": concrete.fc},
        "shear_deformation": result.beam.shear_deformation,
        "checks": converted(result.checks),
        "span_checks": converted(result.span_checks),
        "unchecked": converted(result.unchecked),
        "limits": {name: converted(limit) for name, limit in limits.items() if limit is not None},
        "notes": list(beam_notes(result)),
        **_beam_state(result),
    }
    return record | ({"long_term": long_term_record(result.long_term)} if result.long_term else {})


def long_term_record(result: LongTermResult) -> Record:
    names = "method", "creep", "shrinkage", "multipliers"
    sections = [{"name": section.name} | each._asdict() for section, each in result.ageing.items()]
    used = {name: converted(getattr(result, name)) for name in names}
    return used | {"sustained_live": result.live_share, "sections": sections} | _beam_state(result)


def _beam_state(result: BeamResult) -> Record:
    uncracked = result.uncracked
    spans = _beside(result.spans, uncracked.spans, (*_BEAM_PAIR, "max_moment", "max_deflection"))
    for index, (record, span) in enumerate(zip(spans, result.spans, strict=True)):
        record |= {
            "span_over_deflection": span.span_over_deflection,
            "span_over_relative_deflection": span.span_over_relative_deflection,
            "stress": converted(result.span_stresses[index]),
            "hogging_stress": converted(result.hogging_stresses[index]),
        }
    supports = [
        {
            "type": support.type,
            "hinge": support.hinge,
            "rotational_stiffness": converted(support.rotational_stiffness, "moment"),
            "reaction": result.reactions[index] / KN,
            "moment": result.support_moments[index] / KNM,
            "uncracked_reaction": uncracked.reactions[index] / KN,
            "uncracked_moment": uncracked.support_moments[index] / KNM,
            "stress": converted(result.support_stresses[index]),
        }
        for index, support in enumerate(result.beam.supports)
    ]
    record = {
        "governing_stress": converted(result.governing_stress),
        "governing_deflection": converted(result.governing_deflection),
        "spans": spans,
        "supports": supports,
    }
    if envelope := result.envelope:
        record["envelope"] = {
            "patterns": [sorted(span + 1 for span in case.live_on) for case in envelope.cases],
            "spans": converted(envelope.spans),
            "supports": converted(envelope.supports),
        }
    return record


def _frame(result: FrameResult) -> Record:
    uncracked = result.uncracked
    beam_names = (*_BEAM_PAIR[:2], *_TOP_PAIR, "axial", "max_moment")
    frame, bays = result.frame, len(result.frame.bays)
    dead, live = zip(*(frame.uniform_loads(*place) for place in frame.places), strict=True)
    record = {
        "kind": "frame",
        "law": result.frame.law,
        "beams": _beside(result.beams, uncracked.beams, beam_names),
        "columns": _beside(
            result.columns, uncracked.columns, ("moment_bottom", "moment_top", "axial")
        ),
        "reactions": _beside(
            result.reactions, uncracked.reactions, ("horizontal", "vertical", "moment")
        ),
        "udl": converted([dead[first : first + bays] for first in range(0, len(dead), bays)]),
        "live": converted([live[first : first + bays] for first in range(0, len(live), bays)]),
        "horizontal": converted(result.frame.horizontal, "horizontal"),
        "sway": list(result.sway),
        "uncracked_sway": list(uncracked.sway),
        "notes": list(frame_notes(result)),
    }
    if envelope := result.envelope:
        parts = "beams", "columns", "reactions", "sway"
        record["envelope"] = {
            "patterns": [converted(sorted(case.live_on)) for case in envelope.cases],
            **{name: converted(getattr(envelope, name)) for name in parts},
        }
    return record


def prediction_record(prediction: Any) -> Record:
    """For a `BeamPrediction` or a `FramePrediction`."""
    uncracked = prediction.uncracked
    if isinstance(uncracked, BeamResult):
        spans = _beside(prediction.spans, uncracked.spans, _BEAM_PAIR)
        body: Record = {"kind": "beam", "spans": spans}
        if prediction.long_term_deflection is not None:
            body["long_term_deflection"] = prediction.long_term_deflection
    else:
        body = {"kind": "frame", "beams": _beside(prediction.beams, uncracked.beams, _TOP_PAIR)}
    body["network_inputs"] = [asdict(use) for use in prediction.network_inputs]
    ending = {"networks": prediction.networks, "warnings": list(prediction.warnings)}
    return {"format_version": FORMAT_VERSION, **body, **ending}

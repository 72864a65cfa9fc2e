"""Results as plain records in the units of their structure."""

import math
from collections.abc import Callable, Iterable
from dataclasses import asdict, fields, is_dataclass
from functools import cache, partial
from operator import call
from typing import Any

from analysis.arrays import Values, in_any_row, where
from analysis.codes.checks import CHECKS, MOVEMENTS
from analysis.lazy import changed
from analysis.output.notes import result_notes
from analysis.quantities import quantities_of
from analysis.results.beam import BeamResult
from analysis.results.checks.verdicts import Check, FrameCheck
from analysis.results.frame import FrameResult
from analysis.results.result import Aged, Result
from analysis.sections.composite import CompositeSection
from analysis.sections.materials import Concrete
from analysis.sections.reinforced import Section
from analysis.sections.reinforced_state import law_properties
from analysis.sections.steel import Column
from analysis.sections.strength import Strengths, flexural_strengths
from analysis.structures.beam import Beam
from analysis.structures.check_plan import limits_of
from analysis.structures.frame import Frame
from analysis.structures.history import DEAD, LIVE
from analysis.structures.limits import Length
from analysis.units import Unit, Units

FORMAT_VERSION = 1
Record = dict[str, Any]
# With `call` a value is worked out now. With `partial` the record holds the function that gives it.
When = Callable[..., Any]

_TIMES = "long_term", "age", "just_before"  # a check has them only where they have a meaning
_BEAM_PAIR = ("moment_left", "moment_right", "midspan_deflection")
_TOP_PAIR = ("top_moment_left", "top_moment_right", "midspan_deflection")


def converted(value: Any, units: Units, quantity: str = "plain") -> Any:
    """As dicts and lists, in `units`. A dataclass states the `quantity` of each of its fields."""
    if isinstance(value, Check | FrameCheck):
        return _check(value, units)
    if is_dataclass(value):
        # A pattern can hold thousands of spans, so it is shared.
        own = ((n, getattr(value, n), kind) for n, kind in quantities_of(type(value)).items())
        return {n: part if n == "pattern" else converted(part, units, q) for n, part, q in own}
    if isinstance(value, partial):
        return lambda: converted(value(), units, quantity)
    if hasattr(value, "_asdict"):
        return {key: converted(bound, units, quantity) for key, bound in value._asdict().items()}
    if isinstance(value, tuple | list):
        return [converted(item, units, quantity) for item in value]
    is_number = not (value is None or isinstance(value, str | dict))  # a dict is a record already
    return _in(getattr(units, quantity), value) if is_number else value


def _in(unit: Unit, value: Any) -> Any:
    value = unit.from_api(value)
    return value + 0.0 if unit.size != 1 or isinstance(value, float) else value  # never -0.0


def _check(check: Check | FrameCheck, units: Units) -> Record:
    unit = CHECKS[check.name].unit(units)
    limit = None if check.limit is None else _in(unit, check.limit)
    names = (
        f.name for f in fields(check) if f.name not in _TIMES or getattr(check, f.name) is not None
    )
    own = {"value": _in(unit, check.value), "limit": limit, "unit": unit.name}
    own["at"] = _in(units.length, check.at)
    return {name: own[name] if name in own else getattr(check, name) for name in names}


def _limit(name: str, limit: Any, units: Units) -> Any:
    """As `[limits]` would give it."""
    if isinstance(limit, Length):
        return {units.size.name: _in(units.size, limit.mm)}
    return limit if limit is False or name in MOVEMENTS else _in(CHECKS[name].unit(units), limit)


def _units(result: Any) -> Units:
    """Those of a result, or of a prediction."""
    return (result if isinstance(result, Result) else result.uncracked)._structure._units


def _read(quantity: str, result: Any, *steps: str | int) -> Any:
    """What the attributes and the indices in `steps` lead to, in the units of the result."""
    found: Any = result
    for step in steps:
        found = found[step] if isinstance(step, int) else getattr(found, step)
    return converted(found, _units(result), quantity)


def _beside(result: Any, kind: str, names: Iterable[str], when: When = call) -> list[Record]:
    """Each of the result's spans, beams or columns, with the uncracked twins of `names`."""

    def twin(index: int, name: str) -> Any:
        item = getattr(result.uncracked, kind)[index]
        return converted(getattr(item, name), _units(result), quantities_of(type(item))[name])

    return [
        converted(item, _units(result)) | {f"uncracked_{n}": when(twin, index, n) for n in names}
        for index, item in enumerate(getattr(result, kind))
    ]


def result_record(result: BeamResult | FrameResult) -> Record:
    words = {"unchecked": _read("plain", result, "unchecked"), "notes": list(result_notes(result))}
    words |= {"project": dict(project)} if (project := result._structure.project) else {}
    return numbers_record(result) | words | {"warnings": list(result.warnings)}


def numbers_record(result: BeamResult | FrameResult, when: When = call) -> Record:
    """The record without its sentences."""
    structure = result._structure
    units, limits = structure._units, limits_of(structure)
    record = {
        "format_version": FORMAT_VERSION,
        "kind": "beam" if isinstance(result, BeamResult) else "frame",
        "units": units.name,
        "law": str(structure.law),
        "code": structure.code,
        **material_record(structure, lambda: result._sections, when),
        "passes": when(getattr, result, "passes"),
        "checks": converted(result.checks, units),
        "limits": {n: _limit(n, limit, units) for n, limit in limits.items() if limit is not None},
    }
    if isinstance(result, BeamResult):
        record["shear_deformation"] = result.beam.shear_deformation
        record["span_checks"] = converted(result.span_checks, units)
    else:
        record |= {"member_checks": _member_checks(result), **_frame_loads(result.frame)}
        record |= {"shear_deformation": True} if structure.shear_deformation else {}
    record |= _state(result, when)
    if not structure.propped:
        record["casting"] = when(_casting, result, when)
    if result.long_term:
        record["long_term"] = when(long_term_record, result.long_term, when)
    if structure._has_history:
        record |= {"changes": when(_changes, structure), "history": when(_history, result, when)}
    return record | {"iterations": result.iterations}


def material_record(structure: Beam | Frame, sections: Callable[[], Any], when: When) -> Record:
    """The part of the record that needs no analysis."""
    return {
        "concrete": _concrete(structure.loaded_concrete, structure._units),
        "sections": when(_sections, structure, sections, when),
    }


def _concrete(concrete: Concrete, units: Units) -> Record:
    """A structure of steel need have none."""
    kinds = dict.fromkeys(("Ec", "ft", "fc"), "stress")
    if not in_any_row(concrete.Ec):
        return dict.fromkeys(kinds)
    kinds |= {} if concrete.density is None else {"density": "density"}
    return {name: converted(getattr(concrete, name), units, kind) for name, kind in kinds.items()}


def _state(result: Any, when: When) -> Record:
    return (_beam_state if isinstance(result, BeamResult) else _frame_state)(result, when)


def _sections(structure: Beam | Frame, sections: Callable[[], Any], when: When) -> list[Record]:
    """Those with concrete, at the age of the short-term results."""
    return [_section(s, structure, when) for s in sections() if not isinstance(s, Column)]


def _section(section: Section | CompositeSection, structure: Beam | Frame, when: When) -> Record:
    """Transformed to concrete. Mcr is the whole of it, also where the law takes a share."""
    concrete, steel = structure.loaded_concrete, structure.steel
    if isinstance(section, CompositeSection):
        whole, cracked, moment = section.properties(concrete, steel)
        gross = changed(section, bars=None).properties(concrete, steel).uncracked
        inertias, sides = (gross.inertia, whole.inertia), [(None, None), (cracked.inertia, moment)]
    else:
        law = structure._law._replace(cracking_share=1.0)
        own = law_properties(section._transformed(concrete.Ec, concrete.ft, steel), law)
        inertias = own.Ig, own.Iun
        sides = [(_if(s.has_steel, s.Icr), s.Mcr) for s in (own.sagging, own.hogging)]
    units = structure._units

    @cache
    def strengths() -> Strengths:
        is_concrete = isinstance(section, Section)
        return flexural_strengths(section, concrete, steel) if is_concrete else Strengths()

    def strength(side: str, key: str) -> Any:
        """A study takes the failure as its code."""
        own = getattr(strengths(), side)
        if not in_any_row(own.Mu == own.Mu):
            return None
        if key == "Mu":
            return converted(own.Mu, units, "moment")
        return own.in_words().failure if when is call else own.failure

    Ig, Iun = converted(inertias, units, "inertia")
    return {"name": section.name or None, "Ig": Ig, "Iun": Iun} | {
        side: {"Icr": converted(Icr, units, "inertia"), "Mcr": converted(Mcr, units, "moment")}
        | {key: when(strength, side, key) for key in ("Mu", "failure")}
        for side, (Icr, Mcr) in zip(("sagging", "hogging"), sides, strict=True)
    }


def _if(exists: Values, value: Values) -> Values:
    return where(exists, value, math.nan) if in_any_row(exists) else None


def long_term_record(result: Aged, when: When = call) -> Record:
    names = "method", "creep", "shrinkage", "multipliers"
    sections = [{"name": section.name or None} | each._asdict() for section, each in result._ageing]
    used = {name: _read("plain", result, name) for name in names}
    used |= {"sustained_live": result.live_share, "sections": sections}
    return used | _state(result, when)


def _changes(structure: Beam | Frame) -> list[Record]:
    """Each day on which the load changes, with the cases that arrive and those that leave."""
    changes, found = structure._timeline.changes, list[Record]()
    for number, age, concrete, _, arrive, leave in changes:
        is_last = number == len(changes) - 1 and structure.has_live_load
        cases = {"arrive": [*[DEAD] * (number == 0), *arrive, *[LIVE] * is_last], "leave": [*leave]}
        if concrete.fc is not None:
            concrete = changed(concrete, fc=structure.strength(age))
        own = _concrete(concrete, structure._units)
        found.append({"age": age, **cases, "concrete": own})
    return found


def _casting(result: Any, when: When) -> Record:
    return _state(result.casting or result, when)


def _history(result: Any, when: When) -> list[Record]:
    return [{"age": each._solved.step.age} | _state(each, when) for each in result._at_ages]


def _beam_state(result: BeamResult, when: When) -> Record:
    record = {
        "governing_stress": when(_read, "plain", result, "governing_stress"),
        "governing_deflection": when(_read, "plain", result, "governing_deflection"),
        "spans": when(_spans, result, when),
        "supports": when(_supports, result, when),
    }
    if len(result._solved.patterns) > 1:
        record["envelope"] = when(_beam_envelope, result)
    if result.gamma is not None:
        record["slip"] = {"gamma": result.gamma}
    return record


def _spans(result: BeamResult, when: When) -> list[Record]:
    spans = _beside(result, "spans", (*_BEAM_PAIR, "max_moment", "max_deflection"), when)
    for index, (record, span) in enumerate(zip(spans, result.spans, strict=True)):
        record |= {
            "span_over_deflection": span.span_over_deflection,
            "span_over_relative_deflection": span.span_over_relative_deflection,
            "stress": when(_read, "plain", result, "span_stresses", index),
            "hogging_stress": when(_read, "plain", result, "hogging_stresses", index),
        }
    return spans


def _supports(result: BeamResult, when: When) -> list[Record]:
    force, moment = partial(_read, "force", result), partial(_read, "moment", result)
    spring = partial(converted, units=result.beam._units, quantity="rotational_spring")
    return [
        {
            "type": support.type,
            "hinge": support.hinge,
            "rotational_stiffness": spring(support.rotational_stiffness),
            "reaction": force("reactions", index),
            "moment": moment("support_moments", index),
            "uncracked_reaction": when(force, "uncracked", "reactions", index),
            "uncracked_moment": when(moment, "uncracked", "support_moments", index),
            "stress": when(_read, "plain", result, "support_stresses", index),
        }
        for index, support in enumerate(result.beam.supports)
    ]


def _beam_envelope(result: Any) -> Record:
    return {
        "patterns": [sorted(span + 1 for span in case.live_on) for case in result.envelope.cases],
        "spans": _read("plain", result, "envelope", "spans"),
        "supports": _read("plain", result, "envelope", "supports"),
    }


def _member_checks(result: FrameResult) -> Any:
    """Their patterns would grow with the square of the frame's size, so `case` stands for them."""
    checks = _read("plain", result, "member_checks")
    for check in checks if isinstance(checks, list) else ():  # those of many rows are found by name
        del check["pattern"]
    return checks


def _frame_loads(frame: Frame) -> Record:
    bays, units = len(frame.bays), frame._units
    dead, live = zip(*(frame.uniform_loads(*place) for place in frame.places), strict=True)
    firsts = range(0, len(dead), bays)
    return {
        "udl": converted([dead[first : first + bays] for first in firsts], units, "line_load"),
        "live": converted([live[first : first + bays] for first in firsts], units, "line_load"),
        "horizontal": converted(frame.horizontal, units, "force"),
        "wind": converted(frame.wind or (0.0,) * len(frame.storeys), units, "force"),
    }


def _frame_state(result: FrameResult, when: When) -> Record:
    twins = {
        "beams": (*_BEAM_PAIR[:2], *_TOP_PAIR, "axial", "max_moment"),
        "columns": ("moment_bottom", "moment_top", "axial"),
        "reactions": ("horizontal", "vertical", "moment"),
    }
    record = {
        **{kind: when(_beside, result, kind, names, when) for kind, names in twins.items()},
        "sway": _read("size", result, "sway"),
        "uncracked_sway": when(_read, "size", result, "uncracked", "sway"),
    }
    if len(result._solved.patterns) > 1:
        record["envelope"] = when(_frame_envelope, result)
    return record


def _frame_envelope(result: Any) -> Record:
    parts = "method", "beams", "columns", "reactions"
    return {
        "patterns": [[*map(list, sorted(case.live_on))] for case in result.envelope.cases],
        "wind": [case.wind for case in result.envelope.cases],
        **{name: _read("plain", result, "envelope", name) for name in parts},
        "sway": _read("size", result, "envelope", "sway"),
    }


def prediction_record(prediction: Any) -> Record:
    """For a `BeamPrediction` or a `FramePrediction`."""
    if isinstance(prediction.uncracked, BeamResult):
        body: Record = {"kind": "beam", "spans": _beside(prediction, "spans", _BEAM_PAIR)}
        if prediction.long_term_deflection is not None:
            body["long_term_deflection"] = _read("size", prediction, "long_term_deflection")
    else:
        body = {"kind": "frame", "beams": _beside(prediction, "beams", _TOP_PAIR)}
    body["network_inputs"] = [asdict(use) for use in prediction.network_inputs]
    ending = {"networks": prediction.networks, "warnings": list(prediction.warnings)}
    units = _units(prediction).name
    return {"format_version": FORMAT_VERSION, "units": units, **body, **ending}

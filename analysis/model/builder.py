"""Builds the solver's model. Any number may be an array, with one value for each row."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values, in_any_row
from analysis.errors import InputError, folded
from analysis.lazy import changed
from analysis.model.layout import Layout, beam_layout, frame_layout
from analysis.solver.inputs import LOAD, SPAN, Model
from analysis.solver.records import ALONG_A, ALONG_B
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.history import CASTING
from analysis.structures.loads import Couple, Load, PointLoad
from analysis.structures.member import segments, self_weight

MAX_PARTS = 100_000  # loads and lengths of one section, in the whole structure
MAX_SECTIONS = 10_000  # that differ
ON_GIRDER = -1  # the number of the case that an unpropped girder carries alone
_NO_LOADS = np.empty((1, 0), LOAD)


class LoadedSpan(NamedTuple):
    length: Values
    sections: Sequence[Values]  # their numbers in the table of sections
    udl: Values = 0.0
    live_udl: Values = 0.0
    breaks: Sequence[Values] = ()
    loads: Sequence[Load] = ()
    weight: Values = 0.0  # a further uniform dead load
    heavier: Sequence[Load] = ()  # the rest of the self weight


def _columns(values: list[Values], kind: type, rows: int | None) -> Array:
    """Rows × values, with one line for all the rows if no value differs by row."""
    if rows is None or np.ndarray not in map(type, values):
        return np.array([values], kind)
    table: Array = np.empty((rows, len(values)), kind)
    for index, value in enumerate(values):
        table[:, index] = value
    return table


def _load_record(load: Load, span: int, length: Values, case: int) -> tuple[Values, ...]:
    where = span, load.live, case
    if isinstance(load, PointLoad):
        return *where, load.at, load.at, load.force, 0.0, 0.0, 0.0
    if isinstance(load, Couple):
        return *where, load.at, load.at, 0.0, load.moment, 0.0, 0.0
    return *where, load.from_, load._to(length), 0.0, 0.0, load.start, load.end


def build_model(
    layout: Layout,
    spans: Sequence[LoadedSpan],
    rows: int | None = None,
    node_loads: Sequence[tuple[int, Values]] = (),
    cases: Iterable[str] = (),
    propped: bool = True,
) -> Model:
    """Without `rows`, all the values are plain numbers. A node load is a dof and a force on it."""
    sizes: list[Values] = []
    ends: list[Values] = []
    sections: list[Values] = []
    loads: list[Values] = []
    of_weight = 0 if propped else ON_GIRDER
    numbers = {CASTING: of_weight} | {folded(name): index for index, name in enumerate(cases, 1)}
    for number, (length, own, udl, live_udl, breaks, others, weight, heavier) in enumerate(spans):
        sizes += length, udl, live_udl, weight
        ends += *breaks, 1.0
        sections.extend(own)
        for load in others:
            case = 0 if load.case is None else numbers[folded(load.case)]
            loads += _load_record(load, number, length, case)
        for load in heavier:
            loads += _load_record(load, number, length, of_weight)
    members, bays, dofs, *counts = layout
    if node_loads:
        dofs = dofs.repeat(rows or 1, axis=0)
        forces = dofs["load"]
        for dof, force in node_loads:
            forces[:, dof] += force
    tables = (
        _columns(sizes, float, rows).view(SPAN),
        _columns(ends, float, rows),
        _columns(sections, np.uint32, rows),
        _columns(loads, float, rows).view(LOAD) if loads else _NO_LOADS,
    )
    return Model(members, bays, dofs, *tables, rows or 1, *counts)  # type: ignore[arg-type]


def part_count(structure: Beam | Frame) -> int:
    """The loads and the lengths of one section, which the time and the memory follow."""
    sections = sum([len(member.sections) for member in structure.members])
    if isinstance(structure, Beam):
        return sections + sum([len(span.loads) for span in structure.spans])
    return sections + len(structure.loads)


def require_size(parts: int) -> None:
    if parts > MAX_PARTS:
        raise InputError(
            f"an analysis takes at most {MAX_PARTS:,} loads and lengths of one section in all, and "
            "this structure has more; join loads that lie close together, or analyse it in parts"
        )


def require_limits(structure: Beam | Frame, sections: list[Any]) -> None:
    require_size(part_count(structure))
    if len(sections) > MAX_SECTIONS and len(set(sections)) > MAX_SECTIONS:
        raise InputError(
            f"an analysis takes at most {MAX_SECTIONS:,} different sections, and this structure "
            "has more; use one section for those that are nearly equal, or analyse it in parts"
        )


def structure_model(
    structure: Beam | Frame, rows: int | None = None, section_rows: int = 1
) -> tuple[Model, list[Any]]:
    """The model, and its sections. Each of those takes `section_rows` records of their table."""
    sections = structure._sections
    offset = np.arange(section_rows) if section_rows > 1 else 0
    if rows is None:  # a batch was checked before its sections took arrays
        require_limits(structure, sections)
    numbers = {id(section): index * section_rows + offset for index, section in enumerate(sections)}
    spans = []
    if isinstance(structure, Beam):
        layout = beam_layout(structure.supports)
        for span in structure.spans:
            weight = self_weight(span, span.length, structure.unit_weight)
            own = [numbers[id(section)] for section in span.sections]
            udls = span.udl, span.live_udl
            spans.append(LoadedSpan(span.length, own, *udls, span.breaks, span.loads, *weight))
        return build_model(layout, spans, rows, (), structure.cases, structure.propped), sections
    frame, layout = structure, frame_layout(len(structure.storeys), structure.bases)
    node_loads, dofs = _floor_loads(layout.members, frame, frame.horizontal), layout.members["dofs"]
    for index, member in enumerate(frame.members):
        own, breaks = [numbers[id(section)] for section in member.sections], member.breaks
        if index < frame.beam_count:
            place = frame.places[index]
            length, loads = frame.bays[place[0] - 1], frame.loads_by_beam[place]
            udls, weight = frame._udls(*place), frame._weight(*place)
            spans.append(LoadedSpan(length, own, *udls, breaks, loads, *weight))
            continue
        height = frame.storeys[(index - frame.beam_count) // len(frame.bases)]
        if in_any_row(frame.unit_weight):  # at its top, so that its axial force is that at its foot
            weights = (s.weight(frame.unit_weight) * (b - a) for s, a, b in segments(member))
            node_loads.append((dofs[index, ALONG_B], sum(weights) * height))
        spans.append(LoadedSpan(height, own, breaks=breaks))
    return build_model(layout, spans, rows, node_loads, frame.cases, frame.propped), sections


def _floor_loads(
    members: Array, frame: Frame, forces: Sequence[Values]
) -> list[tuple[int, Values]]:
    """Each pushes its floor's left joint to the right."""
    joints = members["dofs"][: frame.beam_count : len(frame.bays), ALONG_A].tolist()
    return list(zip(joints, forces, strict=True))


def with_cases(model: Model, names: Iterable[str], present: Collection[str]) -> Model:
    """Without the loads of the other named cases."""
    acts = np.array([True, *(name in present for name in names)])[
        model.loads["case"][0].astype(int)
    ]
    return model._replace(loads=np.ascontiguousarray(model.loads[:, acts]))


def with_wind(model: Model, frame: Frame, direction: int) -> Model:
    dofs = model.dofs.copy()
    for dof, force in _floor_loads(model.members, frame, frame.wind):
        dofs["load"][:, dof] += direction * force
    return model._replace(dofs=dofs)


def with_creeping_springs(model: Model, beam: Beam, ageing: Callable[[Any], Any]) -> Model:
    """In the long term, a spring that creeps has its stiffness divided by 1 + φ."""
    if not any(support.creeps for support in beam.supports):
        return model
    supports = list(beam.supports)
    for index, support in enumerate(supports):
        if support.creeps:
            factor = 1 + beam._creep_beside(index, ageing)
            names = "stiffness", "rotational_stiffness"
            springs = {name: k for name in names if (k := getattr(support, name)) is not None}
            supports[index] = changed(support, **{name: k / factor for name, k in springs.items()})
    return model._replace(dofs=beam_layout(tuple(supports)).dofs)

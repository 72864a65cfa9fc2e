"""Builds the solver's model. Any number may be an array, with one value for each row."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values, in_any_row
from analysis.errors import InputError
from analysis.model.layout import Layout, beam_layout, frame_layout
from analysis.sections.composite import STEEL_WEIGHT
from analysis.solver.inputs import LOAD, SEGMENT, SPAN, Model
from analysis.solver.records import ALONG_A, ALONG_B
from analysis.structures.beam import Beam, self_weight
from analysis.structures.frame import Frame
from analysis.structures.loads import Couple, Load, PointLoad

MAX_PARTS = 100_000  # loads and lengths of one section, in the whole structure


class LoadedSpan(NamedTuple):
    length: Values
    sections: Sequence[Values]  # their numbers in the table of sections
    udl: Values = 0.0
    live_udl: Values = 0.0
    breaks: Sequence[Values] = ()
    loads: Sequence[Load] = ()
    weight: Values = 0.0  # a further uniform dead load


def _table(kind: np.dtype, records: list[tuple[Values, ...]], rows: int | None) -> Array:
    """Rows × records, with one line for all the rows if no value differs by row."""
    if rows is None or not any(np.ndarray in map(type, record) for record in records):
        return np.array([records], kind)
    table = np.empty((rows, len(records)), kind)
    for name, values in zip(kind.names or (), zip(*records, strict=True), strict=True):
        column = table[name]
        for index, value in enumerate(values):
            column[:, index] = value
    return table


def _load_record(load: Load, span: int) -> tuple[Values, ...]:
    if isinstance(load, PointLoad):
        return span, load.live, load.at, load.at, load.force, 0.0, 0.0, 0.0
    if isinstance(load, Couple):
        return span, load.live, load.at, load.at, 0.0, load.moment, 0.0, 0.0
    return span, load.live, load.from_, load.to, 0.0, 0.0, load.start, load.end


def build_model(
    layout: Layout,
    spans: Sequence[LoadedSpan],
    rows: int | None = None,
    node_loads: Sequence[tuple[int, Values]] = (),
) -> Model:
    """Without `rows`, all the values are plain numbers. A node load is a dof and a force on it."""
    sizes, segments, loads = [], list[tuple[Values, ...]](), []
    for number, span in enumerate(spans):
        sizes.append((span.length, span.udl, span.live_udl, span.weight))
        segments += zip((*span.breaks, 1.0), span.sections, strict=True)
        for load in span.loads:
            loads.append(_load_record(load, number))
    members, bays, dofs, *counts = layout
    if node_loads:
        dofs = dofs.repeat(rows or 1, axis=0)
        forces = dofs["load"]
        for dof, force in node_loads:
            forces[:, dof] += force
    tables = _table(SPAN, sizes, rows), _table(SEGMENT, segments, rows), _table(LOAD, loads, rows)
    return Model(members, bays, dofs, *tables, rows or 1, *counts)  # type: ignore[arg-type]


def part_count(structure: Beam | Frame) -> int:
    """The loads and the lengths of one section, which the time and the memory follow."""
    if isinstance(structure, Beam):
        return sum([len(span.sections) + len(span.loads) for span in structure.spans])
    return len(structure.storeys) * (2 * len(structure.bays) + 1) + len(structure.loads)


def require_size(parts: int) -> None:
    if parts > MAX_PARTS:
        raise InputError(
            f"the structure has {parts:,} loads and lengths of one section, and an analysis takes "
            f"at most {MAX_PARTS:,} in all; join loads that lie close together, or analyse it in parts"
        )


def structure_model(
    structure: Beam | Frame, rows: int | None = None, section_rows: int = 1
) -> tuple[Model, list[Any]]:
    """The model, and its sections. Each of those takes `section_rows` records of their table."""
    require_size(part_count(structure))
    sections, numbers = list[Any](), dict[int, Values]()
    offset = np.arange(section_rows) if section_rows > 1 else 0

    def numbered(own: Sequence[Any]) -> list[Values]:
        for section in own:
            if id(section) not in numbers:
                numbers[id(section)] = len(sections) * section_rows + offset
                sections.append(section)
        return [numbers[id(section)] for section in own]

    spans, node_loads = [], []
    if isinstance(structure, Beam):
        layout = beam_layout(structure.supports)
        for span in structure.spans:
            weight, heavier = self_weight(span, structure.unit_weight)
            own = numbered(span.sections)
            spans.append(
                LoadedSpan(
                    span.length,
                    own,
                    span.udl,
                    span.live_udl,
                    span.breaks,
                    (*span.loads, *heavier),
                    weight,
                )
            )
        return build_model(layout, spans, rows), sections
    frame, bays = structure, len(structure.bays)
    layout = frame_layout(len(frame.storeys), frame.bases)
    dofs = layout.members["dofs"].tolist()
    for (bay, floor), on_beam in frame.loads_by_beam.items():
        if bay == 1:
            node_loads.append((dofs[len(spans)][ALONG_A], frame.horizontal[floor - 1]))
        own, uniform = numbered([frame.beam[floor - 1][bay - 1]]), frame.uniform_loads(bay, floor)
        spans.append(LoadedSpan(frame.bays[bay - 1], own, *uniform, loads=on_beam))
    for (storey, height), line in product(enumerate(frame.storeys, 1), range(1, bays + 2)):
        column = frame.column_at(line, storey)
        if in_any_row(frame.unit_weight):  # at its top, so that its axial force is that at its foot
            node_loads.append((dofs[len(spans)][ALONG_B], STEEL_WEIGHT * column.area * height))
        spans.append(LoadedSpan(height, numbered([column])))
    return build_model(layout, spans, rows, node_loads), sections

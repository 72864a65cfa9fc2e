"""The nodes and members of a structure, and the numbers of their degrees of freedom."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Values, in_any_row
from analysis.lazy import remembered
from analysis.sections.interface import as_columns
from analysis.solver.inputs import BAY, MEMBER
from analysis.solver.records import DOF
from analysis.structures.supports import Support, bays_on

SWAY, DROP, TURN = range(3)  # a node's movements: to the right, down and clockwise
HELD, FREE = None, 0.0


class Node(NamedTuple):
    """Each movement is `HELD`, or has the stiffness of a spring, which is 0 where it is `FREE`."""

    sway: Values = FREE
    drop: Values = FREE
    turn: Values = FREE
    settlement: Values = 0.0
    hinge: bool = False  # whether the member that ends here turns by itself


class Member(NamedTuple):
    """A column runs upward, so its sagging side is its right face."""

    start: int  # its nodes
    end: int
    spans: range
    is_column: bool = False


class Layout(NamedTuple):
    members: Array  # MEMBER
    bays: Array  # BAY
    dofs: Array  # rows × DOF
    free: int
    half_width: int
    has_loose_nodes: bool


def lay_out(
    nodes: Sequence[Node],
    members: Sequence[Member],
    bays: Sequence[tuple[int, ...]],
    is_loose: bool,
) -> Layout:
    """The dofs are numbered in the order of the nodes, which therefore sets the bandwidth."""
    free: list[tuple[Values, ...]] = []  # DOF records
    held = [(0.0, 0.0, 0.0, 0.0)]  # the first never moves, and serves every such dof

    def add(stiffness: Values, settlement: Values = 0.0) -> int:
        if stiffness is not None:
            free.append((0.0, 0.0, stiffness * settlement, stiffness))
            return len(free) - 1
        if not in_any_row(settlement):
            return -1  # held dofs are counted from the end, at first
        held.append((settlement, 0.0, 0.0, 0.0))
        return -len(held)

    starts, ends = [], []
    for node in nodes:
        hinge = add(FREE) if node.hinge else None
        starts.append((add(node.sway), add(node.drop, node.settlement), add(node.turn)))
        ends.append(starts[-1] if hinge is None else (*starts[-1][:TURN], hinge))
    records, half_width = [], 1
    for start, end, spans, is_column in members:
        order = (DROP, SWAY, TURN) if is_column else (SWAY, DROP, TURN)
        dofs = [node[movement] for node in (starts[start], ends[end]) for movement in order]
        moving = [dof for dof in dofs if dof >= 0] or [0]
        half_width = max(half_width, max(moving) - min(moving))
        numbers = [dof % (len(free) + len(held)) for dof in dofs]
        records.append((spans.start, spans.stop, -1.0 if is_column else 1.0, numbers))
    rows = max((len(v) for dof in free + held for v in dof if type(v) is np.ndarray), default=1)
    every_dof = as_columns((*free, *held[::-1]), rows).view(DOF)
    tables = np.array(records, MEMBER), np.array(bays, BAY), every_dof
    return Layout(*tables, len(free), half_width, is_loose)


@remembered(16)
def beam_layout(supports: tuple[Support, ...]) -> Layout:
    """Spans that meet with no support and no hinge form one member."""
    last = len(supports) - 1
    ends = [i for i, support in enumerate(supports) if support.type != "free" or i in (0, last)]
    nodes = [
        Node(
            HELD,
            support.stiffness if support.type == "spring" else HELD if support.holds else FREE,
            support.rotational_stiffness if support.clamps else FREE,  # a fixed one has None
            support.settlement,
            support.hinge and 0 < index < last,
        )
        for index, support in zip(ends, (supports[index] for index in ends), strict=True)
    ]
    members = [Member(i, i + 1, range(*spans)) for i, spans in enumerate(pairwise(ends))]
    node_at, bays, spans = {end: i for i, end in enumerate(ends)}, [], bays_on(supports)
    for number, (own, left, right) in enumerate(spans):
        root, behind = (own.start, number - 1) if left else (own.stop, number + 1)
        turns = 0 <= behind < len(spans) and all(spans[behind]) and supports[root].type != "fixed"
        behind = behind if turns and not (left and right) else -1
        bays.append((node_at[own.start], node_at[own.stop], left, right, behind))
    is_loose = any(s.type != "fixed" and (s.type != "pin" or s.clamps) for s in supports)
    return lay_out(nodes, members, bays, is_loose)


@lru_cache(maxsize=16)
def frame_layout(floors: int, bases: tuple[str, ...]) -> Layout:
    """The members are the beams, floor by floor, and then the columns, storey by storey."""
    levels, lines = range(floors + 1), range(len(bases))
    joints = list(product(levels, lines))
    if len(lines) > len(levels):  # numbering along the shorter direction keeps the band narrow
        joints.sort(key=lambda joint: joint[::-1])
    number = {joint: index for index, joint in enumerate(joints)}
    nodes = [
        Node() if level else Node(HELD, HELD, FREE if bases[line] == "pin" else HELD)
        for level, line in joints
    ]
    pairs = [((level, line - 1), (level, line)) for level, line in product(levels[1:], lines[1:])]
    pairs += [((level - 1, line), (level, line)) for level, line in product(levels[1:], lines)]
    members = [
        Member(number[start], number[end], range(index, index + 1), start[1] == end[1])
        for index, (start, end) in enumerate(pairs)
    ]
    return lay_out(nodes, members, [(i, i + 1, True, True, -1) for i in range(len(pairs))], False)

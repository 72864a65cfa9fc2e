"""The one entry to the compiled code: it solves each row of a model, and reads what is asked."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.solver.formula_law import ASKED, GIVEN, STEEPEST
from analysis.solver.inputs import Loading, Model, line
from analysis.solver.iteration.cycle import held_a_cut, iterate
from analysis.solver.iteration.equilibrium import is_in_equilibrium, scales
from analysis.solver.iteration.perturbation import SIZES, perturb_flat_stretches
from analysis.solver.jit import kernel, run
from analysis.solver.laws import OWN, PEAK, Law
from analysis.solver.loading import load_row
from analysis.solver.postprocessing.chords import set_chords
from analysis.solver.postprocessing.cracks import add_cracked_lengths, add_zones
from analysis.solver.postprocessing.deflection import prepare_spans
from analysis.solver.postprocessing.kept_cracks import add_kept_cracks
from analysis.solver.postprocessing.members import fill_member_result, fill_reactions, value_at
from analysis.solver.postprocessing.outputs import Outputs
from analysis.solver.postprocessing.places import Listed, add_places, set_planes
from analysis.solver.postprocessing.stability import tilt_columns
from analysis.solver.records import (
    DOF,
    ELEMENT,
    MAX_CYCLES,
    MOST_POINTS,
    PIECE,
    POINTS,
    RUN,
    RUNS_PER_PIECE,
    SPAN_STATE,
    STRETCH,
    STRETCHES_PER_RUN,
    Record,
    System,
    record,
)

# Rough seconds without Numba: to solve one piece, to read it, and to find one value of a diagram.
SOLVING, READING, A_VALUE = 2e-3, 1e-4, 5e-5
SOLVED, NOT_CONVERGED, NO_TENSION_STEEL, OUT_OF_BALANCE, NO_XI = range(5)
STATUS = record(
    failure="i8",
    cycles="i8",
    is_perturbed="i8",
    held_a_cut="i8",
    is_at_jump="i8",
    bare_span="i8",  # where it has no tension steel
    bare_section="i8",
    bare_sign="f8",
    moment_scale="f8",
    rotation_scale="f8",
    sag="f8",  # the largest of any span
    stress_bounds=("f8", 2),
)


class SolvedSystems(NamedTuple):
    """Each solved row's `System`. With one line of elements, each row replaces the one before."""

    status: Array  # STATUS of each row
    elements: Array  # rows × ELEMENT
    spans: Array  # rows × SPAN_STATE
    dofs: Array  # rows × DOF
    pieces: Array
    stretches: Array
    history: Array  # of the last row


class Counts(NamedTuple):
    """How many records of each list have been written."""

    pieces: int
    stretches: int
    zones: int
    places: int
    cracks: int


def most_records(model: Model, rows: int, cracks: int) -> tuple[int, int]:
    """The most pieces and stretches that so many rows can have, with so many earlier cracks."""
    pieces = rows * (model.segment_ends.shape[1] + 2 * model.loads.shape[1])
    return pieces + 2 * cracks, STRETCHES_PER_RUN * (RUNS_PER_PIECE * pieces + 2 * cracks)


def solve_and_read(
    model: Model,
    case: Loading,
    law: Law,
    out: Outputs,
    state: SolvedSystems | None = None,
    keeps_rows: bool = True,
) -> tuple[SolvedSystems, Counts]:
    """Fill `out` from the solved `state`. Without one, solve each row first."""
    is_solved, rows = state is not None, model.rows if keeps_rows else 1
    if state is None:  # room in an empty array that the solver does not use takes no memory
        pieces, stretches = most_records(model, rows, len(case.cracks))
        state = SolvedSystems(
            np.zeros(model.rows, STATUS),
            np.zeros((rows, len(model.members)), ELEMENT),
            np.empty((rows, model.spans.shape[1]), SPAN_STATE),
            np.empty((rows, model.dofs.shape[1]), DOF),
            np.empty(pieces, PIECE),
            np.empty(stretches, STRETCH),
            np.empty(MAX_CYCLES),
        )
    pieces, slots = most_records(model, 1, len(case.cracks))
    runs = RUNS_PER_PIECE * pieces
    band = np.empty((0 if is_solved else model.free, 2 * model.half_width + 1))
    slots *= len(case.outlines) > 0 and not is_solved
    scratch = (
        band,
        np.empty(most_records(model, 1, 0)[0] + 1, PIECE),
        np.empty(runs, RUN),
        np.empty(runs),
        np.empty(1, POINTS),
        np.empty((slots, MOST_POINTS)),
        np.empty(slots),
    )
    seconds = (
        model.rows * pieces * (READING if is_solved else SOLVING)
        + (out.values.size + out.given_places) * A_VALUE
    )
    if law.number == OWN:  # the kernels write into its terms, and its share may differ by row
        case, law = case._replace(terms=case.terms.copy()), law._replace(cracking_share=1.0)
    counts = run(over_rows, model, case, law, state, out, is_solved, *scratch, seconds=seconds)
    return state, Counts(*counts)


@kernel
def over_rows(
    model: Model,
    case: Loading,
    law: Law,
    state: SolvedSystems,
    out: Outputs,
    is_solved: bool,
    band: Array,
    uncut: Array,
    runs: Array,
    cuts: Array,
    points: Array,
    axes: Array,
    owners: Array,
) -> tuple[int, int, int, int, int]:
    pieces = stretches = zones = cracks = earlier_crack = point = 0
    span_count, listed = model.spans.shape[1], Listed(out.given_places, 0, 0)
    for row in range(model.rows):
        status = state.status[row]
        system = System(
            state.elements[line(state.elements, row)],
            state.spans[line(state.spans, row)],
            state.dofs[line(state.dofs, row)],
            state.pieces,
            state.stretches,
            case.sections,
            case.outlines,
            case.layers,
            case.cracks,
            band,
            uncut,
            runs,
            cuts,
            points,
            axes,
            owners,
            state.history,
            case.terms,
            case.are_trials,
        )
        if law.number == OWN:
            case.terms[ASKED].third, constants = 0, case.constants[line(case.constants, row)]
            for index in range(len(constants)):
                values = case.terms[GIVEN + index].value
                for each in range(len(values)):
                    values[each] = constants[index]
        if not is_solved:
            if len(state.elements) == 1:
                pieces = stretches = 0
            pieces, earlier_crack = load_row(system, model, case, law, row, pieces, earlier_crack)
            system.elements[0].first_stretch = stretches
            for tries in range(len(SIZES) + 1):  # a kernel around `iterate` would compile it again
                status.cycles, status.is_perturbed = iterate(system, law), tries > 0
                if status.cycles or tries == len(SIZES):
                    break
                if not perturb_flat_stretches(system, SIZES[tries]):
                    break
            set_status(system, model, law, status)
            stretches = system.elements[len(system.elements) - 1].end_stretch
            if status.cycles:
                prepare_spans(system, law, not model.is_uniform)
                if out.with_tilt and not model.is_uniform:
                    tilt_columns(system)
                if not model.is_uniform:
                    set_chords(system, model.bays, case, row)
        is_sound = status.cycles > 0
        for index in range(span_count if is_sound else 0):
            span, number = system.spans[index], row * span_count + index
            if len(out.members):
                fill_member_result(system, span, law, status, out.members[row, index], out)
            if len(out.zones):
                zones = add_zones(system, span, number, out.zones, zones)
            if len(out.cracks) and out.by_own_mcr:
                cracks = add_cracked_lengths(system, span, out.cracks, cracks)
            if len(out.places):
                listed = add_places(system, span, number, status.moment_scale, out, listed)
        if is_sound and len(out.cracks) and not out.by_own_mcr:
            for index in range(len(system.elements)):
                cracks = add_kept_cracks(system, system.elements[index], law, out.cracks, cracks)
        if is_sound and len(out.members) and out.in_full:
            fill_reactions(system, model.bays, status.moment_scale, out.members[row])
        while point < len(out.values) and out.spans[point] < (row + 1) * span_count:
            span = system.spans[out.spans[point] - row * span_count]
            shares = out.t[line(out.t, point)]
            for index in range(len(shares) if is_sound else 0):
                found = value_at(system, span, law, status, out.quantity, shares[index])
                out.values[point, index] = found
            point += 1
    set_planes(case, points, out.places, out.planes, min(listed.places, len(out.planes)))
    return pieces, stretches, zones, listed.places, cracks


@kernel
def set_status(system: System, model: Model, law: Law, status: Record) -> None:
    if not model.is_uniform:
        status.moment_scale, status.rotation_scale = scales(system)
    if status.cycles == 0:
        has_no_xi = law.number == OWN and system.terms[ASKED].third != 0
        status.failure = NO_XI if has_no_xi else NOT_CONVERGED
        return
    status.held_a_cut = held_a_cut(system, law, status.cycles)
    if law.number == OWN and law.measure == PEAK:
        last = system.elements[len(system.elements) - 1].end_stretch
        for index in range(system.elements[0].first_stretch, last):
            stretch = system.stretches[index]
            if stretch.xi > 0.0 and stretch.xi == STEEPEST * (stretch.ratio - 1.0):
                status.is_at_jump = 1
    for index in range(len(system.elements)):
        element = system.elements[index]
        if element.bare_piece >= 0:
            status.failure = NO_TENSION_STEEL
            status.bare_span = system.pieces[element.bare_piece].span
            status.bare_section, status.bare_sign = element.bare_section, element.bare_sign
            return
    if model.has_loose_nodes and not is_in_equilibrium(system, status.moment_scale):
        status.failure = OUT_OF_BALANCE

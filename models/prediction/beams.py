"""A beam's cracked moments and deflections from the networks."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import cast

import numpy as np

from analysis.arrays import Array
from analysis.codes.checks import MULTIPLIER
from analysis.errors import InputError, choose, first_few, located
from analysis.procedure import under_full_load
from analysis.quantities import Moment, Size
from analysis.results.beam import BeamResult
from analysis.sections.kinds import kind_of
from analysis.sections.properties import stacked
from analysis.sections.reinforced import Section
from analysis.solver.laws import UNCRACKED
from analysis.structures.beam import Beam
from analysis.structures.member import self_weight
from analysis.structures.plausibility import structure_warnings
from models.inputs.beam_arrays import BREAKS, BeamArrays
from models.inputs.places import SPANS, SUPPORTS, PlaceKind
from models.network import Network
from models.prediction.network_set import ALL_AT_ONCE, NetworkSet, range_warnings
from models.prediction.network_use import NetworkUse, network_uses
from models.prediction.roles import LONG_TERM, paper_studies, wide_study

# These studies read the left half of their beam, and serve the right half in a mirror, unless the
# network records that its study read both.
LEFT_HALF = ("moment-mi", "deflection-te", "deflection-me", "deflection-mp")
# What each study gives, for a network whose file does not say.
USUAL_OUTPUT = {
    "wide-moment": "moment_change",
    "wide-deflection": "deflection_growth",
    LONG_TERM: "long_term_deflection_growth",
    "deflection-ss": "deflection_ratio",
    "moment": "moment_ratio",
    "deflection": "deflection_change",
}


@dataclass(frozen=True)
class SpanPrediction:
    """None stands where the chosen set has no network."""

    moment_left: Moment | None
    moment_right: Moment | None
    midspan_deflection: Size | None


@dataclass(frozen=True, eq=False)
class BeamPrediction:
    """What `predict` gives for a beam.

    Attributes
    ----------
    spans : tuple
        Each has `moment_left` and `moment_right` in N·mm, and `midspan_deflection` in mm. A value
        is None if the set has no network for it.
    long_term_deflection : float or None
        That of a simple span under its sustained load, in mm.
    uncracked : BeamResult
        The elastic analysis that the networks start from.
    network_inputs : tuple
        The inputs and the output of each use of a network, to check by hand.
    warnings : tuple of str
    """

    beam: Beam
    networks: str
    spans: tuple[SpanPrediction, ...]
    uncracked: BeamResult
    warnings: tuple[str, ...]
    long_term_deflection: float | None = None  # of a simple span, under its sustained load
    network_inputs: tuple[NetworkUse, ...] = field(default=(), repr=False)


def _reads_one_half(study: str, network: Network) -> bool:
    made_by = network.provenance
    return (study in LEFT_HALF or "serves" in made_by) and not made_by.get("both_ends")


def network_values(
    beams: BeamArrays, kind: PlaceKind, networks: NetworkSet, study: str, chosen: Array
) -> tuple[Array, Array]:
    """One network's answers, as beams × `chosen` places, and its rows of inputs."""
    network = networks[study]
    with located(networks.source(study)):
        names = [choose(f"{kind.name} input", name, kind.input_names) for name in network.inputs]
        usual = USUAL_OUTPUT.get(study) or USUAL_OUTPUT[study.partition("-")[0]]
        output = kind.outputs[choose("output", networks.output_of(study, usual), kind.outputs)]
        if output.is_long_term != (study == LONG_TERM):
            raise InputError("its output is not of the age that its name stands for; rename it")
    inputs = kind.inputs(beams, names)
    rows = np.stack([inputs[name][:, chosen].ravel() for name in names], axis=1)
    values = np.ones((len(beams.length), len(chosen)))
    values[:, chosen] = networks.compute(study, rows).reshape(len(values), -1)
    return output.decode(beams, values)[:, chosen], rows


def apply_networks(
    beams: BeamArrays, kind: PlaceKind, networks: NetworkSet, uses: list[NetworkUse] | None = None
) -> Array:
    """Beams × places, with NaN where the set has no network. `uses` is filled for a single beam.

    Where a network fits a place from either side, the result is the mean of the two views, so
    that a mirrored beam gives a mirrored answer.
    """
    wide = wide_study(kind)
    studies = np.array(paper_studies(kind, beams.length.shape[1]), str)
    total, views = np.zeros((len(beams.length), len(studies))), np.zeros(len(studies))
    if len(studies) and networks.get(wide):
        studies = np.full(len(studies), wide)
    places = np.arange(len(studies))
    for view, order in ((beams, places), (beams.mirrored(), places[::-1])):
        for study in dict.fromkeys(studies.tolist()):
            network, chosen = networks.get(study), studies == study
            if network is None:
                continue
            if study.startswith("moment") and network.is_published:
                chosen &= view is beams  # the paper uses its own weights unmirrored
            elif study != wide and _reads_one_half(study, network):
                chosen &= places <= places[::-1]
                if network.is_published and view is not beams:  # and the middle span unmirrored
                    chosen &= places < places[::-1]
            if not chosen.any():
                continue
            values, rows = network_values(view, kind, networks, study, chosen)
            total[:, order[chosen]] += values
            views[order[chosen]] += 1
            if uses is not None:
                numbers = (order[chosen] + kind.first).tolist()
                where: list[dict[str, int | str]] = [{kind.name: n} for n in numbers]
                uses += network_uses(study, network, rows, where, view is not beams)
    return total / np.where(views > 0, views, np.nan)


def predict_beam(beam: Beam, networks: NetworkSet) -> BeamPrediction:
    arrays = as_arrays(beam)
    uncracked = under_full_load(beam, UNCRACKED)
    if not (arrays.table.sagging.has_steel & arrays.table.hogging.has_steel).all():
        under_full_load(beam, beam._law)  # refuses a bare face that cracks
    warnings, uses = _unlike_training(beam), list[NetworkUse]()
    moments = apply_networks(arrays, SUPPORTS, networks, uses)[0]
    deflections = apply_networks(arrays, SPANS, networks, uses)[0]
    outside = _outside_ranges(uses, networks)
    final = _long_term_deflection(beam, arrays, networks, outside, uses)
    warnings = [*structure_warnings(beam), *warnings, *first_few(outside)]
    if not networks.get("wide-moment"):
        warnings += first_few(_reversed_moments(arrays))
    ends, middles = (
        [None if np.isnan(value) else value for value in values]
        for values in ([0.0, *moments.tolist(), 0.0], deflections.tolist())
    )
    spans = (SpanPrediction(*pair, d) for pair, d in zip(pairwise(ends), middles, strict=True))
    warnings += networks.remarks(str(beam.law))
    if networks.name in ("published", "retrained"):
        warnings.append(
            "the papers' grids miss most real beams, where these networks can be over 10% off"
        )
    uses.sort(key=lambda use: ("span" in use.place, *use.place.values()))
    return BeamPrediction(
        beam, networks.name, tuple(spans), uncracked, tuple(warnings), final, tuple(uses)
    )


def _outside_ranges(uses: list[NetworkUse], networks: NetworkSet) -> list[str]:
    """One warning for each place with an input out of range, from the first view that has one."""
    found: dict[str, list[str]] = {}
    for use in uses:
        place = " ".join(f"{kind} {number}" for kind, number in use.place.items())
        if place not in found:
            row = np.array([list(use.inputs.values())], float)
            label = place + ", seen mirrored" * use.mirrored
            if warnings := range_warnings(use.network, networks[use.network], row, [label]):
                found[place] = warnings
    return [warning for warnings in found.values() for warning in warnings]


def _long_term_deflection(
    beam: Beam,
    arrays: BeamArrays,
    networks: NetworkSet,
    warnings: list[str],
    uses: list[NetworkUse],
) -> float | None:
    if not (term := beam.long_term):
        return None
    span = beam.spans[0]
    weight = self_weight(span, span.length, beam.unit_weight)[0]
    udl = span.udl + term.sustained_live * span.live_udl + weight
    is_covered = len(beam.spans) == 1 and beam.long_term_method != MULTIPLIER and udl > 0
    if not (is_covered and len(span.sections) == 1 and (network := networks.get(LONG_TERM))):
        warnings.insert(
            0,
            "long_term is left out: the wide networks alone cover it, for one span of one section "
            "with creep and shrinkage; use `crackspan analyse`",
        )
        return None
    if span.has_live_load and term.sustained_live < 1:
        warnings.insert(
            0,
            "the long-term network leaves out the cracks that the live load makes, so its "
            "deflection can be far too small; use `crackspan analyse`",
        )
    ageing = term.ageing(cast(Section, span.sections[0]), beam.concrete, beam._code)
    sustained = arrays.changed(udl=np.array([[udl]]), ageing=ageing)
    values, rows = network_values(sustained, SPANS, networks, LONG_TERM, np.ones(1, bool))
    warnings += range_warnings(LONG_TERM, network, rows, ["span 1"])
    uses += network_uses(LONG_TERM, network, rows, [{"span": 1}], mirrored=False)
    return float(values[0, 0])


def as_arrays(beam: Beam) -> BeamArrays:
    """One beam as the networks see it. Refuses a beam that they do not cover."""

    def refuse(place: str, what: str) -> InputError:
        return InputError(f"{place}: the networks do not cover {what}; use `crackspan analyse`")

    if beam.shear_deformation:
        raise refuse("shear_deformation", "shear deformation")
    if beam._is_staged:
        raise refuse("cases" if beam.cases else "long_term", "a load history")
    for number, support in enumerate(beam.supports, 1):
        unseen = {
            "a hinge": support.hinge and 1 < number < len(beam.supports),
            f"a {support.type} support": support.type != "pin",
            "settlement": support.settlement,
            "a rotational spring": support.rotational_stiffness,
        }
        if what := next(filter(unseen.get, unseen), None):
            raise refuse(f"supports[{number}]", what)
    udls = []
    for number, span in enumerate(beam.spans, 1):
        for section in span.sections:
            if not isinstance(section, Section):
                raise refuse(f"spans[{number}]", f"a {kind_of(section)} section in a beam")
            if section.bottom_flange_width:
                raise refuse(f"spans[{number}]", "a section with a bottom flange")
        weight, heavier = self_weight(span, span.length, beam.unit_weight)
        udl = span.udl + span.live_udl + weight
        if span.loads or heavier:
            raise refuse(f"spans[{number}]", "point loads, couples or loads that vary along a span")
        if udl <= 0:
            raise refuse(f"spans[{number}]", "a span with no downward load")
        udls.append(udl)
    sections = [
        cast(Section, s)
        for span, middle in zip(beam.spans, beam.middle_sections, strict=True)
        for s in (span.sections[0], middle, span.sections[-1])
    ]
    concrete = beam.loaded_concrete
    return BeamArrays(
        np.array([[span.length for span in beam.spans]], float),
        np.array([udls], float),
        np.arange(len(sections)).reshape(1, -1, 3),
        stacked(
            [section._transformed(concrete.Ec, concrete.ft, beam.steel) for section in sections]
        ),
        concrete.Ec,
    )


def _unlike_training(beam: Beam) -> list[str]:
    """What sets the beam apart from the training beams, and no input would show."""
    warnings = []
    for number, span in enumerate(beam.spans, 1):
        unnamed = [replace(section, name="") for section in span.sections]
        changes = [t for t, (a, b) in zip(span.breaks, pairwise(unnamed), strict=True) if a != b]
        if any(min(abs(t - usual) for usual in BREAKS) > 0.01 for t in changes):
            warnings.append(
                f"span {number}: its section changes at {', '.join(f'{t:g}' for t in changes)} of "
                "the span, and the networks were trained with changes at 0.25 and 0.75"
            )
    for number, (left, right) in enumerate(pairwise(beam.spans), 2):
        before, after = (
            cast(Section, section).properties(beam.concrete, beam.steel).hogging.Icr
            for section in (left.sections[-1], right.sections[0])
        )
        if abs(before - after) > 0.1 * max(before, after):
            warnings.append(
                f"support {number}: the sections on its two sides differ, and the networks were "
                "trained with one; they take the side that cracks first"
            )
    warnings = first_few(warnings)
    if beam._has_frp:
        warnings.append("the beam has FRP, and the networks were trained with steel bars alone")
    if beam.has_live_load:
        warnings.append(ALL_AT_ONCE)
    return warnings


def _reversed_moments(beams: BeamArrays) -> list[str]:
    """R hides the sign of a moment, and the papers' grids hold only the usual one."""
    moments = beams.gross_moments
    return [
        f"span {index + 1}: R is that of a mid-span that hogs, and all sagged in training"
        for index in np.flatnonzero(beams.midspan_moments(moments) < 0)
    ] + [
        f"support {index + 1}: R is that of a support that sags, and all hogged in training"
        for index in np.flatnonzero(moments > 0)
    ]

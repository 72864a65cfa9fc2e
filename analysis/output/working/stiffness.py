"""The sections and the cracks behind each term of a deflection, as the solver took them."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis.model.analysis import Analysis
from analysis.output.text import ABSENT, Grid, Group, fixed
from analysis.output.working.sheet import significant
from analysis.output.working.terms import Spot, Term
from analysis.sections.steel import SteelState
from analysis.solver.cubic import value
from analysis.solver.inputs import SAME_PLACE
from analysis.solver.laws import FORMULAS, LOCAL, MEAN, PEAK, built_in_coefficient
from analysis.solver.loading import along_member
from analysis.solver.postprocessing.outputs import MOMENT
from analysis.solver.records import AXIAL
from analysis.solver.sampling import earlier_ratio
from analysis.structures.structure import Structure

_RATIOS = {
    LOCAL: "at that place",
    MEAN: "as a mean over the cracked zone",
    PEAK: "at its peak between the changes of sign",
}
_QUANTITIES = {
    **dict.fromkeys(("M", "Mcr"), "moment"),
    **dict.fromkeys(("Iun", "Icr", "Ie"), "inertia"),
    **dict.fromkeys(("κun", "κcr"), "curvature"),
    "N": "force",
    "E": "stress",
}
_ORDER = "M", "N", "φ", "ε", "E", "Mcr", "Iun", "Icr", "κun", "κcr", "r", "ξ", "Ie"


def _covering(records: Any, t: float, sign: float) -> Any:
    """The stretch or the crack of that sign at the element's t, or None."""
    is_on = (records["start"] - SAME_PLACE <= t) & (t <= records["end"] + SAME_PLACE)
    return next(iter(records[is_on & (records["sign"] == sign)]), None)


def _local_xi(structure: Structure, r: float, inertia_ratio: float) -> float:
    if isinstance(law := structure.law, str):
        return built_in_coefficient(structure._law, r, inertia_ratio)
    return law._xi(r, inertia_ratio)


def _section_at(analysis: Analysis, term: Term, span: int, share: float) -> dict[str, Any]:
    """By the heads of the table, in N and mm. A value that does not exist is left out."""
    solution, structure = term.solution, analysis.structure
    solved = solution.state()
    own = solved.spans.view(np.recarray)[0, span]
    element, t = solved.elements[0][own["element"]], along_member(own, share)
    pieces = solved.pieces[own["first_piece"] : own["end_piece"]]
    piece = pieces[max(int(np.searchsorted(pieces["start"], t, "right")) - 1, 0)]
    state = analysis.section_states(term.step)[piece["own_section"]]
    moment = solution.at(MOMENT, np.array([span]), np.array([share])).item()
    record, given = solution.case.sections[piece["section"]], state.conditions
    axial, found = element["force"][AXIAL], {"section": state.section.name, "M": moment}
    found |= {"N": axial} if analysis.is_frame else {}
    modulus, whole = given.Ec / given.creep_factor, record["uncracked"]
    if isinstance(state, SteelState):
        modulus = state.section._shape._material(given.steel).E
    elif given.ageing:
        found |= {"φ": given.ageing.creep, "ε": given.ageing.shrinkage}
        found |= {} if analysis.is_frame else {"κun": whole["free"]}
    found |= {"E": modulus, "Iun": 1 / (modulus * whole["bending"])}
    sign = 1.0 if moment - record["kern"] * axial >= 0 else -1.0
    stretches = solved.stretches[element["first_stretch"] : element["end_stretch"]]
    if (stretch := _covering(stretches, t, sign)) is not None:
        record = solution.case.sections[stretch["section"]]
    side = record["sagging" if sign > 0 else "hogging"]
    if side["moment"] == math.inf:
        return found
    found |= {"Mcr": side["moment"], "ξ": 0.0}
    if not side["inertia_ratio"]:
        return found
    found["Icr"] = 1 / (modulus * (whole["bending"] + side["extra"]["bending"]))
    found |= {"κcr": whole["free"] + side["extra"]["free"]} if "κun" in found else {}
    cracks = solution.cracks[solution.cracks["element"] == own["element"]].view(np.recarray)
    if stretch is not None and (crack := _covering(cracks, t, sign)) is not None:
        r = max(value(earlier_ratio(crack), t), 1.0)
        is_local = analysis.law.measure == LOCAL
        xi = _local_xi(structure, r, crack["inertia_ratio"]) if is_local else stretch["xi"]
        found |= {"r": r, "ξ": xi}
    if analysis.law.gross or analysis.law.is_bransons or getattr(structure.law, "Ie", None):
        found["Ie"] = 1 / ((1 - found["ξ"]) / found["Iun"] + found["ξ"] / found["Icr"])
    return found


def _places(analysis: Analysis, term: Term, spot: Spot) -> Iterator[dict[str, Any]]:
    """The place of the check, and each end of its bay that has a moment."""
    lengths, first, last = analysis.model.spans["length"][0], spot.spans[0], spot.spans[-1]
    places = dict.fromkeys([(first, 0.0), (spot.span, spot.t), (last, 1.0)])
    found = {place: _section_at(analysis, term, *place) for place in places}
    noise = 1e-6 * max(abs(each["M"]) for each in found.values())
    for (span, share), each in found.items():
        if abs(each["M"]) > noise or not noise:
            yield each | {"term": term.symbol, "span": span + 1, "at": share * lengths[span]}


def _note(analysis: Analysis, heads: list[str]) -> str:
    law, found = analysis.structure.law, []
    if "r" in heads:
        stress = "the tension at the face over ft" if analysis.is_frame else "|M|/Mcr"
        found.append(
            f"The law is {FORMULAS[law] if isinstance(law, str) else law}. r is {stress}, "
            f"{_RATIOS[analysis.law.measure]}; or that of an earlier load, whose cracks stay."
        )
    if (share := analysis.law.cracking_share) != 1 and "Mcr" in heads:
        found.append(f"Mcr is the {share:.3g} of the section's own at which this law cracks it.")
    if analysis.structure._slipping_span is not None:
        found.append("The inertias take only the share γ of the slab's area.")
    if "φ" in heads and "Mcr" in heads:
        found.append("After creep, E is Ec/(1 + φ), and Mcr is 0.71 of its short-term value.")
    if "κun" in heads:
        found.append(
            "κun and κcr are the curvatures of shrinkage, uncracked and cracked."
            if "κcr" in heads
            else "κun is the curvature of shrinkage."
        )
    if analysis.is_frame and "Mcr" in heads:
        found.append("Mcr and Icr are those without axial force.")
    return " ".join(found)


def section_grid(analysis: Analysis, title: str, terms: list[Term], spot: Spot) -> Grid:
    units, rows = analysis.structure._units, [r for t in terms for r in _places(analysis, t, spot)]
    shown = {
        h: getattr(units, _QUANTITIES.get(h, "plain")) for h in _ORDER if any(h in r for r in rows)
    }
    keys = ["term", *["span"] * (len(spot.spans) > 1)]
    keys += ["section"] * any(row["section"] for row in rows)
    return Grid(
        f"{title}: the sections of each term",
        [*keys, Group("at", [units.length.name]), *(Group(h, [u.name]) for h, u in shown.items())],
        [
            [
                *(row[key] or ABSENT for key in keys),
                fixed(units.length.from_api(row["at"])),
                *(
                    significant(u.from_api(row[h])) if h in row else ABSENT
                    for h, u in shown.items()
                ),
            ]
            for row in rows
        ],
        _note(analysis, [*shown]),
    )


def zone_grid(analysis: Analysis, title: str, terms: list[Term], spot: Spot) -> Grid:
    length, has_spans = analysis.structure._units.length, len(spot.spans) > 1
    return Grid(
        f"{title}: the cracked zones of each term",
        ["term", *["span"] * has_spans, "kind", f"from {length}", f"to {length}", "mean ξ"],
        [
            [
                term.symbol,
                *[zone["span"] + 1] * has_spans,
                "sagging" if zone["sign"] > 0 else "hogging",
                *(fixed(length.from_api(zone[end]), 3) for end in ("start", "end")),
                fixed(zone["xi"], 3),
            ]
            for term in terms
            for zone in term.solution.zones
            if zone["span"] in spot.spans
        ],
    )

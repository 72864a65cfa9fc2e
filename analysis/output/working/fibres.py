"""The working of the stress in one fibre, at the place that governs a check. N and mm."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis.codes import checks
from analysis.codes.common import ADDED_STRESS_CLAUSE, MODULUS_CLAUSE
from analysis.lines import Line
from analysis.model.fibres import (
    acting_fibres,
    every_stress,
    hogs_at,
    layer_fibres,
    section_fibres,
    sustained_stresses,
)
from analysis.model.patterns import NO_LIVE_LOAD
from analysis.model.solution import Places
from analysis.model.superposition import Superposition
from analysis.results.solved_step import SolvedStep
from analysis.results.stresses import pattern_stresses
from analysis.sections.interface import Fibres
from analysis.sections.reinforced import Section
from analysis.sections.steel import Column

ANALYSIS = "the analysis"  # as the source of a number
# Those of `Fibres.each_stress`, which follow the layers' own.
BARS, FACE, SLAB_BOTTOM, GIRDER_TOP, GIRDER_BOTTOM = range(5)
_FIBRES = {
    BARS: ("bars", "the outer bars"),
    FACE: ("concrete", "the compressed face"),
    SLAB_BOTTOM: ("slab_bottom", "the bottom of the slab"),
    GIRDER_TOP: ("girder_top", "the top of the steel"),
    GIRDER_BOTTOM: ("girder_bottom", "the bottom of the steel"),
}


def _one_place(solved: SolvedStep, index: int, worst: Any) -> Places:
    found, count = pattern_stresses(solved, index), solved.model.spans.shape[1]
    differs = found["span"] != worst["span"] % count
    for name in ("section", "kind", "cracked", "hogs"):
        differs |= found[name] != worst[name]
    gaps = (np.abs(found[name] - worst[name]) for name in ("moment", "at"))
    at = np.lexsort((*(gap.round(3) for gap in gaps), differs))[:1]
    records, planes, *others = solved.places(index)
    others = [each[:, at] if each.size else each for each in others]
    return Places(records[at], planes[at] if len(planes) else planes, *others)


class Place:
    """Where a check of stresses or cracks is worst. With `at_crack`, it is taken as cracked."""

    def __init__(self, solved: SolvedStep, index: int, worst: Any, at_crack: bool) -> None:
        self.solved, self.solution = solved, solved.solutions[index]
        self.analysis, self.places = solved.analysis, _one_place(solved, index, worst)
        self._given, self.record = (solved.analysis, solved.step), self.places.records[0]
        self.state = self.analysis.section_states(solved.step)[self.record["section"]]
        self.is_cracked = at_crack or bool(self.record["cracked"])
        cracked = self.places.records["cracked"] | at_crack
        hogs = hogs_at(self.places, cracked)
        self.hogs = bool(hogs[0])
        fibres, *forces = acting_fibres(*self._given, self.places, cracked, hogs)
        self.fibres = Fibres(*(np.asarray(value).item() for value in fibres))
        has_plane = len(self.places.planes) and not np.isnan(self.places.planes["strain"][0])
        self.plane = tuple(f.item() for f in forces) if has_plane and self.is_cracked else ()
        alone = Places(self.places.records, self.places.planes)
        self._own, self._whole = (
            np.ravel(every_stress(*self._given, each, at_crack)) for each in (alone, self.places)
        )
        self._count = len(self._own) - (len(_FIBRES) if self.analysis.has_girders else FACE + 1)

    def stress(self, fibre: int) -> float:
        """A layer's own fibre has a negative number."""
        return self._whole[self._count + fibre]

    def fibre_of(self, name: str, value: float) -> int | None:
        """That gives a check its value. None if nothing there has such a stress."""
        own = [FACE, SLAB_BOTTOM][: 1 + self.analysis.has_girders]
        if name == checks.STRUCTURAL_STRESS:
            own = [GIRDER_TOP, GIRDER_BOTTOM]
        elif name in (checks.STEEL_STRESS, checks.FRP_STRESS):
            is_frp, materials = name == checks.FRP_STRESS, enumerate(self.state.materials)
            layers = [n - self._count for n, each in materials if each.is_frp == is_frp]
            own = layers if self._count else [BARS]
        size: Any = abs if name == checks.STRUCTURAL_STRESS else float
        own = [fibre for fibre in own if size(self.stress(fibre)) > 0]
        return min(own, key=lambda fibre: abs(size(self.stress(fibre)) - value), default=None)

    def force_lines(self) -> Iterator[Line]:
        what = "moment"
        if self.analysis.casting and not self.solved.step.is_casting:
            what = "moment of the later loads"
        moment = Line(what, "M", self.record["moment"], "moment", "", ANALYSIS)
        if isinstance(self.solution, Superposition):
            stays = self.solution.under_sustained_load(self.places.records)["moment"].item()
            yield moment._replace(
                words=f"{what}: the part that stays, in the long term", symbol="M1", value=stays
            )
            words, added = "what the rest of the load adds at once", moment.value - stays
            yield moment._replace(words=words, symbol="M2", value=added)
            moment = moment._replace(formula="{M1} + {M2}", clause="")
        yield moment
        if self.analysis.is_frame:
            yield Line("axial force, as tension", "N", self.record["axial"], "force", "", ANALYSIS)

    def _fibre(self, fibre: int) -> tuple[str, float, float]:
        """Its name, its distance below the centroid, and its modular ratio."""
        if fibre >= 0:
            field, words = _FIBRES[fibre]
            n = self.fibres.n if fibre == BARS else self.fibres.girder_n
            return words, getattr(self.fibres, field), n
        layers, at = layer_fibres(*self._given), (self.record["section"], self._count + fibre)
        part = self.state.section._reinforcement[at[1]][0]
        depth = self.analysis.structure._units.size.text(part.depth, ".4g")
        distance = layers.distances[at][2 * self.hogs + self.is_cracked]
        return f"the layer at a depth of {depth}", distance, layers.n[at]

    def _modulus_lines(self, n: float | None) -> Iterator[Line]:
        given, symbol = self.state.conditions, "{Ec}"
        modulus = given.Ec / given.creep_factor
        yield Line("modulus of the concrete", "Ec", given.Ec, "stress")
        if given.ageing:
            symbol, formula = "{Ec,eff}", "{Ec}/(1 + {φ})"
            yield Line("creep coefficient", "φ", given.ageing.creep)
            yield Line("effective modulus", "Ec,eff", modulus, "stress", formula, MODULUS_CLAUSE)
        if n is not None:
            yield Line("modulus of the part that is checked", "Es", n * modulus, "stress")
            if not self.plane:
                yield Line("modular ratio", "n", n, "plain", f"{{Es}}/{symbol}")

    def _own_lines(self, fibre: int) -> tuple[list[Line], str]:
        """What the section's own stress needs, and its formula."""
        (words, y, n), fibres = self._fibre(fibre), self.fibres
        is_concrete, is_steel = fibre in (FACE, SLAB_BOTTOM), isinstance(self.state.section, Column)
        lines = [] if is_steel else [*self._modulus_lines(None if is_concrete else n)]
        kind = (
            "section" if is_steel else f"{'un' * (not self.is_cracked)}cracked transformed section"
        )
        inertia = Line(f"inertia of the {kind}", "I", fibres.inertia, "inertia")
        if self.plane:
            source = "the cracked section, under N and M"
            lines += [
                Line("strain at the member's axis", "ε0", self.plane[0], clause=source),
                Line("curvature", "κ", self.plane[1], "curvature", clause=source),
                Line(f"depth of {words} below that axis", "y", y, "size"),
            ]
            modulus = "−{Ec,eff}" if self.state.conditions.ageing else "−{Ec}"
            return lines, (modulus if is_concrete else "{Es}") + "·({ε0} + {κ}·{y})"
        if isinstance(self.state.section, Section) and not self.analysis.is_frame:
            lines += [Line("depth in compression", "x", abs(fibres.concrete), "size"), inertia]
            if is_concrete:
                return lines, "|{M}|·{x}/{I}"
            depth = Line(
                f"depth of {words}, from the compressed face", "d", abs(y - fibres.concrete), "size"
            )
            return [*lines, depth], "{n}·|{M}|·({d} − {x})/{I}"
        more, formula = self._plane_lines(fibre, kind)
        lines += [*more, inertia, Line(f"depth of {words} below the centroid", "y", y, "size")]
        if is_concrete and fibres.shrinkage_stress:
            words = "tension of the slab if it could not shrink, ε·Ec,eff"
            lines.append(Line(words, "σsh", fibres.shrinkage_stress, "stress"))
            formula += " + {σsh}"
        return lines, formula if is_steel else f"{'−' if is_concrete else '{n}·'}({formula})"

    def _plane_lines(self, fibre: int, kind: str) -> tuple[list[Line], str]:
        """The terms of `Fibres.plane` that are not zero here."""
        fibres, lines, forces, moments = self.fibres, [], [], ["{M}"]
        if self.analysis.is_frame:
            forces.append("{N}")
            if abs(fibres.eccentricity) > 1e-9:
                words = "depth of the centroid below the member's axis"
                lines.append(Line(words, "e", fibres.eccentricity, "size"))
                moments.append("− {N}·{e}")
        if fibres.shrinkage_stress:
            lines += [
                Line("force from the shrinking slab", "Nsh", fibres.shrinkage_force, "force"),
                Line("its moment about the centroid", "Msh", fibres.shrinkage_moment, "moment"),
            ]
            forces, moments = [*forces, "+ " * bool(forces) + "{Nsh}"], [*moments, "+ {Msh}"]

        def factor(terms: list[str]) -> str:
            return f"({' '.join(terms)})" if terms[1:] else terms[0]

        formula = factor(moments) + "·{y}/{I}"
        if forces:
            lines.append(Line(f"area of the {kind}", "A", fibres.area, "area"))
            formula = f"{factor(forces)}/{{A}} + {formula}"
        if fibres.slip_stress and fibre < GIRDER_TOP:
            lines.append(Line("what slip adds in the slab", "σγ", fibres.slip_stress, "stress"))
            formula += " + {σγ}"
        return lines, formula

    def _casting_lines(self, fibre: int) -> Iterator[Line]:
        step: Any = self.analysis.casting
        girder = section_fibres(self.analysis, step, 4 * self.places.records["section"])
        distance, formula = getattr(girder, _FIBRES[fibre][0]).item(), "{Ma}·{ya}/{Ia}"
        moment, *stresses = self.places.casting[:, 0]
        yield Line("moment of the casting", "Ma", moment, "moment", "", ANALYSIS)
        if self.analysis.is_frame:
            members = self.analysis.solution(NO_LIVE_LOAD, step).members
            axial = members["axial"][0, self.record["span"]]
            yield Line("axial force of the casting", "Na", axial, "force", "", ANALYSIS)
            yield Line("area of the steel alone", "Aa", girder.area.item(), "area")
            formula = "{Na}/{Aa} + " + formula
        yield Line("inertia of the steel alone", "Ia", girder.inertia.item(), "inertia")
        yield Line("depth of that face below its own centroid", "ya", distance, "size")
        yield Line("stress of the casting", "σa", stresses[fibre - GIRDER_TOP], "stress", formula)

    def _ageing_lines(self, fibre: int) -> Iterator[Line]:
        total: Any = self.solution
        each = sustained_stresses(self.analysis, total, self.places)
        aged, first = (stresses[self._count + fibre].item() for stresses in each)
        stays = "stress of the forces that stay"
        yield Line(f"{stays}, after creep and shrinkage", "σ∞", aged, "stress", "", ANALYSIS)
        yield Line(f"{stays}, in the short-term section", "σ1", first, "stress", "", ANALYSIS)

    def stress_lines(self, fibre: int, symbol: str, added: float | None = None) -> Iterator[Line]:
        """The last one has the `symbol`. `added` is the Δσs of a composite slab."""
        lines, formula = self._own_lines(fibre)
        words = "compression in" if fibre in (FACE, SLAB_BOTTOM) else "stress in"
        words, terms = f"{words} {self._fibre(fibre)[0]}", ["{σ0}"]
        yield from (*self.force_lines(), *lines)
        own, others = self._own[self._count + fibre], list[Line]()
        is_as_loaded = self.is_cracked == bool(self.record["cracked"])
        if self.places.ageing.size and self.places.ageing[self._count + fibre] and is_as_loaded:
            others, terms = [*self._ageing_lines(fibre)], [*terms, "{σ∞} − {σ1}"]
        if self.places.casting.size and fibre >= GIRDER_TOP:
            others, terms = [*others, *self._casting_lines(fibre)], [*terms, "{σa}"]
        if added:
            others, terms = [*others, *self._added_lines(added)], [*terms, "{Δσs}"]
        if others:
            yield from (Line("stress of these forces", "σ0", own, "stress", formula), *others)
            formula = " + ".join(terms)
        yield Line(words, symbol, self.stress(fibre) + (added or 0.0), "stress", formula)

    def _added_lines(self, added: float) -> Iterator[Line]:
        state: Any = self.state
        ratio, stiffness_ratio = state.stiffening_ratios
        yield Line("tensile strength", "ft", state.conditions.ft, "stress")
        yield Line("the bars' share of the slab", "ρs", ratio)
        yield Line("A·I of the cracked section, over the girder's", "αst", stiffness_ratio)
        formula = "0.4·{ft}/({αst}·{ρs})"
        yield Line(
            "what tension stiffening adds", "Δσs", added, "stress", formula, ADDED_STRESS_CLAUSE
        )

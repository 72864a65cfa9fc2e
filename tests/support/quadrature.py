"""A slow solution of a cracked beam that shares no mechanics with the product.

It cuts the whole beam into thin cells, takes the reactions as unknowns, finds M by statics from
the left end, and integrates the curvature twice. A hinge adds an unknown kink.
Sections are summed from thin strips.
"""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, root

from analysis import Couple, DistributedLoad, PointLoad, Span
from tests.support.builders import stronger

CELLS = 3000  # in a span


@cache
def strips_of(section, n, gross=False):
    """The uncracked, the sagging and the hogging state, each as its axis and its inertia."""
    depth = section.depth
    marks = [
        0,
        section.flange_depth or 0.01 * depth,
        depth - (section.bottom_flange_depth or 1),
        depth,
    ]
    counts = zip(pairwise(marks), (1000, 4000, 1000), strict=True)
    edges = np.concatenate([[0], *(np.linspace(*ends, count)[1:] for ends, count in counts)])
    y = (edges[1:] + edges[:-1]) / 2
    widths = [section.flange_width or section.width, section.bottom_flange_width or section.width]
    strips = np.diff(edges) * np.select([y < marks[1], y > marks[2]], widths, section.width)
    bar_y = np.array(
        [b.effective_cover for b in section.top]
        + [depth - b.effective_cover for b in section.bottom]
    )
    bars = np.array([b.area for b in (*section.top, *section.bottom)])
    places, areas = np.append(y, bar_y), np.append(strips, (0 if gross else n - 1) * bars)
    centre = places @ areas / areas.sum()
    whole = areas @ (places - centre) ** 2

    def cracked(sign):
        def active(axis):
            steel = np.where(sign * (bar_y - axis) > 0, n, n - 1) * bars
            return np.append(strips * (sign * (y - axis) < 0), steel)

        axis = brentq(lambda axis: active(axis) @ (places - axis), 0, depth)
        return axis, active(axis) @ (places - axis) ** 2

    return (centre, whole), cracked(1), cracked(-1)


def section_values(section, n, ft, gross=False):
    """Iun (or Ig), then Mcr and Icr for sagging and for hogging."""
    (centre, whole), (_, sagging), (_, hogging) = strips_of(section, n, gross)
    return whole, ft * whole / (section.depth - centre), sagging, ft * whole / centre, hogging


def aged_values(section, beam):
    """`section_values` in the long term, and then the shrinkage curvature of each state."""
    n, term = beam.steel.Es / beam.concrete.Ec, beam.long_term
    _, sagging_cr, _, hogging_cr, _ = section_values(section, n, beam.concrete.ft)
    states = strips_of(section, n * (1 + term.creep))
    bars = [(b.area, b.effective_cover) for b in section.top]
    bars += [(b.area, section.depth - b.effective_cover) for b in section.bottom]
    pull = term.shrinkage * n * (1 + term.creep)  # the bars resist shrinkage, off the axis
    whole, sagging, hogging = (
        pull * sum(a * (y - axis) for a, y in bars) / i for axis, i in states
    )
    cracking = np.sqrt(0.5) * np.array([sagging_cr, hogging_cr])
    return (
        states[0][1],
        cracking[0],
        states[1][1],
        cracking[1],
        states[2][1],
        whole,
        sagging,
        hogging,
    )


def steel_stress(section, beam, moments):
    """In the bars nearest to the tension face."""
    n = beam.steel.Es / beam.concrete.Ec
    _, sagging_cr, _, hogging_cr, _ = section_values(section, n, beam.concrete.ft)
    state = (moments > sagging_cr) + 2 * (moments < -hogging_cr)
    axis, inertia = np.array(strips_of(section, n))[state].T
    lowest = section.depth - min(bars.effective_cover for bars in section.bottom)
    highest = min(bars.effective_cover for bars in section.top)
    return n * moments * (np.where(moments > 0, lowest, highest) - axis) / inertia


def all_loads(beam, span, live=1.0):
    edges = [span.length * t for t in (0, *span.breaks, 1)]
    loads = [DistributedLoad(0, span.length, *[span.udl + live * span.live_udl] * 2)]
    loads += [stronger(load, live if load.live else 1) for load in span.loads]
    for (a, b), s in zip(pairwise(edges), span.sections, strict=True):
        area = s.width * s.depth + ((s.flange_width or 0) - s.width) * (s.flange_depth or 0)
        area += ((s.bottom_flange_width or 0) - s.width) * (s.bottom_flange_depth or 0)
        loads.append(DistributedLoad(a, b, *[beam.unit_weight * area] * 2))
    return loads


def load_moment(load, x):
    """The moment at x, from the span's left end, of the part of a load that lies left of it."""
    if isinstance(load, PointLoad):
        return -load.force * np.maximum(x - load.at, 0)
    if isinstance(load, Couple):
        return load.moment * (x > load.at)
    covered, arm = np.clip(x - load.from_, 0, load.to - load.from_), x - load.from_
    rate = (load.end - load.start) / (load.to - load.from_)
    return -load.start * covered * (arm - covered / 2) - rate * covered**2 * (arm / 2 - covered / 3)


def load_shear(load, x):
    if isinstance(load, DistributedLoad):
        covered = np.clip(x - load.from_, 0, load.to - load.from_)
        return -covered * (
            load.start + (load.end - load.start) * covered / (load.to - load.from_) / 2
        )
    return -getattr(load, "force", 0) * (x > load.at)


def part_numbers(moment):
    """Counts up where M changes sign, and at the middle of each interior minimum of |M|."""
    size = np.abs(moment)
    starts = np.append(False, moment[1:] * moment[:-1] < 0)
    change = np.diff(size)
    moving = np.flatnonzero(np.abs(change) > 1e-14 * size.max())
    turns = (change[moving[:-1]] < 0) & (change[moving[1:]] > 0)
    starts[(moving[:-1][turns] + moving[1:][turns]) // 2 + 1] = True
    return starts.cumsum()


def joined(beam):
    """The same beam, with one span for each run of spans that meet at free joints."""
    spans, supports = [beam.spans[0]], [beam.supports[0]]
    for support, right in zip(beam.supports[1:], beam.spans[1:], strict=False):
        if support.type != "free":
            spans, supports = [*spans, right], [*supports, support]
            continue
        left = spans.pop()
        length, loads, breaks = left.length + right.length, [], []
        for span, start in ((left, 0), (right, left.length)):
            uniform = ((span.udl, False), (span.live_udl, True))
            own = [
                DistributedLoad.uniform(0, span.length, w, live=live) for w, live in uniform if w
            ]
            for load in (*own, *span.loads):
                names = ("from_", "to") if isinstance(load, DistributedLoad) else ("at",)
                loads.append(replace(load, **{n: getattr(load, n) + start for n in names}))
            breaks += [(start + t * span.length) / length for t in (0, *span.breaks)]
        spans.append(Span(length, left.sections + right.sections, breaks=breaks[1:], loads=loads))
    return replace(beam, spans=spans, supports=[*supports, beam.supports[-1]])


class Quadrature:
    """With `first`, a solved one of the same beam, it keeps that one's cracks."""

    def __init__(self, beam, long_term=False, first=None):
        beam = joined(beam)
        self.beam, self.long_term, self.first = beam, long_term, first
        self.modulus = beam.concrete.Ec / (1 + beam.long_term.creep if long_term else 1)
        self.nodes = np.cumsum([0, *(span.length for span in beam.spans)])
        self.loads = [
            (start, load)
            for start, span in zip(self.nodes, beam.spans, strict=False)
            for load in all_loads(beam, span, beam.long_term.sustained_live if long_term else 1)
        ]
        self.signed_xi = {}  # by span
        self.cells = [self._cells(span) for span in beam.spans]
        self.edges = np.concatenate(
            [
                [0],
                *(
                    start + edges[1:]
                    for start, (edges, _) in zip(self.nodes, self.cells, strict=False)
                ),
            ]
        )
        self.x = (self.edges[1:] + self.edges[:-1]) / 2
        self.node_edges = np.cumsum([0, *(len(edges) - 1 for edges, _ in self.cells)])
        self.held = [i for i, s in enumerate(beam.supports) if s.type not in ("free", "hinge")]
        self.fixed = [
            i for i, s in enumerate(beam.supports) if s.type == "fixed" or s.rotational_stiffness
        ]
        self.hinges = [i for i, s in enumerate(beam.supports[:-1]) if s.hinge and i]
        self._from_loads = self._load_moments(self.x)
        self._load_shears = sum(load_shear(load, self.x - start) for start, load in self.loads)
        self._shear_strain = np.concatenate(  # under a unit shear
            [
                self._webs(span, edges)
                for span, (edges, _) in zip(beam.spans, self.cells, strict=True)
            ]
        )

    def _webs(self, span, edges):
        t = (edges[1:] + edges[:-1]) / 2 / span.length
        places = np.searchsorted(span.breaks, 0 * t + 0.5 if self.beam.law == "patel" else t)
        areas = np.array([s.width * s.depth / 1.2 for s in span.sections])[places]
        return self.beam.shear_deformation / (self.modulus / (2 * (1 + 0.2)) * areas)

    def _cells(self, span):
        """Even cells, and a pair of very thin ones at each place where something jumps."""
        marks = [span.length * t for t in (0, *span.breaks, 1)]
        marks += [load.at for load in span.loads if not isinstance(load, DistributedLoad)]
        near = np.add.outer(marks, span.length * np.array([-1e-6, 0, 1e-6])).ravel()
        even = np.linspace(0, span.length, CELLS + 1)
        edges = np.unique(np.concatenate([even, near]).clip(0, span.length))
        edges = edges[np.append(True, np.diff(edges) > 1e-9 * span.length)]
        n, ft = self.beam.steel.Es / self.beam.concrete.Ec, self.beam.concrete.ft
        gross = self.beam.law.startswith("aci")
        table = np.array(
            [
                aged_values(s, self.beam)
                if self.long_term
                else (*section_values(s, n, ft, gross), 0, 0, 0)
                for s in span.sections
            ]
        )
        t = (edges[1:] + edges[:-1]) / 2 / span.length
        if self.beam.law == "patel":  # then the hogging values of the left and of the right end
            middle = table[np.searchsorted(span.breaks, 0.5)]
            return edges, np.array(
                [*middle[:3], *table[0, 3:5], *middle[5:7], table[0, 7], *table[-1, [3, 4, 7]]]
            )
        return edges, table[np.searchsorted(span.breaks, t)].T

    def _load_moments(self, x):
        return sum(load_moment(load, x - start) for start, load in self.loads)

    def _split(self, unknowns):
        """The reactions, the couples at the supports, and the kinks at the hinges."""
        return np.split(unknowns[2:], np.cumsum([len(self.held), len(self.fixed)]))

    def _reaction_moments(self, unknowns, x):
        forces, couples, _ = self._split(unknowns)
        arms = np.maximum(x[:, None] - self.nodes[self.held], 0)
        return arms @ forces + (x[:, None] > self.nodes[self.fixed]) @ couples

    def _curvature(self, moment, edges, values, law, span):
        whole, sagging_cr, sagging_i, hogging_cr, hogging_i = values[:5]
        free, sagging_free, hogging_free, *right = values[5:]
        if right:
            beyond = np.arange(len(moment)) >= moment.argmax() + (
                moment.argmax() == len(moment) - 1
            )
            hogging_cr, hogging_i, hogging_free = (
                np.where(beyond, *pair) for pair in zip(right, values[[3, 4, 7]], strict=True)
            )
        ratio = np.abs(moment) / np.where(moment > 0, sagging_cr, hogging_cr)
        cracked_i, width = np.where(moment > 0, sagging_i, hogging_i), np.diff(edges)
        # The cracked share of a cell, from the moment's slope, keeps the answer continuous.
        part = part_numbers(moment)
        slopes = np.abs(np.diff(moment) / np.diff((edges[1:] + edges[:-1]) / 2))
        slope = np.minimum(np.append(slopes[0], slopes), np.append(slopes, slopes[-1]))
        swing = slope * width / np.where(moment > 0, sagging_cr, hogging_cr)
        share = np.clip(0.5 + (ratio - 1) / (swing + 1e-12), 0, 1)
        warp = np.where(moment > 0, sagging_free, hogging_free) - free

        def with_xi(xi):
            self.signed_xi[span] = xi * np.sign(moment)
            if self.first and law != "uncracked":
                xi = np.maximum(xi, self.first.signed_xi[span] * np.sign(moment))
            if self.long_term:  # shrinkage's curvature jumps where M is 0, so ξ fades in that cell
                xi = xi * np.clip(np.abs(moment) / (slope * width / 2 + 1e-3), 0, 1)
            return moment * ((1 - xi) / whole + xi / cracked_i) / self.modulus + free + xi * warp

        def with_inertia(inertia):
            return with_xi((1 / inertia - 1 / whole) / (1 / cracked_i - 1 / whole))

        if law == "pointwise":
            xi = 1 - 1 / np.maximum(ratio, 1) ** 2
        elif law == "branson-section":
            kept = np.maximum(ratio, 1) ** -4.0
            return with_inertia(kept * whole + (1 - kept) * cracked_i)
        elif law in ("zone-average", "patel"):
            mean = np.bincount(part, ratio * share * width) / (
                np.bincount(part, share * width) + 1e-30
            )
            xi = share * (1 - ((0.8 if law == "patel" else 1) / np.maximum(mean[part], 1)) ** 2)
        elif law == "none":
            xi = share
        elif law == "uncracked":
            xi = 0.0
        else:
            peak = np.ones(part[-1] + 1)
            np.maximum.at(peak, part, ratio)
            if law in ("branson", "aci-318-14"):
                kept = peak[part] ** -3.0
                inertia = kept * whole + (1 - kept) * cracked_i
                return with_inertia(np.minimum(inertia, np.inf if law == "branson" else whole))
            if law == "aci-318-19":
                np.maximum.at(peak, part, 1.5 * ratio)
                inertia = cracked_i / (1 - peak[part] ** -2.0 * (1 - cracked_i / whole))
                return with_inertia(np.minimum(inertia, whole))
            xi = 1 - peak[part] ** -2.0
        return with_xi(xi)

    def _shape(self, unknowns, law):
        """The sections' rotation and the deflection at the cells' edges."""
        moment = self._from_loads + self._reaction_moments(unknowns, self.x)
        spans = zip(np.split(moment, self.node_edges[1:-1]), self.cells, strict=True)
        curvature = np.concatenate(
            [self._curvature(m, *c, law, n) for n, (m, c) in enumerate(spans)]
        )
        width = np.diff(self.edges)
        slope = unknowns[1] - np.append(0, np.cumsum(curvature * width))
        forces, _, kinks = self._split(unknowns)
        shear = self._load_shears + (self.x[:, None] > self.nodes[self.held]) @ forces
        kinked = (self.x[:, None] > self.nodes[self.hinges]) @ kinks
        gradient = (slope[1:] + slope[:-1]) / 2 + kinked + self._shear_strain * shear
        slope = slope + np.append(kinked, kinked[-1])
        return slope, unknowns[0] + np.append(0, np.cumsum(gradient * width))

    def _misses(self, unknowns, law):
        slope, deflection = self._shape(unknowns, law)
        beyond = self.nodes[-1] * np.array([1.001, 2.0])
        misses = list((self._load_moments(beyond) + self._reaction_moments(unknowns, beyond)) / 1e7)
        for reaction, index in zip(unknowns[2:], self.held, strict=False):
            support = self.beam.supports[index]
            give = reaction / support.stiffness if support.stiffness else 0.0
            misses.append(deflection[self.node_edges[index]] - support.settlement - give)
        for couple, index in zip(self._split(unknowns)[1], self.fixed, strict=True):
            give = couple / (self.beam.supports[index].rotational_stiffness or np.inf)
            misses.append(1e4 * (slope[self.node_edges[index]] + give))
        for index in self.hinges:  # a couple at a span's end acts on that span's side of a hinge
            x = self.nodes[[index]]
            left = [load_moment(f, x - start + 1e-9) for start, f in self.loads if start < x[0]]
            misses += list((sum(left) + self._reaction_moments(unknowns, x)) / 1e7)
        return np.array(misses)

    def solve(self):
        """Starts from its own uncracked answer. Sets `reactions` and `deflections`."""
        counts = [1, 1, len(self.held), len(self.fixed), len(self.hinges)]
        units = np.repeat([1, 1e-3, 1e4, 1e7, 1e-3], counts)
        zero = self._misses(0 * units, "uncracked")
        matrix = np.array([self._misses(row, "uncracked") - zero for row in np.diag(units)]).T
        guess = np.linalg.solve(matrix, -zero)

        def misses(scaled):  # in units of the unknowns, which evens out the equations
            return np.linalg.solve(matrix, self._misses(scaled * units, self.beam.law))

        for method in ("hybr", "lm", "hybr", "df-sane"):
            guess = root(misses, guess, method=method).x
            if np.abs(misses(guess)).max() < 1e-5:
                break
        else:
            raise AssertionError("the quadrature did not converge")
        self.unknowns = guess * units
        self.reactions = np.zeros(len(self.nodes))
        self.reactions[self.held] = self.unknowns[2 : 2 + len(self.held)]
        self.rotations, self.deflections = self._shape(self.unknowns, self.beam.law)
        self.moments = self._from_loads + self._reaction_moments(self.unknowns, self.x)
        return self


def assert_matches(result, slow):
    def close(ours, theirs, floor):
        return np.abs(ours - theirs).max() <= 5e-4 * max(np.abs(theirs).max(), floor)

    assert close(result.moment(slow.x), slow.moments, 1e4)
    assert close(result.deflection(slow.edges), slow.deflections, 1e-3)
    assert close(result.rotation(slow.edges + 1e-9), slow.rotations, 1e-6)
    nodes = np.abs(result.support_positions[:, None] - slow.nodes).argmin(axis=0)
    assert close(np.array(result.reactions)[nodes], slow.reactions, 10)
    ends = pairwise(np.abs(slow.edges[:, None] - result.support_positions).argmin(axis=0))
    largest = np.array([np.abs(slow.deflections[first : last + 1]).max() for first, last in ends])
    assert close(np.abs([span.max_deflection for span in result.spans]), largest, 1e-3)

"""Small structures for the tests, and seeded random ones that use every feature."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis import (
    Bars,
    Beam,
    Column,
    CompositeSection,
    Concrete,
    Couple,
    DistributedLoad,
    Frame,
    Girder,
    InputError,
    LongTerm,
    PointLoad,
    Section,
    Slab,
    Span,
    Support,
)

ROOT = Path(__file__).parents[2]
STRUCTURES = ROOT / "scripts" / "data" / "structures"
CASES = ROOT / "tests" / "support" / "cases"
CONCRETE = Concrete(30_000, 3.0)
UNCRACKABLE = Concrete(30_000, 1e6)
SECTION = Section(300, 500, top=Bars(1200, 50), bottom=Bars(1200, 50))
# By hand, with n = 20/3: the bars add (n − 1)·As at 200 mm from the centre.
EI = 30_000 * (300 * 500**3 / 12 + 2 * (20 / 3 - 1) * 1200 * 200**2)


def random_section(random, width, depth):
    def layers():
        area = width * depth * np.exp(random.uniform(np.log(0.002), np.log(0.025)))
        cover = random.uniform(30, 60)
        return [Bars(area, cover)] + [Bars(area / 3, cover + 40)] * (random.random() < 0.3)

    flange = {"flange_width": width * random.uniform(1.5, 5), "flange_depth": 0.2 * depth}
    tee = flange if random.random() < 0.4 else {}
    return Section(width, depth, top=layers(), bottom=layers(), **tee)


def random_load(random, length, udl, live):
    """A quarter of the places are round ones, the ends among them."""

    def place():
        return length * (random.integers(5) / 4 if random.random() < 0.25 else random.random())

    size, kind = udl * random.uniform(-0.5, 1.2), random.integers(3)
    if kind == 0:
        return PointLoad(place(), size * length / 2, live=live)
    if kind == 1:
        return Couple(place(), size * length**2 / 10, live=live)
    start, end = sorted((place(), place()))
    ends = (start, end) if start < end else (0, length)
    return DistributedLoad(*ends, size, udl * random.uniform(-0.5, 1.2), live=live)


def random_support(random, is_end):
    odds = [0.5, 0.2, 0.15, 0.15] if is_end else [0.72, 0.06, 0.16, 0.06]
    kind = str(random.choice(["pin", "fixed", "spring", "free"], p=odds))
    settlement = random.uniform(-5, 15) if kind != "free" and random.random() < 0.2 else 0.0
    stiffness = 10 ** random.uniform(3, 6) if kind == "spring" else None
    return Support(kind, settlement=settlement, stiffness=stiffness)


def random_beam(seed, most_spans=5, live=False, law="zone-average"):
    random = np.random.default_rng(seed)
    count = random.integers(1, most_spans + 1)
    width, depth = random.uniform(200, 450), random.uniform(350, 800)
    spans = []
    for _ in range(count):
        length, segments = random.uniform(2000, 10_000), random.integers(1, 4)
        udl = random.uniform(0.3, 4) * 10 * (0.5 * width * depth**2) / length**2
        loads = [
            random_load(random, length, udl, live and random.random() < 0.4)
            for _ in range(random.integers(5))
        ]
        spans.append(
            Span(
                length,
                [random_section(random, width, depth) for _ in range(segments)],
                breaks=np.sort(random.uniform(0.05, 0.95, segments - 1)).tolist(),
                udl=udl * random.choice([1, 0, -0.4], p=[0.7, 0.2, 0.1]),
                live_udl=udl / 2 if live and random.random() < 0.4 else 0.0,
                loads=loads,
            )
        )
    while True:
        supports = [random_support(random, index in (0, count)) for index in range(count + 1)]
        kinds = [support.type for support in supports]
        if "fixed" in kinds or len(kinds) - kinds.count("free") >= 2:
            weight = 25e-6 * (random.random() < 0.3)
            return Beam(spans, CONCRETE, supports=supports, law=law, unit_weight=weight)


def detailed(beam, seed):
    """With some hinges, rotational springs, bottom flanges and shear deformation."""
    random = np.random.default_rng([seed, 2])

    def flanged(section):
        sizes = {"bottom_flange_width": section.width * random.uniform(1.2, 4)}
        sizes["bottom_flange_depth"] = section.depth * random.uniform(0.1, 0.6)
        return replace(section, **sizes) if random.random() < 0.3 else section

    spans = [replace(span, sections=list(map(flanged, span.sections))) for span in beam.spans]
    beam = replace(beam, spans=spans, shear_deformation=random.random() < 0.5)
    for index in random.permutation(len(beam.supports)):
        changes = [
            {"rotational_stiffness": 10 ** random.uniform(9, 12)},
            {"hinge": True},
            {"type": "hinge", "settlement": 0.0, "stiffness": None},
            {},
        ][random.choice(4, p=[0.4, 0.15, 0.3, 0.15])]
        with suppress(InputError):  # it does not suit this support, or leaves a mechanism
            supports = list(beam.supports)
            supports[index] = replace(supports[index], **changes)
            beam = replace(beam, supports=supports)
    return beam


def stronger(load, factor):
    if isinstance(load, PointLoad):
        return replace(load, force=factor * load.force)
    if isinstance(load, Couple):
        return replace(load, moment=factor * load.moment)
    return replace(load, start=factor * load.start, end=factor * load.end)


def aged(beam, seed):
    random = np.random.default_rng([seed, 1])
    term = LongTerm(random.uniform(0.5, 4), random.uniform(0, 9e-4), sustained_live=random.random())
    return replace(beam, long_term=term)


def mirrored(beam):
    spans = [
        replace(
            span,
            sections=span.sections[::-1],
            breaks=[1 - t for t in span.breaks[::-1]],
            loads=[flipped(load, span.length) for load in span.loads],
        )
        for span in beam.spans[::-1]
    ]
    return replace(beam, spans=spans, supports=beam.supports[::-1])


def furnished(frame, seed):
    """With loads of every kind, live load, self weight, and columns that differ by line."""
    random = np.random.default_rng([seed, 3])
    loads = [
        (bay, floor, random_load(random, frame.bays[bay - 1], 25, random.random() < 0.4))
        for bay, floor in frame.places
        for _ in range(random.integers(3))
    ]
    columns = [
        [replace(c, inertia=c.inertia * random.uniform(0.4, 2)) for _ in frame.bases]
        for c in frame.column
    ]
    live = random.uniform(0, 20, len(frame.bays)).tolist()
    return replace(frame, loads=loads, column=columns, live_udl=live, unit_weight=25e-6)


def flipped(load, length):
    if isinstance(load, PointLoad):
        return replace(load, at=length - load.at)
    if isinstance(load, Couple):
        return replace(load, at=length - load.at, moment=-load.moment)
    ends = {"from_": length - load.to, "to": length - load.from_}
    return replace(load, start=load.end, end=load.start, **ends)


def random_frame(seed):
    random = np.random.default_rng(seed)
    bays, floors = random.integers(1, 6), random.integers(1, 6)

    def beam():
        slab, bars = Slab(1000, random.uniform(60, 130)), Bars(random.uniform(100, 600), 20)
        return CompositeSection(slab, Girder(305, 5132, 85e6), bars)

    return Frame(
        random.uniform(4000, 8000, bays).tolist(),
        random.uniform(2800, 4200, floors).tolist(),
        random.uniform(10, 60, (floors, bays)).tolist(),
        [[beam() for _ in range(bays)] for _ in range(floors)],
        [Column(random.uniform(1e4, 4e4), random.uniform(1e8, 6e8)) for _ in range(floors)],
        CONCRETE,
        bases=[str(base) for base in random.choice(["fixed", "pin"], bays + 1)],
        horizontal=random.uniform(-3e4, 8e4, floors).tolist(),
    )

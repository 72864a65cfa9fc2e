"""Seeded random load histories, and their states by the mesh of `mesh.py`."""

from dataclasses import replace

import numpy as np

from analysis import (
    Bars,
    Beam,
    Concrete,
    DistributedLoad,
    LoadCase,
    LongTerm,
    PointLoad,
    Section,
    Span,
    Steel,
)
from analysis.codes.eurocode2 import creep_coefficient, shrinkage_strain
from analysis.lazy import changed
from tests.support.builders import random_load, stronger
from tests.support.mesh import Mesh

C30 = Concrete.from_code(30, "Eurocode 2")


def young(concrete, age):
    """Ec and ft by EN 1992-1-1, 3.1.2 and 3.1.3, for cement N."""
    ratio = np.exp(0.25 * (1 - np.sqrt(28 / np.minimum(age, 28))))
    return concrete.Ec * ratio**0.3, concrete.ft * ratio


def ageing(structure, age, since):
    """The compliance J of a load that arrived at `since`, and the shrinkage."""
    term, concrete = structure.long_term, structure.concrete
    climate = concrete.fc + 8, term.humidity, term.notional_size
    creep = creep_coefficient(*climate, since, age, "N")
    return (1 + creep) / young(concrete, since)[0], shrinkage_strain(
        *climate, term.curing, age, "N"
    )


def days_of(structure):
    term, cases = structure.long_term, structure.cases.values()
    days = term.loading_age, term.live_age, *(day for c in cases for day in (c.age, c.until))
    return sorted(set(filter(None, days)))


def acts(structure, load, day):
    case = structure.cases.get(load.case)
    return not case or case.age <= day < (case.until or np.inf)


def spread(udl, case):
    return DistributedLoad.uniform(udl=udl, case=case)


def propped_slab(lengths=(6000,), section=None, live=0.0, props=5, **term):
    """A strip that is struck at 7 days, carries props from 14 to 28, and gets finishes at 60."""
    section = section or Section(1000, 250, top=Bars(1340, 35, 16), bottom=Bars(1340, 35, 16))
    loads = spread(props, "props"), spread(2.5, "finishes")
    return Beam(
        [Span(length, section, udl=6.25, live_udl=live, loads=loads) for length in lengths],
        C30,
        Steel(fy=500),
        code="Eurocode 2",
        long_term=LongTerm(**{"humidity": 50, "loading_age": 7, "notional_size": 250} | term),
        cases={"props": LoadCase(14, until=28), "finishes": LoadCase(60)},
    )


def random_slab(seed, props=(0.3, 1.2)):
    """Of one to three spans, with props of so many times its weight, and then finishes."""
    random = np.random.default_rng([seed, 7])
    depth, struck = random.uniform(180, 320), random.uniform(3, 14)
    bars, weight = Bars(1000 * depth * random.uniform(0.003, 0.009), 35), 0.025 * depth
    section, count = Section(1000, depth, top=bars, bottom=bars), random.integers(1, 4)
    sizes = {"props": weight * random.uniform(*props), "finishes": random.uniform(1, 4)}
    spans = []
    for length in depth * random.uniform(20, 26 if count == 1 else 31, count):
        loads = [spread(size, case) for case, size in sizes.items()]
        wall = PointLoad(
            length * random.uniform(0.2, 0.8), random.uniform(0, 12e3), case="finishes"
        )
        spans.append(Span(length, section, udl=weight, loads=loads + [wall] * (seed % 2)))
    propped, finished = struck + random.uniform(2, 14), random.uniform(50, 200)
    cases = {"props": LoadCase(propped, propped + random.uniform(4, 20))}
    term = LongTerm(humidity=random.uniform(45, 80), loading_age=struck, notional_size=depth)
    term, cases["finishes"] = replace(term, finishes_age=finished), LoadCase(finished)
    return Beam(spans, C30, law="pointwise", long_term=term, cases=cases)


def with_history(structure, seed, most_cases=5):
    """With cases of any kind of load on some members. Half of them leave again."""
    random = np.random.default_rng([seed, 8])
    first, cases = random.uniform(2, 40), {}
    for number in range(random.integers(1, most_cases + 1)):
        age = first * (1 + (random.random() < 0.9) * 10 ** random.uniform(-1.5, 1.3))
        cases[f"c{number}"] = LoadCase(age, age * 10 ** random.uniform(0.01, 1))
        if random.random() < 0.5:
            cases[f"c{number}"] = LoadCase(age)
    last = max(day for case in cases.values() for day in (case.age, case.until or 0))
    term = LongTerm(
        humidity=random.uniform(40, 95),
        loading_age=first,
        notional_size=random.uniform(100, 400),
        sustained_live=random.random(),
        live_age=last * random.choice([1, 1.5]),
        finishes_age=random.choice([None, first, last, random.uniform(first, 2 * last)]),
    )

    def loads(length, udl):
        whole = DistributedLoad.uniform(0, length, udl * random.uniform(0, 1.2))
        for case in cases:
            load = whole if random.random() < 0.4 else random_load(random, length, udl, False)
            yield from [replace(load, case=case)] * (random.random() < 0.7)

    if isinstance(structure, Beam):
        own = ((span, loads(span.length, abs(span.udl) or 10)) for span in structure.spans)
        changes = {"spans": [replace(span, loads=(*span.loads, *more)) for span, more in own]}
    else:
        each = (
            (b, f, structure.bays[b - 1], structure.udl[f - 1][b - 1]) for b, f in structure.places
        )
        more = [(bay, floor, load) for bay, floor, *sizes in each for load in loads(*sizes)]
        changes = {"loads": [*structure.loads, *more]}
    return replace(structure, concrete=C30, long_term=term, cases=cases, **changes)


class StagedMesh:
    """The method of docs/theory.md, as one `Mesh` for each state, with all spans loaded."""

    def __init__(self, structure):
        self.structure, self.days, self.before = structure, days_of(structure), []
        self.elastic = [self._elastic(day) for day in self.days]
        for day, following in zip(self.days, self.days[1:], strict=False):
            self.before.append(self.state(following, day))

    def _mesh(self, day, concrete, creep=None, shrinkage=0.0, earlier=(), **changes):
        def present(load):  # an absent one keeps its place, so that the cells stay the same
            return stronger(load, float(acts(own, load, day)))

        own, live = self.structure, self.structure.long_term.sustained_live * (day == self.days[-1])
        if isinstance(own, Beam):
            changes["spans"] = [replace(s, loads=[*map(present, s.loads)]) for s in own.spans]
        else:
            changes["loads"] = [(*place, present(load)) for *place, load in own.loads]
        term = changed(own.long_term, creep=creep, shrinkage=shrinkage, sustained_live=live)
        plain = changed(own, concrete=Concrete(*concrete), long_term=term, **changes)
        return Mesh(plain, creep is not None, *earlier).solve()

    def _elastic(self, day):
        """Each cell's forces, and its strains times its length."""
        mesh = self._mesh(day, young(self.structure.concrete, self.days[-1]), 0.0, law="uncracked")
        pairs = list(zip(mesh.bars, mesh.forces, strict=True))
        strains = (bar.strains(own, "uncracked", 1, ()) * bar.width[:, None] for bar, own in pairs)
        return np.vstack([bar.forces(own) for bar, own in pairs]), np.vstack([*strains])

    def short_term(self):
        day = self.days[-1]
        return self._mesh(day, young(self.structure.concrete, day), earlier=self.before)

    def state(self, age, day, *earlier):
        """`day` is that of the last change so far."""
        count, concrete = self.days.index(day) + 1, young(self.structure.concrete, day)
        works = [np.sum(forces * self.elastic[count - 1][1]) for forces, _ in self.elastic[:count]]
        compliances, shrinkage = ageing(self.structure, age, np.array(self.days[:count]))
        creep = np.average(compliances, weights=np.diff(works, prepend=0)) * concrete[0] - 1
        return self._mesh(day, concrete, creep, shrinkage, (*self.before[: count - 1], *earlier))

"""A slab strip on pins, stepped through time. It takes no mean of the creep.

Each change of each cell's moment, and each step of shrinkage, has the effective modulus of its own
age. ξ is that of Eurocode 2 at each cell, with β = 0.5 and the ft of the day, and it never falls.
"""

from itertools import pairwise

import numpy as np
from scipy.optimize import root

from analysis import PointLoad, analyse
from tests.support.histories import acts, ageing, days_of, young

CELLS = 200  # of a span


def flexibilities(section, Es, modulus):
    """Uncracked and cracked: the curvatures of a unit moment, and of a unit shrinkage.

    The rectangle has the same bars at both faces, so it is alike under sagging and hogging.
    """
    (bars,), b, h, n = section.bottom, section.width, section.depth, Es / modulus
    area, top, d = bars.area, bars.effective_cover, h - bars.effective_cover
    whole = b * h**3 / 12 + 2 * (n - 1) * area * (d - h / 2) ** 2

    def axis(m):  # with the upper bars counted m times
        return (
            np.sqrt(((n + m) * area) ** 2 + 2 * b * area * (n * d + m * top)) - (n + m) * area
        ) / b

    m = np.where(axis(n) > top, n - 1, n)
    x = axis(m)
    cracked = b * x**3 / 3 + n * area * (d - x) ** 2 + m * area * (x - top) ** 2
    shrunk = n * area * (d + top - 2 * x) / cracked
    return 1 / (modulus * whole), 1 / (modulus * cracked), shrunk


def free_moment(beam, span, day):
    x = span.length * (np.arange(CELLS) + 0.5) / CELLS
    found = span.udl * x * (span.length - x) / 2
    for load in (load for load in span.loads if acts(beam, load, day)):
        if isinstance(load, PointLoad):
            left, right = x * (span.length - load.at), load.at * (span.length - x)
            found = found + load.force * np.minimum(left, right) / span.length
        else:
            found = found + load.start * x * (span.length - x) / 2
    return found


def stepped(beam, steps=30):
    """By (age, whether just before a change): the mid-span deflections and the support moments."""
    section, Es, count = beam.spans[0].sections[0], beam.steel.Es, len(beam.spans)
    t = (np.arange(CELLS) + 0.5) / CELLS
    lengths = np.array([span.length for span in beam.spans])
    width, units = lengths.repeat(CELLS) / CELLS, np.zeros((count - 1, count * CELLS))
    for index, unit in enumerate(units):
        unit[index * CELLS : (index + 2) * CELLS] = np.append(t, 1 - t)
    arrived, moments, shrinkages = [], [0 * width], [0.0]
    kept, redundant, found = np.zeros((2, len(width))), np.zeros(count - 1), {}
    for day, end in pairwise([*days_of(beam), beam.long_term.age]):
        free = np.concatenate([free_moment(beam, span, day) for span in beam.spans])
        ages = np.append(day, day + np.geomspace(0.01, end - day, steps))
        for earlier, age in zip([day, *ages], ages, strict=False):
            arrived.append((earlier + age) / 2)
            compliances, shrinkage = ageing(beam, age, np.array(arrived))
            whole, cracked, shrunk = flexibilities(section, Es, 1 / compliances)
            Ec, ft = young(beam.concrete, age)
            Mcr = ft / (Ec * flexibilities(section, Es, Ec)[0] * section.depth / 2)
            shrinkages.append(shrinkage)
            past = [each[:-1] @ np.diff(moments, axis=0) for each in (whole, cracked)]
            state = free, past, whole[-1], cracked[-1], shrunk @ np.diff(shrinkages), Mcr

            def cells(redundant, state=state):
                free, past, whole, cracked, shrunk, Mcr = state
                moment = free + 1e7 * redundant @ units
                xi = 1 - 0.5 * (Mcr / np.maximum(abs(moment), 0.5**0.5 * Mcr)) ** 2
                xi = np.maximum(xi, np.where(moment > 0, *kept))
                new, sign = moment - moments[-1], np.tanh(moment / (0.01 * Mcr))
                states = past[0] + whole * new, past[1] + cracked * new + sign * shrunk
                return moment, xi, (1 - xi) * states[0] + xi * states[1]

            if count > 1:
                solved = root(lambda r, cells=cells: 1e3 * units @ (cells(r)[2] * width), redundant)
                redundant = solved.x
                assert abs(solved.fun).max() < 1e-2, "the step did not converge"
            moment, xi, curvature = cells(redundant)
            moments.append(moment)
            kept[:] = np.maximum(kept, xi * [moment > 0, moment < 0])
            bent = (curvature * width).reshape(count, CELLS) @ np.minimum(t, 1 - t) * lengths / 2
            if age in (day, ages[-1]):
                found[(day, False) if age == day else (end, True)] = bent, 1e7 * redundant
    return found


def errors_of(slab):
    """Those of the product, as shares, for a `random_slab`. Deflections are of its softest span."""
    result, exact, final = analyse(slab), stepped(slab), (slab.long_term.age, True)
    removal, finishes = slab.cases["props"].until, slab.long_term.finishes_age
    span, moments = exact[final][0].argmax(), exact[final][1]

    def both(*time):
        return np.array([result.at_age(*time).spans[span].midspan_deflection, exact[time][0][span]])

    pairs = {
        "under the props": both(removal, True),
        "just after they leave": both(removal, False),
        "final": both(*final),
        "from just before the finishes": both(*final) - both(finishes, True),
        "from just after them": both(*final) - both(finishes, False),
    }
    found = {name: ours / theirs - 1 for name, (ours, theirs) in pairs.items()}
    misses = np.array(result.long_term.support_moments[1:-1]) / moments - 1
    return found | {"final support moment": max(misses, key=abs, default=0.0)}

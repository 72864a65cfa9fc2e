"""The flexural strength of a reinforced concrete section, from plane sections. N and mm.

It has no safety factor and no axial force. Each value is a number, or an array of rows.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Values, greatest, in_any_row, least, where
from analysis.codes.common import PLATE_RUPTURE, compression_curve, debonding_strain
from analysis.errors import ConvergenceError
from analysis.lazy import remembered
from analysis.sections.materials import Concrete, Material, Steel
from analysis.sections.properties import Outline, properties
from analysis.sections.reinforcement import Plate
from analysis.words import FAILURES, decoded

CRUSHING, RUPTURE, DEBONDING = map(float, range(len(FAILURES)))
SETTLED, MOST_STEPS = 1e-11, 100  # the first is a share of the depth


class Strength(NamedTuple):
    """Under moments of one sign. `failure` is a place in `FAILURES`, or that word."""

    Mu: Values = math.nan
    failure: Values = math.nan

    def in_words(self) -> "Strength":
        """With None for a single value that is not known. An array has NaN, and an empty word."""
        if isinstance(self.Mu, np.ndarray):
            return Strength(self.Mu, decoded(self.failure, FAILURES))
        if math.isnan(self.Mu):
            return Strength(None, None)
        return Strength(float(self.Mu), FAILURES[int(self.failure)])


class Strengths(NamedTuple):
    sagging: Strength = Strength()
    hogging: Strength = Strength()

    def in_words(self) -> "Strengths":
        return Strengths(self.sagging.in_words(), self.hogging.in_words())


class Curve(NamedTuple):
    """The concrete's stress in compression: a parabola up to fc at `peak`, and then fc."""

    fc: Values
    peak: Values
    last: Values  # the strain at which it crushes
    power: Values

    def _short_of_peak(self, strain: Values) -> Values:
        return greatest(1 - strain / self.peak, 0.0)

    def stress(self, strain: Values) -> Values:
        return self.fc * (1 - self._short_of_peak(greatest(strain, 0.0)) ** self.power)

    def integrals(self, strain: Values) -> tuple[Values, Values]:
        """∫σ·dε and ∫σ·ε·dε, from 0 to `strain`."""
        rest, once = self._short_of_peak(strain), self.power + 1
        raised = rest**once
        first, second = (1 - raised) / once, (1 - raised * rest) / (once + 1)
        moment = strain * strain / 2 - self.peak * self.peak * (first - second)
        return self.fc * (strain - self.peak * first), self.fc * moment


class Reinforcement(NamedTuple):
    """A layer of bars or a plate."""

    area: Values
    depth: Values  # below the compressed face
    material: Material
    is_inside: bool
    last: Values  # the tensile strain at which it fails
    failure: Values

    def stress(self, strain: Values) -> Values:
        """Tension is positive. Steel yields, and FRP carries no compression."""
        E, strength, is_frp = self.material
        if is_frp:
            return E * greatest(strain, 0.0)
        return least(greatest(E * strain, -strength), strength)


def _failure_strain(own: Any, material: Material, fc: Values) -> tuple[Values, Values]:
    """The tensile strain at which a layer fails, and how it does so."""
    breaks = material.strength / material.E if material.is_frp else math.inf
    if not isinstance(own, Plate):
        return breaks, RUPTURE
    breaks, debonds = PLATE_RUPTURE * breaks, debonding_strain(fc, material.E, own.thickness)
    return least(breaks, debonds), where(debonds < breaks, DEBONDING, RUPTURE)


def _root(function: Callable[[Values], Values], low: Values, high: Values) -> Values:
    """Where a function that rises from `low` to `high` is 0, by the Illinois method.

    SciPy's would add its import to the time of every command that prints a result.
    """
    near, far, at_near, at_far = high, low, function(high), function(low)
    for _ in range(MOST_STEPS):
        step = at_near * (near - far) / (at_near - at_far)
        at_next = function(following := near - step)
        has_crossed = (at_next > 0) != (at_near > 0)
        far, at_far = where(has_crossed, near, far), where(has_crossed, at_near, at_far / 2)
        near, at_near = following, at_next
        if not in_any_row((abs(near - far) > SETTLED * high) & (abs(step) > SETTLED**1.25 * high)):
            return near
    raise ConvergenceError("the neutral axis of the flexural strength was not found")


def _strength(outline: Outline, layers: Sequence[Reinforcement], curve: Curve) -> Strength:
    """Each depth x of the neutral axis has one curvature at which a first part fails."""
    steps = [(0.0, outline.near_width), *outline.steps]

    def first_failure(x: Values) -> tuple[Values, Values]:
        radius, failure = x / curve.last, CRUSHING
        for layer in layers:
            if layer.material.is_frp:
                own = (layer.depth - x) / layer.last
                radius, failure = greatest(own, radius), where(own > radius, layer.failure, failure)
        return radius, failure

    def forces(x: Values) -> tuple[Values, Values]:
        """The net compression, and the moment about the neutral axis."""
        radius, force, moment = first_failure(x)[0], 0.0, 0.0
        for depth, widening in steps:
            first, second = curve.integrals(greatest(x - depth, 0.0) / radius)
            force = force + widening * radius * first
            moment = moment + widening * radius * radius * second
        for layer in layers:
            strain = (layer.depth - x) / radius
            displaced = curve.stress(-strain) if layer.is_inside else 0.0
            tension = layer.area * (layer.stress(strain) + displaced)
            force, moment = force - tension, moment + tension * (layer.depth - x)
        return force, moment

    x = _root(lambda x: forces(x)[0], 1e-9 * outline.depth, 1.0 * outline.depth)
    return Strength(forces(x)[1], first_failure(x)[1])


def flexural_strengths(section: Any, concrete: Concrete, steel: Steel) -> Strengths:
    """Of a `Section`. They are NaN if a strength is not given, or no layer takes the tension."""
    return Strengths() if concrete.fc is None else _of(section, concrete.Ec, concrete.fc, steel)


@remembered(1024)
def _of(section: Any, Ec: Values, fc: Values, steel: Steel) -> Strengths:
    layers, outline = [], section.outline
    for (area, depth, _), own in section._reinforcement:
        if (material := own._material(steel)).strength is math.nan:
            return Strengths()
        limit = _failure_strain(own, material, fc)
        layers.append(Reinforcement(area, depth, material, not isinstance(own, Plate), *limit))
    inverted = [layer._replace(depth=outline.depth - layer.depth) for layer in layers]
    whole = properties(section._transformed(Ec, 1.0, steel), with_cracked=False)
    curve = Curve(fc, *compression_curve(fc))

    def side(has_steel: Values, shape: Outline, own: Sequence[Reinforcement]) -> Strength:
        if not in_any_row(has_steel):
            return Strength()
        Mu, failure = (where(has_steel, each, math.nan) for each in _strength(shape, own, curve))
        return Strength(Mu, failure + 0 * Mu)  # with one failure for each row of Mu

    return Strengths(
        side(whole.sagging.has_steel, outline, layers),
        side(whole.hogging.has_steel, outline.inverted, inverted),
    )

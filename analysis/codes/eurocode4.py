"""Eurocode 4, EN 1994-1-1:2004. Stresses are in MPa."""

from analysis.arrays import Values


def added_bar_stress(ft: Values, ratio: Values, stiffness_ratio: Values) -> Values:
    """Δσs of (7.5): the concrete between the cracks draws more force to the bars at a crack.

    `ratio` is ρs, the bars' share of the slab. `stiffness_ratio` is αst = A·I/(Aa·Ia) of (7.6).
    """
    return 0.4 * ft / (stiffness_ratio * ratio)


def effective_width(equivalent_span: Values) -> Values:
    """The most that (5.3) allows for one row of studs: Le/8 on each side of the girder."""
    return equivalent_span / 4

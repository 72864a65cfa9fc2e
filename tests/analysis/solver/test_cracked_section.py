"""The strains of a cracked section give back its forces, from any first guess of its axis."""

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Concrete, Frame, Section
from analysis.model.analysis import Analysis
from analysis.solver.cracked_section import crack_points
from analysis.solver.interpreter import interpret
from analysis.solver.records import MOST_POINTS, POINTS

CONCRETE = Concrete(30_000, 3.0)
SECTIONS = {
    "rectangle": Section(300, 500, top=Bars(900, 50), bottom=Bars(1500, 50)),
    "tee": Section(
        250, 600, top=Bars(300, 40), bottom=Bars(2000, 60), flange_width=1200, flange_depth=90
    ),
}


def forces_of(section, strain, curvature):
    """By strips, about the centroid of the concrete."""
    y = (np.arange(60_000) + 0.5) * (step := section.depth / 60_000)
    flange = section.flange_width or section.width
    areas = step * np.where(y < (section.flange_depth or 0), flange, section.width)
    axis = np.average(y, weights=areas)
    pulls = CONCRETE.Ec * np.minimum(strain + curvature * (y - axis), 0) * areas
    axial, moment = pulls.sum(), pulls @ (y - axis)
    for part, _ in section.layers:
        own = strain + curvature * (part.depth - axis)
        displaced = np.clip(0.5 - own / abs(curvature) / (0.01 * section.depth), 0, 1)  # the band
        pull = part.area * own * (200_000 - CONCRETE.Ec * displaced)
        axial, moment = axial + pull, moment + pull * (part.depth - axis)
    return axial, moment


@pytest.mark.parametrize("section", SECTIONS.values(), ids=SECTIONS)
def test_any_guess_leads_to_the_strains_that_balance_the_forces(section):
    analysis = Analysis(Frame([6000], [3000], 10, section, section, CONCRETE))
    case, room = analysis._with_sections(analysis.steps.first), np.zeros(1, POINTS)
    angles = np.linspace(0, 2 * np.pi, MOST_POINTS, endpoint=False) + 0.05
    axial, moment = 5e5 * np.cos(angles), 5e5 * 150 * np.sin(angles)
    room["count"], room["most_inertia"] = MOST_POINTS, np.inf
    room["axial"], room["moment"], found = axial, moment, []
    for share in (None, 0.0, 0.1, 0.5, 0.9, 1.0):
        room["has_start"], room["x"] = share is not None, (share or 0) * section.depth
        interpret(crack_points, room, case.outlines[:1], case.layers[0])
        found.append(np.array([room["strain"][0], room["curvature"][0]]))
        assert found[-1] == approx(found[0], rel=1e-8), share
    back = np.array([forces_of(section, *plane) for plane in found[0].T])
    assert back[:, 0] == approx(axial, abs=1)
    assert back[:, 1] == approx(moment, abs=300)


def test_a_guess_at_which_the_section_hardly_bends_is_no_solution():
    """The thrust acts at the centroid of the guessed part, where Halley's own step is zero."""
    section, x = SECTIONS["rectangle"], 300.0
    analysis = Analysis(Frame([6000], [3000], 10, section, section, CONCRETE))
    case, room = analysis._with_sections(analysis.steps.first), np.zeros(1, POINTS)
    areas = 300 * x, 900 * (20 / 3 - 1), 1500 * 20 / 3
    moment = 5e5 * (250 - np.average([x / 2, 50, 450], weights=areas) + 1e-4)
    room["count"], room["most_inertia"], room["has_start"] = 1, np.inf, 1
    room["axial"], room["moment"], room["x"] = -5e5, moment, x
    interpret(crack_points, room, case.outlines[:1], case.layers[0])
    plane = room["strain"][0, 0], room["curvature"][0, 0]
    assert forces_of(section, *plane) == approx((-5e5, moment), rel=1e-6)

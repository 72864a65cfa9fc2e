from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from analysis import Bars, Frame, Section, analyse, load_structure
from analysis.plots import plot_deflections, plot_moments, plot_shear, plot_structure
from analysis.plots.sections import draw_section
from analysis.units import SI
from tests.support.builders import CASES, CONCRETE, ROOT, SECTION, STRUCTURES


@pytest.mark.parametrize(
    ("plot", "quantity", "unit"),
    [
        (plot_moments, "moment", 1e6),
        (plot_deflections, "deflection", 1),
        (plot_shear, "shear", 1e3),
    ],
)
def test_a_diagram_draws_the_results_own_values(plot, quantity, unit):
    result = analyse(load_structure(ROOT / "examples" / "floor-beam.toml"))
    lines = {line.get_label(): line.get_data() for line in plot(result, Figure().subplots()).lines}
    for label, case in (("cracked", result), ("uncracked", result.uncracked)):
        x, y = (values[5:20] for values in lines[label])
        assert y == approx(getattr(case, quantity)(1000 * x) / unit)


def test_a_frames_drawing_holds_every_cracked_zone():
    result = analyse(load_structure(STRUCTURES / "ef1.toml"))
    segments = plot_structure(result, Figure().subplots()).collections[-1].get_segments()
    lengths = [zone.length / 1000 for beam in result.beams for zone in beam.zones]
    assert len(lengths) == 24
    assert [np.ptp(segment[:, 0]) for segment in segments] == approx(lengths)


def test_the_labels_are_the_envelopes():
    result = analyse(load_structure(ROOT / "examples" / "floor-beam.toml"))
    labels = [text.get_text() for text in plot_deflections(result, Figure().subplots()).texts]
    assert labels == [
        f"{length / ratio:.1f}" for length, ratio in ((8e3, 1347), (7e3, 903), (-2e3, 380))
    ]


def test_the_labels_of_a_load_and_a_couple_at_one_place_stand_apart():
    ax = plot_structure(analyse(load_structure(CASES / "balcony.toml")), Figure().subplots())
    ax.figure.draw_without_rendering()
    boxes = {text.get_text(): text.get_window_extent() for text in ax.texts}
    assert not boxes["2.5 kN"].padded(-1).overlaps(boxes["0.8 kNm"].padded(-1))


def drawn_labels(plot, result, size):
    ax = plot(result, Figure(size).subplots())
    ax.figure.draw_without_rendering()
    return [text for text in ax.texts if text.get_visible() and text.get_text()]


@pytest.mark.parametrize(("size", "count"), [((10, 6), 51), ((3, 2), 20)])
def test_a_frames_labels_do_not_overlap(size, count):
    """In the small figure some have no room."""
    result = analyse(load_structure(ROOT / "examples" / "wind-frame.toml"))
    boxes = [text.get_window_extent() for text in drawn_labels(plot_moments, result, size)]
    assert len(boxes) >= count
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_end_moments_of_a_short_bay_keep_their_sides():
    frame = Frame([9000, 1800, 9000], [3000], [30, 0, 10], SECTION, SECTION, CONCRETE)
    short = (result := analyse(frame)).beams[1]
    places = {
        text.get_text(): text.get_window_extent().x0
        for text in drawn_labels(plot_moments, result, (7, 3))
    }
    left, right = (places[f"{round(m / 1e6)}"] for m in (short.moment_left, short.moment_right))
    assert left < right


def test_a_section_is_drawn_with_each_bar_at_its_place():
    top = Bars.spaced(12, 150, 35, width=900)
    bottom = Bars.of(4, 20, clear_cover=30, link=8)
    section = Section(300, 500, top=top, bottom=bottom, flange_width=900, flange_depth=120)
    draw_section(ax := Figure().subplots(), section, SI, 2.0)
    upper, lower = (np.array(own.get_offsets()) for own in ax.collections)
    assert upper == approx(np.array([(x, 35) for x in range(-375, 376, 150)]))
    assert lower == approx(np.array([(x, 452) for x in (-102, -34, 34, 102)]))
    assert np.ptp(ax.patches[0].get_xy(), axis=0) == approx([900, 500])
    assert [text.get_text() for text in ax.texts[1:]] == ["Ø12 at 150", "4 Ø20"]

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from analysis import analyse, load_structure
from analysis.plots import plot_deflections, plot_moments, plot_shear, plot_structure
from tests.support.builders import CASES, ROOT, STRUCTURES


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

"""Stations, a notebook's view and the repr, and the file keys of the drawn structures."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Beam,
    Couple,
    InputError,
    PointLoad,
    Span,
    Support,
    analyse,
    load_structure,
)
from analysis.output.records import result_record
from analysis.output.stations import station_columns, station_table
from models import predict
from tests.support.builders import CONCRETE, ROOT, SECTION, STRUCTURES

HINGED, OFFICE = (ROOT / "examples" / f"{name}.toml" for name in ("hinged-beam", "office-frame"))


def test_a_beam_files_keys_arrive_in_n_and_mm():
    beam = load_structure(HINGED)
    assert [s.type for s in beam.supports] == ["pin", "pin", "hinge", "hinge", "pin", "pin"]
    assert beam.supports[0].rotational_stiffness == 4e10
    assert beam.shear_deformation
    assert beam.spans[0].sections[0].top[0].effective_cover == 52.5
    assert beam.spans[0].sections[0].gross_area == 350 * 450 + 650 * 200
    load = beam.spans[2].loads[0]
    assert (load.from_, load.to, load.start, load.end) == (1000, 4000, 12, 12)
    record = result_record(analyse(beam))
    moment = record["supports"][0]["moment"]
    assert record["spans"][0]["rotation_left"] == approx(-moment / 40_000)


def test_a_frame_files_keys_arrive_in_n_and_mm():
    frame = load_structure(OFFICE)
    assert [frame.column_at(line, 2).area for line in (1, 2, 3, 4)] == [7810, 11800, 11800, 7810]
    assert frame.loads[0] == (2, 2, PointLoad(2500, 45e3))
    assert frame.beam[0][0].bars.count == approx(10)
    assert frame.uniform_loads(1, 2) == approx((12 + 4.5 + 0.570695, 5))


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        (HINGED, "udl = 12", "udl = 12, start = 3", "'start' does not belong here"),
        (HINGED, "count = 5,", "count = 5, spacing = 100,", "or spacing and diameter"),
        (HINGED, "count = 5, diameter = 25", "area = 2400", "clear_cover needs the bars' diameter"),
        (HINGED, "count = 5,", "spacing = 0.15,", "looks like m"),
        (HINGED, '"roller"', '"hinge"', "unstable: with the hinges at supports 2"),
        (OFFICE, "floor = 2, ", "", "'floor' is missing"),
        (OFFICE, "lines = [1, 4]", "lines = [5]", "lines must lie from 1 to 4"),
    ],
)
def test_slips_in_those_keys(tmp_path, file, old, new, words):
    (path := tmp_path / "s.toml").write_text(file.read_text().replace(old, new))
    with pytest.raises(InputError, match=words):
        load_structure(path)


def test_stations_hold_both_sides_of_each_jump_and_the_peaks():
    loads = [PointLoad(2100, 40e3), Couple(4000, 15e6)]
    result = analyse(Beam([Span(6000, SECTION, udl=10, loads=loads)] * 2, CONCRETE))
    found = station_columns(result)
    assert (np.diff(found["x"]) >= 0).all()
    assert np.diff(found["shear"][found["x"] == 8.1]) == approx([-40])
    assert np.diff(found["moment"][found["x"] == 4.0]) == approx([15])
    assert np.diff(found["shear"][found["x"] == 6.0]) == approx([result.reactions[1] / 1e3])
    assert found["deflection"] == approx(result.deflection(1e3 * found["x"]), abs=1e-5)
    assert found["deflection"].max() == approx(max(s.max_deflection for s in result.spans))
    assert found["moment"].max() == approx(max(s.max_moment for s in result.spans) / 1e6)


def test_stations_of_a_beam_and_a_frame_together():
    beam, frame = analyse(load_structure(HINGED)), analyse(load_structure(OFFICE))
    found = station_table([beam, frame], ["a", "b"])
    own = found["file"] == "a"
    assert found["min_moment"][own].min() == approx(beam.envelope.supports[1].moment.min / 1e6)
    assert found["total_deflection"][own].max() == approx(beam.checks[0].value, rel=1e-3)
    column = (found["line"] == 1) & (found["storey"] == 2)
    assert found["moment"][column][0] == approx(frame.columns[4].moment_bottom / 1e6)
    assert found["deflection"][column][-1] == approx(frame.sway[1], abs=1e-6)


def test_a_result_has_a_short_repr():
    result = analyse(load_structure(ROOT / "examples" / "two-span.toml"))
    assert repr(result).startswith("<BeamResult: 2 spans, law zone-average; moments -147.9 to ")
    assert "uncracked; moments -152.8" in repr(result.uncracked)
    long = analyse(Beam([Span(6000, SECTION, udl=20)] * 500, CONCRETE))
    assert max(len(repr(r)) for r in (long, analyse(load_structure(OFFICE)))) < 160


def test_a_result_shows_itself_in_a_notebook():
    result = analyse(load_structure(HINGED))
    page = result._repr_html_()
    assert 'src="data:image/png;base64,' in page
    assert f"<td>{result.checks[0].value:.2f}</td>" in page
    assert "Long-term deflections" in result.long_term._repr_html_()
    assert "passes" not in result.uncracked._repr_html_()
    assert "girder stress" in analyse(load_structure(OFFICE))._repr_html_()


def test_predict_refuses_by_name_what_its_networks_never_saw():
    beam, frame = (
        Beam([Span(6000, SECTION, udl=20)] * 2, CONCRETE),
        load_structure(STRUCTURES / "ef1.toml"),
    )
    footed = replace(SECTION, bottom_flange_width=600, bottom_flange_depth=150)
    column = frame.column[0]
    lines = [column] * len(frame.bays) + [replace(column, area=9000)]
    unseen = {
        "a hinge": replace(beam, supports=["pin", Support(hinge=True), "pin"]),
        "a rotational spring": replace(beam, supports=[Support(rotational_stiffness=1e10)] * 3),
        "shear deformation": replace(beam, shear_deformation=True),
        "bottom flange": replace(beam, spans=[Span(6000, footed, udl=20)] * 2),
        "point loads": replace(frame, loads=[(1, 1, PointLoad(1000, 1e4))]),
        "differ by line": replace(frame, column=[lines] * len(frame.storeys)),
    }
    for words, structure in unseen.items():
        with pytest.raises(InputError, match=words):
            predict(structure)
    split = replace(frame, udl=np.subtract(frame.udl, 5), live_udl=5)
    with pytest.warns(UserWarning, match="all live load acts at once"):
        assert predict(split).beams == predict(frame).beams

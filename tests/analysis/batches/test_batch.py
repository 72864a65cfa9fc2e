"""A batch whose sections, materials and ageing vary, against `analyse` on each row."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Concrete,
    InputError,
    LongTerm,
    PointLoad,
    Section,
    Span,
    Steel,
    Support,
    analyse,
    analyse_batch,
)
from analysis.batches import engine
from analysis.solver.laws import LAWS

NAMES = "moment_left", "moment_right", "midspan_deflection", "max_deflection", "max_deflection_at"
SUPPORTS = ["fixed", Support("spring", stiffness=9e4), Support(settlement=3), "free"]


def build(
    lengths=(6000, 7000, 1500),
    udls=(20, 20, 20),
    live_udls=(8, 8, 0),
    width=300,
    depth=500,
    flange_width=900,
    flange_depth=120,
    top_area=900,
    field=1200,
    top_cover=50,
    bottom_cover=45,
    Ec=30e3,
    ft=3,
    Es=2e5,
    term=None,
    law="zone-average",
):
    def section(name, area):
        layers = [Bars(area * 2 / 3, bottom_cover), Bars(area / 3, bottom_cover + 40)]
        flange = {"flange_width": flange_width, "flange_depth": flange_depth}
        return Section(
            width, depth, top=Bars(top_area, top_cover), bottom=layers, name=name, **flange
        )

    sections = [section("end", 600), section("field", field), section("end", 600)]
    spans = [
        Span(length, sections, breaks=(0.2, 0.8), udl=udl, live_udl=live)
        for length, udl, live in zip(lengths, udls, live_udls, strict=True)
    ]
    options = {"unit_weight": 25e-6, "long_term": term, "law": law, "shear_deformation": True}
    return Beam(spans, Concrete(Ec, ft, fc=30), Steel(Es), supports=SUPPORTS, **options)


def assert_same(batch, row, one):
    for name in NAMES:
        expected = [getattr(span, name) for span in one.spans]
        assert getattr(batch, name)[row] == approx(expected, abs=1e-7 * np.abs(expected).max())
    assert batch.reactions[row] == approx(one.reactions)


@pytest.mark.parametrize("law", LAWS)
def test_each_row_is_its_own_beam(law, monkeypatch):
    monkeypatch.setattr(engine, "BLOCK", 27)
    random = np.random.default_rng(0)
    names = build.__code__.co_varnames[:14]
    varied = {
        name: value * random.uniform(0.8, 1.2, (5, *np.shape(value)))
        for name, value in zip(names, build.__defaults__, strict=False)
        if value is not None
    }
    ageing = {"creep": random.uniform(1, 3, 5), "shrinkage": random.uniform(0, 8e-4, 5)}
    ageing = {} if LAWS[law].gross else ageing
    given = {name: values for name, values in varied.items() if name != "field"}
    batch = analyse_batch(build(law=law), **given, **ageing, bottom_area={"field": varied["field"]})
    for row in range(5):
        term = LongTerm(*(values[row] for values in ageing.values())) if ageing else None
        one = analyse(build(**{n: v[row].tolist() for n, v in varied.items()}, term=term, law=law))
        assert_same(batch, row, one)
        assert (batch.long_term is None) == (term is None)
        if term:
            assert_same(batch.long_term, row, one.long_term)


def test_a_climate_follows_each_rows_size():
    term = LongTerm(humidity=50, sustained_live=0.6)
    batch = analyse_batch(build(term=term), width=[200, 500])
    for row, width in enumerate((200, 500)):
        assert_same(batch.long_term, row, analyse(build(width=width, term=term)).long_term)
    assert any("all live load acts at once" in warning for warning in batch.warnings)


@pytest.mark.parametrize(
    ("varied", "words"),
    [
        ({"depth": [500, -1, 500]}, "depth must be greater than 0"),
        ({"depth": [500, 100, 500]}, "flange_depth must be less"),
        ({"width": [300, 1000, 300]}, "flange_width must be at least"),
        ({"top_cover": [50, 600, 50]}, "effective_cover"),
        ({"top_area": [900, 1e6, 900]}, "bars' area"),
        ({"Ec": [3e4, 3e5, 3e4]}, "must be greater than Ec"),
        ({"ft": [3, np.nan, 3]}, "finite"),
        ({"udls": [[20], [np.inf], [20]]}, "finite"),
        ({"creep": [2, -1, 2]}, "must not be negative"),
        ({"top_cover": [50, 470, 50]}, "no steel on its tension side"),
    ],
)
def test_one_bad_row(varied, words):
    with pytest.raises(InputError, match=f"row 2, .*{words}"):
        analyse_batch(build(), **varied)
    batch = analyse_batch(build(), **varied, errors="report")
    assert list(batch.errors) == [1]
    assert words in batch.errors[1]
    assert np.isnan(batch.reactions[1]).all()
    assert np.isnan((batch.long_term or batch).max_deflection).any(axis=1).tolist() == [0, 1, 0]
    assert any("first in row 2, there is no answer" in warning for warning in batch.warnings)
    assert_same(batch, 2, analyse(build()))


def test_slips():
    simple = Beam(Span(6000, Section(300, 500, bottom=Bars(900, 50)), udl=9), Concrete(3e4, 3))
    assert analyse_batch(simple, udls=[1, 2, 3]).reactions[:, 0] == approx([3000, 6000, 9000])
    assert analyse_batch(simple, np.empty((0, 1))).reactions.shape == (0, 2)
    assert "shrinkage is 500" in analyse_batch(simple, creep=2, shrinkage=[5e-4, 500]).warnings[0]
    assert "Ec is 30 MPa" in analyse_batch(simple, Ec=[3e4, 30]).warnings[0]
    pointed = replace(simple, spans=replace(simple.spans[0], loads=PointLoad(3000, 1e4)))
    assert "will not follow fc" in analyse_batch(simple, fc=[30, 40]).warnings[0]
    for beam, varied, words in [
        (simple, {"depth": [1, 2], "Ec": [1, 2, 3]}, "depth has 2 and Ec has 3"),
        (simple, {"top_area": 300}, "no concrete section of the beam has that"),
        (simple, {"depth": [[500]]}, "one a row"),
        (simple, {"errors": "ignore"}, "unknown errors"),
        (pointed, {"lengths": [6000, 2000]}, r"row 2, .*'at' = 3 m lies outside the span"),
        (pointed, {"loads": {(1, 2): {"force": 1}}}, r"\(1, 2\) is no load of the beam"),
        (pointed, {"loads": {(1, 1): {"forse": 1}}}, "did you mean 'force'"),
        (pointed, {"loads": [1e4, 2e4]}, "give a dict of dicts"),
        (simple, {"humidity": 50}, "need the concrete's fc"),
        (simple, {"humidity": [50, 120], "fc": 30}, "row 2, humidity must lie from 0 to 100"),
        (simple, {"fc": [30, -1]}, "row 2, fc must be greater than 0"),
        (build(), {"depth": {"feild": 500}}, "did you mean 'field'"),
        (build(law="aci-318-19"), {"creep": 2}, "multiplier"),
    ]:
        with pytest.raises(InputError, match=words):
            analyse_batch(beam, **varied)

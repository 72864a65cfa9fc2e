"""A slip of unit warns, a wrong kind of argument says what to pass, and all else stays quiet."""

import warnings
from dataclasses import replace

import pytest
from matplotlib.figure import Figure

from analysis import (
    Bars,
    Beam,
    Column,
    CompositeSection,
    Concrete,
    Couple,
    DistributedLoad,
    Frame,
    InputError,
    PointLoad,
    Section,
    Span,
    Steel,
    StructureWarning,
    Support,
    analyse,
    analyse_batch,
    load_structure,
)
from analysis.errors import suggestion
from analysis.plots import plot_moments
from models import RangeWarning, predict
from tests.support.builders import CASES, CONCRETE, ROOT, SECTION, STRUCTURES

SPAN = Span(6000, SECTION, udl=20)
BEAM, FRAME = Beam([SPAN] * 2, CONCRETE), load_structure(STRUCTURES / "ef1.toml")


def with_span(**changes):
    return replace(BEAM, spans=[replace(SPAN, **changes)] * 2)


def with_section(**changes):
    return with_span(sections=replace(SECTION, **changes))


SLIPS = {
    "concrete stress reaches": load_structure(CASES / "overloaded.toml"),
    "girder's inertia": load_structure(CASES / "girder-in-cm.toml"),
    "steel section's area": replace(FRAME, column=Column(336.2, 45060)),
    "radius of gyration": replace(FRAME, column=Column(1390, 595_000)),
    "bay 1: the length": replace(FRAME, bays=[4.8, 6, 4.8]),
    "horizontal load": replace(FRAME, horizontal=45),
    "floor 1: the deflection": replace(FRAME, udl=4000),
    "it sways": replace(FRAME, horizontal=4.5e7),
    "steel stress reaches": with_span(loads=PointLoad(3000, 60e6)),
    "deflection reaches": with_span(udl=2000),
    "uniform load": with_span(udl=20_000),
    "a point load": with_span(loads=PointLoad(3000, 60)),
    "a couple": with_span(loads=Couple(3000, 60)),
    "unit of its place": with_span(loads=DistributedLoad(1, 4, 5, 5)),
    "span 1: the length": with_span(length=7),
    "times its depth": with_span(length=60_000, udl=0),
    "bars' area": with_section(top=Bars(12.6, 50)),
    "effective_cover is": with_section(top=Bars(1200, 5)),
    "the depth is 50": with_section(width=30, depth=50, top=Bars(12, 5), bottom=Bars(12, 5)),
    "the width is 0.3": Beam(Span(6000, Section(0.3, 0.5)), CONCRETE),
    "top bars lie below": with_section(top=Bars(1200, 450), bottom=Bars(1200, 450)),
    "near the other face": Beam(Span(6000, Section(300, 500, bottom=Bars(1200, 450))), CONCRETE),
    "do not fit": with_section(top=Bars.of(20, 20, 50)),
    "ft is 474": replace(BEAM, concrete=Concrete(30_000, 474)),
    "ft is 20": replace(BEAM, concrete=Concrete(30_000, 20)),
    "Ec is 25.7": replace(BEAM, concrete=Concrete(25.7, 3)),
    "Es is": replace(BEAM, steel=Steel(29e6)),
    "fy is": replace(BEAM, steel=Steel(fy=60_000)),
    "unit_weight": replace(BEAM, unit_weight=25),
    "fc = 5 MPa lies outside Eurocode 2": replace(BEAM, concrete=Concrete.from_code(5, "ec2")),
    "C12 to C90": replace(BEAM, concrete=Concrete.from_code(250, "ec2")),
    "outside ACI 318": replace(BEAM, concrete=Concrete.from_code(4, "ACI 318-19")),
    "settlement": replace(BEAM, supports=["pin", Support(settlement=0.005), "pin"]),
}


@pytest.mark.parametrize("words", SLIPS)
def test_a_slip_warns_in_the_result_and_in_python(words):
    with pytest.warns(StructureWarning) as given:
        result = analyse(SLIPS[words])
    assert any(words in warning for warning in result.warnings)
    assert tuple(str(warning.message) for warning in given) == result.warnings
    assert given[0].filename == __file__


@pytest.mark.parametrize(
    "path", [*STRUCTURES.iterdir(), *(ROOT / "examples").glob("*.toml")], ids=lambda p: p.stem
)
def test_an_ordinary_structure_stays_quiet(path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert analyse(load_structure(path)).warnings == ()


def test_a_batch_and_a_prediction_warn_too():
    with pytest.warns(StructureWarning, match="the length is 6 mm"):
        analyse_batch(BEAM, [[6000, 6000], [6, 6000]], 20)
    with pytest.warns(StructureWarning, match="first in row 2, span 1: the deflection reaches"):
        analyse_batch(BEAM, 6000, [[20], [2000]])
    assert analyse_batch(BEAM, 6000, [[20], [30]]).warnings == ()
    with pytest.warns(RangeWarning) as given:
        predict(SLIPS["ft is 474"])
    assert "ft is 474" in str(given[0].message)


def test_many_warnings_of_a_kind_come_with_a_count():
    found = analyse(Beam([replace(SPAN, udl=60)] * 500, CONCRETE, Steel(fy=200))).warnings
    assert len(found) == 3
    assert "497 more" in found[-1]


def test_one_item_serves_for_a_list():
    load = PointLoad(2000, 5e4)
    one = Beam(Span(6000, [SECTION] * 2, breaks=0.5, loads=load), CONCRETE)
    assert one == Beam([Span(6000, [SECTION] * 2, breaks=[0.5], loads=[load])], CONCRETE)
    assert Frame(6000, 3000, 40, FRAME.beam[0][0], FRAME.column[0], CONCRETE).bays == (6000,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Beam(SPAN, CONCRETE, supports="fixed"), "a list of 2"),
        (lambda: Beam(SPAN, CONCRETE, supports=Support()), "a list of 2"),
        (lambda: Beam(SPAN, "C30"), "concrete must be a Concrete"),
        (lambda: Beam(SPAN, CONCRETE, 500), "steel must be a Steel"),
        (lambda: Beam(6000, CONCRETE), "must be a Span"),
        (lambda: Span(6000, SECTION, loads=20), "must be a PointLoad"),
        (lambda: Span(6000, [SECTION] * 2, breaks="a"), "breaks must be a finite number"),
        (lambda: Concrete.from_code(30, None), "unknown code"),
        (lambda: CompositeSection((1000, 70), FRAME.beam[0][0].girder), "must be a Slab"),
        (lambda: analyse_batch(FRAME, 6000, 20), "takes a Beam"),
        (lambda: analyse(FRAME, "aci-318-19"), "aci-318-19 is for reinforced concrete"),
        (lambda: analyse(BEAM).moment("middle"), "x must be a number"),
        (lambda: plot_moments(BEAM, Figure().subplots()), "the result of analyse"),
        (lambda: load_structure(BEAM), "must be the path"),
    ],
)
def test_a_wrong_kind_of_argument_says_what_to_pass(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("word", "choice", "offered"),
    [
        ("lenght", "length", True),
        ("Self-Weight", "self_weight", True),
        ("efective_covr", "effective_cover", True),
        ("cover", "effective_cover", False),
        ("rotational_stiffness", "stiffness", False),
        ("flange_height", "flange_width", False),
        ("fcu", "fc", False),
        ("lines", "live", False),
        ("loads", "bays", False),
    ],
)
def test_only_a_likely_misspelling_is_offered(word, choice, offered):
    assert ("did you mean" in suggestion(word, [choice, "other"])) == offered


def test_bars_that_stop_too_early_are_named_as_the_cause():
    beam = load_structure(CASES / "bars-cut-off.toml")
    assert analyse(beam).warnings == ()
    left, right = beam.spans
    short = replace(beam, spans=[replace(left, breaks=[0.95]), replace(right, breaks=[0.05])])
    assert "cut-off of the top bars of the section support" in analyse(short).warnings[0]

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Beam, InputError, PointLoad, Section, Span, Support, analyse
from models import RangeWarning, predict
from models.beam_prediction import paper_studies
from models.frame_inputs import ROLES, role_inputs
from models.frame_prediction import elastic_arrays
from models.network_file import load_network
from models.network_set import NetworkSet
from models.places import SPANS, SUPPORTS
from scripts.reproduction.frames import frame_figures
from scripts.reproduction.printed import BEAMS, example, percent_errors, printed
from tests.support.builders import CONCRETE, SECTION, mirrored
from training.metrics import rms
from training.real_beam_trial import try_on_real_beams

pytestmark = pytest.mark.filterwarnings("ignore::models.RangeWarning")
PRINTED = printed()["examples"]
SPAN = Span(6000, SECTION, udl=25)


@pytest.mark.parametrize("name", BEAMS)
def test_the_published_weights_give_the_printed_moments(name):
    spans = predict(example(name), "published").spans
    supports = PRINTED[name]["supports"]
    ours = [-spans[row["support"] - 1].moment_left / 1e6 for row in supports]
    assert ours == approx([row["network"] for row in supports], rel=0.035)
    assert paper_studies(SUPPORTS, len(spans)) == [
        r["net"].replace("NET", "moment").lower() for r in supports
    ]
    assert all(span.midspan_deflection is None for span in spans)


def test_each_span_takes_its_own_network():
    assert [name[-2:] for name in paper_studies(SPANS, 6)] == ["me", "mp", "mi", "mi", "mp", "me"]
    assert [name[-2:] for name in paper_studies(SPANS, 3)] == ["me", "mp", "me"]


@pytest.mark.parametrize("count", [1, 2, 3, 5])
def test_the_retrained_networks_follow_the_procedure_on_a_beam_like_their_grid(count):
    field = Section(300, 500, top=Bars(300, 50), bottom=Bars(1500, 50))
    over = Section(300, 500, top=Bars(1500, 50), bottom=Bars(300, 50))
    spans = [
        Span(
            6000,
            [over if n else field, field, over if n < count - 1 else field],
            breaks=(0.25, 0.75),
            udl=28,
        )
        for n in range(count)
    ]
    beam = Beam(spans, CONCRETE)
    predicted, exact = predict(beam, "retrained").spans, analyse(beam).spans
    assert [s.moment_left for s in predicted] == approx([s.moment_left for s in exact], rel=0.05)
    deflections = [span.midspan_deflection for span in exact]
    assert [s.midspan_deflection for s in predicted] == approx(
        deflections, abs=0.1 * max(deflections)
    )


def test_the_wide_networks_hold_on_fresh_real_beams():
    moments, deflections = try_on_real_beams({"wide": NetworkSet("wide")}, 2000, seed=2024)
    assert (np.percentile(moments.by_set["wide"], [50, 95]) <= [1, 4]).all()
    assert (np.percentile(deflections.by_set["wide"], [50, 95]) <= [2, 8]).all()


@pytest.mark.parametrize("name", BEAMS)
def test_wide_is_the_default_and_mirrors(name):
    beam = example(name)
    spans, twins = predict(beam).spans, predict(mirrored(beam)).spans[::-1]
    assert [s.moment_left for s in spans] == approx([s.moment_right for s in twins])
    assert [s.midspan_deflection for s in spans] == approx([s.midspan_deflection for s in twins])
    exact = [span.moment_left for span in analyse(beam).spans]
    assert [span.moment_left for span in spans] == approx(exact, abs=0.08 * -min(exact))


def test_a_warning_names_the_place_and_the_input():
    with pytest.warns(
        RangeWarning, match=r"support 2 \(moment-ti\): .*R_support = \S+ lies outside"
    ):
        predict(Beam([replace(SPAN, udl=1)] * 2, CONCRETE), "published")
    assert predict(Beam([SPAN] * 2, CONCRETE)).warnings == ()


def test_what_no_input_shows_is_warned_of():
    other = replace(SECTION, top=Bars(600, 50))
    span = Span(6000, [other, SECTION], breaks=[0.5], udl=20, live_udl=5)
    warnings = " ".join(predict(Beam([span] * 2, CONCRETE, law="branson")).warnings)
    for part in (
        "changes at 0.5",
        "two sides differ",
        "live load",
        "ignore the structure's branson",
    ):
        assert part in warnings


@pytest.mark.parametrize(
    "changes",
    [
        {"spans": [replace(SPAN, loads=[PointLoad(1000, 1e4)])]},
        {"spans": [replace(SPAN, udl=-5)]},
        {"supports": ["fixed", "pin"]},
        {"supports": ["pin", Support("spring", stiffness=1e4)]},
        {"supports": ["pin", Support(settlement=3)]},
    ],
)
def test_a_beam_that_the_networks_do_not_cover_is_refused(changes):
    with pytest.raises(InputError, match="crackspan analyse"):
        predict(replace(Beam([SPAN], CONCRETE), **changes))


def test_a_cracked_face_without_steel_is_refused():
    with pytest.raises(InputError, match="no steel"):
        predict(Beam([Span(6000, replace(SECTION, top=()), udl=25)] * 2, CONCRETE))


@pytest.mark.parametrize("name", ["ef1", "ef2"])
def test_the_frame_inputs_match_tables_6_and_9(name):
    arrays = elastic_arrays(analyse(example(name)).uncracked)
    for key, values in PRINTED[name]["inputs"].items():
        last_digit = {"alpha": 1e-4, "beta": 1e-4, "gamma": 1e-6}[key[:-2]]
        assert getattr(arrays, key)[0] == approx(np.array(values), abs=last_digit)


def test_table_1_gives_the_inputs_of_the_published_network():
    assert role_inputs(ROLES["frame-b06"]) == list(load_network("published:frame-b06").inputs)


@pytest.mark.parametrize("name", ["ef1", "ef2"])
@pytest.mark.parametrize("quantity", ["moments", "deflections"])
def test_the_frame_networks_are_as_close_as_the_papers(name, quantity):
    rows = frame_figures(name, NetworkSet("retrained"))[quantity]
    assert (
        rms(percent_errors(rows, "retrained", "procedure"))
        <= printed()["claims"][f"{name}_rms"][quantity]
    )


def test_every_place_of_an_uneven_frame_gets_its_network():
    ef1 = example("ef1")
    frame = replace(
        ef1,
        bays=[5200, 6000, 5000, 5600],
        storeys=[3000] * 6,
        udl=[36, 33, 40, 30],
        beam=ef1.beam[0][0],
        column=ef1.column[0],
        bases="fixed",
        horizontal=0,
    )
    for ours, exact in zip(predict(frame).beams, analyse(frame).beams, strict=True):
        for name in ("top_moment_left", "top_moment_right", "midspan_deflection"):
            assert getattr(ours, name) == approx(getattr(exact, name), rel=0.03)
    windy = predict(replace(frame, horizontal=1e4))
    assert any("horizontal loads" in warning for warning in windy.warnings)
    with pytest.raises(InputError, match="at least 3 bays and 4 storeys"):
        predict(
            replace(
                frame,
                storeys=[3000] * 3,
                udl=30,
                beam=ef1.beam[0][0],
                column=ef1.column[0],
                horizontal=0,
            )
        )

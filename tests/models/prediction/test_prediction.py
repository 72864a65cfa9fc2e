from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analysis import Bars, Beam, Frame, InputError, PointLoad, Span, Support, analyse
from analysis.solver.laws import LAWS
from models import RangeWarning, predict, save_network
from models.inputs.beam_arrays import Response, response
from models.inputs.beams import padded
from models.inputs.frames import ROLES, role_inputs
from models.inputs.places import SPANS, SUPPORTS
from models.network_file import load_network
from models.prediction.beams import apply_networks, as_arrays
from models.prediction.frames import elastic_arrays
from models.prediction.network_set import NetworkSet
from models.prediction.roles import paper_studies
from scripts import generate
from scripts.reproduction.papers.frames import frame_figures
from scripts.reproduction.papers.fresh_beams import try_on_fresh_beams
from scripts.reproduction.printed import BEAMS, example, percent_errors, printed
from tests.support.builders import CONCRETE, SECTION, STRUCTURES, mirrored
from training import evaluate
from training.comparison.frame_trial import try_on_larger_frames
from training.comparison.real_beam_trial import try_on_real_beams
from training.metrics import rms
from training.studies.chunks import chunk_count, run_chunk
from training.studies.study import DesignTable
from training.studies.study_file import GROUPS, load_study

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
    has_deflection = [span.midspan_deflection is not None for span in spans]
    assert has_deflection == [s == "deflection-mp" for s in paper_studies(SPANS, len(spans))]


def test_net_mp_gives_its_seven_printed_predictions():
    """In (Din − Del)/Dss, each side with its own Del. These values chose the network's signs."""
    errors = []
    for name in BEAMS:
        arrays = as_arrays(example(name))
        for index, span in enumerate(predict(example(name), "published").spans):
            if span.midspan_deflection is not None:
                theirs = PRINTED[name]["spans"][index]
                change = span.midspan_deflection - arrays.mean_deflections[0, index]
                error = change - (theirs["network"] - theirs["elastic"])
                errors.append(error / arrays.simple_deflection[0, index])
    assert errors == approx([0] * 7, abs=0.02)


@pytest.mark.parametrize("name", BEAMS[:4])  # the printed inputs of EB5 ignore its change of depth
def test_the_json_gives_the_printed_inputs(crackspan, name):
    record = crackspan.json("predict", STRUCTURES / f"{name}.toml", "--networks", "published")
    uses = [use for use in record["network_inputs"] if "support" in use["place"]]
    for use, row, support in zip(
        uses, PRINTED[name]["inputs"], PRINTED[name]["supports"], strict=True
    ):
        theirs = dict(zip(printed()["support_inputs"], row, strict=True))
        assert use["inputs"] == approx({k: v for k, v in theirs.items() if v}, rel=0.015)
        assert use["place"] == {"support": support["support"]}
        assert support["elastic"] / use["output"] == approx(support["network"], rel=0.035)


@pytest.mark.parametrize(("name", "networks"), [("eb4", "wide"), ("ef2", "retrained")])
def test_the_json_inputs_repeat_each_output_and_cover_each_place(crackspan, name, networks):
    record = crackspan.json("predict", STRUCTURES / f"{name}.toml")
    for use in record["network_inputs"]:
        network = load_network(f"{networks}:{use['network']}")
        assert network.predict(use["inputs"]) == approx(use["output"])
    places = {tuple(use["place"].items()) for use in record["network_inputs"]}
    assert len(places) == {"eb4": 6 + 7, "ef2": 5 * 4 * 3}[name]


def test_a_mirrored_use_has_the_inputs_of_the_mirror_image():
    uses = predict(example("eb4"), "published").network_inputs
    (use,) = (use for use in uses if use.place == {"span": 6})
    assert use.mirrored
    assert (use.inputs["R_left"], use.inputs["R_right"]) == approx((0.4330, 0.4660), rel=0.015)


def test_each_span_takes_its_own_network():
    assert [name[-2:] for name in paper_studies(SPANS, 6)] == ["me", "mp", "mi", "mi", "mp", "me"]
    assert [name[-2:] for name in paper_studies(SPANS, 3)] == ["me", "mp", "me"]


@pytest.mark.parametrize("name", GROUPS["moments"] + GROUPS["deflections"])
def test_each_retrained_network_is_reached_from_either_end_of_its_own_beams(name):
    study = load_study(name).model_copy(update={"design": DesignTable(method="sobol", points=512)})
    points = study.plan.values(0, 512, seed=1)
    cases = study.screen(points)
    points = study.at_cases(points, cases)
    beams = study._beams(points)
    beams = replace(beams, udl=beams.udl * cases.scale[:, None])
    exact, output = response(beams.solve(LAWS[study.law])), study.KIND.outputs[study.output]
    network, at = (
        load_network(f"retrained:{name}"),
        (np.arange(len(cases.point)), study._place(points)),
    )
    for view, order in ((beams, 1), (beams.mirrored(), -1)):
        found = apply_networks(view, study.KIND, NetworkSet("retrained"))[:, ::order]
        ours = Response(padded(found, 0.0), found)
        errors = (output.encode(beams, ours) - output.encode(beams, exact))[at]
        assert rms(errors) < 3 * network.metrics["test"]["rmse"]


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


def test_a_face_without_steel_that_does_not_crack_is_no_trouble():
    result = predict(example("yu-winter-a1"))
    assert result.warnings == ()
    assert result.spans[0].midspan_deflection == approx(27.21, rel=0.02)


def test_a_cracked_face_without_steel_is_refused():
    with pytest.raises(InputError, match="no steel"):
        predict(Beam([Span(6000, replace(SECTION, top=()), udl=25)] * 2, CONCRETE))


@pytest.mark.parametrize("name", ["ef1", "ef2"])
def test_the_frame_inputs_match_tables_6_and_9(name):
    """To the last digit, but for α: it divides by ft, which is printed to three digits only."""
    arrays = elastic_arrays(analyse(example(name)).uncracked)
    for key, values in PRINTED[name]["inputs"].items():
        last_digit = 1e-6 if key.startswith("gamma") else 1e-4
        assert getattr(arrays, key)[0] == approx(np.array(values), abs=last_digit, rel=1e-4)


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


def uneven_frame(storeys, **options):
    ef1 = example("ef1")
    members = ef1.beam[0][0], ef1.column[0], ef1.concrete
    return Frame([5200, 6000, 5000, 5600], [3000] * storeys, [36, 33, 40, 30], *members, **options)


def test_every_place_of_a_frame_takes_the_network_of_table_2(tmp_path):
    """Each network is replaced by one that gives its own number."""
    for name in ROLES:
        constant = {"output_offset": int(name[-2:]), "output_scale": 1e-12}
        save_network(
            replace(load_network(f"retrained:{name}"), **constant), tmp_path / f"{name}.json"
        )
    result = predict(uneven_frame(6), tmp_path)
    scales = elastic_arrays(result.uncracked).cracking_deflection.flat
    for ours, elastic, scale in zip(result.beams, result.uncracked.beams, scales, strict=True):
        kind = [0, 1, 1, 1, 2, 3][ours.floor - 1]
        left, right, middle = [(1, 2, 1), (3, 3, 2), (3, 3, 2), (2, 1, 1)][ours.bay - 1]
        assert elastic.top_moment_left / ours.top_moment_left == approx(3 * kind + left)
        assert elastic.top_moment_right / ours.top_moment_right == approx(3 * kind + right)
        change = ours.midspan_deflection - elastic.midspan_deflection
        assert change / scale == approx(2 * kind + middle)


def test_the_frame_networks_hold_on_larger_frames():
    errors = try_on_larger_frames(NetworkSet("retrained"), 30, seed=2024)
    assert (np.percentile(errors["moments"], [50, 95]) <= [1, 4]).all()
    assert (np.percentile(errors["deflections"], [50, 95]) <= [1, 4]).all()


def test_a_frame_unlike_the_training_ones_is_warned_of_and_a_small_one_refused():
    warnings = " ".join(predict(uneven_frame(8, horizontal=1e4)).warnings)
    assert "horizontal loads" in warnings
    assert "had 4 storeys" in warnings
    with pytest.raises(InputError, match="at least 3 bays and 4 storeys"):
        predict(uneven_frame(3))


def test_the_retrained_networks_hold_on_fresh_beams_like_the_examples():
    sets = {name: NetworkSet(name) for name in ("published", "retrained", "wide")}
    moments, deflections = (
        try_on_fresh_beams(kind, sets, 2024)["near"] for kind in (SUPPORTS, SPANS)
    )
    assert moments["retrained"] < min(5, moments["published"])
    assert deflections["retrained"] < 5


@pytest.mark.parametrize("name", GROUPS["moments"] + GROUPS["deflections"])
def test_the_shipped_networks_have_the_printed_size_and_error(name, folder):
    """On rows from the whole grid, or from 100 random chunks of a grid that has more."""
    network, theirs = load_network(f"retrained:{name}"), printed()["networks"][name]
    assert network.architecture == theirs["architecture"]
    if (count := chunk_count(study := load_study(name))) > 100:
        numbers = np.random.default_rng(1).choice(count, 100, replace=False).tolist()
        rows = np.hstack([run_chunk([study], 1, number, 40).tables[0] for number in numbers])
        pd.DataFrame(rows.T, columns=study.columns).to_parquet("rows.parquet")
    else:
        generate(name, "rows.parquet", rows=4000, seed=1, jobs=1)
    found = evaluate(network, "rows.parquet").metrics["scaled"]["mse"]
    assert found <= theirs["metrics"]["test"]["mse"]

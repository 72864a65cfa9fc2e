import json
import pickle
import re
from html import unescape

import pandas as pd
import pytest
from pytest import approx

from models import load_network
from models.prediction.network_set import NetworkSet
from scripts.reproduction import claims as compare
from scripts.reproduction import report
from scripts.reproduction.papers import cfrp, equal_spans, moments
from scripts.reproduction.printed import printed
from scripts.reproduction.verdicts import grade
from tests.support.builders import STRUCTURES
from training.comparison.frame_trial import try_on_larger_frames
from training.studies.study_file import BUILT_IN

# How many tables and figures each paper numbers. The deflection paper has two of Fig. 5.
NUMBERED = {
    "moments": (6, 9),
    "deflections": (8, 6),
    "frames": (11, 6),
    "equal-spans": (1, 11),
    "cfrp": (1, 10),
}


@pytest.fixture(scope="module")
def run(crackspan, tmp_path_factory, without_layout):
    """With one job, since workers are slow to start. What they would exchange is still pickled."""

    def as_if_sent(thing):
        return pickle.loads(pickle.dumps(thing))

    def in_turn(tasks):
        return (as_if_sent(work(*as_if_sent(given))) for work, given, _ in tasks)

    folder = tmp_path_factory.mktemp("reproduction")
    with pytest.MonkeyPatch.context() as patched:
        for module in ("run", "retraining"):
            patched.setattr(f"scripts.reproduction.{module}.parallel", lambda *_: in_turn)
        return folder, crackspan("reproduce", "--quick", "--out", folder, "--jobs", 1).stdout


@pytest.fixture(scope="module")
def out(run):
    return run[0]


@pytest.fixture(scope="module")
def page(out):
    return unescape((out / "report.html").read_text("utf-8"))


@pytest.fixture(scope="module")
def results(out):
    return json.loads((out / "results.json").read_text())


def test_every_study_has_its_data_and_its_network(out, results):
    names = {name for name in BUILT_IN if not name.startswith("wide")}
    assert {path.stem for path in (out / "data").iterdir()} == set(results["studies"]) == names
    for name in names:
        test = load_network(out / "networks" / f"{name}.json").metrics["scaled"]["test"]
        assert test == results["studies"][name]["metrics"]["test"]
        assert test["r"] > 0.95


def test_the_page_and_the_screen_open_with_the_same_verdicts(run, page, results):
    opening, screen = page[: page.index("<details")], " ".join(run[1].split())
    assert opening.count("<table") == 1
    assert list(results["verdicts"]) == list(NUMBERED)
    for name, verdicts in results["verdicts"].items():
        assert list(verdicts) == ["procedure", "data", "training", "accuracy"]
        texts = [verdict[key] for verdict in verdicts.values() for key in ("verdict", "evidence")]
        for text in (printed()["papers"][name]["title"], *texts):
            assert text in opening
            assert text in screen
    assert "NET-SS" in opening
    assert not re.search(r"\d+ of \d+ (comparisons )?hold", page + screen)


def test_all_else_is_folded_away(page):
    unfolded = re.sub(r"<details.*?</details>", "", page, flags=re.S)
    assert (unfolded.count("<table"), unfolded.count("<img")) == (1, 0)
    assert "<details open" not in page
    assert page.count("src=") == page.count('src="data:image/png') > 10


def test_each_miss_has_a_cause_and_each_comparison_a_basis(page, results):
    for claim in results["claims"]:
        assert claim["claim"] in page
        if claim["agrees"] is False:
            assert claim["cause"] != compare.UNKNOWN
            assert claim["cause"] in page
        if claim["agrees"] is not None:
            assert claim["basis"] == ("calibrated" if claim["calibration"] else "independent")


def test_what_chose_a_constant_is_marked_as_calibrated(results):
    basis = {claim["claim"]: claim["basis"] for claim in results["claims"]}
    for part in ("moment-ti: rms error of the published weights on balanced", "seven printed"):
        assert {basis[claim] for claim in basis if part in claim} == {"calibrated"}
    assert {basis[claim] for claim in basis if "MSE" in claim} == {"calibrated"}
    assert basis["deflection-te: rows"] == "calibrated"
    assert basis["Yu and Winter tests, rms error in %: published weights"] == "independent"


def test_a_miss_from_our_recovered_beams_is_no_finding_about_the_paper(results):
    ours = [claim for claim in results["claims"] if "we recovered" in (claim["cause"] or "")]
    assert {claim["kind"] for claim in ours} == {"numbers"}


@pytest.mark.parametrize(
    ("errors", "expected"),
    [([], "unchecked"), ([1, 0.5], "yes"), ([0.5, 1.2], "nearly"), ([1, 2], "partly"), ([2], "no")],
)
def test_a_grade_follows_from_its_comparisons(errors, expected):
    claims = [compare.numbers.at_most("an error", 1, error) for error in errors]
    assert grade([*claims, compare.claims.unchecked("another", None, "no data")]) == expected


def test_each_verdict_is_the_grade_of_its_comparisons(results):
    for paper, verdicts in results["verdicts"].items():
        own = {"claims": [claim for claim in results["claims"] if claim["paper"] == paper]}
        for topic, verdict in verdicts.items():
            assert verdict["grade"] == grade(compare.of_topic(own, topic)), (paper, topic)
    assert results["verdicts"]["cfrp"]["procedure"]["grade"] == "no"


def test_a_verdict_says_what_limits_it(results):
    assert "2 of its 3 networks miss too" in results["verdicts"]["moments"]["data"]["verdict"]
    accuracy = results["verdicts"]["frames"]["accuracy"]
    assert ("our training frames start from" in accuracy["verdict"], accuracy["basis"]) == (
        True,
        "calibrated",
    )


def test_one_figure_has_one_basis(results):
    bases = {}
    for claim in (claim for claim in results["claims"] if claim["basis"]):
        bases.setdefault((claim["paper"], claim["ours"]), set()).add(claim["basis"])
    assert {len(each) for each in bases.values()} == {1}


@pytest.mark.filterwarnings("error::UserWarning")
def test_the_comparisons_raise_no_warning():
    assert equal_spans.figures(None)["solver_against_exact"] < 1e-12
    assert len(try_on_larger_frames(NetworkSet("retrained"), 100, 0)["moments"]) > 100


def test_a_verdict_changes_with_the_figures(results):
    claims = [claim for claim in results["claims"] if claim["paper"] == "moments"]
    worse = [c | {"agrees": False, "ours": 1.0} if "MSE" in c["claim"] else c for c in claims]
    found = results["papers"]["moments"]
    assert moments.verdicts(found | {"claims": claims}) == results["verdicts"]["moments"]
    assert moments.verdicts(found | {"claims": worse})["training"]["verdict"] == "No"


def test_the_index_has_every_table_and_figure_and_no_dead_link(out, page):
    index = pd.read_csv(out / "tables" / "index.csv")
    for name, (tables, figures) in NUMBERED.items():
        items = {f"Table {n + 1}" for n in range(tables)} | {
            f"Fig. {n + 1}" for n in range(figures)
        }
        assert items <= set(index.item[index.paper == name])
    assert index.note[index.ours.isna()].str.startswith("None. ").all()
    ids = re.findall(r' id="(.*?)"', page)
    assert len(ids) == len(set(ids))
    assert set(index.ours.dropna()) | set(re.findall(r'href="#(.*?)"', page)) <= set(ids)


def test_each_table_is_also_a_csv_file_of_plain_numbers(out, page, results):
    linked = set(re.findall(r'href="tables/(.*?)\.csv"', page))
    written = {path.stem for path in (out / "tables").glob("*.csv")}
    assert written == linked | {"summary", "comparisons", "index"}
    assert page.count('<div class="title">') == len(linked)
    rows = pd.read_csv(out / "tables" / "moments-rows.csv").set_index("study")
    assert rows.kept["moment-ti"] == results["studies"]["moment-ti"]["counts"]["kept"]
    errors = pd.read_csv(out / "tables" / "deflections-errors-by-span.csv")
    assert errors.published.count() == 7
    assert errors["printed network"][:2].tolist() == [-4.2, 5.7]  # Table 8


def test_table_7_follows_from_table_5(out):
    inputs = pd.read_csv(out / "tables" / "deflections-inputs.csv")
    inputs = inputs.set_index(["beam", "span", "source"])
    row = [0.933, 0.416, 0.834, 0.7644, 0.4577, 0.8219, 0.5952, 0.9091, 1.18, 0.8, 1.25, 0.58]
    assert inputs.loc["EB5", 6, "printed"].tolist() == row
    for source in ("printed", "ours"):
        row = inputs.loc["EB1", 2, source].dropna().tolist()
        assert row == approx([0.195, 0.1645, 0.7549, 0.5786, 1.4041, 1.3, 2.29], rel=1e-3)


def test_the_page_follows_from_results_json_alone(results):
    found = results["papers"]["cfrp"]
    part = results | {"papers": {"cfrp": found}, "quick": False}
    page = report.page(part, {"cfrp": cfrp.blocks(found, results["studies"])})
    assert "294.14 kN" in page
    assert "quick run" not in page


def test_disagreement_is_shown(results):
    claims = {claim["claim"]: claim for claim in results["claims"]}
    missed = claims["Yu and Winter tests, rms error in %: procedure"]
    assert (missed["printed"], missed["agrees"]) == (6.74, False)
    assert claims["EF1 and EF2, inelastic moments: largest difference, %"]["agrees"]
    assert not claims["Series M10: largest error over wL²"]["agrees"]


def test_our_measures_give_the_papers_own_figures(results):
    moments, deflections = results["papers"]["moments"], results["papers"]["deflections"]
    assert moments["errors_against_fem"]["printed network"] == approx(
        {"rms": 2.97, "max": 5.87}, abs=0.01
    )
    assert deflections["errors_against_tests"]["printed network"]["of_value"] == approx(
        6.74, abs=0.01
    )
    assert deflections["errors_against_fem"]["printed network"]["of_value_if_large"] == approx(
        4.78, abs=0.01
    )


def test_the_misprints_of_the_equal_spans_table(results):
    found = {m["printed"]: m["right"] for m in results["papers"]["equal-spans"]["misprints"]}
    assert found == {"9/108": "9/106", "123/1443": "123/1448", "195/2421": "195/2521"}


def test_predict_takes_the_networks_of_a_run(crackspan, out):
    record = crackspan.json("predict", STRUCTURES / "ef1.toml", "--networks", out / "networks")
    assert record["beams"][0]["top_moment_right"] == approx(-82.4, rel=0.02)


def test_a_quick_run_judges_the_shipped_networks(results):
    claim = next(claim for claim in results["claims"] if claim["claim"].startswith("moment-mi ("))
    assert claim["ours"] == load_network("retrained:moment-mi").metrics["scaled"]["test"]["mse"]
    assert claim["ours"] != results["studies"]["moment-mi"]["metrics"]["test"]["mse"]
    claim = next(claim for claim in results["claims"] if claim["claim"] == "deflection-mp: rows")
    assert claim["ours"] > 10 * results["studies"]["deflection-mp"]["counts"]["kept"]


def test_the_run_works_out_the_evidence_for_the_inferred_procedure(results):
    moments = results["papers"]["moments"]
    ti = moments["evidence"]["moment-ti"]
    assert min(ti["by_factor"], key=ti["by_factor"].get) == "0.8"
    assert ti["balanced"] == approx(0.031, abs=0.001)
    assert ti["unbalanced"] == approx(0.15, abs=0.01)
    probe = moments["uncracked_span"]
    assert [row["published"] for row in probe] == approx([0.72, 0.85, 0.96], abs=0.01)
    ours = [row["procedure"] for row in probe]
    assert max(ours) - min(ours) < 0.005  # the steel moves Iun a little, and Icr cannot matter


def test_net_mp_fits_our_rows_and_favours_our_law_and_recipe(results):
    found = results["papers"]["deflections"]["evidence"]["deflection-mp"]
    assert found["balanced"] <= 0.065
    assert found["all"] <= 0.11
    assert found["balanced"] < min(found["by_law"][law] for law in ("patel", "branson", "none"))
    assert found["copied"] == approx({"balanced": 0.105, "all": 0.21}, rel=0.05)
    assert all(1 < row["R_span"] < 4 for row in found["uncracked_span"])


def test_the_test_curve_ends_near_the_test_error(results):
    study = results["studies"]["moment-ti"]
    kept = min(range(len(study["history"])), key=lambda epoch: study["history"][epoch][2])
    mse = study["metrics"]["test"]["mse"] * study["metrics"]["scale"] ** 2
    assert study["test_history"][kept] == approx(mse, rel=1e-3)

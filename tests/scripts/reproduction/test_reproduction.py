import json
from html import unescape

import pytest
from pytest import approx

from models import load_network
from scripts.reproduction.run import report_page
from tests.support.builders import STRUCTURES
from training.studies.study_file import BUILT_IN


@pytest.fixture(scope="module")
def out(crackspan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reproduction")
    crackspan("reproduce", "--quick", "--out", folder)
    return folder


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


def test_the_page_opens_with_summaries_and_then_sorts_the_comparisons(out, results):
    page = unescape((out / "report.html").read_text("utf-8"))
    opening, *tables = page.split("<h2>")
    assert "passes no verdict" in opening
    assert opening.count("<strong>") == 5
    for kind, table in zip(("numbers", "claims", "methods"), tables, strict=True):
        own = [claim for claim in results["claims"] if claim["kind"] == kind]
        assert all(claim["claim"] in table[: table.index("</table>")] for claim in own)
        assert all(claim["cause"] in table for claim in own if claim["agrees"] is False)
    assert page.count("src=") == page.count('src="data:image/png') > 10


def test_the_page_follows_from_results_json_alone(results):
    part = results | {"papers": {"cfrp": results["papers"]["cfrp"]}, "quick": False}
    page = report_page(part)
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

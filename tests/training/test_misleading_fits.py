"""Inputs of training and of studies that could mislead in silence, or be refused for no reason."""

import tomllib
from pathlib import Path

import pytest
from pyarrow import parquet
from pytest import approx

from analysis import InputError
from scripts import generate
from tests.support.builders import CASES, ROOT
from training import evaluate, explain, train
from training.studies.study_file import load_study

TWO_VALUED = CASES / "two-valued-input.csv"


def test_law_replaces_every_law_of_a_study():
    assert load_study("moment-ti").network.off_grid_law == "zone-average"
    study = load_study("moment-ti", "bischoff")
    assert (study.law, study.network.off_grid_law) == ("bischoff", None)


def beam_study(grid, quantities, **structure):
    section = {"width": 300, "depth": 500, "bottom": {"area": 1200, "effective_cover": 50}}
    spans = [{"length": 6, "udl": f"={next(iter(grid))}", "section": "B#1^"}]
    beam = {"kind": "beam", "concrete": {"Ec": 30_000, "ft": 3}, "sections": {"B#1^": section}}
    return {"recipe": "structure", "grid": grid, "quantities": quantities} | {
        "structure": beam | {"spans": spans} | structure
    }


def test_the_error_off_the_grid_is_shown_beside_that_of_the_test(crackspan, folder):
    grid = {"q": {"min": 10, "max": 30, "count": 40}}
    settings = {"network": {"hidden": 2, "restarts": 2, "epochs": 10, "off_grid": 50}}
    generate(beam_study(grid, {"sag": "spans[1].max_deflection"}) | settings, "rows.csv", jobs=1)
    text = crackspan("train", "rows.csv", "--out", "net.json", "--report", "page.html").stdout
    error = 100 * train("rows.csv").provenance["off_grid"]["error"]
    for shown in (text, Path("page.html").read_text("utf-8")):
        assert f"the rms relative error is {error:.2g}%" in " ".join(shown.split())


def test_an_input_of_two_values_is_not_sampled_between_them():
    """y = 1.5·ratio + hooked, so the variances are 1.5²/12 and 1/4."""
    network = train(TWO_VALUED, target="y", hidden=3, restarts=1)
    assert network.provenance["few_values"] == {"hooked": [0, 1]}
    assert explain(network).sobol_total["hooked"] == approx(0.25 / (0.25 + 1.5**2 / 12), abs=0.01)


def test_the_levels_of_a_range_are_not_its_only_values(folder):
    grid = {"q": {"min": 10, "max": 30, "count": 5}, "a": [1, 2], "b": [1, 2, 3, 4, 5, 6]}
    generate(beam_study(grid, {"y": "spans[1].max_deflection * a + b"}), "rows.csv", jobs=1)
    network = train("rows.csv", hidden=1, restarts=1, epochs=2)
    assert network.provenance["few_values"] == {"a": [1, 2]}


def test_a_bad_cell_in_an_input_offers_to_exclude_its_column(crackspan, folder):
    rows = [f"{1990 + n}{'b' * (n == 8)},{n},{2 * n}" for n in range(30)]
    Path("tests.csv").write_text("\n".join(["Year,x,y", *rows]))
    arguments = "train", "tests.csv", "--out", "net.json", "--target"
    assert "leave the column out with --exclude" in crackspan.refuses(*arguments, "y")
    assert "--exclude" not in crackspan.refuses(*arguments, "Year")


@pytest.mark.parametrize("key", ["target", "group", "sheet", "encoding"])
def test_a_list_in_place_of_one_name_gets_one_message(key):
    with pytest.raises(InputError, match=f"{key} must be one name"):
        train(TWO_VALUED, **{"target": "y", key: ["y", "ratio"]})


@pytest.mark.parametrize("function", [evaluate, explain])
def test_a_list_of_targets_gets_one_message_elsewhere_too(function):
    with pytest.raises(InputError, match="target must be one name"):
        function("published:deflection-ss", TWO_VALUED, target=["y"])


def test_a_formula_takes_any_section_name_and_the_micro_sign(folder):
    micro = "\N{MICRO SIGN}"
    quantities = {
        "I": 'sections["B#1^"].Ig',
        "twice": f"2.*{micro} + 0*\N{GREEK SMALL LETTER MU}^2",
    }
    generate(beam_study({micro: [5, 6]}, quantities), "rows.parquet", jobs=1)
    rows = parquet.read_table("rows.parquet").to_pydict()
    assert rows == {micro: [5, 6], "I": approx([300 * 500**3 / 12] * 2), "twice": [10, 12]}
    with pytest.raises(InputError, match="are one name in a formula"):
        load_study(beam_study({micro: [5, 6]}, {"\N{GREEK SMALL LETTER MU}": "1"}))


def test_a_formula_takes_a_limit_in_inches(folder):
    beam = tomllib.loads((ROOT / "examples" / "us-beam.toml").read_text("utf-8"))
    study = {"recipe": "structure", "grid": {"most": [0.5, 1.0]}}
    study |= {"structure": beam | {"limits": {"total": {"in": "=most"}}}}
    generate(study | {"quantities": {"limit": "limits.total.in"}}, "rows.parquet", jobs=1)
    assert parquet.read_table("rows.parquet")["limit"].to_pylist() == approx([0.5, 1.0])

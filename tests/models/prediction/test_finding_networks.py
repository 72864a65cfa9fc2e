"""`predict` finds a network by what it holds."""

import runpy
import shutil
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import Bars, Beam, Concrete, InputError, Section, Span, Steel, analyse, load_structure
from models import export_network, load_network, predict, save_network
from models.network_file import WEIGHTS
from models.prediction.roles import roles_of, shipped
from scripts import generate
from tests.support.builders import STRUCTURES
from training import train
from training.studies.study_file import load_study

pytestmark = pytest.mark.filterwarnings("ignore::models.RangeWarning")
SIMPLE, LONG = (load_structure(STRUCTURES / name) for name in ("yu-winter-a1.toml", "eb5.toml"))


def test_each_study_serves_the_role_of_its_name():
    assert all(load_study(role).serves == [role] for role in shipped())


@pytest.mark.parametrize("name", ["retrained", "published", "wide"])
def test_names_do_not_matter(name, tmp_path):
    files = sorted((WEIGHTS / name).glob("*.json"))
    for path, other in zip(files, files[1:] + files[:1], strict=True):
        shutil.copy(path, tmp_path / other.name)
    (tmp_path / "results.json").write_text("{}")
    assert predict(LONG, tmp_path).spans == predict(LONG, name).spans


def test_a_network_that_records_no_role_is_known_by_its_inputs():
    found = {r: roles_of(replace(n, provenance={"study": "own"})) for r, n in shipped().items()}
    assert all(roles in ([], [role]) for role, roles in found.items())
    assert all(found[role] for role in ("deflection-ss", "moment-mi", "moment-mp", "frame-b01"))
    assert found["deflection-te"] == found["deflection-me"] == []  # which have the same inputs


def test_ones_own_file_in_logarithms(folder):
    generate("deflection-ss", "t.parquet", jobs=1)
    save_network(train("t.parquet", log=True, restarts=1, epochs=60), "own.json")
    expected = analyse(SIMPLE).spans[0].midspan_deflection
    for given in ("own.json", folder):
        assert predict(SIMPLE, given).spans[0].midspan_deflection == approx(expected, rel=0.1)
    with pytest.raises(InputError, match=r"none for this structure.*has one like deflection-ss"):
        predict(LONG, "own.json")


def test_ones_own_study_of_a_tee_gives_what_its_formula_gives(folder):
    sizes = {"width": 300, "depth": 500, "flange_width": 900, "flange_depth": 120}
    study = {
        "recipe": "span-grid",
        "law": "pointwise",
        "spans": 1,
        "inputs": ["C_span", "R_span"],
        "output": "deflection_ratio",
        "design": {"method": "sobol", "points": 2048},
        "grid": {"span": 1, "C_span": {"min": 0.15, "max": 0.8}, "R": {"min": 0.25, "max": 1.0}},
        "section": sizes,
        "network": {"hidden": [3, 5, 7], "restarts": 2, "epochs": 100},
    }
    generate(study, "tee.parquet", jobs=1)
    save_network(network := train("tee.parquet", jobs=1), "tee.json")
    export_network(network, "tee.py")
    materials = Concrete(Ec=27_000, ft=3.0), Steel(Es=202_500)  # the study's n = 7.5
    tee = Section(**sizes, top=Bars(300, 50), bottom=Bars(1500, 50))
    result = analyse(Beam([Span(7000, tee, udl=20)], *materials, law="pointwise"))
    section = tee.properties(*materials)
    ratio = runpy.run_path("tee.py")["predict"](
        C_span=section.sagging.Icr / section.Ig, R_span=section.sagging.Mcr / (20 * 7000**2 / 8)
    )
    from_formula = result.uncracked.spans[0].midspan_deflection / ratio
    assert from_formula == approx(result.spans[0].midspan_deflection, rel=0.02)
    for networks in ("tee.json", folder):
        assert predict(result.beam, networks).spans[0].midspan_deflection == approx(from_formula)


def test_of_two_for_one_place_the_one_with_its_name_wins(tmp_path):
    network = load_network("retrained:deflection-ss")
    save_network(network, tmp_path / "a.json")
    save_network(replace(network, output_bias=0.0), tmp_path / "b.json")
    with pytest.raises(InputError, match=r"a\.json and b\.json"):
        predict(SIMPLE, tmp_path)
    (tmp_path / "a.json").rename(tmp_path / "deflection-ss.json")
    assert predict(SIMPLE, tmp_path).spans == predict(SIMPLE, "retrained").spans


def test_a_network_for_no_structure_and_a_damaged_one_are_named(tmp_path):
    with pytest.raises(InputError, match="does not show where in a structure"):
        predict(SIMPLE, "published:cfrp")
    save_network(load_network("retrained:deflection-ss"), tmp_path / "a.json")
    (tmp_path / "cut.json").write_text((tmp_path / "a.json").read_text()[:900])
    assert any("cut.json" in warning for warning in predict(SIMPLE, tmp_path).warnings)


def test_an_input_with_no_logarithm_is_refused(tmp_path):
    network = load_network("wide:wide-deflection")
    save_network(replace(network, log_inputs=("demand_left",)), tmp_path / "a.json")
    assert np.isfinite(predict(SIMPLE).spans[0].midspan_deflection)
    with pytest.raises(InputError, match="logarithm"):
        predict(SIMPLE, tmp_path)

"""A made-up design code, of which nothing outside this file knows."""

import tomllib
from dataclasses import fields

import numpy as np
import pytest
from pytest import approx

from analysis import Concrete, InputError, analyse, analyse_batch
from analysis.batches.documents import analyse_rows
from analysis.codes import checks
from analysis.codes.design_code import AgeingRules, CrackRules, DesignCode, YoungRules
from analysis.codes.registry import CODES
from analysis.files.structure_file import structure_of
from analysis.lines import Line
from analysis.lockstep import Varied
from analysis.output.records import result_record
from analysis.output.summary import result_text
from tests.support.workings import workings_of, wrong_lines

TOY = DesignCode(
    name="Toy 1",
    family="Toy",
    spellings={"toy": "Toy", "toy1": "Toy 1"},
    concrete=lambda fc, units, density: {"Ec": 1000 * fc, "ft": fc / 10},
    strengths=lambda fc, units: "ends at 45 MPa" if fc > 45 else "",
    densities=(2000, 2500),
    has_us_form=False,
    young=YoungRules(lambda age, cement: {"Ec": 0.5, "ft": 0.25}, lambda fc, age, cement: fc / 2),
    ageing=AgeingRules(
        "Toy",
        lambda fc, density, humidity, size, ages, cement: (100 / humidity, 1e-5 * fc),
        lambda humidity, fc: ["Toy has no dry air"] if humidity < 45 else [],
        earliest=3,
    ),
    cracks=CrackRules(
        effective_height=lambda depth, cover, axis: 2 * cover,
        spacing=lambda clear_cover, *others: 5 * clear_cover,
        stiffening=lambda ratio, n, ft, is_sustained: 20.0,
        width=lambda spacing, stress, stiffening, Es: spacing * (stress - stiffening) / Es,
        working=lambda basis, spacing, width, is_sustained, in_slab: [
            Line("cover", "c", basis.clear_cover, "size"),
            Line("crack width", "wk", width, "crack_width", "5·{c}·({σs} − 20)/{Es}", "Toy, 2.1"),
        ],
    ),
    law="none",
    method=checks.EFFECTIVE_MODULUS,
    limits={checks.LONG_TERM: 100.0, checks.CRACK_WIDTH: 0.123, checks.STEEL_STRESS: None},
    clauses=dict.fromkeys(checks.CHECKS, "Toy, 3.4"),
    usual_limits={checks.TOTAL: 111.0},
    stress_shares={checks.STEEL_STRESS: 0.5},
    deep_beam=7,
    overhangs=lambda span, l0, overhang, depth: (depth, depth),
    flange_clause="Toy, 1.2",
)
FILE = """
kind = "beam"
code = "toy 1"
concrete = { fc = 30 }
steel = { fy = 500 }
long_term = { humidity = 50 }
spans = [{ length = 6, udl = 20, section = "a" }]
[sections.a]
width = 300
depth = 500
bottom = { count = 4, diameter = 20, effective_cover = 50 }
"""


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(CODES, TOY.name, TOY)


def beam(**changes):
    return structure_of(tomllib.loads(FILE) | changes)


def test_it_gives_the_concrete_the_ageing_the_crack_width_and_the_checks():
    result = analyse(beam())
    assert (result.beam.concrete.Ec, result.beam.concrete.ft, result.beam.law) == (3e4, 3, "none")
    assert (result.long_term.creep, result.long_term.shrinkage) == approx((2, 3e-4))
    area, n = 400 * np.pi, 200 / 30
    axis = n * area / 300 * (np.sqrt(1 + 2 * 300 * 450 / (n * area)) - 1)
    stress = 90e6 / (area * (450 - axis / 3))
    assert result.span_stresses[0].crack_width == approx(5 * 40 * (stress - 20) / 2e5)
    limits = {check.name: check.limit for check in result.checks}
    assert limits == {"long_term": 60, "crack_width": 0.123, "steel_stress": 250}
    assert "Checks of Toy 1" in result_text(result_record(result) | {"file": "toy"})


def test_it_gives_young_concrete_and_its_own_warnings():
    section = tomllib.loads(FILE)["sections"]["a"] | {"flange_width": 900, "flange_depth": 100}
    young = beam(
        concrete={"fc": 50},
        long_term={"humidity": 42, "loading_age": 2},
        spans=[{"length": 3, "udl": 20, "section": "a"}],
        sections={"a": section},
    )
    assert (young.loaded_concrete.Ec, young.loaded_concrete.ft) == (25_000, 1.25)
    assert young.strength(young.long_term.loading_age) == 25
    said = "\n".join(analyse(young).warnings)
    for words in (
        "outside Toy, which ends at 45 MPa",
        "Toy has no dry air",
        "Toy starts at 3",
        "under 7 times",
        "500 mm by Toy, 1.2",
    ):
        assert words in said


def test_batches_and_studies_take_it():
    strengths = np.array([20.0, 40.0])
    expected = [analyse(beam(concrete={"fc": fc})).long_term.deflection(3000) for fc in (20, 40)]
    assert analyse_batch(beam(), fc=strengths).long_term.midspan_deflection[:, 0] == approx(
        expected
    )
    document = tomllib.loads(FILE) | {"concrete": {"fc": Varied(strengths)}}
    path = "long_term", "spans", 1, "midspan_deflection"
    assert analyse_rows(document, 2, [path]).values[path] == approx(expected)


def test_a_concrete_may_name_it_without_an_edition():
    assert Concrete.from_code(25, "TOY").Ec == 25_000
    result = analyse(beam(code=None, concrete={"fc": 30, "code": "toy"}))
    assert {check.name: check.limit for check in result.checks}["total"] == approx(6000 / 111)
    with pytest.raises(InputError, match='name one, as in "Toy 1"'):
        beam(code="toy")


@pytest.mark.parametrize("left_out", [field.name for field in fields(DesignCode)])
def test_no_rule_is_taken_from_another_code_unasked(left_out):
    with pytest.raises(TypeError, match=left_out):
        DesignCode(**{name: rule for name, rule in vars(TOY).items() if name != left_out})


def test_it_gives_the_working_of_its_checks():
    sheet = workings_of(analyse(beam()))["crack_width"].grids[0]
    assert [row[4] for row in sheet.rows[-3:-1]] == ["Toy, 2.1", "Toy, 3.4"]
    assert wrong_lines(sheet) == []

"""The working of each check gives its result again, from the printed numbers alone."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import analyse, load_structure
from analysis.codes.checks import CHECKS, MOVEMENTS
from analysis.files.structure_file import structure_of
from analysis.output.patterns import beams_in_words, spans_in_words
from analysis.output.working.sheet import significant
from tests.support.builders import CASES, ROOT, aged
from tests.support.random_members import as_built, mixed_frame
from tests.support.workings import columns, symbols, workings_of, wrong_lines

NAMES = "us-beam", "propped-slab", "unpropped-floor-beam", "composite-girder", "bonded-plate"
FILES = [ROOT / "examples" / f"{name}.toml" for name in NAMES]
FILES += [*CASES.glob("every-*key.toml"), CASES / "unpropped-frame.toml"]
BEAM = """
kind = "beam"
code = "Eurocode 2"
concrete = { fc = 30 }
steel = { fy = 500 }
long_term = { humidity = 50 }
limits = { total = 250 }
spans = [{ length = 6, udl = 16, live = 12, section = "s" }]
[sections.s]
width = 300
depth = 480
top = { count = 2, diameter = 12, effective_cover = 45 }
bottom = { count = 3, diameter = 20, effective_cover = 50 }
"""
FRAME = {"kind": "frame", "bays": [6], "storeys": [3], "udl": 25, "horizontal": [10]}
FRAME |= {"beam": {"section": "s"}, "column": {"width": 400, "depth": 400}}
FRAME["column"] |= {face: {"area": 3000, "effective_cover": 50} for face in ("top", "bottom")}


def structure(without=(), **changes):
    data = tomllib.loads(BEAM) | changes
    return structure_of({key: value for key, value in data.items() if key not in without})


@pytest.mark.parametrize("file", sorted(FILES), ids=lambda file: file.stem)
def test_each_line_follows_from_its_numbers_and_ends_at_the_check(file):
    result = analyse(load_structure(file))
    workings = workings_of(result)
    assert workings
    for check in result.checks:
        sheet, unit = (
            workings[check.name].grids[0],
            CHECKS[check.name].unit(result._structure._units),
        )
        assert wrong_lines(sheet) == []
        symbol = (
            "δ"
            if check.name in MOVEMENTS
            else {"crack_width": "wk", "bar_spacing": "s"}.get(check.name, "σ")
        )
        printed = symbols(sheet)
        assert abs(printed[symbol]) == approx(abs(unit.from_api(check.value)), rel=5e-4)
        if check.limit is not None:
            assert printed[f"{symbol},lim"] == approx(unit.from_api(check.limit), rel=5e-4)
            assert printed["use"] == approx(check.use, rel=5e-4)
            assert next(row[4] for row in sheet.rows if ",lim" in row[1])  # its source


def test_the_drift_of_an_unpropped_frame_holds_its_casting_once():
    frame = as_built(mixed_frame(120, 3, True, "zone-average"), 120)
    sheet = workings_of(analyse(aged(frame, 120)))["drift"].grids[0]
    assert "δ = δ1 + δ2 − δ3 + δ4" in [row[1] for row in sheet.rows]
    assert wrong_lines(sheet) == []


def test_a_wrong_line_is_found():
    sheet = workings_of(analyse(structure()))["crack_width"].grids[0]
    *words, result, source = next(row for row in sheet.rows if row[1].startswith("sr"))
    wrong = [*words, f"{1.003 * float(result.split()[0])} mm", source]
    assert wrong_lines(replace(sheet, rows=[wrong])) == [wrong]


@pytest.mark.parametrize("count", [3, 1.6])  # the bars of the second lie far apart
def test_a_crack_width_by_hand(count):
    section = tomllib.loads(BEAM)["sections"]["s"]
    section["bottom"]["count"] = count
    del section["top"]
    found = symbols(
        workings_of(analyse(structure(sections={"s": section})))["crack_width"].grids[0]
    )
    area, n = count * 100 * np.pi, 2e5 * (1 + found["φ"]) / found["Ec"]
    x = n * area / 300 * (np.sqrt(1 + 2 * 300 * 430 / (n * area)) - 1)
    stress, height = 19.6 * 6000**2 / 8 / (area * (430 - x / 3)), min(125, (480 - x) / 3)
    ratio = area / (300 * height)
    spacing = 3.4 * 40 + 0.17 * 20 / ratio if count == 3 else 1.3 * (480 - x)
    strain = (stress - 0.4 * found["fct,eff"] * (1 + 2e5 / found["Ec"] * ratio) / ratio) / 2e5
    expected = [stress, x, height, ratio, spacing, strain, spacing * strain]
    assert [found[s] for s in ("σs", "x", "hc,ef", "ρ", "sr", "Δε", "wk")] == approx(
        expected, rel=1e-3
    )


def test_the_strains_at_a_frames_crack_balance_its_forces():
    frame = structure(("spans", "long_term", "limits"), **FRAME)
    found = symbols(workings_of(analyse(frame))["crack_width"].grids[0])
    y = np.linspace(-240, 240, 4801)
    concrete = found["Ec"] * np.minimum(found["ε0"] + found["κ"] * y, 0) * 300
    bars, areas = np.array([-195, 190]), np.array([2 * 36 * np.pi, 300 * np.pi])
    strains = found["ε0"] + found["κ"] * bars
    steel = areas * (2e5 * strains - found["Ec"] * np.minimum(strains, 0))
    assert found["N"] < -1e4
    assert np.trapezoid(concrete, y) + steel.sum() == approx(found["N"], abs=2e-3 * steel.max())
    assert np.trapezoid(concrete * y, y) + steel @ bars == approx(found["M"], rel=2e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"tension_stiffening": {"xi": "1 - 1 / r^2", "moment": "local"}},
        {"tension_stiffening": {"Ie": "Icr / (1 - (1 - Icr / Iun) / r^2)", "moment": "local"}},
        {"tension_stiffening": "zone-average"},
        {"code": "ACI 318-14", "long_term": {}},
    ],
)
def test_each_term_of_a_deflection_by_hand(changes):
    """Of a simple span, by virtual work on the printed values of its section."""
    working = workings_of(analyse(structure(**changes)))["after_finishes"]
    printed, rows = symbols(working.grids[0]), columns(working.grids[1])
    x, terms = np.linspace(0, 6000, 60001), []
    for row in rows:
        moments = row["M"] * 4 * x * (6000 - x) / 6000**2
        xi = np.where(moments > row["Mcr"], row["ξ"], 0.0)
        if "Ie" in row and "code" in changes:
            share = (row["Mcr"] / row["M"]) ** 3
            assert row["Ie"] == approx(share * row["Iun"] + (1 - share) * row["Icr"], rel=1e-3)
            xi = row["ξ"]
        elif changes.get("tension_stiffening") != "zone-average":
            r = np.maximum(row["r"] * moments / row["M"], 1)  # which may be an earlier load's
            xi = 1 - 1 / r**2
            assert row["ξ"] == approx(xi.max(), rel=1e-3)
        states = (("Iun", "κun"), ("Icr", "κcr"))
        whole, cracked = (moments / (row["E"] * row[i]) + row.get(k, 0) for i, k in states)
        unit_moments = np.minimum(x, 6000 - x) / 2
        sag = np.trapezoid(((1 - xi) * whole + xi * cracked) * unit_moments, x)
        terms.append(sag * (1 + printed.get(f"λ{row['term'][1:]}", 0)))
    assert terms == approx([printed[f"δ{n}"] for n in (1, 2, 3, 4)], rel=2e-3)
    assert np.dot(terms, [1, 1, -1, -1]) == approx(printed["δ"], rel=2e-3)
    assert "code" in changes or {"φ", "ε"} <= rows[0].keys()


def test_each_limit_names_its_source():
    sources = {
        name: next(row[4] for row in working.grids[0].rows if ",lim" in row[1])
        for name, working in workings_of(analyse(structure())).items()
    }
    assert sources.pop("total") == "the input"
    clauses = "7.4.1(4)", "7.4.1(5)", "Table 7.1N", "7.2(5)", "7.2(2)", "7.2(3)"
    assert [*sources.values()] == [f"EN 1992-1-1, {clause}" for clause in clauses]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0, "0"),
        (-12.3456, "−12.35"),
        (32836.6, "32837"),
        (999999.9, "1×10⁶"),
        (4.6e-4, "460×10⁻⁶"),
    ],
)
def test_a_number_has_four_digits(value, text):
    assert significant(value) == text


def test_a_pattern_needs_no_key():
    every = [(bay, floor) for floor in (1, 2, 3) for bay in (1, 2, 3, 4)]
    assert [beams_in_words(own, every) for own in ([], every)] == ["none", "all beams"]
    assert (
        beams_in_words([(1, 1), (1, 2), (2, 1)], every) == "bays 1, 2 of floor 1; bay 1 of floor 2"
    )
    assert (
        beams_in_words(every[:7] + every[8:], every) == "all of floors 1, 3; bays 1 to 3 of floor 2"
    )
    assert spans_in_words([1, 3, 4, 5]) == "spans 1, 3 to 5"

"""A structure in US units, against the same one in SI units and against a textbook."""

import copy
import re
import tomllib

import pandas as pd
import pytest
import tomlkit
from matplotlib.figure import Figure
from matplotlib.text import Text
from pytest import approx

import crackspan as cs
from analysis.files.structure_file import structure_of
from analysis.output.records import result_record
from analysis.output.summary import result_text
from tests.support.builders import ROOT
from tests.support.varied import differences, numbers_of, with_every_number_varied

CASES = ROOT / "tests" / "support" / "cases"
TEXTBOOK, EXAMPLE = CASES / "aci-textbook.toml", ROOT / "examples" / "us-beam.toml"
EVERY_KEY = [f"every-{kind}key.toml" for kind in ("", "frame-", "history-", "girder-")]
# Each US unit in its SI twin, to seven digits, and not from the code under test.
FT, IN, PSI, KIP, KIP_FT, KLF, PCF = (
    0.3048,
    25.4,
    6.894757e-3,
    4.448222,
    1.355818,
    14.5939,
    0.1570875,
)
OF_KEYS = {
    FT: "length at from to bays storeys breaks_at",
    IN: "width depth flange_width flange_depth bottom_flange_width bottom_flange_depth diameter "
    "spacing across effective_cover clear_cover link settlement notional_size crack_width "
    "bar_spacing mm thickness precamber gap centroid web_thickness",
    IN**2: "area",
    IN**4: "inertia",
    PSI: "fc Es fy steel_stress E strength frp_stress",
    KIP: "force horizontal wind",
    KIP_FT: "moment rotational_stiffness",
    KLF: "udl live start end stiffness",
    PCF: "unit_weight",
    16.018463: "density",
}
OF_RESULTS = [  # the first that matches the key counts
    (
        1,
        r"^span_over|^rotation_|^(xi|use|passes|complete|cracked|creep|shrinkage|hinge|age|just_before)$",
    ),
    (1, r"^(span|bay|floor|line|storey|case|patterns?|iterations|sustained_live)$|version|_deform"),
    (FT, r"(^|_)(at|length|start|end)$"),
    (KIP_FT, r"moment|Mcr|Mu|rotational"),
    (KIP, r"shear|axial|reaction|horizontal|vertical|wind"),
    (IN, r"deflection|drop|sway|drift|spacing|width|^(mm|total|live|long_term|after_finishes)$"),
    (IN**4, r"^I"),
    (16.018463, "^density$"),
    (PSI, r"stress|^(Ec|ft|fc|steel|concrete|girder|frp)$"),
]
SI_UNIT = re.compile(r"\b(mm|MPa|kN|kNm|N|Nmm)\b|(\d|,|at|from|to) m\b")


def in_us_units(part, key="", table=""):
    if isinstance(part, dict):
        return {"in" if k == "mm" else k: in_us_units(v, k, key) for k, v in part.items()}
    if isinstance(part, list):
        return [in_us_units(item, key, table) for item in part]
    is_plain = (table, key) in (("limits", "live"), ("beam", "bays")) or isinstance(part, str)
    sizes = [size for size, keys in OF_KEYS.items() if key in keys.split()]
    return part / sizes[0] if sizes and not is_plain else part


def both(name):
    document = tomllib.loads((CASES / name).read_text("utf-8"))
    return document, in_us_units(document) | {"units": "US"}


def size_of(path, record):
    keys = [step for step in path if isinstance(step, str) and step not in ("min", "max")]
    key = keys[-1]
    if key in ("value", "limit"):
        key = path[1] if path[0] == "checks" else record[path[0]][path[1] - 1]["name"]
    elif key == "long_term" and keys[0] != "limits":  # of a check: whether that governs
        return 1
    if keys in (["udl"], ["live"]):
        return KLF
    is_ratio = keys[0] == "limits" and key in (
        "total",
        "live",
        "long_term",
        "after_finishes",
        "drift",
    )
    if is_ratio or (key == "wind" and keys != ["wind"]):
        return 1
    return next(size for size, pattern in OF_RESULTS if re.search(pattern, key))


@pytest.mark.parametrize("name", EVERY_KEY)
def test_the_same_structure_gives_the_same_answer_in_either_system(name):
    si, us = (result_record(cs.analyse(structure_of(each))) for each in both(name))
    assert (si["units"], us["units"]) == ("SI", "US")
    assert {check["unit"] for check in us["checks"]} == {"in", "psi"}
    found = {tuple("mm" if s == "in" else s for s in p): v for p, v in numbers_of(us).items()}
    expected = numbers_of(si)
    assert found.keys() == expected.keys()
    for path, value in expected.items():
        if "supports" in path and path[-1] in ("span", "at"):
            continue  # where both sides of a support have one stress, rounding picks the side
        # ACI rounds the constants of its bar spacing otherwise in psi, which has its own test.
        is_by_aci = path[-1] == "bar_spacing" and path[0] != "limits"
        own = found[path] * size_of(path, si)
        assert own == approx(value, rel=0.03 if is_by_aci else 2e-5, abs=1e-4), path
    assert not SI_UNIT.search(result_text(us | {"file": ""}))


def test_a_connection_is_in_kip_per_inch_for_each_foot():
    document = tomllib.loads((ROOT / "examples" / "unpropped-floor-beam.toml").read_text("utf-8"))
    us = in_us_units(document) | {"units": "US"}
    us["sections"]["floor"]["connection"] = {"stiffness": 330 / (KIP / IN / FT)}
    first, second = (cs.analyse(structure_of(each)) for each in (document, us))
    assert second.gamma == approx(first.gamma, rel=1e-5)


def test_a_study_has_the_units_of_its_structure(crackspan, folder):
    document = with_every_number_varied(both("every-key.toml")[1], lambda _, v: [v, 1.01 * v])
    for part in ("top", "bottom"):
        document["sections"]["box"][part] = both("every-key.toml")[1]["sections"]["box"][part]
    assert differences(document, 2) == ([], 2)
    text = crackspan("study", EXAMPLE).stdout
    assert "# ft, the first span" in text
    assert not SI_UNIT.search(text)
    (folder / "own.toml").write_text(text.replace("1024", "8"), "utf-8")
    crackspan("generate", "own.toml", "--out", "own.csv", "--jobs", 1)
    row = pd.read_csv("own.csv").iloc[3]
    beam = tomllib.loads(EXAMPLE.read_text("utf-8")) | {"concrete": {"fc": float(row.fc)}}
    beam["spans"][0]["length"] = float(row.L)
    for span in beam["spans"]:
        span |= {key: float(row.load) * span[key] for key in ("udl", "live")}
    assert cs.analyse(structure_of(beam)).spans[0].max_deflection == approx(IN * row.deflection)


def test_a_textbooks_long_term_deflection(crackspan, folder):
    """The book rounds n = 9.29 to 9. With an Es that gives its n, all its digits must come out."""
    (folder / "n9.toml").write_text(TEXTBOOK.read_text("utf-8") + "[steel]\nEs = 28.098e6", "utf-8")
    for file, tolerance in (("n9.toml", 0.004), (TEXTBOOK, 0.025)):
        record = crackspan.json("analyse", file)
        section, checks = record["sections"][0], {c["name"]: c for c in record["checks"]}
        whole, live = record["spans"][0]["midspan_deflection"], checks["live"]["value"]
        assert (record["concrete"]["Ec"], section["Ig"]) == approx((3.122e6, 8000), rel=1e-4)
        assert section["sagging"]["Mcr"] == approx(328_633 / 12_000, rel=1e-5)
        assert section["sagging"]["Icr"] == approx(4067, rel=tolerance)
        assert (whole - live, whole, live) == approx((0.245, 0.467, 0.222), rel=tolerance)
        # With λ = 2 for all the sustained load. The book takes 1.8 for its live part.
        assert checks["after_finishes"]["value"] == approx(0.222 + 2 * 0.315, rel=tolerance)


def test_the_textbook_with_its_two_durations(crackspan, folder):
    """The book reads 1.8 for three years from the code's figure. Its table gives 1.7, in a line."""
    text = (CASES / "aci-textbook-two-durations.toml").read_text("utf-8")
    (folder / "n9.toml").write_text(text + "[steel]\nEs = 28.098e6", "utf-8")
    record = crackspan.json("analyse", "n9.toml")
    assert record["long_term"]["multipliers"] == approx([(2.0 + 1.7 * 0.21) / 1.21])
    assert record["checks"][0]["value"] == approx(0.838, rel=0.004)


def test_aci_gives_its_psi_numbers(crackspan):
    record = crackspan.json("analyse", TEXTBOOK)
    assert record["concrete"] == approx(
        {"fc": 3000, "Ec": 57_000 * 3000**0.5, "ft": 7.5 * 3000**0.5}
    )
    stress = record["governing_stress"]
    share, cover = 40_000 / stress["steel"], 3 - 1.128 / 2
    assert stress["bar_spacing"] == approx(min(15 * share - 2.5 * cover, 12 * share))
    assert record["checks"][-1]["value"] == approx((12 - 2 * 3) / 2)  # so the count is exactly 3
    beam = cs.load_structure(TEXTBOOK)
    assert beam.steel.Es == approx(29e6 * PSI)
    batch = cs.analyse_batch(beam, fc=[beam.concrete.fc, 30])
    assert batch.max_deflection[0, 0] == approx(cs.analyse(beam).spans[0].max_deflection)


def test_python_builds_the_same_beam_in_n_and_mm():
    section = cs.Section(12 * IN, 20 * IN, bottom=cs.Bars.of(3, "#9", 3 * IN))
    assert section.bottom[0].area == approx(3 * IN**2)
    concrete = cs.Concrete.from_code(3000 * PSI, "ACI 318", units="US")
    span = cs.Span(240 * IN, section, udl=KLF, live_udl=0.7 * KLF)
    beam = cs.Beam(span, concrete, cs.Steel(29e6 * PSI), code="ACI 318-14", units="us")
    result, read = cs.analyse(beam), cs.analyse(cs.load_structure(TEXTBOOK))
    assert result.spans[0].max_deflection == approx(read.spans[0].max_deflection, rel=1e-5)
    assert "85 kip·ft, largest deflection 0.45" in repr(result)


def test_pages_stations_and_predictions(crackspan, folder):
    (folder / "f.toml").write_text(tomlkit.dumps(both("every-frame-key.toml")[1]), "utf-8")
    crackspan("analyse", TEXTBOOK, "f.toml", "--report", "a.html", "--stations", "a.csv")
    page = re.sub(r'src="[^"]*"', "", (folder / "a.html").read_text("utf-8"))
    # N is also a class of cement, and the symbol of an axial force.
    assert not SI_UNIT.search(re.sub(r"(>|\(|under |− )N\b", "", page))
    assert all(text in page for text in ("3 #9", "Es = 29000000 psi", "<td>8000</td>", "lb/ft³"))
    rows = pd.read_csv("a.csv").query("span == 1 and x == 10").iloc[0]
    assert (rows.moment, rows.deflection) == approx((85, 0.467), rel=0.025)
    assert '"kip\\u00b7ft"' in (folder / "a.csv.json").read_text().replace("·", "\\u00b7")
    mixed = TEXTBOOK, ROOT / "examples" / "two-span.toml"
    assert "both SI and US" in crackspan.refuses("analyse", *mixed, "--stations", "b.csv")
    predicted = crackspan.json("predict", TEXTBOOK)
    exact = crackspan.json("analyse", TEXTBOOK, "--law", "zone-average")["spans"][0]
    assert predicted["units"] == "US"
    assert predicted["spans"][0]["midspan_deflection"] == approx(exact["midspan_deflection"], 0.02)


@pytest.mark.parametrize("name", EVERY_KEY)
def test_the_plots_are_the_same_but_for_their_scale(name):
    si, us = (cs.analyse(structure_of(each)) for each in both(name))
    for plot, size in (
        (cs.plot_structure, 1),
        (cs.plot_moments, KIP_FT),
        (cs.plot_deflections, IN),
    ):
        first, ax = (plot(result, Figure().subplots()) for result in (si, us))
        height = size if isinstance(si, cs.BeamResult) else FT
        assert ax.dataLim.get_points() * (FT, height) == approx(first.dataLim.get_points(), 1e-4)
        assert not [text for text in ax.findobj(Text) if SI_UNIT.search(text.get_text())]


def changed(**changes):
    document = copy.deepcopy(tomllib.loads(TEXTBOOK.read_text("utf-8")))
    places = {"span": document["spans"][0], "bars": document["sections"]["s"]["bottom"]}
    for key, value in changes.items():
        places[key].update(value) if key in places else document.update({key: value})
    return document


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"concrete": {"fc": 4}}, "4 looks like ksi or MPa; give it in psi"),
        ({"steel": {"Es": 29000}}, "29000 looks like ksi or MPa; give it in psi"),
        ({"bars": {"diameter": 8}}, 'looks like a bar size, such as "#8"; give it in in'),
        ({"bars": {"diameter": "#12"}}, "diameter: '#12' is no bar size"),
        ({"bars": {"effective_cover": 21}}, "(21 in) must be less than depth (20 in)"),
        ({"span": {"loads": [{"type": "point", "at": 21, "force": 1}]}}, "give 0 to 20 ft"),
        ({"limits": {"total": "1 in"}}, "{ in = 0.75 }"),
        ({"limits": {"crack_width": -0.01}}, "not -0.01"),
        ({"units": "imperial"}, "use one of SI, US"),
        ({"units": "SI"}, "3000 looks like psi; give it in MPa"),
    ],
)
def test_a_refusal_is_in_the_files_units(changes, words):
    with pytest.raises(cs.InputError, match=re.escape(words)):
        structure_of(changed(**changes))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"span": {"udl": 1000}}, "uniform load is 1001 kip/ft"),
        ({"span": {"udl": 6}, "steel": {"fy": 60_000}}, "psi at 10.00 ft, past fy = 60000 psi"),
        (
            {"concrete": {"fc": 2000}},
            "fc = 2000 psi lies outside ACI 318, which starts at 2500 psi",
        ),
        ({"limits": {"crack_width": 0.3}}, "crack_width is 0.3 in"),
        ({"bars": {"count": 7}}, "7 of 1.128 in, do not fit in one layer 12 in wide"),
        ({"self_weight": True, "unit_weight": 25}, "is 25 lb/ft³"),
    ],
)
def test_a_warning_is_in_the_files_units(changes, words):
    notes = "\n".join(cs.analyse(structure_of(changed(**changes))).warnings)
    assert words in notes
    assert not SI_UNIT.search(notes)


def test_a_size_with_two_meanings_warns_in_si_units():
    section = cs.Section(400, 600, bottom=cs.Bars.of(2, "#10", 60))
    parts = cs.Span(6000, section, udl=20), cs.Concrete(30_000, 3)
    assert "US size #10" in cs.analyse(cs.Beam(*parts)).warnings[0]
    assert cs.analyse(cs.Beam(*parts, units="US")).warnings == ()

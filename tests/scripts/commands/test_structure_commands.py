import json
import re
import subprocess
import sys

import pytest
from pytest import approx

from analysis import Bars, Section
from tests.support.builders import CASES, ROOT, STRUCTURES
from tests.support.quadrature import section_values
from training.tables.reading import read_table

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
EB1, EF1 = STRUCTURES / "eb1.toml", STRUCTURES / "ef1.toml"


def test_json_has_one_line_a_file_in_file_units(crackspan):
    beam, frame = map(json.loads, crackspan("analyze", EB1, EF1, "--json").stdout.splitlines())
    span = beam["spans"][0]
    assert (span["moment_left"], span["moment_right"]) == approx((0, -69.75), abs=0.01)
    assert span["midspan_deflection"] == approx(14.56, abs=0.01)
    assert span["uncracked_midspan_deflection"] < 5
    assert 3 < span["max_deflection_at"] < 4.05
    assert span["zones"][-1]["end"] == approx(8.1)
    assert sum(s["reaction"] for s in beam["supports"]) == approx(8.1 * 10.3 + 10.5 * 4.5)
    assert (beam["iterations"], beam["warnings"]) == (4, [])
    first = frame["beams"][0]
    assert (first["bay"], first["floor"]) == (1, 1)
    assert (first["uncracked_top_moment_right"], first["top_moment_right"]) == approx(
        (-93.57, -82.4), 2e-3
    )
    assert sum(r["vertical"] for r in frame["reactions"]) == approx(4 * (2 * 4.8 * 46 + 6 * 43))


@pytest.mark.parametrize("law", ["pointwise", "aci-318-19"])
def test_the_json_gives_each_section_and_its_whole_cracking_moment(crackspan, folder, law):
    text = (ROOT / "examples" / "two-span.toml").read_text()
    (folder / "beam.toml").write_text(text.replace("top = { count = 4", "top = { count = 6"))
    record = crackspan.json("analyse", "beam.toml", "--law", law)
    (found,), concrete = record["sections"], record["concrete"]
    section = Section(300, 500, top=Bars.of(6, 20, 50), bottom=Bars.of(4, 20, 50))
    expected = section_values(section, 2e5 / concrete["Ec"], concrete["ft"], law != "pointwise")
    sides = [(1e6 * found[side]["Mcr"], found[side]["Icr"]) for side in ("sagging", "hogging")]
    assert (found["Iun"], *sides[0], *sides[1]) == approx(expected, rel=1e-4)
    assert (found["name"], found["Ig"]) == ("s", approx(300 * 500**3 / 12))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_prints_and_draws_its_results(crackspan, folder, example, without_layout):
    text = crackspan("analyse", example, "--report", "page.html").stdout
    record, page = crackspan.json("analyse", example), (folder / "page.html").read_text("utf-8")
    deflection = (record.get("spans") or record["beams"])[0]["midspan_deflection"]
    shown = f"{deflection:.3f}" if record["units"] == "US" else f"{deflection:.2f}"
    assert shown in text
    assert f"<td>{shown}</td>" in page
    assert page.count("src=") == page.count('src="data:image/png') > 0
    assert "Assumptions" in page
    assert str(ROOT) not in page


def test_a_name_stays_text_on_the_page(crackspan, folder):
    text = EB1.read_text().replace(".field", '."<b>&"').replace('"field"', '"<b>&"')
    (folder / "beam.toml").write_text(text)
    crackspan("analyse", "beam.toml", "--report", "page.html")
    assert "<td>&lt;b&gt;&amp;</td>" in (folder / "page.html").read_text("utf-8")


def test_the_law_on_the_command_line_overrides_the_file(crackspan):
    record = crackspan.json("analyse", STRUCTURES / "yu-winter-a1.toml", "--law", "Branson")
    assert record["spans"][0]["midspan_deflection"] == approx(28.86, rel=0.015)
    assert "did you mean 'branson'" in crackspan.refuses("analyse", EB1, "--law", "bronson")


def test_the_envelope_is_in_file_units(crackspan):
    record = crackspan.json("analyse", ROOT / "examples" / "floor-beam.toml")
    assert record["envelope"]["patterns"][-1] == [1, 2, 3]
    weight = 25 * (0.3 * 0.55 + 0.7 * 0.12)
    overhang = {"min": -(30 + weight) * 2 - 50, "max": -(20 + weight) * 2 - 50}
    assert record["envelope"]["supports"][2]["moment"] == approx(overhang)


def test_bad_input_exits_with_2_and_keeps_the_old_report(crackspan, folder):
    (folder / "page.html").write_text("old")
    message = crackspan.refuses("analyse", EB1, "missing.toml", "--report", "page.html")
    assert "missing.toml: cannot be read" in message
    assert [path.read_text() for path in folder.iterdir()] == ["old"]


def test_no_convergence_exits_with_3(crackspan, folder):
    springs = 'supports = ["pin", "free", { type = "spring", stiffness = 1e-12 }]\n'
    (folder / "soft.toml").write_text(springs + EB1.read_text())
    assert "soft.toml" in crackspan.refuses("analyse", "soft.toml", code=3)


def test_predict(crackspan):
    span = crackspan.json("predict", EB1, "--networks", "published")["spans"][0]
    assert span["moment_right"] == approx(-69.6, rel=0.01)
    assert span["midspan_deflection"] is None
    assert crackspan.json("predict", EF1)["beams"][0]["top_moment_right"] == approx(-82.4, rel=0.01)
    warned = crackspan("predict", STRUCTURES / "eb3.toml", "--networks", "published")
    assert "support 2 (moment-mp): R_right" in warned.stderr
    assert "analyse" in crackspan.refuses("predict", ROOT / "examples" / "floor-beam.toml")
    assert "did you mean 'wide'" in crackspan.refuses("predict", EB1, "--networks", "wode")


def test_equal_spans(crackspan):
    options = "equal-spans", "--length", 5, "--udl", 28, "--spans"
    assert crackspan.json(*options, 4) == {"support_moments": approx([-75, -50, -75])}
    assert "-75.0000" in crackspan(*options, 4).stdout
    assert "1 to 10,000" in crackspan.refuses(*options, 0)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [(["--help"], "numpy"), (["analyse", str(EB1)], "numba scipy matplotlib sklearn")],
)
def test_a_command_loads_no_more_than_it_needs(arguments, absent):
    code = (
        f"import sys, scripts.cli; scripts.cli.main({arguments!r}, standalone_mode=False); "
        f"print('loaded:', set({absent.split()}) & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert b"loaded: set()" in done.stdout


def test_the_governing_values_come_first_and_the_page_shows_the_bars(crackspan, folder):
    result = crackspan("analyse", CASES / "corridor-span.toml", "--report", "page.html")
    page = (folder / "page.html").read_text("utf-8")
    record = crackspan.json("analyse", CASES / "corridor-span.toml")
    stress = f"{record['governing_stress']['steel']:.1f}"
    assert float(stress) == approx(990, abs=0.5)
    assert stress in result.stdout.split("\n\nSupports")[0]
    assert re.search(f"span 2 .* {stress}", result.stdout.split("patterns, cracked: stresses")[1])
    assert stress in page[page.index("<table>") : page.index("<figure>")]
    assert "<td>field</td><td>top</td><td>2 Ø12</td><td>-</td><td>226</td><td>45</td>" in page
    (warning,) = record["warnings"]
    assert warning in page
    assert result.stderr.count(warning) == 1


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_stations_go_to_a_spreadsheet(crackspan, folder, name):
    record = crackspan.json("analyse", ROOT / "examples" / "two-span.toml", "--stations", name)
    table = read_table(folder / name)
    x, moment = table.numbers(["x", "moment"]).T
    assert (x[0], x[-1]) == (0, 12.5)
    assert moment.min() == approx(record["supports"][1]["moment"], abs=1e-6)
    assert moment.max() == approx(record["spans"][0]["max_moment"], abs=1e-6)


def test_a_frames_text_shows_its_loads_as_read(crackspan, folder):
    text = (ROOT / "examples" / "wind-frame.toml").read_text()
    (folder / "frame.toml").write_text(text.replace("[[42], [42, 46, 42], [24]]", "[42, 42, 24]"))
    loads = crackspan("analyse", "frame.toml").stdout.split("\n\n")[3]
    assert loads.splitlines()[-1].split() == ["3", "42.00", "42.00", "24.00", "30.00"]


def test_predict_gives_few_warnings_and_the_same_in_json(crackspan, folder):
    text = re.sub("bays = .*", f"bays = {[6] * 10}", EF1.read_text())
    text = re.sub("udl = .*", "udl = 43", re.sub("storeys = .*", f"storeys = {[3] * 30}", text))
    (folder / "tall.toml").write_text(text)
    for arguments, words in (
        (["tall.toml"], "more warnings"),
        ([EB1, "--networks", "published"], "10% off"),
    ):
        lines = crackspan("predict", *arguments).stderr.splitlines()
        found = crackspan.json("predict", *arguments)["warnings"]
        assert [line.split(": ", 2)[2] for line in lines] == found
        assert len(found) <= 5
        assert words in " ".join(found)

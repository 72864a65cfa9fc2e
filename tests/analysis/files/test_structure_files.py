import re

import pytest
from pytest import approx

from analysis import InputError, load_structure
from tests.support.builders import ROOT

BEAM = (ROOT / "examples" / "floor-beam.toml").read_text() + "# Träger, 25 °C, mm²\n"
FRAME = (ROOT / "examples" / "wind-frame.toml").read_text()


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "structure.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_structure(path)

    return load


def test_units_convert_to_n_and_mm(load):
    beam = load((ROOT / "examples" / "transfer-beam.toml").read_text())
    assert (beam.spans[0].length, beam.spans[0].udl) == (6500, 18)
    assert (beam.spans[0].loads[0].at, beam.spans[0].loads[0].force) == (2000, 90e3)
    assert beam.spans[1].loads[1].moment == -40e6
    assert (beam.supports[1].settlement, beam.supports[2].stiffness) == (5, 50_000)
    assert load(BEAM).unit_weight == approx(25e-6)


def test_a_frame_that_varies(load):
    frame = load(FRAME)
    assert frame.udl == ((42, 42, 42), (42, 46, 42), (24, 24, 24))
    assert [floor[0].girder.depth for floor in frame.beam] == [305, 305, 254]
    assert [column.area for column in frame.column] == [16800, 16800, 9310]
    assert frame.horizontal == (45e3, 45e3, 30e3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(load, encoding, ending):
    assert load(BEAM.replace("\n", ending).encode(encoding)) == load(BEAM)


def test_the_number_of_eurocode_2_names_it_too(load):
    assert "Eurocode 2" in BEAM
    assert load(BEAM.replace("Eurocode 2", "EN 1992-1-1")) == load(BEAM)


def test_letter_case(load):
    shouted = re.sub(r"\w+(?= =)|\"\w+\"|(?<=\[)s\w+", lambda word: word[0].upper(), BEAM)
    assert "KIND" in shouted
    assert load(shouted) == load(BEAM)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (
            BEAM,
            "length = 8.0",
            "lenght = 8.0",
            r"spans\[1\]: unknown key 'lenght'; did you mean 'length'",
        ),
        (BEAM, "udl =", "dead =", "unknown key 'dead'; did you mean 'udl'"),
        (BEAM, "live =", "live_udl =", "unknown key 'live_udl'; did you mean 'live'"),
        (BEAM, "fc = 30", "fck = 30", "unknown key 'fck'; did you mean 'fc'"),
        (BEAM, "width = 300", 'code = "EC2"', "move it to the top of the file"),
        (BEAM, "width = 300", "a." * 20_000 + "a = 1", "over 100 dotted parts"),
        (BEAM, "length = 8.0", "", r"spans\[1\]: the key 'length' is missing"),
        (BEAM, "length = 8.0", 'length = "8"', r"spans\[1\].length: must be a number"),
        (BEAM, "length = 8.0", "length = true", "must be a number"),
        (BEAM, "length = 8.0", "length = 0", "greater than 0"),
        (BEAM, "length = 8.0", "length = nan", "finite"),
        (BEAM, "length = 8.0", "length = 8000", "looks like mm"),
        (BEAM, "length = 8.0", "length = 8,0", "line 28.*decimal point"),
        (BEAM, "length = 8.0", "length = 8.0\nLength = 9", "given twice"),
        (BEAM, "width = 300", "width = 0.3", "sections.field.width: 0.3 looks like m"),
        (BEAM, "fc = 30,", "Ec = 30, fc = 30,", "concrete.Ec: 30 looks like GPa"),
        (BEAM, "fy = 500", "Es = 200", "steel.Es: 200 looks like GPa"),
        (BEAM, "effective_cover = 90", "effective_cover = 2.5", "2.5 is too small; give it in mm"),
        (BEAM, "diameter = 16", "diameter = 0.75", "0.75 is too small; give it in mm"),
        (BEAM, "length = 8.0", "length = 315", "315 is too large; give it in m"),
        (BEAM, "effective_cover = 90", "cover = 90", "use one of.*to the centre of the bars"),
        (BEAM, "fc = 30, ", "", "fc and code go together"),
        (BEAM, "effective_cover = 90", "effective_cover = 600", "sections.field.*less than depth"),
        (BEAM, "count = 7", "area = 700, count = 7", "either area, or count"),
        (BEAM, 'section = "support"', 'section = "suport"', r"spans\[3\].*did you mean 'support'"),
        (BEAM, "at = 2.6", "at = 7.5", r"spans\[2\]: loads\[1\]: 'at' = 7.5 m lies outside"),
        (BEAM, "force = 60", "moment = 60", "'force' is missing"),
        (BEAM, "breaks = [0.25, 0.75]", "breaks = [2, 6]", "fractions of the span"),
        (BEAM, '"fixed", ', "", "supports needs 4 entries"),
        (BEAM, 'kind = "beam"', "", "'kind' is missing"),
        (BEAM, 'kind = "beam"', 'kind = "beam"\nformat_version = 2', "upgrade crackspan"),
        (FRAME, "floors = [3]", "floors = [4]", r"beam\[2\]: floors must lie from 1 to 3"),
        (FRAME, "floors = [3]", "", "already has a section"),
        (FRAME, "inertia = 225e6", "inertia = 22500", "looks like cm⁴"),
        (FRAME, "[24]]", '["24"]]', "udl: each load must be a finite number"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_is_named_with_its_file_and_key(load, text, old, new, message):
    assert old in text
    with pytest.raises(InputError, match=f"structure.toml: .*{message}"):
        load(text.replace(old, new, 1))


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04\x00\x00\x00\x00\x08", b"[[["])
def test_what_is_no_structure_is_refused(load, content):
    with pytest.raises(InputError):
        load(content)

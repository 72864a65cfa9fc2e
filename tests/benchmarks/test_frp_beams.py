"""The comparison with measured beams that have FRP."""

from pytest import approx

from benchmarks.frp_beams import read_tests, tables
from tests.support.builders import ROOT


def test_the_validation_shows_what_the_script_gives():
    text, ranges = (ROOT / "docs" / "validation.md").read_text("utf-8"), tables(read_tests())[1]
    for law, *cells in ranges.rows:
        assert f"| `{law}` | {' | '.join(cells)} |" in text


def test_an_uncracked_beam_has_the_closed_form():
    test = read_tests()[0]
    length, near = 1e3 * test.values["span"], 1e3 * test.values["shear_span"]
    EI = test.values["Ec"] * test.values["width"] * test.values["depth"] ** 3 / 12
    added = test.deflection("aci-318-14", 1.0) - test.deflection("aci-318-14", 0.0)
    assert added == approx(1e3 * near * (3 * length**2 - 4 * near**2) / (24 * EI))

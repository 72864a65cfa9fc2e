"""A network's errors, its `where` and its labels, in each export and in the report."""

import html
import re
import runpy
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser
from openpyxl import load_workbook
from pytest import approx

from analysis import InputError
from models import export_network, load_network, save_network
from models.export.latex import tex_symbol
from models.labels import checked_symbol
from training.studies.study_file import load_study, study_text

PLACE = {"inputs": {"C_span": 0.1, "R_span": 0.25}, "target": 0.5, "prediction": 0.42}
FRESH = {"rows": 9000, "p95": 0.01234, "worst": 0.16, "worst_absolute": 0.08, "cut_short": False}
LABELS = {
    "C_span": {"symbol": "I_cr/I_g", "meaning": "cracked & $gross$"},
    "R_span": {"symbol": "ρ'_t", "unit": "mm²"},
    "output": {"symbol": "δ_max", "unit": "mm"},
}
GREEK = "αβγδεζηθικλμνξοπρςστυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ"
SYMBOLS = [*GREEK, "f_c'", "f'_c", "f'_c'", "E_c I_g/L", "M_cr,1", "αβ_γδ"]
SS = load_network("published:deflection-ss")
NETWORK = replace(
    SS,
    metrics={"fresh": FRESH | {"worst_at": PLACE, "worst_absolute_at": PLACE}},
    provenance={"labels": LABELS, "where": "2 / C_span < spans[1].R_span"},
)


def exported(network, path, **options):
    export_network(network, path, **options)
    if path.suffix == ".xlsx":
        return " ".join(str(row[0]) for row in load_workbook(path)["Formula"].values)
    if path.suffix == ".py":
        names = runpy.run_path(path)
        return " ".join(names["ACCURACY"] + names["LABELS"])
    return html.unescape(path.read_text("utf-8"))


@pytest.mark.parametrize("suffix", ["txt", "py", "m", "html", "xlsx"])
def test_a_plain_form_states_them(suffix, tmp_path):
    text = exported(NETWORK, tmp_path / f"f.{suffix}")
    for words in (
        "On 9,000 new rows of its study, the worst error that a search found is -16%",
        "at C_span = 0.1, R_span = 0.25 mm²",
        "gives 0.42 mm and the analysis gives 0.5 mm",
        "within 1.24%",  # rounded upwards
        "holds only where 2 / C_span < spans[1].R_span",
        "C_span: I_cr/I_g, cracked & $gross$",
    ):
        assert words in text


@pytest.mark.parametrize("fragment", [False, True])
def test_latex_states_them_in_symbols(fragment, tmp_path):
    text = exported(NETWORK, tmp_path / "f.tex", fragment=fragment, digits=3)
    ratio = r"$I_{\mathrm{cr}}/I_{g}$"
    assert rf"found is -16\%. It is at {ratio} = 0.1" in text
    assert rf"where 2 / ({ratio}) \textless{{}} spans{{[}}1{{]}}.R\_span" in text
    assert rf"{ratio}, cracked \& \$gross\$" in text
    assert r"adds to ${\delta}_{\mathrm{max}}$ is" in text and "before the rounding" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_every_symbol_can_be_typeset(tmp_path):
    export_network(NETWORK, tmp_path / "part.tex", fragment=True)
    maths = [f"${tex_symbol(checked_symbol(symbol))}$" for symbol in SYMBOLS]
    MathTextParser("path").parse(" ".join(maths))
    body = r"\input{part}" + " ".join(maths)
    paper = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "paper.tex").write_text(paper)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", "paper"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


@pytest.mark.parametrize("symbol", [r"\rho", "I_{cr}", "$x$", "a_b_c", "x^2", "", "L" * 21])
def test_latex_is_no_symbol(symbol, tmp_path):
    with pytest.raises(InputError, match="is no symbol"):
        checked_symbol(symbol)
    edited = replace(SS, provenance={"labels": {"C_span": {"symbol": symbol}}})
    plain = replace(SS, provenance={})
    assert exported(edited, tmp_path / "f.tex") == exported(plain, tmp_path / "f.tex")


def test_other_forms_of_a_letter_are_accepted():
    assert checked_symbol(" µ_ϕ / f′_c") == "μ_φ/f'_c"


def test_a_label_needs_a_name_of_the_study_and_changes_no_row(tmp_path):
    def labelled(name):
        (file := tmp_path / "s.toml").write_text(
            study_text("deflection-ss") + f'[labels]\n{name} = {{ symbol = "C" }}\n'
        )
        return load_study(file)

    assert labelled("C_span").sweep_key == load_study("deflection-ss").sweep_key
    with pytest.raises(InputError, match="labels: the study has no 'C_spam'; did you mean"):
        labelled("C_spam")


def test_the_figures_and_the_tables_have_the_symbols_and_units(crackspan, folder):
    save_network(NETWORK, "net.json")
    crackspan("explain", "net.json", "--report", "page.html", "--figures", "out")
    page = (folder / "page.html").read_text("utf-8")
    assert "<td>I<sub>cr</sub>/I<sub>g</sub></td>" in page
    assert "<td>ρ&#39;<sub>t</sub> (mm²)</td>" in page
    assert "δ_max,,mm" in (folder / "out" / "net-notation.csv").read_text("utf-8")
    drawn = (folder / "out" / "net-responses.svg").read_text("utf-8")
    letters = "".join(re.findall(r"<tspan[^>]*>(.)</tspan>", drawn))
    assert set("δρ²") <= set(letters) and "C_span" not in drawn
    indices = (folder / "out" / "net-sensitivity.svg").read_text("utf-8")
    assert "δ" in indices and "(mm" not in indices  # an index has no unit


def test_a_damaged_record_does_not_stop_an_export(tmp_path):
    text = exported(replace(SS, metrics={"fresh": {"rows": "many"}}), tmp_path / "f.txt")
    assert "record of its errors is damaged" in text


def test_rounding_past_the_limit_that_was_asked_for_warns(crackspan, folder):
    asked = {"asked": 0.17, "relative": True, "met": True}
    save_network(replace(NETWORK, metrics={**NETWORK.metrics, "max_error": asked}), "net.json")
    coarse, fine = (
        crackspan("export", "net.json", "--out", "f.txt", "--digits", n) for n in (2, 6)
    )
    assert "can pass the limit of 17%" in coarse.stderr
    assert fine.stderr == ""


def test_a_new_scaling_is_the_same_function():
    rows = np.array([[0.3, 0.5], [1.5, 3.0]])
    rescaled = SS.rescaled(np.array([1.0, -2.0]), np.array([3.0, 0.0]))
    assert rescaled.compute(rows) == approx(SS.compute(rows))

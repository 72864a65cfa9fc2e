"""Rounded formulas, and the LaTeX fragment."""

import re
import runpy
import shutil
import subprocess
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from models import export_network, load_network, save_network
from models.export.rounding import round_network
from tests.support.builders import ROOT

SS = load_network("retrained:deflection-ss")
LOGGED = load_network(ROOT / "tests" / "released" / "format-2" / "network.json")


def grid(network, count):
    axes = [np.linspace(*ends, count) for ends in network.input_ranges]
    for name, marker in network.input_markers.items():
        axes[network.inputs.index(name)] = np.r_[axes[network.inputs.index(name)], marker]
    return np.array(list(product(*axes)))


@pytest.mark.filterwarnings("ignore:.*outside its valid range")  # its ends are rounded too
@pytest.mark.parametrize(
    ("network", "count"),
    [(SS, 120), (replace(SS, input_markers={"C_span": 9.0}), 120), (LOGGED, 20)],
    ids=["plain", "marker", "logged"],
)
def test_the_stated_error_is_the_largest_on_a_fine_grid(network, count, tmp_path):
    stated, rows = export_network(network, tmp_path / "f.py", digits=3), grid(network, count)
    predict = runpy.run_path(tmp_path / "f.py")["predict"]
    found = [predict(**dict(zip(network.inputs, row, strict=True))) for row in rows.tolist()]
    assert 0.98 * stated < np.abs(found - network.compute(rows)).max() <= stated * (1 + 1e-9)


@pytest.mark.parametrize("suffix", ["txt", "tex", "py", "m", "html", "xlsx"])
def test_every_form_is_rounded_and_says_so(crackspan, folder, suffix):
    done = crackspan("export", "retrained:deflection-ss", "--out", f"f.{suffix}", "--digits", 3)
    if suffix == "xlsx":
        text = str([list(sheet.values) for sheet in load_workbook("f.xlsx")])
    else:
        text = (folder / f"f.{suffix}").read_text("utf-8")
    assert done.stdout.splitlines()[0] in text.replace(r"\_", "_")
    for weight in np.abs([*SS.hidden_weights.flat, *SS.output_weights, SS.output_scale]).tolist():
        assert f"{weight:.3g}" in text
        assert repr(weight)[:8] not in text


def test_the_statement_rounds_upwards_and_a_large_error_warns(crackspan, folder):
    done = crackspan("export", "retrained:deflection-ss", "--out", "f.txt", "--digits", 2)
    error = round_network(SS, 2).error
    assert error <= float(re.search(r"is ([\d.]+)\.", done.stdout)[1]) < 1.1 * error
    assert "more than the network's own test RMSE" in done.stderr
    save_network(replace(SS, input_ranges=None), "bare.json")
    assert (
        "is not known" in crackspan("export", "bare.json", "--out", "f.txt", "--digits", 2).stdout
    )


def test_a_narrow_range_keeps_the_digits_that_it_needs():
    narrow = replace(SS, input_ranges=np.array([[1010.04, 1040.26], [0.123456, 7.654321]]))
    assert round_network(narrow, 2).network.input_ranges.tolist() == [
        [1010.04, 1040.26],
        [0.123, 7.65],
    ]


def test_the_fragments_tables_give_the_network_back(tmp_path):
    network = load_network("wide:wide-deflection")
    export_network(network, tmp_path / "f.tex", fragment=True)
    text = re.sub(r" \\times 10\^\{(.*?)\}", r"e\1", (tmp_path / "f.tex").read_text())
    columns = {}
    for table in re.findall(r"\\begin\{tabular\}.*?\n(.*?)\\end", text.replace("$", ""), re.S):
        heads, *rows = (line[:-3].split(" & ") for line in table.splitlines() if "&" in line)
        for head, cells in zip(heads, zip(*rows, strict=True), strict=True):
            columns.setdefault(head, []).extend(cells)
    p, s, b, v = (np.array(columns[head], float) for head in ("p_i", "s_i", "b_j", "v_j"))
    w = np.array([columns[f"w_{{j,{i}}}"] for i in range(1, len(p) + 1)], float)
    c, p_y, s_y = map(float, re.findall(r"&= (.*?)[,.]\s", text))
    u = np.mean(np.array([columns["from"], columns["to"]], float), axis=0)
    z = c + v @ (1 / (1 + np.exp(-b - (u - p) / s @ w)))
    activated = 1 / (1 + np.exp(-z)) if r"s_y \, \sigma(z)" in text else z
    assert p_y + s_y * activated == approx(network.compute(u[None])[0])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("options", ["12pt", "twocolumn"])
def test_fragments_fit_the_page(options, tmp_path):
    names = "ρ_f (%) \\input{a} $^&#", "W" * 30
    networks = [load_network("wide:wide-moment"), LOGGED, replace(SS, inputs=names, output="δ\n²")]
    for number, (network, digits) in enumerate(zip(networks, (None, 4, 3), strict=True)):
        export_network(network, tmp_path / f"f_{number}.tex", digits=digits, fragment=True)
    body = "".join(rf"\input{{f_{number}}}\par" + "\n" for number in range(len(networks)))
    paper = rf"\documentclass[{options}]{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "paper.tex").write_text(paper)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", "paper"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert not re.findall("Overfull.*|too large.*", (tmp_path / "paper.log").read_text("latin-1"))


def test_only_latex_is_a_fragment(crackspan, folder):
    assert ".tex" in crackspan.refuses("export", "published:cfrp", "--out", "f.py", "--fragment")

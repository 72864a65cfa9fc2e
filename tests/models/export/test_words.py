"""Each form of a network with inputs of words, against the sum of its weights by hand."""

import html
import json
import re
import runpy
import subprocess

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from models import Network, export_network
from tests.support.processes import needs

LAWS = ("=1+1", "it's \\x $_</b>", "σ#8")
RANDOM = np.random.default_rng(0)
NETWORK = Network(
    ("law", "L", "anchored"),
    np.array([0.0, 1.0, 0.0]),
    np.array([1.0, 2.0, 1.0]),
    RANDOM.normal(size=(2, 6)),
    RANDOM.normal(size=2),
    RANDOM.normal(size=2),
    0.3,
    "identity",
    0.0,
    1.0,
    input_ranges=np.array([[0.0, 2.0], [3.0, 9.0], [0.0, 1.0]]),
    log_inputs=("L",),
    input_words={"law": LAWS, "anchored": ("false", "true")},
)


def expected(law, anchored):
    """At L = 6."""
    weights = NETWORK.hidden_weights.T
    z = weights[law] + weights[3] * (np.log(6) - 1) / 2 + weights[4 + anchored]
    return approx(0.3 + NETWORK.output_weights @ (1 / (1 + np.exp(-z - NETWORK.hidden_biases))))


def run(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")


def test_python_and_plain_text(folder):
    export_network(NETWORK, "formula.py"), export_network(NETWORK, "formula.txt")
    predict = runpy.run_path("formula.py")["predict"]
    for code, law in enumerate(LAWS):
        assert predict(law=law, L=6, anchored=True) == expected(code, 1)
        assert NETWORK.predict(law=law, L=6, anchored=False) == expected(code, 0)
    with pytest.raises(ValueError, match="unknown word 'other' for law"):
        predict(law="other", L=6, anchored=True)
    text = (folder / "formula.txt").read_text("utf-8")
    assert 'x3 = 1 if "law" is "σ#8", and otherwise 0' in text
    assert 'x4 = (ln("L") - 1.0) / 2.0' in text
    assert 'x6 = 1 if "anchored" is "true"' in text


def test_the_error_of_rounding_covers_each_word(folder):
    stated = export_network(NETWORK, "formula.py", digits=2)
    predict = runpy.run_path("formula.py")["predict"]
    rows = [
        {"law": law, "L": length, "anchored": anchored}
        for law in LAWS
        for length in np.linspace(3, 9, 61)
        for anchored in (True, False)
    ]
    assert stated == approx(max(abs(predict(**r) - NETWORK.predict(r)) for r in rows), rel=1e-3)


@needs("octave-cli")
def test_matlab(folder):
    export_network(NETWORK, "formula.m")
    call = "printf('%.17g ', formula({'σ#8'; '=1+1'}, 6, true), formula('=1+1', 6, 'False'))"
    found = [*map(float, run(folder, "octave-cli", "--eval", call).stdout.split())]
    assert found == [expected(2, 1), expected(0, 1), expected(0, 0)]
    refused = run(folder, "octave-cli", "--eval", "formula('other', 6, true)")
    assert "Unknown word 'other' for law" in refused.stderr


@needs("soffice")
def test_the_workbook(folder):
    cases = {"first": None, "other": (LAWS[1].upper(), True), "unknown": ("*", "true")}
    for name, typed in cases.items():
        export_network(NETWORK, f"{name}.xlsx")
        book = load_workbook(f"{name}.xlsx")
        if typed:
            book["Formula"]["B2"], book["Formula"]["B4"] = typed
        book.save(f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    flags = "--headless", "--convert-to", "xlsx", "--outdir", "done"
    run(folder, "soffice", profile, *flags, *(f"{name}.xlsx" for name in cases))
    first, other, unknown = (
        load_workbook(folder / "done" / f"{name}.xlsx", data_only=True)["Formula"] for name in cases
    )
    assert [first["B6"].value, other["B6"].value] == [expected(0, 0), expected(1, 1)]
    assert [unknown["F2"].value, unknown["B6"].value] == ["unknown word: *", "#N/A"]


@needs("pdflatex")
def test_latex_compiles(folder):
    export_network(NETWORK, "formula.tex"), export_network(NETWORK, "part.tex", fragment=True)
    paper = r"\documentclass{article}\begin{document}\input{part}\end{document}"
    (folder / "paper.tex").write_text(paper)
    for name in ("formula.tex", "paper.tex"):
        assert not run(folder, "pdflatex", "-halt-on-error", "-draftmode", name).returncode
    assert r"x_{6} &= 1 \text{ if $u_{3}$ is true" in (folder / "formula.tex").read_text()
    assert "6 & anchored is true &" in (folder / "part.tex").read_text()


@needs("chromium")
def test_the_calculator_in_a_browser(folder):
    export_network(NETWORK, page := folder / "formula.html")
    choose = """<script>
    const lists = [...document.querySelectorAll("select")];
    lists.forEach((list) => { list.selectedIndex = 1; list.dispatchEvent(new Event("input")); });
    const shown = document.getElementById("unrounded").textContent;
    document.title = JSON.stringify([lists[0].selectedOptions[0].text, shown]);
    </script>"""
    page.write_text(page.read_text("utf-8") + choose, "utf-8")
    flags = "--headless", "--no-sandbox", f"--user-data-dir={folder / 'profile'}", "--dump-dom"
    title = re.search("<title>(.*)</title>", run(folder, "chromium", *flags, page.as_uri()).stdout)
    word, shown = json.loads(html.unescape(title[1]))
    assert (word, float(shown.split()[-1])) == (LAWS[1], expected(1, 1))

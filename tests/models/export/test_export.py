"""Each form is run, by its own engine where one is installed, against the network itself."""

import html
import json
import re
import runpy
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from models import export_network, load_network
from tests.support.processes import needs

AWKWARD = (
    "=1+1",
    'a"""b\\',
    "x'); exit(7); %",
    "\\input{a} $_^&#",
    "two\nlines",
    "σ </script><b>",
    "@A1",
    "class",
)
NETWORKS = {
    "cfrp": load_network("published:cfrp"),
    "frame": load_network("retrained:frame-b06"),
    "awkward": replace(
        load_network("published:moment-ti"),
        inputs=AWKWARD,
        output="=y\nexit(7)",
        note='"""\nexit(7)',
    ),
    "logged": replace(
        load_network("published:cfrp"),
        input_offsets=np.array(
            [3.0, 300.0, 5.0, *load_network("published:cfrp").input_offsets[3:]]
        ),
        input_scales=np.array([1.0, 200.0, 2.0, *load_network("published:cfrp").input_scales[3:]]),
        log_inputs=("fc", "effective_depth"),
        log_output=True,
        output_offset=4.0,
        output_scale=1.5,
    ),
}


def sample(network):
    low, high = network.input_ranges.T
    row = low + (high - low) * np.random.default_rng(0).uniform(0.4, 0.7, len(low))
    inputs = dict(zip(network.inputs, row.tolist(), strict=True))
    return inputs, approx(network.predict(inputs), abs=1e-9)


@pytest.mark.parametrize("name", NETWORKS)
def test_python(name, tmp_path):
    export_network(NETWORKS[name], tmp_path / "formula.py")
    predict = runpy.run_path(tmp_path / "formula.py")["predict"]
    inputs, expected = sample(NETWORKS[name])
    assert predict(**inputs) == expected
    assert set(re.findall(r"^import (\w+)", (tmp_path / "formula.py").read_text(), re.M)) == {
        "math",
        "warnings",
    }
    with pytest.warns(UserWarning, match="outside its valid range"):
        predict(**inputs | {NETWORKS[name].inputs[0]: 1e5})


@pytest.mark.parametrize("name", ["cfrp", "frame", "logged"])
def test_plain_text(name, tmp_path):
    export_network(NETWORKS[name], tmp_path / "formula.txt")
    inputs, expected = sample(NETWORKS[name])
    values = {"given": inputs, "sigmoid": lambda z: 1 / (1 + np.exp(-z))}
    values |= {"ln": np.log, "exp": np.exp}
    for line in (tmp_path / "formula.txt").read_text().splitlines():
        if line.startswith("  "):
            exec(re.sub(r'(".*")', r"given[\1]", line.strip().split("    ")[0]), values)
    assert inputs["output"] == expected


@needs("soffice")
def test_the_workbook_recalculates(tmp_path):
    for name, network in NETWORKS.items():
        export_network(network, tmp_path / f"{name}.xlsx")
        book = load_workbook(tmp_path / f"{name}.xlsx")
        for row, value in enumerate(sample(network)[0].values(), 2):
            book["Formula"].cell(row, 2, value)
        book.save(tmp_path / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = [f"{name}.xlsx" for name in NETWORKS]
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", *files]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for name, network in NETWORKS.items():
        rows = list(
            load_workbook(tmp_path / "done" / f"{name}.xlsx", data_only=True)["Formula"].values
        )
        inputs = rows[1 : len(network.inputs) + 1]
        assert [row[0] for row in inputs] == [n.replace("\n", "\\n") for n in network.inputs]
        assert {row[5] for row in inputs} == {"ok"}
        assert next(row[1] for row in rows if row[0] == "Prediction") == sample(network)[1]


def test_names_are_text_cells(tmp_path):
    export_network(NETWORKS["awkward"], tmp_path / "formula.xlsx")
    front = load_workbook(tmp_path / "formula.xlsx")["Formula"]
    assert front["A2"].value == "=1+1"
    assert {cell.data_type for cell in front["A"] if cell.value} == {"s"}


@needs("octave-cli")
@pytest.mark.parametrize("name", NETWORKS)
def test_matlab(name, tmp_path):
    export_network(NETWORKS[name], tmp_path / "formula.m")
    inputs, expected = sample(NETWORKS[name])
    call = f"printf('%.17g', formula({list(inputs.values())}))"
    done = subprocess.run(
        ["octave-cli", "--eval", call], cwd=tmp_path, check=True, capture_output=True
    )
    assert float(done.stdout) == expected


def test_latex_holds_every_number_and_escapes_every_name(tmp_path):
    network = NETWORKS["awkward"]
    export_network(network, tmp_path / "formula.tex")
    text = (tmp_path / "formula.tex").read_text()
    numbers = [*network.hidden_weights.flat, *network.hidden_biases, *network.output_weights]
    assert all(str(abs(number)) in text for number in [*numbers, network.output_bias, 2.25])
    assert r"\textbackslash{}input\{a\} \$\_\textasciicircum{}\&\#" in text


@needs("pdflatex")
@pytest.mark.parametrize("name", NETWORKS)
def test_latex_compiles(name, tmp_path):
    export_network(NETWORKS[name], tmp_path / "formula.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", "formula.tex"]
    assert subprocess.run(command, cwd=tmp_path, check=False, capture_output=True).returncode == 0


# Types each list of values into the fields, and notes what the page then shows.
TYPIST = """<script>
const seen = CASES.map((values) => {
  document.querySelectorAll("input").forEach((field, k) => {
    field.value = values[k];
    field.dispatchEvent(new Event("input"));
  });
  const texts = (query) => [...document.querySelectorAll(query)].map((node) => node.textContent);
  const queries = ["label", "output", "#unrounded", "#warnings p"];
  return Object.fromEntries(queries.map((query) => [query, texts(query)]));
});
document.title = JSON.stringify(seen);
</script>"""


@needs("chromium")
@pytest.mark.parametrize("name", NETWORKS)
def test_the_calculator_in_a_browser(name, tmp_path):
    network, page = NETWORKS[name], tmp_path / "formula.html"
    export_network(network, page)
    text = page.read_text("utf-8")
    assert not re.search(r"src=|href=|url\(|@import", text)
    inputs, expected = sample(network)
    values = list(map(repr, inputs.values()))
    cases = [values, *([first, *values[1:]] for first in ("1e5", "1,5", "", "-1"))]
    page.write_text(text + TYPIST.replace("CASES", json.dumps(cases)), "utf-8")
    command = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={tmp_path / 'profile'}"]
    shown = subprocess.run([*command, "--dump-dom", page.as_uri()], check=True, capture_output=True)
    title = re.search("<title>(.*)</title>", shown.stdout.decode())[1]
    good, outside, comma, empty, negative = json.loads(html.unescape(title))
    assert good["label"] == [n.replace("\n", "\\n") for n in network.inputs]
    assert float(good["#unrounded"][0].split()[-1]) == expected
    assert float(good["output"][0]) == approx(expected.expected, rel=1e-4)
    assert good["#warnings p"] == []
    assert "outside the training range" in outside["#warnings p"][0]
    assert comma["output"] == empty["output"] == ["none"]
    assert ("logarithm" in negative["#warnings p"][0]) == (name == "logged")

"""A report's figures and tables as files."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib import rc_context
from pytest import approx
from scipy.stats import qmc

from scripts.output.explanation_page import marked_values
from scripts.output.network_plots import print_figure, space_ticks
from tests.support.builders import ROOT


def words(path):
    return {node.text for node in ElementTree.parse(path).findall(".//{*}text")}


def test_a_training_report_as_files(crackspan, folder):
    crackspan("generate", "deflection-ss", "--out", "ss.csv", "--jobs", 1)
    flags = "--epochs", 5, "--restarts", 1, "--report", "ss.html", "--figures", "paper"
    crackspan("train", "ss.csv", "--out", "ss.json", *flags)
    page, paper = (folder / "ss.html").read_text("utf-8"), folder / "paper"
    counts = [len(list(paper.glob(f"*.{suffix}"))) for suffix in ("svg", "pdf", "csv")]
    assert counts == [page.count("<img"), page.count("<img"), page.count("<table")]
    assert {"deflection_ratio", "predicted deflection_ratio"} < words(paper / "ss-regression.svg")
    assert "error in deflection_ratio" in words(paper / "ss-errors.svg")
    assert not any("output" in str(words(path)) for path in paper.glob("*.svg"))
    pdf = (paper / "ss-sensitivity.pdf").read_bytes()
    assert pdf.startswith(b"%PDF")
    assert b"/Type3" not in pdf
    found = crackspan.json("explain", "ss.json", "ss.csv", "--figures", "again")
    indices = pd.read_csv(paper / "ss-indices.csv", index_col="input")
    assert indices["Sobol index: total"].to_dict() == approx(found["sobol_total"], abs=5e-4)
    for path in (folder / "again").iterdir():
        assert path.read_bytes() == (paper / path.name).read_bytes(), path.name


def test_a_structures_report_as_files(crackspan, folder):
    beam = ROOT / "examples" / "two-span.toml"
    supports = crackspan.json("analyse", beam, "--figures", ".")["supports"]
    written = pd.read_csv("two-span-supports.csv")["moment kNm: cracked"]
    assert written.tolist() == approx([support["moment"] for support in supports], abs=0.005)
    assert "moment, kNm" in words("two-span-diagrams.svg")


def test_no_table_replaces_the_data(crackspan, folder):
    data = folder / "deflection-ss-ranges.csv"
    data.write_text(text := "C_span,R_span\n0.3,0.5\n0.4,0.6\n")
    arguments = "explain", "published:deflection-ss", data, "--figures"
    assert "is a file; give a folder" in crackspan.refuses(*arguments, data)
    assert "would overwrite the input" in crackspan.refuses(*arguments, ".")
    assert (list(folder.iterdir()), data.read_text()) == ([data], text)


def test_the_marks_cover_a_sobol_design():
    for column in qmc.Sobol(3, scramble=False).random(4096).T:
        marks = marked_values(column, None)
        assert (marks.min(), marks.max()) == (column.min(), column.max())
        assert np.diff(np.sort(marks)).max() < 0.02


@pytest.mark.parametrize("ends", [(-0.0031, 0.0027), (-3e-7, 1e-7), (195_000, 215_000), (0, 1)])
def test_ticks_do_not_overlap(ends):
    with rc_context({"font.size": 8}):
        figure, axes = print_figure(1, 4, 2)
        for ax in axes.flat:
            ax.set(xlim=ends, ylabel="rows")
            space_ticks(ax)
        figure.draw_without_rendering()
    boxes = [label.get_window_extent() for label in ax.get_xticklabels()]
    assert len(boxes) >= 2
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(boxes)

"""The flags that choose a table's columns, encoding and sheet, and the report on its names."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib import font_manager

from models import load_network
from scripts.output.plot_labels import plot_labels

BRIEF = ("--hidden", 1, "--restarts", 1, "--epochs", 3, "--jobs", 1, "--out", "net.json")


def table(*names):
    rows = np.random.default_rng(0).uniform(1, 2, (40, len(names)))
    return pd.DataFrame(rows, columns=names).assign(output=rows.sum(axis=1))


@pytest.fixture
def only_default_fonts(monkeypatch):
    fonts = [f for f in font_manager.fontManager.ttflist if "mpl-data" in f.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", fonts)
    monkeypatch.setattr(font_manager, "findSystemFonts", list)


@pytest.mark.parametrize(
    ("flags", "inputs"),
    [
        (["--exclude", "A", "--exclude", "B"], ("C", "fc,cyl")),
        (["--exclude", "fc,cyl", "--exclude", "A,B"], ("C",)),
        (["--inputs", "fc,cyl", "--inputs", "B"], ("fc,cyl", "B")),
        (["--inputs", "A,fc,cyl"], ("A", "fc,cyl")),
    ],
)
def test_repeated_lists_add_up(crackspan, folder, flags, inputs):
    table("A", "B", "C", "fc,cyl").to_csv("t.csv", index=False)
    assert "takes one value" not in crackspan("train", "t.csv", *BRIEF, *flags).stderr
    assert load_network("net.json").inputs == inputs


def test_any_other_repeated_flag_says_which_value_is_used(crackspan):
    file = Path(__file__).parents[3] / "examples" / "two-span.toml"
    result = crackspan("analyse", file, "--json", "--json", "--law", "none", "--law=branson")
    assert result.stderr == (
        "warning: --law takes one value and is given 2 times; only the last, branson, is used\n"
    )
    assert '"law": "branson"' in result.stdout


def test_a_sheet_is_named_for_training_and_for_evaluating(crackspan, folder):
    with pd.ExcelWriter("t.xlsx") as book:
        table("A", "B").to_excel(book, sheet_name="all", index=False)
        table("A", "B")[:30].to_excel(book, sheet_name="some", index=False)
    assert "--sheet" in crackspan.refuses("train", "t.xlsx", *BRIEF)
    crackspan("train", "t.xlsx", *BRIEF, "--sheet", "all")
    assert crackspan.json("evaluate", "net.json", "t.xlsx", "--sheet", "some")["rows"] == 30


def test_chinese_names_in_a_report(crackspan, folder, only_default_fonts):
    table("梁宽", "h").to_csv("t.csv", index=False, encoding="gbk")
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        result = crackspan("train", "t.csv", *BRIEF, "--encoding", "gbk", "--report", "r.html")
    assert result.stderr.count("no installed font") == 1
    assert "<td>1</td><td>梁宽</td>" in Path("r.html").read_text("utf-8")
    assert plot_labels(load_network("net.json")).inputs == ["input 1", "h"]
    assert crackspan.json("evaluate", "net.json", "t.csv", "--encoding", "gbk")["rows"] == 40


def test_another_installed_font_draws_what_the_usual_one_lacks(only_default_fonts):
    name = "𝒜"  # Matplotlib's STIX has this letter, and DejaVu Sans does not
    labels = plot_labels(replace(load_network("published:cfrp"), output=name))
    assert (labels.target, labels.are_numbered, len(labels.fonts)) == (name, False, 2)


def test_a_command_takes_the_short_flag_for_help(crackspan):
    assert "--target" in crackspan("train", "-h").stdout

"""The code in the README, the tutorial and the examples."""

import re
import runpy
import shlex
import shutil
import tomllib
from dataclasses import replace

from pytest import approx

from crackspan import __all__, analyse
from tests.support.builders import ROOT


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)


def test_the_readme_from_a_beam_to_a_formula(crackspan, folder, brief_search):
    found, printed, names = blocks("README.md"), "", {}
    assert dict(found)["toml"] == (ROOT / "examples" / "two-span.toml").read_text()
    (folder / "beam.toml").write_text(dict(found)["toml"])
    for line in (
        line for language, text in found if language == "sh" for line in text.splitlines()
    ):
        program, *arguments = shlex.split(line, comments=True)
        if ">" in arguments:
            (folder / arguments[-1]).write_text(crackspan(*arguments[:-2]).stdout)
        elif program == "crackspan" and arguments[0] != "reproduce":  # which has tests of its own
            printed += crackspan(*arguments).stdout
    assert dict(found)["text"] in printed
    formula = (folder / "formula.tex").read_text("utf-8")
    assert "deflection" in formula
    assert abs(float(re.search(r"a search found is (\S+)\\%", formula)[1])) <= 1
    exec(dict(found)["python"], names)
    assert f"{names['result'].support_moments[1] / 1e6:.2f}" in dict(found)["text"]


def test_the_gallery_has_every_example_and_the_reference_every_name():
    gallery, reference = (
        (ROOT / "docs" / f"{n}.md").read_text("utf-8") for n in ("gallery", "reference")
    )
    files = (file for file in (ROOT / "examples").rglob("*") if file.suffix in (".toml", ".py"))
    assert {f"../{file.relative_to(ROOT).as_posix()}" for file in files} == set(
        re.findall(r"\]\((\.\./examples/.*?)\)", gallery)
    )
    assert [name for name in __all__ if f"`{name}`" not in reference] == []


def test_the_citation_has_this_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_tutorial_goes_from_a_study_to_a_formula(
    crackspan, folder, monkeypatch, brief_comparison, brief_search, without_layout
):
    monkeypatch.syspath_prepend(folder)
    shutil.copytree(ROOT / "examples", folder / "examples")
    names, page = {}, (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    for language, text in blocks("docs/tutorial.md"):
        if language == "toml":
            (folder / "tee.toml").write_text(text)
        elif language == "sh":
            for line in text.replace("\\\n", "").splitlines():
                if f"{line} --" not in page:  # or else a later command repeats it, with more flags
                    printed = crackspan(*shlex.split(line, comments=True)[1:]).stdout
        elif language == "text":
            assert text in printed
        elif language == "python":
            exec(text, names)
    assert names["from_formula"] == approx(names["from_procedure"], rel=0.01)
    for name in (
        "tee-comparison.csv",
        "tee-comparison-worst.csv",
        "tee-sensitivity.pdf",
        "tee-formula.tex",
    ):
        assert name in page
        assert (folder / "paper" / name).is_file()
    formula = (folder / "paper" / "tee-formula.tex").read_text()
    assert r"A limit of 1\% was asked for, and no" in formula
    assert "$b_{f}$, flange width, in mm" in formula
    message = crackspan.refuses("predict", "examples/two-span.toml", "--networks", "tee.json")
    assert "give it its inputs with `crackspan evaluate`" in message


def test_the_code_on_the_api_page(folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    for _, code in (*blocks("docs/python.md"), *blocks("docs/history.md")[1:]):
        exec(code, {})
    assert (folder / "out" / "ss.parquet").is_file()


def test_the_plotting_example(folder):
    runpy.run_path(ROOT / "examples" / "plot_beam.py", run_name="__main__")
    assert (folder / "floor-beam.png").read_bytes().startswith(b"\x89PNG")


def test_the_load_sweep_example(capsys):
    result = runpy.run_path(ROOT / "examples" / "load_sweep.py")["result"]
    deflections = result.midspan_deflection[:, 0]
    assert deflections[1] == approx(2 * deflections[0])  # linear until it cracks
    assert deflections[-1] > 2 * len(deflections) * deflections[0]


def test_the_reliability_example(capsys):
    names = runpy.run_path(ROOT / "examples" / "reliability.py")
    mean = replace(names["beam"], spans=replace(names["beam"].spans[0], udl=14, live_udl=9))
    sustained, total = names["deflections"].values()
    assert sustained.mean() == approx(analyse(mean).long_term.deflection(3500), rel=0.03)
    assert total.mean() == approx(analyse(mean).checks[0].value, rel=0.03)
    assert re.search(r"long-term deflection.*total deflection", capsys.readouterr().out, re.S)

"""A load history in a file, in Python and in a study: its input, its faults and its output."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from analysis import DistributedLoad, InputError, LoadCase, LongTerm, PointLoad, analyse
from analysis.files.structure_file import structure_of
from analysis.plots import plot_history, plot_structure
from models import predict
from tests.support.builders import CASES, ROOT
from tests.support.histories import propped_slab
from tests.support.varied import differences, with_every_number_varied

EXAMPLE = ROOT / "examples" / "propped-slab.toml"
TEXT = EXAMPLE.read_text("utf-8")
MANY = "\n".join(f"c{n} = {{ age = 14, until = 20 }}" for n in range(49))


def changed(old, new):
    assert TEXT.count(old) == 1
    return structure_of(tomllib.loads(TEXT.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "until = 28",
            "until = 10",
            "cases.props: the load arrives at 14 days, so it cannot leave at 10",
        ),
        ("until = 28", "until = 14", "cannot leave at 14"),
        ("age = 14,", "age = 3,", "props.age is 3 days, which is before the loading_age of 7"),
        ("age = 14,", "", "cases.props: the key 'age' is missing"),
        (
            "until = 28",
            "until = 20000",
            "props.until is 20000 days, and must be less than the final",
        ),
        ("until = 28", "to = 28", "did you mean 'until'"),
        ("live_age = 90", "live_age = 40", "the live load must come last; give at least 60"),
        ("finishes_age = 60", "finishes_age = 2", "finishes_age is 2 days, which is before"),
        ("[20, 28,", "[20, 5,", "ages[2] is 5 days"),
        ("[20, 28,", "[" + "20, " * 99, "at most 100 ages, not 101"),
        ("[cases]", f"[cases]\n{MANY}", "at most 100 arrivals and removals, not 101"),
        ("[cases]", "[cases]\nLive = { age = 90 }", "give its age as live_age"),
        ("[cases]", "[cases]\nProps = { age = 90 }", "given twice"),
        (
            'case = "props"',
            'case = "prop"',
            "loads[1]: unknown load case 'prop'; did you mean 'props'?",
        ),
        (
            'case = "props"',
            'case = "walls"',
            "dead, live, props, finishes, or give its age in cases",
        ),
        ("humidity = 50", "creep = 2.5", "needs the creep and the shrinkage at every age"),
        ("udl = 5,", "udl = 5, from = 1,", "the key 'to' is missing"),
        ("precamber = 10", "precamber = -10", "precamber must not be negative"),
        ("self_weight = true", 'supports = ["fixed", "free"]', "this span has a free end"),
        (
            TEXT[TEXT.index("[long_term]") : TEXT.index("[cases]")],
            "",
            "a load history needs long_term",
        ),
    ],
    ids=range(20),
)
def test_a_history_that_cannot_be_gets_one_message(old, new, words):
    with pytest.raises(InputError) as error:
        changed(old, new)
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda slab: replace(slab, cases=[LoadCase(14)]), "give a dict of names"),
        (lambda slab: replace(slab, cases={"props": 14}), "props must be a LoadCase"),
        (lambda slab: replace(slab, cases={}), "unknown load case 'props'"),
        (lambda _: PointLoad(1, 1, live=True, case="props"), "either live or in a named case"),
        (lambda _: DistributedLoad.uniform(case="props"), "udl must be a finite number"),
        (lambda slab: analyse(slab).at_age(3), "before the loading_age"),
        (lambda slab: analyse(slab).at_age(7, just_before=True), "has no load"),
        (lambda slab: analyse(slab).at_age([20, 30]), "age must be a finite number"),
        (lambda slab: predict(slab), "do not cover a load history"),
    ],
)
def test_so_does_one_in_python(make, words):
    with pytest.raises(InputError, match=words):
        make(propped_slab())


def test_a_given_creep_holds_for_one_age():
    slab = propped_slab()
    beam = replace(slab, spans=replace(slab.spans[0], loads=()), cases={}, long_term=LongTerm(2, 0))
    with pytest.raises(InputError, match="give the humidity"):
        analyse(beam).at_age(100)


def test_names_may_be_in_any_letter_case_and_an_unused_one_warns():
    slab = propped_slab()
    loud = replace(slab, cases={name.upper(): case for name, case in slab.cases.items()})
    assert analyse(loud).long_term.spans == analyse(slab).long_term.spans
    assert changed('case = "props"', 'case = "Props"') == changed("[cases]", "[CASES]")
    assert (
        analyse(changed('"props" }', '"dead" }')).warnings[0] == 'cases: no load has case = "props"'
    )


def test_the_example_in_the_json_the_text_and_the_page(crackspan, folder):
    record = crackspan.json("analyse", EXAMPLE)
    assert [state["age"] for state in record["history"]] == [20, 28, 60, 365]
    sags = [state["spans"][0]["midspan_deflection"] for state in record["history"]]
    assert sags[:3] == approx([20.775, 13.326, 18.040], rel=1e-3)
    assert record["history"][0]["supports"][0]["reaction"] == approx(3 * 11.25)
    assert [(each["age"], each["arrive"], each["leave"]) for each in record["changes"]] == [
        (7, ["dead"], []),
        (14, ["props"], []),
        (28, [], ["props"]),
        (60, ["finishes"], []),
        (90, ["live"], []),
    ]
    assert record["spans"][0]["likely_deflection"] is None
    text = crackspan("analyse", EXAMPLE, "--report", "a.html", "--figures", "f").stdout
    assert all(words in text for words in ("before 28 days", "at 14 days", f"{sags[3]:.2f}"))
    assert "No measured history has checked" in (folder / "a.html").read_text("utf-8")
    assert (folder / "f" / "propped-slab-history.svg").exists()


def test_the_plots_show_each_change_on_its_day():
    result, axes = analyse(propped_slab()), Figure().subplots(2)
    loads = plot_history(result, axes[0], "load").lines[0].get_xydata()
    assert loads[1::2] == approx(np.array([[7, 37.5], [14, 67.5], [28, 37.5], [60, 52.5]]))
    ages, sags = plot_history(result, axes[1]).lines[0].get_data()
    assert sags[ages == 60] == approx([13.935, 18.040], rel=2e-4)
    assert (ages[-1], sags[-1]) == approx((18_250, 23.824), rel=2e-4)


def test_a_state_shows_its_own_loads_and_checks_in_a_notebook():
    state = analyse(propped_slab(live=2.5)).at_age(20)
    labels = [text.get_text() for text in plot_structure(state, Figure().subplots()).texts]
    assert [label for label in labels if "kN" in label] == ["6.25 kN/m", "5 kN/m, props"]
    assert {check.age for check in state.checks} == {20}
    assert "20.7" in state._repr_html_()


def test_a_frame_at_other_ages(crackspan, folder):
    text = (CASES / "every-frame-key.toml").read_text("utf-8")
    keys = """cases = { props = { age = 25, until = 40 } }
precamber = [5, 8]
loads = [{ floor = 1, bay = 2, type = "distributed", udl = 20, case = "props" }]
long_term = { ages = [30, 18250],"""
    (folder / "f.toml").write_text(text.replace("long_term = {", keys), "utf-8")
    record = crackspan.json("analyse", "f.toml")
    propped, final = record["history"]
    assert all(final[key] == record["long_term"][key] for key in ("beams", "columns", "sway"))
    loads = [sum(base["vertical"] for base in state["reactions"]) for state in (propped, final)]
    assert loads[0] - loads[1] == approx(20 * 7 - 0.4 * (60 + 98))
    assert "Sway at each age" in crackspan("analyse", "f.toml", "--report", "a.html").stdout


def test_each_row_of_a_study_is_its_own_history():
    """The ages overlap, so the changes come in many orders, and some rows cannot be."""
    random, document = (
        np.random.default_rng(0),
        (CASES / "every-history-key.toml").read_text("utf-8"),
    )

    def draw(key, value):
        is_age = key.endswith(("age", "ages", "until"))
        return (value * random.uniform(0.8, 1.2, 14)).round(0 if is_age or key == "count" else 3)

    faults, sound = differences(with_every_number_varied(tomllib.loads(document), draw), 14)
    assert faults == []
    assert 7 <= sound < 14

"""Words as variables, and the structure's other freedoms. Each row is held against `analyse`."""

import json

import numpy as np
import pytest
from pyarrow import parquet
from pytest import approx

from analysis import InputError, TensionStiffening
from tests.support.studies import BARS, SAG, beam, record, rows_of, sag, study
from training.studies.chunks import chunk_count
from training.studies.study_file import load_study


def worded(law, end, bar, name, code, weight):
    structure = beam(
        {"section": name, "udl": 14},
        {"bottom": BARS | {"diameter": bar}},
        tension_stiffening=law,
        supports=[end, "pin"],
        self_weight=weight,
        concrete={"fc": 30, "code": code},
    )
    structure["sections"]["deep"] = structure["sections"]["s"] | {"depth": 600}
    return structure


GRID = {
    "law": ["pointwise", "Branson"],
    "end": ["pin", "fixed"],
    "bar": ["#6", "#8"],
    "name": ["s", "deep"],
    "code": ["Eurocode 2", "ACI 318"],
    "weight": [True, False],
}
WORDED = study(worded(*(f"={name}" for name in GRID)), GRID)


def test_each_word_gives_the_row_of_its_own_file(folder):
    quantities = SAG | {"kind": "'stiff' if end == 'FIXED' and not weight else law"}
    rows, summary = rows_of(WORDED | {"quantities": quantities})
    assert len(rows) == 64
    assert [*summary.outputs] == ["sag"]
    for *words, weight, found, kind in rows.values.tolist():
        assert found == approx(sag(worded(*words, weight == "true")), rel=1e-12)
        assert kind == ("stiff" if (words[1], weight) == ("fixed", "false") else words[0])
    made_by = json.loads(parquet.read_schema("rows.parquet").metadata[b"crackspan"])
    assert made_by["law"] == "branson, pointwise"
    assert rows_of(made_by["definition"])[0].equals(rows)


def test_the_rows_with_words_do_not_depend_on_the_workers(folder):
    grid = {"law": ["none", "patel"], "w": {"min": 10, "max": 25}}
    own = study(beam({"udl": "=w"}, tension_stiffening="=law"), grid)
    own["design"] = {"method": "sobol", "points": 9000}
    assert chunk_count(load_study(own)) > 1
    assert rows_of(own, jobs=2)[0].equals(rows_of(own)[0])


def test_a_varied_number_of_spans_and_places_from_the_end(folder):
    def structure(n, inner):
        return beam({"repeat": n, "live": 5}, supports=["fixed", {"repeat": inner}, "fixed"])

    paths = {"last": "supports[-2].moment", "zone": "spans[-1].zones[-1].length"}
    paths |= {"before": "default(spans[-1].zones[-3].length, -1)"}
    paths |= {"fourth": "default(spans[4].max_moment, 0)"}
    rows, _ = rows_of(study(structure("=n", "=n - 1"), {"n": [1, 2, 5]}, paths))
    for n, last, zone, before, fourth in rows.values.tolist():
        result = record(structure(int(n), int(n) - 1))
        zones = [-1, -1, *(each["length"] for each in result["spans"][-1]["zones"])]
        assert [last, zone, before] == approx(
            [result["supports"][-2]["moment"], zones[-1], zones[-3]]
        )
        assert fourth == approx(result["spans"][3]["max_moment"] if n == 5 else 0)
    assert rows.n.tolist() == [1, 2, 5]


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"tension_stiffening": "aci-318-14"},
        {"long_term": {"humidity": 60, "loading_age": 7}},
        {"tension_stiffening": {"xi": "1", "section": "gross", "cracking_share": "=R"}},
    ],
)
def test_a_load_that_is_set_from_mcr(folder, keys):
    structure = beam({"udl": "=8 * Mcr / R / 36"}, {"depth": "=h"}, **keys)
    quantities = {"Mcr": "sections.s.sagging.Mcr", "M": "spans[1].max_moment"}
    quantities["reported"] = "sections[1].sagging.Mcr"
    rows, _ = rows_of(study(structure, {"R": [0.4, 0.9], "h": [400, 600]}, quantities))
    assert (rows.reported / rows.M).tolist() == approx([0.4, 0.4, 0.9, 0.9], rel=1e-12)
    assert rows.Mcr.equals(rows.reported)


def test_a_spring_from_the_concretes_modulus_and_zero_for_none(folder):
    def structure(stiffness, flange, count):
        section = {
            "flange_width": 900,
            "flange_depth": flange,
            "bottom": [BARS, BARS | {"count": count}],
        }
        return beam(section=section, supports=[{"rotational_stiffness": stiffness}, "pin"])

    spring = "=k * concrete.Ec * sections.s.Ig / 6000 / 1e6"
    grid = {"k": [0, 4], "hf": [0, 100], "n": [0, 2]}
    rows, _ = rows_of(study(structure(spring, "=hf", "=n"), grid))
    assert len(rows) == 8
    for k, hf, n, found in rows.values.tolist():
        free = record(structure(0, hf, n))
        stiffness = k * free["concrete"]["Ec"] * free["sections"][0]["Ig"] / 6000 / 1e6
        assert found == approx(sag(structure(stiffness, hf, n)), rel=1e-12)


def test_the_constants_of_a_law_and_rows_in_which_it_is_refused(folder):
    def structure(beta, share, moment):
        law = {"xi": "1 - beta / r^2", "constants": {"beta": beta}, "moment": moment}
        return beam(
            {"repeat": 2, "live": 5},
            tension_stiffening=law | {"cracking_share": share},
            long_term={"creep": 2.0, "shrinkage": 4e-4},
        )

    grid = {"beta": [-0.1, 0.3, 0.8, 1.2], "share": [0.6, 1], "moment": ["mean", "local"]}
    final = {"final": "long_term.spans[1].max_deflection"}
    rows, summary = rows_of(study(structure("=beta", "=share", "=moment"), grid, final))
    assert sorted({*rows.beta}) == [-0.1, 0.3, 0.8]
    assert [count for cause, count in summary.dropped.items() if "negative ξ" in cause] == [4]
    assert [count for note, count in summary.warnings.items() if "law's ξ" in note] == [4, 4]
    for *keys, found in rows.values.tolist():
        assert found == approx(
            record(structure(*keys))["long_term"]["spans"][0]["max_deflection"], rel=1e-12
        )


def test_a_law_of_your_own_in_place_of_the_structures(folder):
    own = study(beam({"udl": "=w"}), {"w": [25]})
    expected = sag(beam({"udl": 25}, tension_stiffening="none"))
    assert rows_of(own, law=TensionStiffening(xi="1"))[0].sag[0] == approx(expected)
    assert rows_of(own | {"law": {"xi": "w0", "constants": {"w0": "=w / 25"}}})[0].sag[0] == approx(
        expected
    )
    with pytest.raises(InputError, match='needs a study of the recipe "structure"'):
        load_study("deflection-ss", TensionStiffening(xi="1"))
    with pytest.raises(InputError, match="another law replaces that one"):
        load_study(WORDED, "none")


def test_passes_in_a_formula(folder):
    keys = {"code": "Eurocode 2", "long_term": {"humidity": 70}, "steel": {"fy": 500}}
    rows, _ = rows_of(study(beam({"udl": "=w"}, **keys), {"w": [10, 40]}, {"passes": "passes"}))
    assert np.array_equal(rows.passes, [1, 0])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"grid": GRID | {"law": ["pointwise", "bransn"]}}, "'bransn'; did you mean 'branson'"),
        ({"grid": GRID | {"bar": ["#6", "#12"]}}, "'#12' is no bar size"),
        ({"grid": GRID | {"bar": ["#6", 20]}}, "numbers or words, and not both"),
        ({"grid": GRID | {"end": ["pin", "Pin"]}}, "listed twice"),
        ({"where": "end == 'fixd'"}, "unknown word 'fixd'; did you mean 'fixed'"),
        ({"where": "end"}, "gives a word, and must be true or false"),
        ({"where": "end == 1"}, "mixes words and numbers"),
        ({"where": "end < 'pin'"}, "words have no order"),
        ({"quantities": {"x": "2 * end"}}, "end is a word, and no number"),
        ({"quantities": {"x": "supports[-3].moment"}}, "there is no supports[-3]"),
        (study(beam({"udl": "=w"}), {"w": ["heavy"]}), "must be a number"),
        (study(beam(self_weight="=w"), {"w": [2]}), "must be true or false"),
        (study(beam({"udl": "=w * sections.s.Mcr"}), {"w": [2]}), "sections.s.sagging.Mcr?"),
        (study(beam({"udl": "=w * sections[1].Ig"}), {"w": [2]}), "found by its name"),
        (study(beam({"udl": "=w * sections.t.Ig"}), {"w": [2]}), "unknown section 't'"),
        (study(beam(section={"depth": "=w * sections.s.Ig"}), {"w": [2]}), "depends on itself"),
        (study(beam(tension_stiffening={"xi": "=w / r"}), {"w": [1]}), "without the ="),
    ],
)
def test_a_mistake_is_named_before_the_sweep(changes, message):
    with pytest.raises(InputError) as caught:
        load_study(WORDED | changes)
    assert message in str(caught.value)

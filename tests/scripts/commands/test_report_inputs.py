"""A report holds all that its structure file gives, and each default."""

import hashlib
import re
import tomllib
from dataclasses import replace
from datetime import date
from html import unescape

import pytest
import tomlkit

from analysis import InputError, analyse, load_structure
from analysis.files.documents import Schema
from analysis.files.structure_file import StructureFile, structure_of
from analysis.structures.project import PROJECT_KEYS
from analysis.version import product_version
from scripts.output import input_tables
from scripts.output.input_tables import input_grids
from tests.support.builders import CASES, ROOT

BARS = {"area": 1230, "effective_cover": 51}
FRAME = {
    "kind": "frame",
    "format_version": 1,
    "units": "SI",
    "concrete": {"Ec": 31000, "ft": 2.7},
    "steel": {"Es": 199000},
    "tension_stiffening": {
        "Ie": "Icr + (Iun - Icr) / r^m",
        "constants": {"m": 3.5},
        "moment": "peak",
        "section": "transformed",
        "cracking_share": 0.9,
        "one_inertia": False,
    },
    "long_term": {"creep": 1.9, "shrinkage": 0.0004, "method": "effective-modulus", "cement": "R"},
    "limits": {
        "long_term": 310,
        "after_finishes": False,
        "concrete_stress": 17,
        "sustained_concrete_stress": 12.5,
        "structural_steel_stress": 333,
    },
    "unit_weight": 24.5,
    "self_weight": True,
    "shear_deformation": False,
    "propped": True,
    "bays": [5.5],
    "storeys": [3.3],
    "bases": "pin",
    "patterns": "usual",
    "precamber": 7,
    "loads": [
        {"type": "point", "floor": 1, "bay": 1, "at": 2.25, "force": 31, "case": "live"},
    ],
    "beam": {"floors": 1, "width": 310, "depth": 490, "top": BARS, "bottom": BARS},
    "column": {"storeys": 1, "area": 9100, "inertia": 1.4e8},
}
BEAM = {
    "kind": "beam",
    "concrete": {"fc": 28, "code": "ACI 318"},
    "tension_stiffening": {"xi": "1 - 1 / r"},
    "supports": ["fixed", {"type": "pin", "hinge": True}, {"type": "pin", "repeat": 2}],
    "spans": [{"length": 4.4, "udl": 9, "section": "s", "repeat": 3}],
    "sections": {"s": {"width": 310, "depth": 490, "top": BARS, "bottom": [BARS, {"count": 0}]}},
}
FILES = [*sorted(CASES.glob("every-*key.toml")), ROOT / "examples" / "unpropped-floor-beam.toml"]


def grids_of(content, law=None):
    source = StructureFile(structure_of(tomllib.loads(content)), content.encode())
    return {grid.title: grid for grid in input_grids(source, analyse(source.structure, law))}


def schemas(base=Schema):
    """Of structure files."""
    for each in base.__subclasses__():
        yield from [each] * each.__module__.startswith("analysis.files")
        yield from schemas(each)


def owner(schema, name):
    return next(each for each in schema.__mro__[::-1] if name in getattr(each, "model_fields", ()))


def test_every_key_of_the_schemas_reaches_the_page(monkeypatch):
    """A new key fails here until the page shows it, and one of these files gives it."""
    tables, shown = [], set()

    def walk(*given, usual=input_tables._walk):
        tables.extend(found := [*usual(*given)])
        return found

    monkeypatch.setattr(input_tables, "_walk", walk)
    for content in (*map(tomlkit.dumps, (FRAME, BEAM)), *(f.read_text("utf-8") for f in FILES)):
        tables.clear()
        grids = grids_of(content)
        walked = {id(given.table) for given in tables}
        for label, table, typed in tables:
            grid = grids.get(input_tables._kind(type(table)).title)
            rows = [r for r in grid.rows if r[0] == label or r[1].startswith(label)] if grid else []
            for name, value in typed.items():
                held = getattr(table, name)
                held = [*held.values()] if isinstance(held, dict) else held
                held = [
                    h for h in (held if isinstance(held, list) else [held]) if isinstance(h, Schema)
                ]
                if held:
                    assert all(id(each) in walked for each in held), name
                elif not (name == "tension_stiffening" and isinstance(value, dict)):
                    words = re.findall(r"[\w.#-]+", str(value).replace("True", "yes"))
                    text = " ".join(cell for row in rows for cell in row if row[-1] != "default")
                    for word in (w.removesuffix(".0") for w in words if w != "False"):
                        assert re.search(rf"(?<![\w.]){re.escape(word)}(?![\w.])", text), name
                shown.add((owner(type(table), name), name))
    every = {(owner(each, name), name) for each in schemas() for name in each.model_fields}
    assert {name for _, name in every - shown} == {"project"}  # which is the title block


def test_a_slabs_page_marks_its_defaults():
    grids = grids_of((ROOT / "examples" / "propped-slab.toml").read_text().replace("notional", "#"))
    found = {row[1]: tuple(row[2:]) for g in grids.values() if "key" in g.heads for row in g.rows}
    assert found["concrete.fc"] == ("30 MPa", "")
    assert found["long_term.humidity"] == ("50%", "")
    assert found["long_term.age"] == ("18250 days", "default")
    assert found["long_term.notional_size"] == (
        "200 mm, which is 2·Ac/u of each section",
        "default",
    )
    assert found["unit_weight"] == ("25 kN/m³", "default")
    assert found["limits.steel_stress"] == ("0.8·fy", "default")
    assert grids["Spans and their uniform loads"].rows == [
        ["1", "6", "slab", "0 (default)", "2.5", "10"]
    ]
    assert grids["Load cases"].rows == [
        ["props", "14", "28"],
        ["finishes", "60", "never (default)"],
    ]


def test_repeats_have_their_numbers_and_the_flags_law_is_named():
    grids = grids_of(tomlkit.dumps(BEAM), "branson")
    assert [row[0] for row in grids["Kinds of support"].rows] == ["1", "2", "3 to 4"]
    assert grids["The structure"].rows[-1][1:3] == ["--law", "branson"]


def test_the_title_block_the_version_and_the_digest(crackspan, folder, without_layout):
    project = {key: f'{key} </style> "é"' for key in PROJECT_KEYS} | {"date": date(2027, 1, 4)}
    plain = (ROOT / "examples" / "two-span.toml").read_text()
    content = (plain + tomlkit.dumps({"project": project})).encode("utf-16")
    (folder / "beam.toml").write_bytes(content)
    record = crackspan.json("analyse", "beam.toml", "--report", "page.html")
    page = (folder / "page.html").read_text("utf-8")
    assert record["project"] == project | {"date": "2027-01-04"}
    assert page.count("</style>") == 1
    expected = *record["project"].values(), hashlib.sha256(content).hexdigest(), "Signature"
    assert all(text in unescape(page) for text in expected)
    assert f"Made by crackspan {product_version()} from the file beam.toml" in page
    (folder / "study.toml").write_text(crackspan("study", "beam.toml").stdout, "utf-8")
    crackspan("generate", "study.toml", "--rows", 4, "--out", "rows.csv")


def test_a_project_is_text_and_changes_no_result():
    beam = load_structure(ROOT / "examples" / "two-span.toml")
    assert (own := replace(beam, project={"Number": 2701})) == beam
    assert own.project == {"number": "2701"}
    for project, message in (({"revision": 1.10}, "text in quotes"), ({"nmae": "A"}, "'name'")):
        with pytest.raises(InputError, match=f"project: .*{message}"):
            replace(beam, project=project)

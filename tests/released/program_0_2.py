"""A user's program, written against release 0.2.0 (commit b74d6db).

It uses what that release added, and `format-2/values.json` holds what it gave there. Change
neither. Of results that docs/upgrading.md lists as corrected, and of trained weights, only the
form is kept.
"""

import json
import runpy
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from pyarrow import parquet

import analysis as a
import models
import scripts
import training
from tests.released.program import crackspan, form, plain, read, record, signatures

STORED = Path(__file__).with_name("format-2")
BEAM, ACI, AGED, FRAME = (STORED / f"{name}.toml" for name in ("beam", "aci", "aged", "frame"))
NETWORK, TESTS = STORED / "network.json", STORED / "tests.csv"
LAWS = ("branson-section", "patel", "aci-318-14", "aci-318-19")
MESSY = {"exclude": "number", "skip_incomplete": True, "dash_as_zero": True}


def given_by(work):
    """The result, and the kinds of warning that came with it."""
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        result = work()
    return result, sorted({warning.category.__name__ for warning in given})


def without_likely_ranges(value):
    """They are renewed with the measured beams."""
    if isinstance(value, dict):
        return {
            key: form(item) if key == "likely_deflection" else without_likely_ranges(item)
            for key, item in value.items()
        }
    return list(map(without_likely_ranges, value)) if isinstance(value, list) else value


def built_beam():
    top = a.Bars.spaced(20, 70, width=300, clear_cover=30, link=8)
    bottom = [a.Bars.of(4, 20, clear_cover=30, link=8), a.Bars(400, 95, 16, spacing=200)]
    box = a.Section(
        300, 520, top=top, bottom=bottom, bottom_flange_width=420, bottom_flange_depth=130, name="b"
    )
    loads = a.DistributedLoad.uniform(1000, 4000, 5, live=True)
    return a.Beam(
        [a.Span(6500, box, udl=24, live_udl=8, loads=loads), a.Span(6000, box, udl=24)],
        a.Concrete(32_000, 2.9, fc=32, code="Eurocode 2"),
        a.Steel(fy=500),
        supports=[a.Support("roller", rotational_stiffness=3e10), "pinned", a.Support(hinge=True)],
        long_term=a.LongTerm(2.1, 0.0004, sustained_live=1),
        limits=a.Limits(total=300, after_finishes=450, live=600, crack_width=0.25),
        shear_deformation=True,
    )


def beams():
    beam, x = built_beam(), [0, 2500.0, 9000]
    result = a.analyse(beam)
    later, names = result.long_term, "governing_stress governing_deflection hogging_stresses"
    passing = a.analyse(replace(beam, long_term=a.LongTerm(humidity=55, loading_age=7)))
    aci = a.analyse(a.load_structure(ACI))
    slipped = replace(beam, long_term=a.LongTerm(2, 500))
    found = {
        "built": plain(beam),
        "loaded": [plain(a.load_structure(path)) for path in (BEAM, ACI, AGED)],
        "codes": [plain(a.Concrete.from_code(30, code)) for code in ("ACI 318-14", "EC2")],
        "bars": beam.spans[0].sections[0].top[0].count,
        "result": read(result, f"checks span_checks spans span_stresses {names} warnings"),
        "envelope": read(result.envelope, "spans supports"),
        "slenderness": [span.span_over_relative_deflection for span in result.spans],
        "along": [plain(f(x)) for f in (result.rotation, result.total_deflection)],
        "pattern": result.total_deflection(2500, 0),
        "later": read(later, "support_moments reactions creep shrinkage method live_share"),
        "later spans": [read(s, "midspan_deflection max_deflection zones") for s in later.spans],
        "later stresses": read(later, names),
        "passing live load": form(read(passing, "checks") | read(passing.long_term, "reactions")),
        "aci": read(aci, "checks") | read(aci.long_term, "multipliers method creep"),
        "laws": {law: plain(a.analyse(replace(beam, long_term=None), law).spans) for law in LAWS},
        "warned": given_by(lambda: a.analyse(slipped))[1],
        "shown": ["BeamResult" in repr(result), "<table" in result._repr_html_()],
    }
    return without_likely_ranges(found)


def batches():
    bars = a.Bars.of(4, 20, 50)
    tee = a.Section(300, 500, top=bars, bottom=bars, flange_width=900, flange_depth=110, name="t")
    term = a.LongTerm(2, 0.0005, sustained_live=1)
    beam = a.Beam([a.Span(6000, tee, udl=22)] * 2, a.Concrete(30_000, 3), long_term=term)
    result = a.analyse_batch(
        beam,
        live_udls=[[5, 0], [8, 8], [1, 1]],
        width=[280, 320, -1],
        depth={"t": [480, 520, 500]},
        flange_width={tee: 1000},
        flange_depth=120,
        top_area=1400,
        bottom_area=[1100, 1300, 1200],
        top_cover=45,
        bottom_cover=55,
        Ec=[29_000, 33_000, 30_000],
        ft=2.8,
        Es=205_000,
        creep=[1.5, 2.5, 2],
        shrinkage=0.0004,
        errors="report",
    )
    names = "moment_left moment_right midspan_deflection max_deflection max_deflection_at reactions"
    return {
        "rows": [
            {name: getattr(state, name)[:2].tolist() for name in names.split()}
            for state in (result, result.long_term)
        ],
        "failed": [list(result.errors), bool(np.isnan(result.reactions[2]).all())],
        "warnings": form(plain(result.warnings)),
    }


def frames():
    loaded = a.load_structure(FRAME)
    columns = [[a.Column(2e4, 3e8), a.Column(3e4, 4e8), a.Column(2e4, 3e8)]]
    frame = a.Frame(
        [5000, 6000],
        [3000],
        25,
        loaded.beam,
        columns,
        loaded.concrete,
        live_udl=[8, 10],
        loads=[(1, 1, a.PointLoad(2000, 2e4, live=True))],
        unit_weight=25e-6,
    )
    result = a.analyse(frame)
    return {
        "loaded": plain(loaded),
        "result": read(result, "beams columns warnings") | {"live": plain(sorted(result.live_on))},
        "envelope": read(result.envelope, "beams columns reactions sway"),
        "along": [plain(f(1, 1, [0, 2500])) for f in (result.shear, result.rotation)],
    }


def networks():
    stored = models.load_network(NETWORK)
    models.save_network(stored, "copy.json")
    models.export_network(stored, "formula.py")
    predicted, warned = given_by(lambda: models.predict(a.load_structure(AGED)))
    return {
        "stored": plain(models.load_network("copy.json")),
        "predicted": stored.predict(span=5.0, load=20.0, bars=1.0),
        "exported": runpy.run_path("formula.py")["predict"](span=5.0, load=20.0, bars=1.0),
        "long term": [form(predicted.long_term_deflection), warned],
        "wide": form(plain(models.load_network("wide:wide-long-term").inputs)),
    }


def tables():
    brief = {"target": "deflection", "hidden": 2, "restarts": 1, "epochs": 5}
    network, warned = given_by(
        lambda: training.train(TESTS, log=True, group="series", folds=2, **MESSY, **brief)
    )
    checked = training.evaluate(NETWORK, TESTS, skip_incomplete=True, dash_as_zero=True)
    x = np.linspace(1, 2, 120).reshape(60, 2) ** [1, 3]
    columns = {"u": x[:, 0], "v": x[:, 1], "deflection": x.sum(axis=1)}
    regressor = training.SigmoidRegressor(2, max_epochs=40, random_state=0)
    regressor.fit(x, x.sum(axis=1), sample_weight=np.linspace(1, 2, 60))
    return {
        "trained": form(read(network, "metrics")) | read(network, "inputs log_inputs log_output"),
        "warned": [warned, issubclass(training.DataWarning, UserWarning)],
        "evaluated": read(checked, "metrics flags"),
        "in memory": [
            list(training.train(data, **brief).inputs) for data in (columns, pd.DataFrame(columns))
        ],
        "weighted": bool(regressor.score(x, x.sum(axis=1)) > 0.99),
    }


def studies():
    scripts.generate(STORED / "study.toml", "rows.parquet", jobs=1)
    stored = training.evaluate(STORED / "study.json", STORED / "rows.xlsx")
    return {
        "rows": parquet.read_table("rows.parquet").to_pydict(),
        "stored": read(stored, "prediction metrics warnings"),
    }


def commands():
    crackspan("analyse", BEAM, "--stations", "beam.csv")
    crackspan("analyse", BEAM, FRAME, "--stations", "both.xlsx")
    crackspan("generate", STORED / "study.toml", "--out", "rows.xlsx", "--jobs", 1)
    gaps = "--skip-incomplete", "--dash-as-zero"
    honest = "--exclude", "number", "--log", "--group", "series", "--folds", 2, *gaps
    brief = "--target", "deflection", "--hidden", 2, "--restarts", 1, "--epochs", 3, "--jobs", 1
    crackspan("train", TESTS, "--out", "own.json", "--report", "fit.html", *honest, *brief)
    crackspan("evaluate", NETWORK, TESTS, "--out", "checked.xlsx", *gaps)
    crackspan("export", NETWORK, "--out", "calculator.html")
    crackspan("reproduce", "cfrp", "--tests", "missing.xlsx", "--out", "out", code=2)
    stations = pd.read_csv("beam.csv")
    results = [record("analyse", path) | {"iterations": "any"} for path in (BEAM, ACI, FRAME)]
    return {
        "studies": dict.fromkeys(crackspan("study").split(), True),
        "results": without_likely_ranges(results),
        "stations": {name: column[::9].tolist() for name, column in stations.items()},
        "predicted": form(record("predict", AGED, "--networks", "wide")),
        "evaluated": record("evaluate", NETWORK, TESTS, *gaps) | {"warnings": "any"},
        "format": json.loads(Path("own.json").read_text())["format_version"],
        "files": {path.as_posix(): True for path in Path().glob("*.*")},
    }


PARTS = (signatures, beams, batches, frames, networks, tables, studies, commands)

"""A user's program, written against release 0.3.0 (commit dff4614).

It uses what that release added, and `release-0.3/values.json` holds what it gave there. Change
neither. Results that docs/upgrading.md lists as corrected are left out, and of trained weights only
the form is kept.
"""

import runpy
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import crackspan as cs
from tests.released.program import crackspan, form, plain, read, record, signatures
from tests.released.program_0_2 import given_by

STORED = Path(__file__).with_name("release-0.3")
US_BEAM, GIRDER, FRAME = (STORED / f"{name}.toml" for name in ("us-beam", "girder", "frame"))
STUDY, NETWORK, ROWS = (STORED / name for name in ("study.toml", "network.json", "rows.mat"))
DEFLECTIONS = "total", "long_term", "after_finishes", "live"
LEFT_OUT = "notes", "warnings", "iterations", "likely_deflection", "span_checks", "member_checks"


def lasting(value, also=()):
    """Without those keys. Rounding decides which side of a support a stress names."""
    if isinstance(value, list):
        return [lasting(item, also) for item in value]
    if not isinstance(value, dict):
        return value
    return {
        key: lasting(item, (*also, *("span", "at") * (key == "supports")))
        for key, item in value.items()
        if key not in (*LEFT_OUT, *also)
    }


def with_deflection_checks(found):
    """With a long term, the other checks now take more states."""
    return found | {"checks": [c for c in found["checks"] if c["name"] in DEFLECTIONS]}


def names():
    return {
        "all": {name: hasattr(cs, name) for name in cs.__all__},
        "version": form(cs.__version__),
    }


def beams():
    bars = cs.Bars.of(4, "#7", 55)
    field, support = cs.Section(300, 550, bottom=bars), cs.Section(300, 550, top=bars, bottom=bars)
    spans = [
        cs.Span(6500, [field, support], udl=18, live_udl=9, breaks_at=[-3500]),
        cs.Span(5000, support, udl=18),
    ]
    limits = cs.Limits(live={"mm": 12}, crack_width=0.3, steel_stress=300, concrete_stress=18)
    concrete = cs.Concrete.from_code(28, "ACI 318", units="US")
    beam = cs.Beam(spans, concrete, limits=limits, code="ACI 318-14", units="US")
    result, girder = cs.analyse(beam), cs.analyse(cs.load_structure(GIRDER))
    return {
        "built": plain(beam),
        "loaded": [plain(cs.load_structure(path)) for path in (US_BEAM, GIRDER)],
        "result": read(result, "checks span_checks unchecked warnings"),
        "young": plain(girder.beam.loaded_concrete),
        "ageing": plain(list(girder.long_term.ageing.values())),
        "total": plain(girder.total_deflection([4000.0, 13_000])),
    }


def batches():
    beam = cs.load_structure(US_BEAM)
    loaded = replace(beam.spans[1], loads=cs.PointLoad(3000, 2e4))
    beam = replace(beam, spans=[beam.spans[0], loaded])
    result = cs.analyse_batch(beam, fc=[28, 35], loads={(2, 1): {"force": [1e4, 4e4]}})
    aged = cs.analyse_batch(cs.load_structure(GIRDER), humidity=[50, 80])
    values = "value limit span pattern use passes fails complete unit"
    return {
        "checks": {name: read(check, values) for name, check in result.checks.items()},
        "bays": read(result.span_checks["live"], values),
        "rows": read(result, "patterns total_deflection governing_deflection unchecked"),
        "stresses": read(result, "span_stresses governing_stress"),
        "envelope": plain(result.envelope.spans.moment),
        "aged": read(aged.long_term, "midspan_deflection reactions"),
    }


def frames():
    light, heavy = cs.Bars.of(3, 20, 45), cs.Bars.of(5, 20, 45)
    field, support = (cs.Section(300, 550, top=top, bottom=light) for top in (light, heavy))
    frame = cs.Frame(
        [7000, 6000],
        [4000],
        22,
        cs.Member([support, field, support], breaks_at=[1600, -1500]),
        [[cs.Section(350, 350, top=light, bottom=light), cs.Column(1e4, 1e8, depth=240), field]],
        cs.Concrete.from_code(30, "Eurocode 2"),
        cs.Steel(fy=500),
        live_udl=[8, 0],
        wind=18e3,
        limits=cs.Limits(drift=400, structural_steel_stress=250),
        code="Eurocode 2",
        patterns="search",
    )
    result, aged = cs.analyse(frame), cs.analyse(cs.load_structure(FRAME))
    return {
        "loaded": plain(aged.frame),
        "result": read(result, "checks unchecked beams columns wind"),
        "members": [read(check, "name value limit") for check in result.member_checks],
        "envelope": read(result.envelope, "method sway") | read(result.envelope.cases[-2], "wind"),
        "column": plain(aged.long_term.column(line=1, storey=1)),
        "later": read(aged.long_term, "creep shrinkage method multipliers"),
        "total": plain(aged.total_deflection(1, 1, [3000])),
    }


def studies():
    (summary,) = cs.generate(tomllib.loads(STUDY.read_text("utf-8")), "rows.csv", jobs=1, seed=3)
    cs.generate(STORED / "slow-study.toml", "sample.csv", jobs=1, rows=3)
    return {
        "summary": read(summary, "study tried kept written dropped outputs"),
        "rows": pd.read_csv("rows.csv").to_dict("list"),
        "sample": pd.read_csv("sample.csv").to_dict("list"),
    }


def networks():
    explained = given_by(lambda: cs.explain(NETWORK, ROWS, target="sag", distribution="data"))[0]
    added = cs.export_network(NETWORK, "formula.py", digits=5)
    cs.export_network(NETWORK, "formula.tex", fragment=True)
    brief = {"target": "sag", "hidden": 2, "restarts": 1, "epochs": 5}
    trained = given_by(lambda: cs.train(ROWS, split_out="split.csv", **brief))[0]
    stored, rows = cs.load_network(NETWORK), np.array([[6.0, 18, 32], [5.5, 17, 30]])
    return {
        "stored": plain(stored),
        "predicted": [stored.predict(rows).tolist(), stored.score(rows, [15, 11])],
        "explained": read(explained, "sobol_first sobol_total rising garson olden permutation"),
        "uniform": given_by(lambda: cs.explain(stored))[0].sobol_total,
        "exported": [added, runpy.run_path("formula.py")["predict"](L=6.0, q=18.0, fc=32.0)],
        "evaluated": plain(cs.evaluate(NETWORK, ROWS).metrics),
        "trained": form(plain(trained.metrics)),
        "split": pd.read_csv("split.csv")["set"].tolist(),
    }


def commands():
    crackspan("analyse", US_BEAM, "--strict", "--stations", "us.csv")
    crackspan("analyse", GIRDER, "--figures", "figures")
    Path("own.toml").write_text(crackspan("study", US_BEAM), "utf-8")
    crackspan("generate", "own.toml", "--out", "own.csv", "--rows", 5, "--jobs", 1)
    crackspan("export", NETWORK, "--out", "part.tex", "--digits", 4, "--fragment")
    crackspan("evaluate", NETWORK, "own.csv", "--encoding", "utf-8", "--sheet", "data", code=2)
    girder, frame = (with_deflection_checks(record("analyse", path)) for path in (GIRDER, FRAME))
    return {
        "results": lasting([record("analyse", US_BEAM), frame]),
        "girder": lasting(girder, ("bar_spacing", "limits")),
        "stations": {name: own[::9].tolist() for name, own in pd.read_csv("us.csv").items()},
        "own study": pd.read_csv("own.csv").to_dict("list"),
        "explained": form(record("explain", NETWORK, "--seed", 1) | {"warnings": None}),
        "files": {path.as_posix(): True for path in Path().rglob("*.*")},
    }


PARTS = (signatures, names, beams, batches, frames, studies, networks, commands)

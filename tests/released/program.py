"""A user's program, written against release 0.1.0 (commit 38da54a).

It uses every public name, command and flag of that release, and `format-1/values.json` holds what
it gave there. Change neither: a later release gets a program of its own. Built-in studies and
trained weights may be corrected, so only the form of what comes from them is kept.
"""

import inspect
import json
import runpy
import warnings
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import numpy as np
from click.testing import CliRunner
from matplotlib.figure import Figure
from pyarrow import parquet

import analysis as a
import models
import scripts
import training
from analysis import plots
from scripts.cli import main

STORED = Path(__file__).with_name("format-1")
BEAM, PINNED, FRAME = (STORED / f"{name}.toml" for name in ("beam", "pinned", "frame"))
LAWS = ("zone-average", "pointwise", "branson", "bischoff", "none")


def plain(value):
    if is_dataclass(value):
        return read(value, " ".join(field.name for field in fields(value)))
    if hasattr(value, "_asdict"):
        return plain(value._asdict()) | {"unpacks to": len(value)}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, frozenset):
        return sorted(value)
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def read(thing, names):
    return {name: plain(getattr(thing, name)) for name in names.split()}


def form(value):
    """The keys and the types, without the values."""
    if isinstance(value, dict):
        return {key: form(item) for key, item in value.items()}
    if isinstance(value, list):
        return [form(value[0])] if value else []
    return type(value).__name__


def raised(work):
    try:
        work()
    except (a.InputError, a.ConvergenceError) as error:
        return [kind.__name__ for kind in type(error).__mro__[:2]]


def crackspan(*arguments, code=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.stdout


def record(*arguments):
    found = json.loads(crackspan(*arguments, "--json"))
    return found | ({"file": Path(found["file"]).name} if "file" in found else {})


def signatures():
    """Where each argument may stand, and its default where that is a plain value."""

    def described(place, parameter):
        default, positional = parameter.default, parameter.kind <= parameter.POSITIONAL_OR_KEYWORD
        optional = {"optional": True} if default is not parameter.empty else {}
        is_plain = default is None or isinstance(default, str | int | float)
        return (
            optional
            | ({"place": place} if positional else {})
            | ({"default": default} if is_plain else {})
        )

    found = {}
    for module in (a, plots, models, training, scripts):
        for name in module.__all__:
            thing = getattr(module, name)
            is_built = not name.endswith(("Error", "Warning", "Result"))
            parameters = inspect.signature(thing).parameters.values() if is_built else []
            found[f"{module.__name__}.{name}"] = {
                p.name: described(place, p) for place, p in enumerate(parameters)
            }
    return found


def built_beam():
    bars = a.Bars.of(count=4, diameter=20, effective_cover=50)
    tee = a.Section(
        300,
        500,
        top=[bars, a.Bars(300, 90, 12)],
        bottom=bars,
        flange_width=900,
        flange_depth=110,
        name="tee",
    )
    web = a.Section(300, 500, top=bars, bottom=a.Bars(1400, 50))
    loads = [
        a.PointLoad(2000, 30e3, live=True),
        a.DistributedLoad(1000, 4000, 2, 6),
        a.Couple(3000, 8e6),
    ]
    return a.Beam(
        [
            a.Span(6000, [web, tee], udl=18, live_udl=6, breaks=[0.3], loads=loads),
            a.Span(5000, tee, udl=22),
        ],
        a.Concrete.from_code(30, "ACI 318"),
        a.Steel(200_000, 500),
        supports=["fixed", a.Support("pin", settlement=2), a.Support("spring", stiffness=5e4)],
        law="zone-average",
        unit_weight=25e-6,
    )


def beams():
    beam = built_beam()
    result, x = a.analyse(beam), [0, 2500.0, 9000]
    assert isinstance(result, a.BeamResult) and result.beam == beam
    assert result.iterations == len(result.history) > 1
    names = "spans support_moments reactions support_stresses span_stresses support_positions"
    pinned = a.load_structure(PINNED)
    batch = a.analyse_batch(pinned, [[6000, 5000], [7000, 7000]], [20, 25])
    soft = replace(pinned, supports=["pin", "free", a.Support("spring", stiffness=1e-12)])
    return {
        "built": plain(beam),
        "loaded": plain(a.load_structure(str(BEAM))),
        "twins": [beam.nodes == beam.supports, beam.spans[0].segments == beam.spans[0].sections],
        "has live load": [span.has_live_load for span in beam.spans],
        "codes": [plain(a.Concrete.from_code(fc, "Eurocode 2")) for fc in (30, 70)],
        "section": plain(beam.spans[1].sections[0].properties(beam.concrete, beam.steel)),
        "gross area": beam.spans[1].sections[0].gross_area,
        "result": read(result, f"{names} live_on warnings"),
        "slenderness": [span.span_over_deflection for span in result.spans],
        "uncracked": read(result.uncracked, "spans reactions"),
        "envelope": read(result.envelope, "spans supports"),
        "cases": [read(case, "live_on reactions") for case in result.envelope.cases],
        "along": [plain(f(x)) for f in (result.moment, result.shear, result.deflection)],
        "at": result.deflection(2500),
        "laws": {law: plain(a.analyse(beam, law=law).spans) for law in LAWS},
        "batch": read(batch, "moment_left moment_right midspan_deflection"),
        "batch cycles": form(plain(batch.iterations)),
        "equal": [plain(a.equal_span_moments(5, 5000, 28, m)) for m in ("exact", "series")],
        "errors": [raised(lambda: a.Span(-1, [])), raised(lambda: a.analyse(soft))],
    }


def frames():
    beam = a.CompositeSection(a.Slab(1000, 70), a.Girder(305, 5132, 85e6), a.Bars(200, 20))
    concrete, column = a.Concrete(34_000, 3), a.Column(2e4, 3e8)
    frame = a.Frame(
        [5000, 6000],
        [3000],
        [40, 35],
        beam,
        column,
        concrete,
        a.Steel(),
        bases=["pinned", "fixed", "pin"],
        horizontal=2e4,
        law="bischoff",
    )
    result = a.analyse(frame)
    assert isinstance(result, a.FrameResult) and result.frame == frame
    assert result.iterations == len(result.history) > 1
    return {
        "built": plain(frame),
        "loaded": read(a.load_structure(FRAME), "udl column bases horizontal"),
        "section": plain(beam.properties(concrete, a.Steel())),
        "result": read(result, "beams columns reactions sway warnings"),
        "uncracked": plain(result.uncracked.beam(2, 1)),
        "along": [plain(f(1, 1, [0, 2000])) for f in (result.moment, result.deflection)],
    }


def drawings():
    results = [a.analyse(a.load_structure(path)) for path in (BEAM, FRAME)]
    calls = [(plots.plot_shear, results[0])] + [
        (plot, result)
        for plot in (plots.plot_structure, plots.plot_moments, plots.plot_deflections)
        for result in results
    ]
    axes = Figure().subplots(len(calls))
    return [plot(r, ax) is ax and ax.has_data() for (plot, r), ax in zip(calls, axes, strict=True)]


def networks():
    stored, ss = map(models.load_network, (STORED / "network.json", "published:deflection-ss"))
    models.save_network(stored, "copy.json")
    models.export_network(stored, "formula.py")
    own = models.Network(
        ("u",), *map(np.array, ([0], [2], [[1.5]], [0.1], [2])), 0, "identity", 1, 3
    )
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        outside = ss.predict({"C_span": 0.4}, R_span=[0.3, 9])
        beam, frame = a.load_structure(PINNED), a.load_structure(FRAME)
        published = models.predict(beam, networks="published")
        others = [models.predict(beam), models.predict(beam, "retrained"), models.predict(frame)]
    return {
        "stored": plain(models.load_network("copy.json")) | {"size": stored.architecture},
        "own": own.predict(u=1.0),
        "computed": plain(stored.compute(np.array([[0.5, 0.4]]))),
        "exported": runpy.run_path("formula.py")["predict"](C_support=0.5, R_support=0.4),
        "outside": [plain(outside), given[0].category is models.RangeWarning],
        "published": read(published, "spans networks") | read(published.uncracked, "reactions"),
        "beams": [form(read(other, "spans networks")) for other in others[:2]],
        "frame": form(read(others[2], "beams networks warnings")),
    }


def studies():
    (summary,) = scripts.generate(
        STORED / "study.toml", "rows.parquet", jobs=1, seed=3, rows=20, law="none", scheduler=None
    )
    network = training.train(
        "rows.parquet",
        target="output",
        inputs=["R_support", "C_support"],
        hidden=[1, 2],
        restarts=1,
        epochs=5,
        like=None,
        seed=1,
        jobs=1,
    )
    checked = training.evaluate(STORED / "network.json", STORED / "rows.csv", target="output")
    checked.save("checked.parquet")
    table = parquet.read_table("rows.parquet")
    return {
        "summary": read(summary, "study tried kept written") | {"form": form(plain(summary))},
        "rows": table.to_pydict(),
        "provenance": json.loads(table.schema.metadata[b"crackspan"]) | {"version": "any"},
        "trained": form(plain(network)) | {"inputs": list(network.inputs)},
        "evaluated": read(checked, "prediction flags metrics warnings"),
        "saved": parquet.read_table("checked.parquet").column_names,
    }


def estimator():
    x = np.linspace(0, 1, 120).reshape(60, 2) ** [1, 3]
    regressor = training.SigmoidRegressor(2, max_epochs=40, random_state=0)
    regressor.fit(x[::2], x[::2].sum(axis=1), x[1::2], x[1::2].sum(axis=1))
    parts = (regressor, regressor.network_, regressor.history_[0])
    return {
        "fits": bool(regressor.score(x, x.sum(axis=1)) > 0.99),
        "form": form(read(regressor, "network_ history_ validation_mse_ n_features_in_")),
        "pickled as": [f"{type(part).__module__}.{type(part).__name__}" for part in parts],
    }


def commands():
    seeded, net = ("--jobs", 1, "--seed", 2), STORED / "network.json"
    crackspan("analyse", PINNED, PINNED, "--report", "page.html")
    crackspan("generate", STORED / "study.toml", "--out", "all.csv", *seeded)
    crackspan("generate", "deflection-ss", "--out", "ss.mat", "--rows", 30, "--law", "none")
    crackspan("generate", "deflection-ss", "--out", "no.csv", "--scheduler", "none://", code=2)
    columns = "--target", "output", "--inputs", "C_support,R_support"
    brief = "--restarts", 1, "--epochs", 3, *seeded
    crackspan("train", "all.csv", "--out", "own.json", "--hidden", "1-2", *columns, *brief)
    crackspan("train", "ss.mat", "--out", "like.json", "--like", "published:deflection-ss", *brief)
    crackspan("evaluate", net, STORED / "rows.mat", "--target", "output", "--out", "checked.csv")
    for suffix in ("txt", "tex", "py", "m", "xlsx"):
        crackspan("export", net, "--out", f"closed.{suffix}")
    crackspan("reproduce", "cfrp", "--quick", "--out", "out", *seeded)
    crackspan("analyse", "missing.toml", code=2)
    results = json.loads(Path("out/results.json").read_text())
    spans = "equal-spans", "--spans", 4, "--length", 5, "--udl", 28
    return {
        "version": crackspan("--version").split()[0],
        "help": ["Usage" in crackspan(flag) for flag in ("-h", "--help")],
        "studies": dict.fromkeys(crackspan("study").split(), True),
        "study": "recipe" in crackspan("study", "moment-ti"),
        "beam": record("analyse", BEAM) | {"iterations": "any"},
        "law": record("analyze", PINNED, "--law", "branson") | {"iterations": "any"},
        "frame": record("analyse", FRAME) | {"iterations": "any"},
        "cycles": form(record("analyse", PINNED)["iterations"]),
        "published": record("predict", PINNED, "--networks", "published") | {"warnings": "any"},
        "predicted": [form(record("predict", path)) for path in (PINNED, FRAME)],
        "evaluated": record("evaluate", net, "all.csv"),
        "equal": [record(*spans), record(*spans, "--method", "series")],
        "results": form(results) | {"cfrp": results["papers"]["cfrp"]},
        "files": {path.as_posix(): True for path in Path().rglob("*.*")},
    }


PARTS = (signatures, beams, frames, drawings, networks, studies, estimator, commands)

"""What `train` and `evaluate` print."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis.output.text import ABSENT, Grid, Group, brief, small
from models.accuracy import accuracy_statements, signed_errors, upwards
from models.labels import Label, output_label
from models.network import Network
from training.metrics import METRICS

if TYPE_CHECKING:
    from training.evaluation import Evaluation

SIDES = ("train", "validation", "test")
HEADINGS = ("MSE", "R", "R²", "RMSE", "MAPE %", "AAD %", "COV %")


def metric_cells(metrics: Mapping[str, Any]) -> list[str]:
    return [small(metrics["mse"])] + [
        brief(metrics.get(name), 5 if name in ("r", "r2") else 4) for name in METRICS[1:]
    ]


def _metric_grids(
    label: Label, plain: Mapping[str, Any], scaled: Mapping[str, Any] | None
) -> list[Grid]:
    def grid(title: str, sets: Mapping[str, Any]) -> Grid:
        rows = [[name, m["rows"], *metric_cells(m)] for name, m in sets.items() if name in plain]
        return Grid(title, ["set", "rows", *HEADINGS], rows)

    grids = [grid(f"Metrics of {label.heading}", plain)]
    if scaled:
        offset = f"{'+' if scaled['offset'] < 0 else '-'} {abs(scaled['offset']):.4g}"
        grids.append(grid(f"On the scale ({label.short} {offset}) / {scaled['scale']:.4g}", scaled))
    return grids


def _search_grid(network: Network) -> Grid:
    sizes, asked = network.provenance["search"], network.metrics.get("max_error")
    if asked:
        key, unit = list(sizes[0])[1], output_label(network).in_brackets
        factor, unit = (100, " %") if asked["relative"] and "fitted_for" not in asked else (1, unit)
        heading = ("worst error" if key == "worst" else "95th percentile of the errors") + unit
        rows = [[fit["hidden"], upwards(factor * fit[key])] for fit in sizes]
        return Grid("Search", ["hidden", heading], rows)
    rows = [[fit["hidden"], small(fit["validation_mse"])] for fit in sizes]
    error = "validation MSE" + " of the logarithm" * network.log_output
    note = "The choice also counts the errors on structures off the study's grid."
    return Grid("Search", ["hidden", error], rows, note * _chose_off_the_grid(network))


def _chose_off_the_grid(network: Network) -> bool:
    found = network.provenance.get("off_grid")
    return bool(found and found.get("chose_the_fit", True))


def _formula_note(number: int, own: Mapping[str, Any]) -> str:
    values = ", ".join(f"{name} = {value:.6g}" for name, value in own["coefficients"].items())
    errors = "relative errors" if own["relative"] else "errors"
    fitted = f", with {values}, by least squares of its {errors}" * bool(values)
    lacking = own.get("fresh", {}).get("without_value")
    left_out = f" It has no value in {lacking:,} of the new rows." if lacking else ""
    return f"Formula {number}: {own['formula']}{fitted}.{left_out}"


def _comparison_notes(network: Network) -> Iterator[str]:
    metrics = network.metrics
    tuned = " and tuned on the validation rows" * ("compared" in metrics)
    yield f"Each model was fitted to the training rows{tuned}."
    for number, own in enumerate(metrics.get("formulas", []), 1):
        yield _formula_note(number, own)
    for key, own in metrics.get("compared", {}).items():
        words = [", ".join(f"{name} = {value:g}" for name, value in own["settings"].items())]
        if ends := own["at_an_end"]:
            words.append(f"A wider search of {', '.join(ends)} might do better")
        if own["fitted_rows"] < own["train"]["rows"]:
            words.append(f"For speed, it was fitted to a sample of {own['fitted_rows']:,} rows")
        yield f"{key.replace('_', ' ').capitalize()}: {'. '.join(words)}."
    if _chose_off_the_grid(network) and network.provenance["settings"].get("off_grid_weight"):
        yield "The network alone was also fitted to rows off the study's grid."
    if metrics.get("max_error", {}).get("added_rows"):
        yield "The network alone was fitted to lower its worst error."


def _worst_grid(network: Network, models: Mapping[str, Any]) -> Grid:
    """On new rows if there are any, and otherwise on the test rows."""
    label = output_label(network)
    title = f"Worst errors of {label.heading}"
    if "fresh" not in network.metrics:
        rows = [[name, percent_cell(own["test"]["worst"])] for name, own in models.items()]
        note = "No new rows were analysed, so the errors elsewhere may be larger."
        return Grid(f"{title}, on the test rows", ["model", "worst %"], rows, note)
    rows = []
    for name, own in models.items():
        fresh = own.get("fresh", {})
        relative, absolute = fresh.get("worst_at"), fresh.get("worst_absolute_at")
        worst = signed_errors(relative)[0] if relative else ABSENT
        largest = signed_errors(absolute)[1] if absolute else ABSENT
        rows.append([name, percent_cell(fresh.get("p95")), worst, largest])
    note = "Each model had a search of its own."
    if any(own.get("fresh", {}).get("cut_short") for own in models.values()):
        note += " The time limit cut some of them short; see --search-time."
    heads = ["model", "95th percentile %", "worst %", f"worst absolute{label.in_brackets}"]
    return Grid(f"{title}, on new rows", heads, rows, note)


def percent_cell(share: float | None) -> str:
    return ABSENT if share is None else upwards(100 * share)


def _comparison_grids(network: Network) -> dict[str, Grid]:
    metrics = network.metrics
    models = {f"network {network.architecture}": metrics}
    models |= {f"formula {n}": own for n, own in enumerate(metrics.get("formulas", []), 1)}
    models |= {key.replace("_", " "): own for key, own in metrics.get("compared", {}).items()}
    if len(models) == 1:
        return {}
    rows = [
        [name, *(brief(own[side]["rmse"]) for side in SIDES[:2]), *metric_cells(own["test"])]
        for name, own in models.items()
    ]
    header: list[str | Group] = ["model", Group("RMSE", SIDES[:2]), Group("test", HEADINGS)]
    title = f"Models of {output_label(network).heading}"
    note = "\n".join(_comparison_notes(network))
    grids = {"comparison": Grid(f"{title}, on the same split", header, rows, note)}
    if "fresh" in metrics or "formulas" in metrics:
        grids["comparison-worst"] = _worst_grid(network, models)
    if "cross_validated" in metrics:
        rows = [[name, *metric_cells(own["cross_validated"])] for name, own in models.items()]
        grids["comparison-cross-validated"] = Grid(
            f"{title}, cross-validated in the same folds",
            ["model", *HEADINGS],
            rows,
            "Each fold tuned each model again, on its own validation rows.",
        )
    return grids


def training_grids(network: Network) -> dict[str, Grid]:
    """By a name for its file."""
    metrics = network.metrics
    grids = {"search": _search_grid(network)} if len(network.provenance["search"]) > 1 else {}
    sides = {side: metrics[side] for side in SIDES}
    found = _metric_grids(output_label(network), sides, metrics.get("scaled"))
    grids.update(zip(("metrics", "scaled-metrics"), found, strict=False))
    if pooled := metrics.get("cross_validated"):
        group = network.provenance.get("group")
        sets = [*enumerate(pooled["folds"], 1), ("all", pooled)]
        grids["cross-validated"] = Grid(
            f"Cross-validated in {len(sets) - 1} folds" + f", by {group}" * bool(group),
            ["fold", "rows", *HEADINGS],
            [[name, found["rows"], *metric_cells(found)] for name, found in sets],
        )
    return grids | _comparison_grids(network)


def _logarithms(network: Network) -> Iterator[str]:
    if network.log_output:
        others = *network.log_inputs, *network.vocabulary
        plain = [name for name in network.inputs if name not in others]
        but = f", but for {', '.join(plain)}" * bool(plain)
        yield f"It is fitted to logarithms{but}. The metrics are of plain values."
    elif network.log_inputs:
        yield f"It takes the logarithms of {', '.join(network.log_inputs)}."


def _own_rows(network: Network) -> Iterator[str]:
    if made := network.provenance.get("own_rows"):
        yield f"The study gave {made['kept']:,} rows."
        for cause, count in made["dropped"].items():
            yield f"It left out {count:,} more, because {cause}."
    if added := network.metrics.get("max_error", {}).get("added_rows"):
        yield f"Another {added:,} training rows were added where the error was worst."


def fit_summary(network: Network) -> list[str]:
    lines = [f"A {network.architecture} network of {', '.join(network.inputs)}"]
    for name, words in network.vocabulary.items():
        lines.append(f"It has an input of 0 or 1 for each word of {name}: {', '.join(words)}.")
    lines += [*_logarithms(network), *_own_rows(network)]
    if group := network.provenance.get("group"):
        lines.append(f"Rows with the same {group} stay on one side of the split.")
    return lines


def _paragraph(text: str) -> str:
    """No line ends between a name and its value."""
    return textwrap.fill(text.replace(" = ", "\xa0=\xa0"), 100).replace("\xa0", " ")


def training_text(network: Network) -> str:
    parts = ["\n".join(fit_summary(network)), *training_grids(network).values()]
    parts += map(_paragraph, accuracy_statements(network))
    return "\n\n".join(map(str, parts))


def _predictions(result: "Evaluation") -> list[float | None]:
    return [None if math.isnan(value) else value for value in result.prediction.tolist()]


def evaluation_record(result: "Evaluation") -> dict[str, Any]:
    body = result.metrics or {"rows": len(result.prediction), "predictions": _predictions(result)}
    return {"format_version": 1, **body, "warnings": list(result.warnings)}


def evaluation_text(result: "Evaluation", out: Path | None) -> str:
    parts: list[Any] = []
    if metrics := result.metrics:
        scaled = metrics.get("scaled")
        parts += _metric_grids(
            output_label(result.network), {"all": metrics}, scaled and scaled | {"all": scaled}
        )
    elif not out:
        rows = zip(result.table.row_numbers, _predictions(result), result.flags, strict=True)
        cells = [[number, brief(value, 6), flag] for number, value, flag in rows]
        title = (
            f"The table has no column {result.network.output!r} to measure against (see --target)"
        )
        parts.append(Grid(title, ["row", "prediction", ""], cells))
    return "\n\n".join(map(str, parts + [f"Wrote {out}"] * bool(out)))

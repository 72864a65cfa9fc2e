"""What `generate`, `train` and `evaluate` print."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis.output.text import Grid, Group, brief, small
from models.export.description import output_name
from models.network import Network
from training.metrics import METRICS

if TYPE_CHECKING:
    from scripts.sweeps.summary import Summary
    from training.evaluation import Evaluation

SIDES = ("train", "validation", "test")
HEADINGS = ("MSE", "R", "R²", "RMSE", "MAPE %", "AAD %", "COV %")


def metric_cells(metrics: Mapping[str, Any]) -> list[str]:
    return [small(metrics["mse"])] + [
        brief(metrics.get(name), 5 if name in ("r", "r2") else 4) for name in METRICS[1:]
    ]


def _metric_grids(
    target: str, plain: Mapping[str, Any], scaled: Mapping[str, Any] | None
) -> list[Grid]:
    def grid(title: str, sets: Mapping[str, Any]) -> Grid:
        rows = [[name, m["rows"], *metric_cells(m)] for name, m in sets.items() if name in plain]
        return Grid(title, ["set", "rows", *HEADINGS], rows)

    grids = [grid(f"Metrics of {target}", plain)]
    if scaled:
        offset = f"{'+' if scaled['offset'] < 0 else '-'} {abs(scaled['offset']):.4g}"
        grids.append(grid(f"On the scale ({target} {offset}) / {scaled['scale']:.4g}", scaled))
    return grids


def _counts(summary: "Summary") -> Iterator[str]:
    def by_cause(counts: Mapping[str, int], words: str) -> Iterator[str]:
        for cause, count in counts.items():
            yield f"  {count:,} {words} {cause}"
            if cause in summary.examples:
                yield f"    for example at {summary.examples[cause]}"

    yield (
        f"{summary.study}: tried {summary.tried:,} combinations, kept {summary.kept:,}, "
        f"dropped {summary.tried - summary.kept:,}"
    )
    yield from by_cause(summary.dropped, "dropped because")
    yield from by_cause(summary.warnings, "kept with the warning:")
    yield (
        f"  wrote {summary.written:,} rows; cycles: median {summary.median_cycles}, "
        f"most {summary.most_cycles}"
    )


def _outputs(summary: "Summary") -> Iterator[str]:
    outputs, rows = summary.outputs, summary.written
    if numbers := [[n, *map(brief, each[:4])] for n, each in outputs.items() if not each.is_truth]:
        yield f"\n{Grid('Outputs', ['name', 'mean', 'sd', 'min', 'max'], numbers)}\n"
    shares = {name: each.mean for name, each in outputs.items() if each.is_truth}
    for name, share in shares.items():
        yield f"{name} is 1 (true) in {round(share * rows):,} of {rows:,} rows: {100 * share:.3g}%."
    if shares and summary.dropped:
        yield "The dropped rows are not counted here, so a share may be far from the true chance."


def summary_text(summaries: Sequence["Summary"], out: Path) -> str:
    lines = [line for each in summaries for line in (*_counts(each), *_outputs(each))]
    return "\n".join([*lines, f"Wrote {out}"])


def _search_grid(network: Network) -> Grid:
    rows = [[fit["hidden"], small(fit["validation_mse"])] for fit in network.provenance["search"]]
    error = "validation MSE" + " of the logarithm" * network.log_output
    note = "The choice also counts the errors on structures off the study's grid."
    return Grid("Search", ["hidden", error], rows, note * ("off_grid" in network.provenance))


def _comparison_notes(network: Network) -> Iterator[str]:
    yield "Each model was fitted to the training rows and tuned on the validation rows."
    for key, own in network.metrics["compared"].items():
        words = [", ".join(f"{name} = {value:g}" for name, value in own["settings"].items())]
        if ends := own["at_an_end"]:
            words.append(f"A wider search of {', '.join(ends)} might do better")
        if own["fitted_rows"] < own["train"]["rows"]:
            words.append(f"For speed, it was fitted to a sample of {own['fitted_rows']:,} rows")
        yield f"{key.replace('_', ' ').capitalize()}: {'. '.join(words)}."
    made_by = network.provenance
    if "off_grid" in made_by and made_by["settings"].get("off_grid_weight"):
        yield "The network alone was also fitted to rows off the study's grid."


def _comparison_grids(network: Network) -> dict[str, Grid]:
    others = {key.replace("_", " "): own for key, own in network.metrics["compared"].items()}
    models = {f"network {network.architecture}": network.metrics, **others}
    rows = [
        [name, *(brief(own[side]["rmse"]) for side in SIDES[:2]), *metric_cells(own["test"])]
        for name, own in models.items()
    ]
    header: list[str | Group] = ["model", Group("RMSE", SIDES[:2]), Group("test", HEADINGS)]
    title, note = f"Models of {output_name(network)}", "\n".join(_comparison_notes(network))
    grids = {"comparison": Grid(f"{title}, on the same split", header, rows, note)}
    if "cross_validated" in network.metrics:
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
    found = _metric_grids(output_name(network), sides, metrics.get("scaled"))
    grids.update(zip(("metrics", "scaled-metrics"), found, strict=False))
    if pooled := metrics.get("cross_validated"):
        group = network.provenance.get("group")
        sets = [*enumerate(pooled["folds"], 1), ("all", pooled)]
        grids["cross-validated"] = Grid(
            f"Cross-validated in {len(sets) - 1} folds" + f", by {group}" * bool(group),
            ["fold", "rows", *HEADINGS],
            [[name, found["rows"], *metric_cells(found)] for name, found in sets],
        )
    return grids | (_comparison_grids(network) if "compared" in metrics else {})


def fit_summary(network: Network) -> list[str]:
    lines = [f"A {network.architecture} network of {', '.join(network.inputs)}"]
    if network.log_output:
        plain = [name for name in network.inputs if name not in network.log_inputs]
        but = f", but for {', '.join(plain)}" * bool(plain)
        lines.append(f"It is fitted to logarithms{but}. The metrics are of plain values.")
    if group := network.provenance.get("group"):
        lines.append(f"Rows with the same {group} stay on one side of the split.")
    return lines


def off_grid_note(network: Network) -> list[str]:
    if not (found := network.provenance.get("off_grid")):
        return []
    return [
        f"On {found['rows']:,} random structures off the study's grid, the rms relative error is "
        f"{100 * found['error']:.2g}%. The test rows lie on the grid, so quote both. These "
        "structures helped to choose the fit."
    ]


def training_text(network: Network) -> str:
    parts = ["\n".join(fit_summary(network)), *training_grids(network).values()]
    parts += [textwrap.fill(note, 100) for note in off_grid_note(network)]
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
            output_name(result.network), {"all": metrics}, scaled and scaled | {"all": scaled}
        )
    elif not out:
        rows = zip(result.table.row_numbers, _predictions(result), result.flags, strict=True)
        cells = [[number, brief(value, 6), flag] for number, value, flag in rows]
        title = (
            f"The table has no column {result.network.output!r} to measure against (see --target)"
        )
        parts.append(Grid(title, ["row", "prediction", ""], cells))
    return "\n\n".join(map(str, parts + [f"Wrote {out}"] * bool(out)))

"""What `generate` prints."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.output.text import ABSENT, Grid, Group, brief
from training.studies.structure.solving import DIGITS

if TYPE_CHECKING:
    from scripts.sweeps.summary import Summary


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


def _groups(summary: "Summary") -> Grid:
    groups = summary.groups
    names = [*dict.fromkeys(name for own in groups.values() for name in own)]
    rows = [
        [point, *(brief(own[n][at]) if n in own else ABSENT for n in names for at in (0, 1))]
        for point, own in groups.items()
    ]
    heads: list[str | Group] = ["point", *(Group(name, ("mean", "sd")) for name in names)]
    note = "The dropped rows are not counted, so two points may not have the same rows."
    title = "Over the table's rows, at each point of the grid"
    return Grid(title, heads, rows, note * bool(summary.dropped))


def _outputs(summary: "Summary") -> Iterator[str]:
    outputs, rows = summary.outputs, summary.written
    if rows == 1:  # as when one beam is sized
        values = [[name, f"{each.mean:.{DIGITS}g}"] for name, each in outputs.items()]
        yield f"\n{Grid('Outputs', ['name', 'value'], values)}\n"
        return
    if numbers := [[n, *map(brief, each[:4])] for n, each in outputs.items() if not each.is_truth]:
        yield f"\n{Grid('Outputs', ['name', 'mean', 'sd', 'min', 'max'], numbers)}\n"
    if summary.groups:
        yield f"{_groups(summary)}\n"
    shares = {name: each.mean for name, each in outputs.items() if each.is_truth}
    for name, share in shares.items():
        yield f"{name} is 1 (true) in {round(share * rows):,} of {rows:,} rows: {100 * share:.3g}%."
    if shares and summary.dropped:
        yield "The dropped rows are not counted here, so a share may be far from the true chance."


def summary_text(summaries: Sequence["Summary"], out: Path) -> str:
    lines = [line for each in summaries for line in (*_counts(each), *_outputs(each))]
    return "\n".join([*lines, f"Wrote {out}"])

"""What a reproduction shows: its page, its tables as CSV, and its summary for the screen."""

import textwrap
import tomllib
from collections.abc import Mapping
from typing import Any

from analysis.output.text import ABSENT, Grid, brief, small
from scripts.output.pages import Blocks, render
from scripts.reproduction.claims import KINDS, TOPICS
from scripts.reproduction.printed import DATA, Figures, printed
from scripts.reproduction.retraining import QUICK_EPOCHS, QUICK_ROWS

QUESTIONS = {
    "procedure": "Does our analysis give the authors' results?",
    "data": "Is our training data the same as theirs?",
    "training": "Do our networks reach the printed error?",
    "accuracy": "Are the results as accurate as the paper says?",
}
KEY = (
    "Calibrated: the paper's value helped us to choose a constant or a model, so agreement proves "
    "less. Independent: it did not. Balanced spans have the same load × length² as their "
    "neighbours. A network's error is its rms, and round brackets give the paper's figure."
)
OUTCOMES = {True: "yes", False: "no", None: "not checked"}
SCREEN_WIDTH, INDENT = 100, 19


def _value(value: Any) -> str:
    if value is None:
        return ABSENT
    if isinstance(value, int):
        return f"{value:,}"
    return small(value) if abs(value) < 0.01 else brief(value, 3)


def _index() -> Figures:
    return tomllib.loads((DATA / "index.toml").read_text("utf-8"))


def page(results: Figures, blocks: Mapping[str, Blocks]) -> str:
    index = _index()
    parts = [
        {
            "name": name,
            "paper": printed()["papers"].get(name),
            "found": found,
            "blocks": blocks[name],
            "claims": [claim for claim in results["claims"] if claim["paper"] == name],
            "verdicts": results["verdicts"].get(name),
            "index": index.get(name),
        }
        for name, found in results["papers"].items()
    ]
    return render(
        "reproduction.html",
        results=results,
        parts=parts,
        quick={"rows": QUICK_ROWS, "epochs": QUICK_EPOCHS},
        kinds=KINDS,
        topics=TOPICS,
        questions=QUESTIONS,
        key=KEY,
        outcomes=OUTCOMES,
        value=_value,
    )


def summary_text(results: Figures) -> str:
    """The table that opens the page, with a paper's cells one under the other."""
    paragraphs = []
    for name, verdicts in results["verdicts"].items():
        paper = printed()["papers"][name]
        lines = textwrap.wrap(f"{paper['title']} ({paper['authors']})", SCREEN_WIDTH)
        for topic, title in TOPICS.items():
            found = verdicts[topic]
            evidence = found["evidence"] + (f" [{found['basis']}]" if found["basis"] else "")
            lines.append(f"  {title}".ljust(INDENT) + f"{found['verdict']}.")
            lines += [" " * INDENT + s for s in textwrap.wrap(evidence, SCREEN_WIDTH - INDENT)]
        paragraphs.append("\n".join(lines))
    ending = [textwrap.fill(KEY, SCREEN_WIDTH)]
    return "\n\n".join(["Does each paper reproduce?", *paragraphs, *ending] if paragraphs else [])


def tables(results: Figures, blocks: Mapping[str, Blocks]) -> dict[str, Grid]:
    """Every table of the page, by the name of its file."""

    def of_records(title: str, keys: list[str], records: list[Figures]) -> Grid:
        return Grid(title, keys, [[record.get(key) for key in keys] for record in records])

    found = {
        f"{name}-{key}": block
        for name, own in blocks.items()
        for key, block in own.items()
        if isinstance(block, Grid)
    }
    if verdicts := results["verdicts"]:
        index = _index()
        found["summary"] = of_records(
            "Does each paper reproduce?",
            ["paper", "title", "topic", "verdict", "evidence", "basis"],
            [
                {"paper": name, "topic": topic} | printed()["papers"][name] | verdict
                for name, own in verdicts.items()
                for topic, verdict in own.items()
            ],
        )
        keys = "paper topic claim printed ours test holds basis calibration miss cause"
        found["comparisons"] = of_records(
            "The comparisons with the papers",
            keys.split(),
            [
                c | {"holds": OUTCOMES[c["agrees"]], "miss": c["cause"] and KINDS[c["kind"]]}
                for c in results["claims"]
            ],
        )
        found["index"] = of_records(
            "From the papers' tables and figures to ours",
            ["paper", "item", "shows", "ours", "note"],
            [
                item | {"paper": name, "ours": item.get("ours") and f"{name}-{item['ours']}"}
                for name in verdicts
                for item in index[name]
            ],
        )
    return found

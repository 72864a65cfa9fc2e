"""`crackspan reproduce`: runs the chosen papers, and writes the report and its figures."""

import json
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from joblib import delayed

from analysis.errors import InputError, choose
from analysis.files.disk import require_writable, write_text
from analysis.output.text import ABSENT, brief, small
from analysis.version import product_version
from models import load_network
from scripts.output.pages import render
from scripts.progress import progress
from scripts.reproduction import cfrp, cfrp_tests, deflections, equal_spans, frames, moments, wide
from scripts.reproduction.claims import KINDS, tally
from scripts.reproduction.printed import Figures, printed
from scripts.reproduction.retraining import QUICK_EPOCHS, QUICK_ROWS, Run, retrain
from training.studies.study_file import GROUPS
from training.workers import parallel

FORMAT_VERSION = 1
# Each part computes its `figures`, and then makes tables and pictures of them in `blocks`.
PAPERS: dict[str, ModuleType] = {
    "moments": moments,
    "deflections": deflections,
    "frames": frames,
    "equal-spans": equal_spans,
    "cfrp": cfrp,
}
PARTS = PAPERS | {"wide": wide}


def reproduce(
    papers: Sequence[str], out: Path, quick: bool, jobs: int, seed: int, tests: Path | None = None
) -> str:
    """Returns a summary for the screen."""
    asked = {choose("paper", paper, PARTS) for paper in papers} or set(PAPERS)
    require_writable(out / "report.html")
    if tests and "cfrp" not in asked:
        raise InputError("--tests is the workbook of CFRP tests; name the paper cfrp too")
    published, measured = load_network("published:cfrp"), {}
    if tests:
        measured["tests"] = cfrp_tests.figures(published, cfrp_tests.read_tests(tests), seed, jobs)
    names = [name for group, studies in GROUPS.items() if group in asked for name in studies]
    run = retrain(names, out, quick, jobs, seed)
    if asked & {"moments", "deflections"}:
        asked.add("wide")
    found, blocks, names = {}, {}, [name for name in PARTS if name in asked]
    parts = parallel(jobs if run.studies else 1, "generator")(
        delayed(_compare)(name, run, measured if name == "cfrp" else {}) for name in names
    )
    with progress("Comparing with the papers", len(asked)) as advance:
        for name, part in zip(names, parts, strict=True):
            found[name], blocks[name] = part
            advance(1)
    claims = [
        {"paper": name} | claim for name, part in found.items() for claim in part.pop("claims")
    ]
    results = {
        "format_version": FORMAT_VERSION,
        "version": product_version(),
        "seed": seed,
        "quick": quick,
        "claims": claims,
        "papers": found,
        "studies": run.studies,
    }
    page = report_page(results, blocks)
    write_text(out / "results.json", json.dumps(results, allow_nan=False) + "\n")
    write_text(out / "report.html", page)
    lines = ["A quick run: it judges the shipped networks, and not its own rough fits."] * quick
    for kind, title in KINDS.items():
        if own := [claim for claim in claims if claim["kind"] == kind]:
            lines.append(f"{title}: {tally(own)}.")
    if tests:
        lines.append(cfrp_tests.summary(measured["tests"]))
    return "\n".join(
        [*lines, f"For what reproduces, and the cause of each miss, open {out / 'report.html'}"]
    )


def _compare(name: str, run: Run, more: Figures) -> tuple[Figures, Any]:
    found = PARTS[name].figures(run) | more
    return found, PARTS[name].blocks(found, run.studies)


def _claim_value(value: Any) -> str:
    if value is None:
        return ABSENT
    if isinstance(value, int):
        return f"{value:,}"
    return small(value) if abs(value) < 0.01 else brief(value, 3)


def report_page(results: Figures, blocks: dict[str, Any] | None = None) -> str:
    """The page shows what is in `results`, so both hold the same figures."""
    parts = [
        {
            "name": name,
            "title": PARTS[name].TITLE,
            "source": printed()["sources"].get(name),
            "found": found,
            "blocks": blocks[name] if blocks else PARTS[name].blocks(found, results["studies"]),
            "claims": [claim for claim in results["claims"] if claim["paper"] == name],
        }
        for name, found in results["papers"].items()
    ]
    quick = {"rows": QUICK_ROWS, "epochs": QUICK_EPOCHS}
    return render(
        "reproduction.html",
        results=results,
        parts=parts,
        quick=quick,
        kinds=KINDS,
        tally=tally,
        value=_claim_value,
    )

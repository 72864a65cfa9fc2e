"""`crackspan reproduce`: runs the chosen papers, and writes the report and its figures."""

import json
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from joblib import delayed

from analysis.errors import InputError, choose
from analysis.files.disk import require_folder, require_writable, write_text
from analysis.plots.pictures import Picture, vector_files
from analysis.version import product_version
from models import load_network
from scripts.output.figure_files import write_blocks
from scripts.output.pages import Blocks
from scripts.reproduction import report
from scripts.reproduction.papers import (
    cfrp,
    cfrp_tests,
    deflections,
    equal_spans,
    frames,
    moments,
    wide,
)
from scripts.reproduction.printed import Figures
from scripts.reproduction.retraining import Run, retrain
from training.progress import progress
from training.studies.study_file import GROUPS
from training.workers import parallel

FORMAT_VERSION = 1
# Each part computes its `figures`, and then makes tables and pictures of them in `blocks`.
# A paper also sums them up in its `verdicts`.
PAPERS: dict[str, ModuleType] = {
    "moments": moments,
    "deflections": deflections,
    "frames": frames,
    "equal-spans": equal_spans,
    "cfrp": cfrp,
}
PARTS = PAPERS | {"wide": wide}
QUICK = "This quick run judges the shipped networks, which a full run made, and not its own fits.\n"


def reproduce(
    papers: Sequence[str],
    out: Path,
    quick: bool,
    jobs: int,
    seed: int,
    tests: Path | None = None,
    figures: Path | None = None,
) -> str:
    """Returns a summary for the screen."""
    asked = {choose("paper", paper, PARTS) for paper in papers} or set(PAPERS)
    require_writable(out / "report.html")
    if figures:
        require_folder(figures)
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
        delayed(_compare)(name, run, measured if name == "cfrp" else {}, figures is not None)
        for name in names
    )
    with progress("Comparing with the papers", len(asked)) as advance:
        for name, part in zip(names, parts, strict=True):
            found[name], blocks[name] = part
            advance(1)
    verdicts = {name: PAPERS[name].verdicts(found[name]) for name in names if name in PAPERS}
    claims = [
        {"paper": name} | claim for name, part in found.items() for claim in part.pop("claims")
    ]
    results = {
        "format_version": FORMAT_VERSION,
        "version": product_version(),
        "seed": seed,
        "quick": quick,
        "verdicts": verdicts,
        "claims": claims,
        "papers": found,
        "studies": run.studies,
    }
    page = report.page(results, blocks)
    write_text(out / "results.json", json.dumps(results, allow_nan=False) + "\n")
    write_text(out / "report.html", page)
    tables = report.tables(results, blocks)
    write_blocks(tables, out / "tables")
    if figures:
        every = ((f"{name}-{key}", b) for name, own in blocks.items() for key, b in own.items())
        write_blocks({key: b for key, b in every if isinstance(b, Picture)} | tables, figures)
    paragraphs = [
        report.summary_text(results),
        cfrp_tests.summary(measured["tests"]) if tests else "",
        QUICK * bool(quick and run.studies)
        + f"For each comparison and the cause of each miss, open {out / 'report.html'}",
    ]
    return "\n\n".join(filter(None, paragraphs))


def _compare(name: str, run: Run, more: Figures, with_vectors: bool) -> tuple[Figures, Blocks]:
    found = PARTS[name].figures(run) | more
    with vector_files(with_vectors):
        return found, PARTS[name].blocks(found, run.studies)

"""The command line. Each command imports what it needs, so that the others start fast."""

import json
import logging
import re
import sys
import threading
import warnings
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

import click

BAD_INPUT, NO_CONVERGENCE, INTERRUPTED = 2, 3, 130
PATH = click.Path(path_type=Path)
COUNT = click.IntRange(min=1)

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, unrounded.")
law_option = click.option(
    "--law",
    metavar="NAME",
    help="Tension stiffening: zone-average, pointwise, branson, bischoff or none.",
)
seed_option = click.option(
    "--seed", type=click.IntRange(0, 2**32 - 1), default=0, show_default=True
)
target_option = click.option("--target", metavar="COLUMN", help="The column to predict.")


def _jobs(context: click.Context, parameter: click.Parameter, value: int) -> int:
    if value < 1 and value != -1:
        raise click.BadParameter("give a number of workers, or -1 for all cores")
    return value


jobs_option = click.option(
    "--jobs", default=-1, callback=_jobs, help="Workers.  [default: all cores]"
)


def out_option(metavar: str, text: str, required: bool = True) -> Any:
    return click.option("--out", type=PATH, metavar=metavar, required=required, help=text)


def _quieten_workers() -> None:
    """After a break, joblib's threads report each task that they cancel, which is no news."""
    warnings.filterwarnings("ignore", module="joblib")
    logging.getLogger("concurrent.futures").disabled = True
    threading.excepthook = lambda failure: None


class Commands(click.Group):
    """Turns the product's errors into one message and an exit code."""

    def get_command(self, context: click.Context, name: str) -> click.Command | None:
        return super().get_command(context, "analyse" if name == "analyze" else name)

    def list_commands(self, context: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except KeyboardInterrupt:
            _quieten_workers()
            message, code = "interrupted", INTERRUPTED
        except BrokenExecutor:
            _quieten_workers()
            message, code = "a worker was killed, perhaps for lack of memory", 1
        except (ValueError, RuntimeError) as error:
            from analysis.errors import ConvergenceError, InputError

            if not isinstance(error, InputError | ConvergenceError):
                raise
            message = str(error)
            code = BAD_INPUT if isinstance(error, InputError) else NO_CONVERGENCE
        if context.invoked_subcommand == "generate" and code in (1, INTERRUPTED):
            message += "; run the same command to resume"
        click.echo(f"error: {message}", err=True)
        raise click.exceptions.Exit(code)


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        click.echo(record.getMessage(), err=True)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="crackspan", message="crackspan %(version)s")
def main() -> None:
    """Moments and deflections of cracked concrete beams and composite frames.

    Files and printed results use m, mm, MPa, kN and kNm. Exit code 2 means bad input, and 3 an
    analysis that did not converge.
    """
    log = logging.getLogger("crackspan")
    log.handlers, log.propagate = [_Notices()], False
    log.setLevel(logging.INFO)
    if hasattr(sys.stdout, "reconfigure"):  # a console's code page may lack a user's letters
        sys.stdout.reconfigure(errors="backslashreplace")


@main.command()
@files_argument
@json_option
@law_option
@click.option("--report", type=PATH, metavar="OUT.html", help="Also write one self-contained page.")
def analyse(files: tuple[Path, ...], as_json: bool, law: str | None, report: Path | None) -> None:
    """Analyse cracked beams or frames."""
    import analysis
    from analysis.errors import located
    from analysis.files import require_suffix, require_writable, write_text
    from analysis.jit import interpreted
    from analysis.laws import law_name
    from scripts.result_records import is_small, result_record
    from scripts.result_tables import result_text

    law = None if law is None else law_name(law)
    if report:
        require_suffix(report, (".html", ".htm"))
        require_writable(report, *files)
    structures = [analysis.load_structure(file) for file in files]
    with interpreted(is_small(structures) and not report):
        results, records = [], []
        for file, structure in zip(files, structures, strict=True):
            with located(file):
                results.append(analysis.analyse(structure, law))
                records.append({"file": str(file)} | result_record(results[-1]))
    if report:
        from scripts.structure_page import structure_page

        write_text(report, structure_page(results, records))
    _print_results(records, json.dumps if as_json else result_text)


@main.command()
@files_argument
@json_option
@click.option(
    "--networks",
    default="wide",
    metavar="SET",
    show_default=True,
    help="wide, retrained, published or a folder. For frames, wide means retrained.",
)
def predict(files: tuple[Path, ...], as_json: bool, networks: str) -> None:
    """Predict moments and deflections with the networks."""
    import models
    from analysis import load_structure
    from analysis.errors import located
    from analysis.jit import interpreted
    from scripts.result_records import is_small, prediction_record
    from scripts.result_tables import prediction_text

    structures, records = [load_structure(file) for file in files], []
    for file, structure in zip(files, structures, strict=True):
        with interpreted(is_small(structures)), located(file), warnings.catch_warnings():
            warnings.simplefilter("ignore", models.RangeWarning)  # the result holds them too
            prediction = models.predict(structure, networks)
            records.append({"file": str(file)} | prediction_record(prediction))
    _print_results(records, json.dumps if as_json else prediction_text)


@main.command()
@click.argument("study")
@out_option("FILE", "A .parquet, .csv or .mat file; a folder for a group of studies.")
@jobs_option
@seed_option
@click.option("--rows", type=COUNT, help="Take a seeded sample of this size.")
@law_option
@click.option("--scheduler", metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
def generate(study: str, out: Path, **options: Any) -> None:
    """Sweep a study into a data set.

    STUDY is a study file, a built-in study (see `crackspan study`), or one of the groups
    moments, deflections, frames and wide. After a break, the same command resumes.
    """
    from scripts import sweep
    from scripts.training_text import summary_text

    click.echo(summary_text(sweep.generate(study, out, **options), out))


@main.command()
@click.argument("name", required=False)
def study(name: str | None) -> None:
    """Print a built-in study, as a start for your own. Without NAME, list them."""
    from training.study_file import BUILT_IN, study_text

    click.echo(study_text(name).rstrip() if name else "\n".join(BUILT_IN))


def _sizes(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> list[int] | None:
    if text is None:
        return None
    sizes: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,4})(?:(?:-|:|\.\.)(\d{1,4})(?::([1-9]\d*))?)?\s*", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
            raise click.BadParameter("give a size, a list or a range, such as 10 or 8,16 or 4-12")
        sizes += range(int(match[1]), int(match[2] or match[1]) + 1, int(match[3] or 1))
    return sorted(set(sizes))


@main.command()
@click.argument("data", type=PATH)
@out_option("NET.json", "The network file to write.")
@click.option("--hidden", callback=_sizes, metavar="N", help="Hidden units; 8,16 or 4-12 searches.")
@click.option("--restarts", type=COUNT, help="Random starts for each size.")
@click.option("--epochs", type=COUNT, help="The most epochs of the first stage.")
@target_option
@click.option("--inputs", metavar="A,B,...", help="The input columns.  [default: all the others]")
@click.option(
    "--like", metavar="NET", help="Refit the form of this network, such as published:cfrp."
)
@seed_option
@jobs_option
def train(data: Path, out: Path, inputs: str | None, **options: Any) -> None:
    """Fit a network to a table, and print its metrics.

    DATA is CSV, xlsx, Parquet or .mat. What is not given comes from the study that made it.
    """
    from analysis.files import require_suffix, require_writable
    from models import save_network
    from scripts.training_text import training_text
    from training import fitting

    require_suffix(out, (".json",))
    require_writable(out, data, f"{data}.json")
    # A comma inside brackets belongs to a name, as in alpha_l(i,j).
    names = [name.strip() for name in re.split(r",(?![^()]*\))", inputs)] if inputs else None
    network = fitting.train(data, inputs=names, **options)
    save_network(network, out)
    click.echo(training_text(network, out))


@main.command()
@click.argument("net")
@click.argument("data", type=PATH)
@json_option
@out_option("FILE", "Write the rows with a prediction column: .csv, .parquet or .mat.", False)
@target_option
def evaluate(net: str, data: Path, as_json: bool, out: Path | None, target: str | None) -> None:
    """Run a network over a table.

    NET is a file, published:NAME, retrained:NAME or wide:NAME. Prints the metrics where DATA
    has the target, and otherwise the predictions.
    """
    from analysis.files import require_suffix, require_writable
    from scripts.training_text import evaluation_record, evaluation_text
    from training import evaluation
    from training.table_output import SUFFIXES

    if out:
        require_suffix(out, SUFFIXES)
        require_writable(out, data, net)
    result = evaluation.evaluate(net, data, target=target)
    if out:
        result.save(out)
    _warn(data, result.warnings)
    click.echo(json.dumps(evaluation_record(result)) if as_json else evaluation_text(result, out))


@main.command()
@click.argument("net")
@out_option("FILE", "A .txt, .tex, .py, .m or .xlsx file.")
def export(net: str, out: Path) -> None:
    """Write a network as a closed form.

    NET is a file, published:NAME, retrained:NAME or wide:NAME.
    """
    from analysis.files import require_writable
    from models import export_network, load_network

    require_writable(out, net)
    export_network(load_network(net), out)
    click.echo(f"Wrote {out}")


@main.command("equal-spans")
@click.option("--spans", type=int, required=True)
@click.option("--length", type=float, required=True, help="Of each span, m.")
@click.option("--udl", type=float, required=True, help="kN/m.")
@click.option("--method", default="exact", show_default=True, help="exact, or the printed series.")
@json_option
def equal_spans(spans: int, length: float, udl: float, method: str, as_json: bool) -> None:
    """Elastic support moments of equal spans."""
    from analysis import equal_span_moments
    from scripts.text import Grid, fixed

    moments = equal_span_moments(spans, length, udl, method)  # kN and m serve as N and mm do
    series = equal_span_moments(spans, length, udl, "series")
    if as_json:
        click.echo(json.dumps({"support_moments": moments}))
        return
    columns = {method.lower(): moments, "series": series}
    rows = [
        [n, *(fixed(m, 4) for m in row)]
        for n, row in enumerate(zip(*columns.values(), strict=True), 2)
    ]
    click.echo(Grid("Interior support moments, kNm, sagging positive", ["support", *columns], rows))


@main.command()
@click.argument("papers", metavar="[PAPER]...", nargs=-1)
@click.option("--quick", is_flag=True, help="Sample the grids, and train briefly.")
@out_option("DIR", "For report.html, results.json, the data sets and the networks.")
@jobs_option
@seed_option
def reproduce(papers: tuple[str, ...], quick: bool, out: Path, jobs: int, seed: int) -> None:
    """Regenerate the papers' data, retrain, and compare.

    PAPER is moments, deflections, frames, equal-spans or cfrp; without one, all five. Naming
    wide also retrains the wide networks.
    """
    from scripts.reproduction import run

    click.echo(run.reproduce(papers, out, quick, jobs, seed))


def _warn(source: object, messages: Any) -> None:
    for message in messages:
        click.echo(f"warning: {source}: {message}", err=True)


def _print_results(records: list[dict[str, Any]], form: Any) -> None:
    for record in records:
        click.echo(form(record))
        _warn(record["file"], record["warnings"])

"""Writes a network as a closed form: plain text, LaTeX, Python, MATLAB, a workbook or a page.

Names come from users. Every form holds them as quoted or escaped text, never as code.
"""

import keyword
import logging
import re
from pathlib import Path

from analysis.errors import InputError, flag, whole_number
from analysis.files.disk import as_path, replacing, require_suffix, workbook_bytes, write_text
from analysis.files.matlab import KEYWORDS, LONGEST
from analysis.files.templates import fill_template
from models.accuracy import Naming, by_name
from models.export import latex
from models.export.description import described_inputs, legend, statements
from models.export.rounding import MOST_DIGITS, Rounded, round_network
from models.labels import one_line, output_label
from models.network import SLACK, Network
from models.network_file import as_network

TEMPLATES = Path(__file__).with_name("templates")
SUFFIXES = (".txt", ".tex", ".py", ".m", ".xlsx", ".html")
FRAGMENT = ".fragment.tex"
# A file of one of these names would be refused, or would take the place of what it calls.
_TAKEN = {
    ".m": KEYWORDS
    | {"abs", "any", "error", "exp", "Inf", "max", "NaN", "numel", "size", "varargin", "warning"},
    ".py": {*keyword.kwlist, "math", "warnings"},
}
_FOR_WORDS = "cellstr isempty islogical isnumeric ones strcmp strcmpi strjoin strtrim zeros"
_log = logging.getLogger("crackspan")


def matlab_text(text: str) -> str:
    return "'" + one_line(text).replace("'", "''") + "'"


def signed(value: float) -> str:
    return f"{'-' if value < 0 else '+'} {abs(value)!r}"


def closed_form(
    network: Network, form: str, name: str = "predict", rounded: Rounded | None = None
) -> str:
    """The text of one of the forms. `name` is the MATLAB function's, or starts LaTeX's labels."""
    units = zip(
        network.hidden_weights.tolist(),
        network.hidden_biases.tolist(),
        network.output_weights.tolist(),
        strict=True,
    )
    named: Naming = (lambda label: label.marked) if form.endswith(".tex") else by_name
    values = {
        "network": network,
        "inputs": described_inputs(network),
        "units": list(units),
        "name": name,
        "slack": SLACK,
        "rounding": rounded.statement if rounded else "",
        "statements": statements(network, rounded, named),
        "legend": legend(network),
        "result": output_label(network),
    }
    if form == ".html":
        values["formula"] = closed_form(network, ".txt", rounded=rounded)
    if form == FRAGMENT:
        values["input_tables"] = latex.input_tables(network)
        values["weight_tables"] = latex.weight_tables(network)
    tex = latex.tex_text, latex.tex_name, latex.tex_number, latex.tex_symbol, latex.tex_label
    filters = (latex.tex_marked, one_line, matlab_text, signed, ascii, *tex)
    return fill_template(TEMPLATES, f"formula{form}.jinja", values, filters)


def export_network(
    network: Network, path: str | Path, *, digits: int | None = None, fragment: bool = False
) -> float | None:
    """Write a network as a formula, with its scaling and its valid ranges.

    Parameters
    ----------
    network : Network, SigmoidRegressor, str or Path
        A network, a fitted estimator, or anything that `load_network` takes.
    path : str or Path
        Its extension gives the form: .txt, .tex, .py, .m, .xlsx or .html.
    digits : int, optional
        Round the numbers to this many significant digits.
    fragment : bool, default False
        Write a .tex file to paste into a paper, in place of a whole document.

    Returns
    -------
    float or None
        With `digits`, the largest error that a search finds the rounding to add, in the unit of the
        output. The file states it too.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.export_network("retrained:deflection-ss", "formula.tex", digits=4) < 0.01
    True
    """
    rounded = write_form(as_network(network), as_path("path", path), digits, fragment)
    return rounded.error if rounded else None


def write_form(network: Network, path: Path, digits: int | None, fragment: bool) -> Rounded | None:
    suffix, fragment = require_suffix(path, SUFFIXES), flag("fragment", fragment)
    if fragment and suffix != ".tex":
        raise InputError(f"{path}: only LaTeX comes as a fragment, so the name must end in .tex")
    needed = "log " * bool(network.log_inputs) + _FOR_WORDS * bool(network.vocabulary)
    if path.stem in _TAKEN.get(suffix, ()) or (suffix == ".m" and path.stem in needed.split()):
        raise InputError(
            f"{path}: {path.stem!r} is a word that the formula or its language needs, so the file "
            f"could not run; name it {path.stem}_formula{suffix} or the like"
        )
    rounded = None
    if digits is not None:
        rounded = round_network(network, whole_number("digits", digits, 1, MOST_DIGITS))
        network = rounded.network
    if suffix == ".xlsx":
        from models.export.workbook import build_workbook

        with replacing(path) as temporary:
            book = build_workbook(network, rounded)
            temporary.write_bytes(workbook_bytes(book))
    elif fragment:
        label = re.sub(r"[^A-Za-z0-9]+", "-", path.stem)
        write_text(path, closed_form(network, FRAGMENT, label, rounded))
    else:
        is_name = re.fullmatch(rf"[A-Za-z]\w{{,{LONGEST - 1}}}", path.stem, re.ASCII)
        write_text(path, closed_form(network, suffix, path.stem if is_name else "predict", rounded))
        if suffix == ".m" and not is_name:
            _log.warning(
                "%s: MATLAB calls a function by its file's name; rename it predict.m", path
            )
    return rounded

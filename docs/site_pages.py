"""Adds to the Markdown pages what only the site can show: the reference and the gallery."""

import base64
import inspect
import re
import sys
from functools import cache
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

import crackspan
from analysis.output.records import result_record
from analysis.output.summary import result_grids
from analysis.plots.pictures import result_pictures

DOCS = Path(__file__).parent
BUILT = "api"  # the folder of the pages and pictures that are made here
# The methods that users call. A result shows all of its own.
METHODS = {
    "Bars": "of, spaced",
    "Concrete": "from_code",
    "DistributedLoad": "uniform",
    "Evaluation": "save",
    "Network": "predict, score",
    "Section": "properties",
    "SigmoidRegressor": "fit, predict",
}


def _front_page() -> str:
    readme = (DOCS.parent / "README.md").read_text("utf-8")
    pages = re.findall(r"^\| \[(.*?)\]\(docs/([\w-]+)\.md\)", readme, re.MULTILINE)
    text = readme.replace("](docs/", "](").replace("](CITATION", "](../CITATION")
    return text + _contents([f"{title} <{page}>" for title, page in pages])


def _contents(pages: list[str]) -> str:
    return "\n```{toctree}\n:hidden:\n\n" + "\n".join(pages) + "\n```\n"


@cache
def _listed_names() -> list[str]:
    cells = re.findall(r"^\| (`.*?) \|", (DOCS / "reference.md").read_text("utf-8"), re.MULTILINE)
    return re.findall(r"\w+", " ".join(cells))


def _module_of(name: str) -> str:
    """A part of a result is not public, so it is sought in the modules that are loaded."""
    if name in crackspan.__all__:
        return "crackspan"
    for public in crackspan.__all__:
        getattr(crackspan, public)
    ours = (
        m
        for m in list(sys.modules)
        if m.startswith(("analysis.", "models.", "training.", "scripts."))
    )
    (found,) = (m for m in ours if getattr(vars(sys.modules[m]).get(name), "__module__", "") == m)
    return found


def _name_page(name: str) -> str:
    module = _module_of(name)
    is_class = inspect.isclass(getattr(sys.modules[module], name))
    lines = [name, "=" * len(name), "", f".. currentmodule:: {module}", ""]
    is_built = module == "crackspan" and not name.endswith(("Result", "Error", "Warning"))
    lines.append(f".. auto{'class' if is_class else 'function'}:: {name}{'' if is_built else '()'}")
    if name in METHODS:
        lines.append(f"   :members: {METHODS[name]}")
    elif name in ("BeamResult", "FrameResult"):
        lines += ["   :members:", "   :inherited-members:"]
    return "\n".join(lines) + "\n"


def _write_name_pages(app: Sphinx) -> None:
    (DOCS / BUILT).mkdir(exist_ok=True)
    for name in _listed_names():
        (DOCS / BUILT / f"{name}.rst").write_text(_name_page(name), "utf-8")


def _reference(text: str) -> str:
    names = _listed_names()
    linked = re.sub(f"`({'|'.join(names)})`", rf"[`\1`]({BUILT}/\1.rst)", text)
    return linked + _contents([f"{BUILT}/{name}" for name in names])


def _example(link: re.Match[str]) -> str:
    """The file's text, and for a structure its drawings and its checks."""
    file = (DOCS / link[1]).resolve()
    language = "python" if file.suffix == ".py" else "toml"
    parts = [link[0], f"```{language}\n{file.read_text('utf-8')}```"]
    if language == "toml" and file.parent.name == "examples":
        result = crackspan.analyse(crackspan.load_structure(file))
        for name, picture in result_pictures(result).items():
            image = f"{BUILT}/{file.stem}-{name}.png"
            (DOCS / image).write_bytes(base64.b64decode(picture.source.partition(",")[2]))
            parts.append(f"![{picture.caption}]({image})")
        parts.append(f"```text\n{result_grids(result_record(result))[0][0]}\n```")
    return "\n\n".join(parts)


def _expand(app: Sphinx, page: str, source: list[str]) -> None:
    if page == "index":
        source[0] = _front_page()
    elif page == "reference":
        source[0] = _reference(source[0])
    elif page == "gallery":
        source[0] = re.sub(r"\[.*?\]\((\.\./examples/.*?)\)", _example, source[0])


def _link_by_last_name(app: Sphinx, environment: Any, node: Any, text: Any) -> Any:
    """A docstring names `Stress` without its module."""
    if node.get("refdomain") != "py" or node["reftarget"] not in _listed_names():
        return None
    target = f"{_module_of(node['reftarget'])}.{node['reftarget']}"
    python = environment.get_domain("py")
    return python.resolve_xref(environment, node["refdoc"], app.builder, "obj", target, node, text)


def _public_signature(*event: Any) -> tuple[str | None, str | None]:
    """Without the private arguments."""
    signature, returns = event[-2:]
    return signature and re.sub(r", \*(?=\))", "", re.sub(r", _\w+=None", "", signature)), returns


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-signature", _public_signature)
    app.connect("builder-inited", _write_name_pages)
    app.connect("source-read", _expand)
    app.connect("missing-reference", _link_by_last_name)

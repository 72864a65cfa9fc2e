"""Fills the templates of pages and of exported formulas."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any


def fill_template(
    folder: Path | Sequence[Path],
    name: str,
    values: dict[str, Any],
    filters: Iterable[Callable[..., str]] = (),
) -> str:
    """A page's values are escaped as HTML. Each filter goes by its function's name."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

    environment = Environment(
        loader=FileSystemLoader(folder),
        autoescape=select_autoescape(["html", "html.jinja"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update({function.__name__: function for function in filters})
    return environment.get_template(name).render(values)

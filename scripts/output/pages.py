"""Fills the templates of the pages that the commands write."""

from pathlib import Path
from typing import Any

from analysis.files.templates import fill_template
from analysis.output.notebook import TEMPLATES
from analysis.version import product_version

FORMAT_VERSION = 1


def render(template: str, **values: Any) -> str:
    values |= {"version": product_version(), "format_version": FORMAT_VERSION}
    return fill_template([Path(__file__).with_name("templates"), TEMPLATES], template, values)

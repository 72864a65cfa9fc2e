"""The words of a report's title block. They change no result."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from analysis.errors import InputError, choose

PROJECT_KEYS = {  # each with its heading
    "name": "Project",
    "number": "Job number",
    "client": "Client",
    "subject": "Subject",
    "revision": "Revision",
    "date": "Date",
    "author": "Calculated by",
    "checker": "Checked by",
}


def checked_project(given: Any) -> dict[str, str]:
    """Each value as text. A number with decimals is refused, since 1.10 would become 1.1."""
    if not isinstance(given, Mapping):
        raise InputError('must be a table of keys and values, such as { name = "School" }')
    found = {}
    for key, value in given.items():
        name = choose("key", key, PROJECT_KEYS)
        if isinstance(value, bool) or not isinstance(value, str | int | date):
            raise InputError(f"{name} must be text in quotes, not {repr(value)[:60]}")
        found[name] = str(value)
    return found

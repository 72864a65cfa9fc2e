"""A place that cannot be written is refused once, with the errors that Windows gives."""

import os
from pathlib import Path

import pytest

from analysis import InputError
from analysis.files.disk import require_writable


def test_a_folder_that_denies_writing_is_tried_once(folder, monkeypatch):
    tries = []

    def denied(path, *_):
        tries.append(path)
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "open", denied)
    with pytest.raises(InputError, match=r"out.csv: cannot be written \(Permission denied\)"):
        require_writable(Path("out.csv"))
    assert len(tries) == 1


def test_a_drive_that_does_not_exist(folder, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(InputError, match="drive does not exist"):
        patch.setattr(Path, "exists", lambda _: False)
        require_writable(Path("results", "out.csv"))

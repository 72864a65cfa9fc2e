import json

import pytest
from click.testing import CliRunner
from hypothesis import settings

from scripts.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


class Command:
    """Runs the command line in this process."""

    def __call__(self, *arguments, code=0):
        result = CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    def json(self, *arguments):
        return json.loads(self(*arguments, "--json").stdout)

    def refuses(self, *arguments, code=2):
        """The message, after checking that it is the only output."""
        result = self(*arguments, code=code)
        assert result.stdout == ""
        assert result.stderr.count("error: ") == 1
        return result.stderr


@pytest.fixture(scope="session")
def crackspan():
    return Command()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path

"""The command in a process of its own, for the tests that break it."""

import shutil
import subprocess
import sys
import time

import pytest

from tests.support.builders import ROOT

# A test run in the background starts with Ctrl-C ignored, which the child would inherit.
START = """import signal, scripts.cli
signal.signal(signal.SIGINT, signal.default_int_handler)
scripts.cli.main()"""


def start_command(*arguments):
    command = [sys.executable, "-c", START, *map(str, arguments)]
    return subprocess.Popen(
        command, cwd=ROOT, stderr=subprocess.PIPE, text=True, start_new_session=True
    )


def wait_for_chunks(folder, process, count=3):
    deadline = time.monotonic() + 120
    while len(list(folder.glob("*/*/rows/[0-9]*.npz"))) < count:
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.01)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")

"""Reads the checks and the warnings of a structure, for the tests."""

from pytest import approx

from analysis import analyse, load_structure
from tests.support.builders import CASES


def case(name):
    return load_structure(CASES / f"{name}.toml")


def checks(structure):
    return {check.name: check for check in analyse(structure).checks}


def warned(structure, words):
    return [note for note in analyse(structure).warnings if words in note]


def close(value):
    return approx(value, rel=2e-3)

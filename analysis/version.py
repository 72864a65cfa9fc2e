"""The installed release."""

from importlib.metadata import version


def product_version() -> str:
    return version("crackspan")

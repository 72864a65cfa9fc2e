"""Plain mathematics for the kernels: cubics, and banded equations."""

"""Regenerates the papers' data, retrains their networks, and compares the figures."""

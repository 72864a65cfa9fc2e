"""Nodes and members from a beam or a frame, for one row or for many, and their load cases."""

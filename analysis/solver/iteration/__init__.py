"""The out-of-balance iteration. `cycle.py` holds it, and the other files serve it."""

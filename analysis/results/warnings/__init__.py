"""The warnings of a result, for one structure and for many rows. `rules.py` lists them."""

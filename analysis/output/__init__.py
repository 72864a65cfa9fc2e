"""A result as people read it: its record in the units of the files, and its tables."""

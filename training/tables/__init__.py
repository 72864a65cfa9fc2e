"""Reading and writing tables of data."""

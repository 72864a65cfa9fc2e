"""The recipe `structure`: any structure file, with formulas for its numbers and its results."""

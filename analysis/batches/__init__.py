"""Many rows of one structure: those of `analyse_batch`, and those of a file with formulas."""

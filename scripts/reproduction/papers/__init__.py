"""One file a paper, with its figures, verdicts and tables, and what the beam papers share."""

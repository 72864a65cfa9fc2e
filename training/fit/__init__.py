"""The parts of a fit: its rows, its optimiser, its restarts and the choice among them."""

"""The fitting of one network: its rows, its optimiser, its restarts and the choice among them."""

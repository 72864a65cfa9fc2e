"""A composite frame: what the user builds, its model for the solver, and its result."""

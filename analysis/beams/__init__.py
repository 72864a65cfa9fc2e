"""A continuous beam: what the user builds, its model for the solver, and its result."""

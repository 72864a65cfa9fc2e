"""The checks of a result against its limits."""

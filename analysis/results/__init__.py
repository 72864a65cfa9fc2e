"""What is read from the load cases of a model, as arrays of rows, and the results that show it."""

"""What the tests share: reference values, builders, and a solver that shares no mechanics."""

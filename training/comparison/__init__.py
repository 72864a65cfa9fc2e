"""Networks against each other, and against the procedure on structures they never saw."""

"""The design codes, as plain formulas with their clause numbers. Each takes numbers or arrays."""

"""From a network to a formula that runs without crackspan."""

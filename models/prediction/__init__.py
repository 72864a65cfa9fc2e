"""From a structure to its answers, through a set of networks."""

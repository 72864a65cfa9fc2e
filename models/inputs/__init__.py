"""From a structure to the inputs and outputs of a network, for data sets and predictions alike."""

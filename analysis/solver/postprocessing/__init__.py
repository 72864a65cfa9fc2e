"""The kernels that read forces, deflections and cracks from a solved system."""

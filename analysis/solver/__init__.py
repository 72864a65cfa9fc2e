"""The element and its iteration, as kernels. They know flexibilities, and no concrete or steel."""

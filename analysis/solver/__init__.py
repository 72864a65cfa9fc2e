"""The compiled element and its iteration. It knows flexibilities, and no concrete or steel."""

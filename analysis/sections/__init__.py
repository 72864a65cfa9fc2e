"""Materials and cross-sections. Nothing here knows of spans or of loads."""

"""The working of each governing check, as a checker reads it on the page."""

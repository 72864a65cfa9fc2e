"""Running a study's chunks on workers, and writing its rows."""

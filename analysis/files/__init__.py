"""Reading structure files, and the careful reading and writing that every other file shares."""

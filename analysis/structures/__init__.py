"""What the user builds: beams and frames, with their loads, limits and long-term data."""

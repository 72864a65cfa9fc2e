"""What the commands write: pages, and the text of sweeps and fits."""

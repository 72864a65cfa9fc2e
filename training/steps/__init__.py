"""The steps of `train`, which `training/fitting.py` takes in turn."""

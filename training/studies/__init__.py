"""Study files, their designs, and the recipes that turn a design's points into rows."""

"""The heuristics that choose a line and a number of clusters, and label every point."""

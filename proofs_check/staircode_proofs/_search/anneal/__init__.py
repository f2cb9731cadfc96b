"""Simulated annealing: many Metropolis chains, moved and scored as one batch."""

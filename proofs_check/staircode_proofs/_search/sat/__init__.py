"""Deciding a conjecture on all spaces of one size with a SAT solver."""

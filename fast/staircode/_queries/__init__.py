"""Exact questions, answered from the steps alone."""

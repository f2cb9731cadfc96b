"""The matching distance between two staircodes."""

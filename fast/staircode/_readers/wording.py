"""The commands count things in the same words as the readers."""

from staircode._tables.wording import counted as counted

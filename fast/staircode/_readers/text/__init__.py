"""From bytes to a table of cells: encodings, separators, numbers and headers."""

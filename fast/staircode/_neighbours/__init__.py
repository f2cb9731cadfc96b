"""k-th neighbours, nearest older and nearest fitted points, and the built-in functions."""

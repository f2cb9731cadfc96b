"""Spaces that the findings build for every number of points. Each is given by its short edges."""

from itertools import combinations

from staircode_proofs import Space


def with_short_edges(n, short):
    """These edges come first, in this order. The others follow by their younger end, then their older one."""
    edges = list(combinations(range(n), 2))
    order = [*short, *sorted(set(edges) - set(short), key=lambda edge: edge[::-1])]
    return Space([len(edges) + order.index(edge) for edge in edges])


def minimal_outside_dec(n):
    """For n >= 4, a space outside Dec whose proper subspaces are all in ER."""
    return with_short_edges(n, [*((x, x + 1) for x in range(2, n - 1)), (1, n - 1), (0, 2)])


def fewest_constant_conquerors(n):
    """For n >= 5, a space in Dec in which n - 5 points have no constant conqueror."""
    y, z, middle = n - 2, n - 1, range(n - 3, 2, -1)
    return with_short_edges(
        n, [(0, y), (1, y), (2, z), *((x, z) for x in middle), (0, 2), *((1, x) for x in middle)]
    )


def largest_summand(n):
    """For n >= 3, a space with an indecomposable summand on n - 2 points."""
    middle = range(n - 2, 0, -1)
    return with_short_edges(n, [*((x, n - 1) for x in middle), *((0, x) for x in middle)])

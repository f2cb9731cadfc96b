"""The enumeration of types against plain enumeration of distances."""

import pickle
from collections import Counter
from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy.spatial.distance import squareform

from staircode import InputError, LimitError
from staircode_proofs._enumeration.types import Types, functions


def chain_distances(distances, f):
    """For each space, the chain distances within every sublevel set, side by side."""
    chains = np.array([squareform(row) for row in distances])
    found = []
    for x in range(len(f)):
        chains = np.minimum(chains, np.maximum(chains[:, :, [x]], chains[:, [x]]))
        if f[x] not in f[x + 1 :]:
            found.append(chains[:, : x + 1, : x + 1].reshape(len(chains), -1))
    return np.hstack(found)


def clusterings(distances, f):
    """The clusters at every grade, up to relabelling the scales."""
    return [tuple(np.unique(row, return_inverse=True)[1]) for row in chain_distances(distances, f)]


def negative_edges(distances, f):
    """For each space with distinct distances, its negative edges from short to long."""
    return [
        tuple(edge for edge in np.argsort(row) if row[edge] in chains)
        for row, chains in zip(distances, chain_distances(distances, f), strict=True)
    ]


@pytest.mark.parametrize(("n", "count"), [(1, 1), (2, 1), (3, 6), (4, 192), (5, 39_236)])
def test_the_number_of_types(n, count):
    types = Types(n)
    assert types.count == len(np.unique(types.ranks(0, count + 9), axis=0)) == count


@pytest.mark.parametrize("f", functions(4, tied=True))
def test_each_order_has_one_type_and_each_type_its_number_of_orders(f):
    types = Types(4, f=f)
    weights = types.weighted_ranks(0, types.count)[1]
    found = negative_edges(types.distances(0, types.count), f)
    assert len(set(found)) == types.count
    assert dict(zip(found, weights, strict=True)) == Counter(
        negative_edges(list(permutations(range(1, 7))), f)
    )


@pytest.mark.parametrize("f", functions(4, tied=True))
def test_with_tied_distances_each_clustering_has_exactly_one_type(f):
    types = Types(4, tied_distances=True, f=f)
    weak_orders = [row for row in product(range(1, 7), repeat=6) if len(set(row)) == max(row)]
    assert sorted(clusterings(types.distances(0, types.count), f)) == sorted(set(clusterings(weak_orders, f)))


@pytest.mark.parametrize("tied", [False, True])
def test_any_range_is_a_slice_of_the_whole_and_a_true_metric(tied):
    types = pickle.loads(pickle.dumps(Types(6, tied)))
    start = types.count // 3
    whole = types.distances(start, start + 500)
    pieces = [
        types.distances(start + first, start + stop) for first, stop in [(0, 1), (1, 1), (1, 77), (77, 500)]
    ]
    np.testing.assert_array_equal(np.concatenate(pieces), whole)
    assert clusterings(whole, types.f) == clusterings(types.ranks(start, start + 500), types.f)
    assert tied or all(len(set(row)) == 15 for row in whole)
    d = np.array([squareform(row) for row in whole])
    for x, y in combinations(range(6), 2):
        assert (d[:, [x], y] <= d[:, x] + d[:, y]).all()


def test_functions_are_the_compositions_of_n():
    assert functions(3) == [(1, 2, 3)]
    assert functions(3, tied=True) == [(1, 2, 3), (1, 2, 2), (1, 1, 2), (1, 1, 1)]


def test_limits():
    with pytest.raises(LimitError, match="at most 7"):
        Types(8)
    with pytest.raises(LimitError, match="distinct distances"):
        Types(3, tied_distances=True).weighted_ranks(0, 1)
    with pytest.raises(InputError, match="non-decreasing"):
        Types(3, f=(2, 1, 3))

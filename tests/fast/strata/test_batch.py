"""`classify_batch`: shapes, overflow and errors."""

import math
from itertools import permutations

import numpy as np
import pytest
from scipy.spatial.distance import squareform

from staircode import InputError, LimitError, classify_batch
from staircode._strata import batch
from tests.strata_spaces import affine_plane, tangled


@pytest.mark.parametrize(("pairs", "counts"), [(3, [0, 4, 6, 6]), (6, [0, 272, 688, 688])])
def test_counts_over_all_orders_of_the_distances(pairs, counts):
    strata = classify_batch(list(permutations(range(pairs, 2 * pairs))))
    assert [flags.sum() for flags in strata[:4]] == counts


def test_layout_and_batch_size_change_nothing(monkeypatch):
    d, f = tangled(seed=0, count=100, n=16)
    expected = classify_batch(d, f, heights=True)
    monkeypatch.setattr(batch, "SPACES_PER_CALL", 7)
    condensed = np.asfortranarray([squareform(matrix) for matrix in d], np.float32)
    np.testing.assert_equal(
        tuple(classify_batch(condensed, -f, descending=True, heights=True)), tuple(expected)
    )


def test_no_spaces_and_single_points():
    assert classify_batch(np.empty((0, 21))).constant.shape == (0, 7)
    assert classify_batch(np.empty((0, 3, 3)), np.empty((0, 3))).dec.shape == (0,)
    assert classify_batch(np.empty((2, 0))).ult.tolist() == [True, True]


def test_a_coefficient_past_the_word_size_goes_to_exact_rationals(monkeypatch):
    d, f = tangled(seed=0, count=60, n=8)
    d[0], f[0] = affine_plane(2)
    expected = classify_batch(d, f)
    calls = []
    exact = batch._dec_with_big_numbers
    monkeypatch.setattr(batch, "_dec_with_big_numbers", lambda *space: calls.append(1) or exact(*space))
    classify_batch(d, f)
    assert not calls
    monkeypatch.setattr(batch, "WORD_BOUND", 0)
    assert classify_batch(d, f).dec.tolist() == expected.dec.tolist()
    assert len(calls) == (~expected.er).sum() > (~expected.dec).sum() > 0


@pytest.mark.parametrize(
    ("distances", "options", "message"),
    [
        ([1, 2, 3], {}, "for one space use classify"),
        (3, {}, "must have shape"),
        ([[1, 2]], {}, "must have shape"),
        (np.zeros((1, 2, 3)), {}, "must have shape"),
        ([[1, 2, 3], [1]], {}, "rectangular"),
        ([[1, 2, 3], [1, math.nan, 3]], {}, r"distances\[1, 1\] is NaN"),
        ([[1, -2, 3]], {}, r"distances\[0, 1\] is -2"),
        ([[[0, 1], [2, 0]]], {}, r"not symmetric: distances\[0, 0, 1\] is 1.0 but distances\[0, 1, 0\]"),
        ([[[0, 1], [1, 1]]], {}, r"distances\[0, 1, 1\].*diagonal"),
        ([[1, 2, 3]], {"f": [1, 2]}, r"f must have shape \(3,\) or \(1, 3\)"),
        ([[1, 2, 3]], {"f": [1, 2, math.inf]}, r"f\[2\] is inf"),
        ([[1, 2, 3]], {"max_scale": math.nan}, "max_scale"),
        ([[1, 2, 3]], {"descending": "no"}, "descending"),
        ([[1, 2, 3]], {"field": 6}, "field"),
    ],
)
def test_bad_input_is_named(distances, options, message):
    with pytest.raises(InputError, match=message):
        classify_batch(distances, **options)


def test_large_spaces_are_sent_to_classify():
    with pytest.raises(LimitError, match="at most 16 points, not 17; use classify"):
        classify_batch(np.zeros((1, 17, 17)))


def test_the_field_matters_only_with_ties_and_dec_over_gf2_is_dec_over_the_rationals():
    d, f = tangled(seed=2, count=3000, n=8)
    d[0], f[0] = affine_plane(2)
    rational, binary = (classify_batch(d, f, field=field).dec for field in (0, 2))
    assert (binary <= rational).all()
    assert (binary < rational).any()
    untied = f + np.arange(8) / 8
    assert (classify_batch(d, untied).dec == classify_batch(d, untied, field=2).dec).all()

"""`classify` as a user meets it: known answers, verdicts, limits and errors."""

import json
import math
import pickle

import numpy as np
import pytest
from scipy.spatial.distance import squareform

import staircode
from staircode import InputError, LimitError, classify
from tests.strata_spaces import DEC_NOT_ER, PAPER_POINTS, affine_plane, from_edges

PAPER_EIGHT = [(1, 2), (3, 7), (4, 7), (6, 8), (5, 8), (4, 5), (6, 7), (1, 3), (3, 6), (3, 4)]


@pytest.mark.parametrize(
    ("distances", "f", "stratum"),
    [
        ([2, 2, 1], [1, 2, 3], "Ult"),
        ([1, 2, 1], [1, 2, 3], "Rep"),
        ([15, 16, 13, 14, 12, 11], [1, 2, 3, 4], "ER"),
        ([15, 16, 12, 14, 13, 11], [1, 2, 3, 4], "Aug"),
        (DEC_NOT_ER, range(6), "Dec"),
        (from_edges(8, [(x - 1, y - 1, w) for w, (x, y) in enumerate(PAPER_EIGHT, 11)], 22), range(8), "Dec"),
        (np.empty((0, 0)), [], "Ult"),
        ([[0]], [5], "Ult"),
    ],
)
def test_known_strata(distances, f, stratum):
    assert classify(distances, list(f), "precomputed").stratum == stratum


def test_er_depends_on_the_order_of_ties_and_dec_does_not():
    swapped = np.array(PAPER_POINTS)[[0, 2, 1, 3]]
    assert classify(PAPER_POINTS, [1, 2, 2, 4]).stratum == "ER"
    assert classify(swapped, [1, 2, 2, 4]).stratum == "Dec"


def test_a_constant_conqueror_need_not_be_the_stored_one():
    d = from_edges(4, [(0, 1, 4), (1, 2, 5), (1, 3, 1), (2, 3, 2)])
    assert staircode.compute(d, [0, 1, 2, 3], "precomputed").conquerors(2).tolist() == [0, 1]
    assert classify(d, [0, 1, 2, 3], "precomputed").er.witness.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("p", [2, 3, 5])
def test_an_affine_plane_is_dec_except_in_its_own_characteristic(p):
    d, f = affine_plane(p)
    for field in [0, 2, 3, 5, 2**31 - 1]:
        strata = classify(d, f, "precomputed", field=field)
        assert bool(strata.dec) == (field != p)
        assert strata.field == (f"GF({field})" if field else "Q")
        assert strata.field in strata.dec.reason


def test_witnesses_use_the_rows_names_and_units_given():
    strata = classify(PAPER_POINTS[::-1], [-4, -2, -3, -1], descending=True, names=list("dcba"))
    assert strata.rep.witness == (1, ((-2, 5), (-3, 4), (-4, 3)))
    assert strata.er.witness == (2, ((-3, 3), (-4, 2.5)))
    assert strata.dec.witness == (2, -4, 2.5, (), (-3, 3))
    assert strata.constant_points.tolist() == [0, 1, 3]
    assert 'point "b" has no constant conqueror' in str(strata)


def test_undecided_is_neither_true_nor_false():
    verdict = classify(staircode.compute([0, 1, 2], [1, 2, 3])).ult
    assert (verdict.answer, verdict.decided, verdict.witness) == ("undecided", False, None)
    for misuse in (bool, lambda v: not v, lambda v: v == True, lambda v: v != np.False_):  # noqa: E712
        with pytest.raises(LimitError, match=r"undecided.*holds no distances"):
            misuse(verdict)


def test_decided_verdicts_compare_with_booleans_and_words():
    strata = classify(PAPER_POINTS, [1, 2, 3, 4])
    assert [strata.rep, strata.er] == [False, True] == [strata.ult, strata.dec]
    assert [strata.rep, strata.er] == ["no", "yes"]
    assert strata.rep != strata.er


def test_a_staircode_decides_all_that_needs_no_distances():
    from_data = classify(PAPER_POINTS, [1, 3, 2, 4]).to_dict()
    from_code = classify(staircode.compute(PAPER_POINTS, [1, 3, 2, 4])).to_dict()
    assert from_code.pop("ult")["answer"] == from_data.pop("ult")["answer"] == "no"
    assert from_code == from_data
    assert classify(staircode.compute([0, 1, 2], [1, 2, 3])).stratum == "undecided"
    assert classify(staircode.compute([0, 1, 5, 6], [1, 2, 3, 4], max_scale=2)).stratum == "Ult"


def test_past_the_limits_the_answer_is_undecided():
    # Point 201 is conquered first by one long chain and then by another.
    edges = [(x, x + 1, 1) for x in range(100)]
    d = from_edges(203, [*edges, *((x + 101, y + 101, 1) for x, y, _ in edges[:-1]), (0, 101, 9)])
    d[201, 100] = d[100, 201] = 5
    d[202, [200, 201]] = d[[200, 201], 202] = 2
    code = staircode.compute(d, range(203), "precomputed")
    assert classify(code).er.witness.point == 201
    strata = classify(code, effort=1e-12)
    assert (strata.er.answer, strata.dec.answer, strata.stratum) == ("undecided",) * 3
    assert strata.undecided_points.tolist() == [201]
    assert 201 not in strata.constant_points
    assert "effort" in strata.dec.reason
    assert classify(np.eye(3, 4), [1, 2, 3], effort=1e-12).ult.answer == "undecided"
    assert classify(np.eye(3, 4), [1, 2, 3], effort=math.inf).ult
    assert classify(PAPER_POINTS, [1, 2, 3, 4], effort=1e-12).ult.answer == "no"


def test_the_report_is_strict_json():
    report = classify([0, 1, 2], [1, 3, 2], max_scale=1).to_dict()
    assert json.loads(json.dumps(report, allow_nan=False)) == report
    assert report["rep"]["witness"] == {"point": 2, "steps": [[2, "inf"], [3, 1]]}


def test_a_result_pickles_with_its_decomposition():
    strata = classify(squareform(DEC_NOT_ER), range(6), "precomputed")
    chain = strata.dec.witness.chain(3)
    assert len(chain) == 4
    assert pickle.loads(pickle.dumps(strata)).dec.witness.chain(3) == chain
    with pytest.raises(InputError, match="no summand 6"):
        strata.dec.witness.steps(6)


@pytest.mark.parametrize(
    "options",
    [{"field": 4}, {"field": 1}, {"field": "R"}, {"field": 2**31 + 11}, {"effort": 0}, {"effort": math.nan}],
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        classify(PAPER_POINTS, [1, 2, 3, 4], **options)


@pytest.mark.parametrize(
    "options", [{"f": [1, 2]}, {"metric": "cosine"}, {"max_scale": 1}, {"descending": True}]
)
def test_a_staircode_refuses_the_options_of_compute(options):
    with pytest.raises(InputError, match=f"{next(iter(options))} cannot change"):
        classify(staircode.compute([0, 1], [1, 2]), **options)

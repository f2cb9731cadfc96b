"""The Lean definitions mean what the reference does. Each program here is proved equal to its definition."""

import numpy as np
import pytest
import sympy
from hypothesis import given

import staircode_reference as reference
from tests.formal.oracle import Oracle
from tests.strategies import cases

spaces = cases(min_points=1).map(lambda case: case.exact())


def oracle_of(d, f):
    return Oracle.of_matrix(np.array(d, float), f)


def by_grade(oracle, question):
    """The answer at each finite grade, in the space's own units and rows."""
    for size, rank, *ages in oracle.rows(question):
        if rank < oracle.limit:
            yield (int(oracle.sigmas[size - 1]), int(oracle.lengths[rank])), oracle.order[ages].tolist()


def grades(d, f):
    return {(sigma, epsilon) for sigma in f for row in d for epsilon in row if epsilon != sympy.oo}


@given(spaces)
def test_clusters(space):
    oracle = oracle_of(*space)
    treegram = reference.BipersistenceTreegram(reference.AugmentedSpace(*space, check_metric=False))
    answers = dict(by_grade(oracle, "clusters"))
    assert answers.keys() == grades(*space)
    for grade, oldest in answers.items():
        expected = {x: min(block, key=oracle.ages.item) for block in treegram.at(grade) for x in block}
        assert dict(zip(oracle.order.tolist(), oldest, strict=False)) == expected


@given(spaces)
def test_staircases(space):
    staircases = reference.staircases(reference.AugmentedSpace(*space, check_metric=False))
    answers = {grade: set(points) for grade, points in by_grade(oracle_of(*space), "staircases")}
    assert answers == {
        grade: {x for x, one in staircases.items() if grade in one} for grade in grades(*space)
    }


@pytest.mark.parametrize("question", ["direct", "forest", "paper {limit}"])
@given(space=spaces)
def test_steps_and_conquerors(space, question):
    oracle = oracle_of(*space)
    offsets, *columns = oracle.steps(question.format(limit=oracle.limit))
    sigmas, heights, conquerors = (
        [part.tolist() for part in np.split(one, offsets[1:-1])] for one in columns
    )
    expected = reference.staircode(*space)
    assert sigmas == [[sigma for sigma, _ in steps] for steps in expected]
    assert heights == [[float(height) for _, height in steps] for steps in expected]
    assert conquerors == reference.oldest_conquerors(*space)

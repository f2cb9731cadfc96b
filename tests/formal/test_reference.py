"""The Lean definitions mean what the reference does. Each program here is proved equal to its definition."""

import numpy as np
import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.spatial.distance import squareform

import staircode_reference as reference
from tests.formal.oracle import Oracle
from tests.strata_spaces import DEC_NOT_ER, affine_plane, tangled
from tests.strategies import cases

spaces = cases(min_points=1).map(lambda case: case.exact())


def oracle_of(d, f):
    return Oracle.of_matrix(np.array(d, float), f)


def by_grade(oracle, question):
    """The answer at each finite grade, in the space's own units."""
    for size, rank, *answer in oracle.rows(question):
        if rank < oracle.limit:
            yield (int(oracle.sigmas[size - 1]), int(oracle.lengths[rank])), answer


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
        assert dict(zip(oracle.order, oracle.order[oldest], strict=False)) == expected


@given(spaces)
def test_staircases(space):
    staircases = reference.staircases(reference.AugmentedSpace(*space, check_metric=False))
    oracle = oracle_of(*space)
    answers = {grade: set(oracle.order[ages]) for grade, ages in by_grade(oracle, "staircases")}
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


@given(spaces, st.sampled_from([0, 2]))
def test_betti_numbers(space, field):
    oracle, found = oracle_of(*space), ({}, {}, {})
    for grade, numbers in by_grade(oracle, "betti"):
        for function, number in zip(found, numbers, strict=True):
            if number:
                function[grade] = number
    assert found == reference.betti(*space, field)


def complete(matrix, f):
    """The strata are defined for finite distances, so a missing edge becomes a long one."""
    return np.minimum(np.array(matrix, float), 99).astype(int).tolist(), [int(value) for value in f]


def tangled_space(seed):
    matrices, functions = tangled(seed, 2, 6)
    return complete(matrices[seed % 2], functions[seed % 2])


@given(
    spaces.map(lambda s: complete(*s)) | st.integers(0, 999).map(tangled_space), st.sampled_from([0, 2, 3])
)
@example(complete(squareform(DEC_NOT_ER), range(6)), 0)
@example(complete(*affine_plane(2)), 0)
@example(complete(*affine_plane(2)), 2)
def test_strata(space, field):
    answers = dict(line.split() for line in oracle_of(*space).text(f"strata {field}").splitlines())
    strata = reference.classify(*space, field)
    expected = {"Ult": strata.ult, "Rep": strata.rep, "ER": strata.er, "Dec": strata.dec}
    assert answers == {name: "true" if verdict else "false" for name, verdict in expected.items()}

"""RIVET's format, on files of our own. tests/fast/cli/test_rivet_files.py runs RIVET's."""

import numpy as np
import pytest

from staircode import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error")

MATRIX = [[0, 2, 3.5], [2, 0, 0], [3.5, 0, 0]]
TRIANGLE, SQUARE = "2 3.5\n0\n", "0,2,3.5\n2, 0, 0\n\n3.5 0 0\n"


def test_flags_function_and_points(read_text):
    flags = "# remark\n--datatype points_fn\n\n--xreverse\n--xlabel time, in s\n"
    flags += "--ylabel km\n--maxdist 4.5\n--xbins 9\n"
    code = read_text(flags + "#f 1\n3,2e0 1\n0,0\n#1 1\n3\t0\n3, 4\n").compute()
    assert (code.descending, code.sigma_label, code.epsilon_label) == (True, "time, in s", "km")
    assert [code.steps(k).tolist() for k in range(3)] == [[[3, np.inf]], [[2, 3]], [[1, 4]]]
    assert read_text(flags + "2 1\n0 0\n3 4\n").compute().steps(1).tolist() == [[1, np.inf]]


@pytest.mark.parametrize("matrix", [TRIANGLE, SQUARE])
@pytest.mark.parametrize("function", ["", "5 6 7\n"])
def test_matrices(read_text, matrix, function):
    data = read_text(f"--datatype metric{'_fn' * bool(function)}\n{function}{matrix}")
    assert data.data.tolist() == MATRIX
    assert data.f is None if not function else data.f.tolist() == [5, 6, 7]


def test_a_triangle_never_holds_its_diagonal(read_text):
    assert read_text("--datatype metric\n0 1\n0\n").data.tolist() == [[0, 0, 1], [0, 0, 0], [1, 0, 0]]


@pytest.mark.parametrize("body", [f"5 -6 7\n{TRIANGLE}", f"5 6 7\n{SQUARE}"])
def test_function_values_that_the_type_does_not_announce(read_text, body):
    with pytest.warns(InputWarning, match="read as --datatype metric_fn"):
        assert read_text(f"--datatype metric\n{body}").data.tolist() == MATRIX


def test_another_function_drops_the_files_direction(read_text):
    text = "--datatype points_fn\n--xreverse\n--function balldensity[1]\n1 2\n0 0\n3 4\n"
    code = read_text(text, function="eccentricity").compute()
    assert (code.descending, code.sigma_label) == (False, "eccentricity")


def test_skipped_points_lose_their_function_values(read_text):
    data = read_text("--datatype points_fn\n5 6 7\n0 0\nnan 1\n2 2\n", skip_missing=True)
    assert (data.f.tolist(), data.rows.tolist()) == ([5, 7], [0, 2])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("--datatype bifiltration\n0 ; 0 0\n", "line 1: --datatype bifiltration is not supported"),
        ("--datatype firep\n1 1 1\n", "--datatype firep is not supported"),
        ("--maxdist 1\n--bifil degree\n0 0\n", "line 2: --bifil degree is not supported"),
        ("--yreverse\n0 0\n", "--yreverse is not supported"),
        ("--homology 1\n0 0\n", "--homology 1 is not supported"),
        ("-H 1\n0 0\n", "--homology 1 is not supported"),
        ("--function gaussian[1]\n0 0\n", "choose one of codensity.* with function="),
        ("--maxdist far\n0 0\n", "--maxdist needs a number"),
        ("--maxdits 3\n0 0\n", '"--maxdits" is not a flag'),
        ("--datatype points\n", "no data"),
        (
            "--datatype points_fn\n1 2 3\n0 0\n1 1\n",
            "line 2 has 3 function values, but the file has 2 points",
        ),
        ("--datatype points\n1 2 3\n0 0\n1 1\n2 2\n", "line 2.*--datatype points_fn"),
        (
            "--datatype metric_fn\n1 2 3\n4\n5 6\n",
            "line 3 has 1 number; the upper triangle of 3 points has 2",
        ),
        ("--datatype metric_fn\n1 2 3\n4 5\n", "ends after 1 row"),
        ("--datatype metric\n# function values\n1 2 3\n4 5\n6\n", "line 3.*write metric_fn"),
        ("points\n2\n3.1\nbirth\n0 0 3\n1 2\n", "line 6 has 2 numbers, not 2 coordinates and a function"),
        ("points\n2\n-3\nbirth\n0 0 3\n", "line 3 must hold one number"),
        ("metric\nbirth\n1 2 3\nd\n9\n1 2\n", "2 distances, but announces 3 points"),
        ("metric\nbirth\n1 2\n[-] d\n9\n1\n", "rising scale"),
    ],
)
def test_refusals_name_their_cause(read_text, text, message):
    with pytest.raises(InputError, match=message):
        read_text(text)

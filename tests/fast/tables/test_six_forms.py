"""A table means the same as CSV, Excel and Parquet, and as a pandas, Polars and Arrow frame."""

import re
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import squareform

import staircode
from staircode import InputError
from tests.fast.tables.forms import FORMS, through

NAMES = ["ant", "Old Town", "cow", "Dée", "eel", "fox"]
SIGNS = (
    "like a class|counts the rows|like the two ends|is read as pairs|not a coordinate|no row is named|"
    "is taken for the distances|names the other columns|symmetric but|single row|sum of the others|mirrored"
)


def shuffled(draw, table):
    return {name: table[name] for name in draw(st.permutations([*table]))}


@st.composite
def clouds(draw):
    """A table, its options, and the staircode that it must give."""
    n = draw(st.integers(4, 6))

    def column(*values):
        return draw(st.lists(st.sampled_from(values), min_size=n, max_size=n))

    coordinates = {"x": column(0.0, 0.5, 3.25, -1.0), "z": column(0, 1, 2)}
    coordinates |= draw(st.fixed_dictionaries({}, optional={"class": st.just(column(0, 7))}))
    others = {
        "name": NAMES[:n],
        "id": column(5, 70, 9),
        "colour": column("red", "blue"),
        "price": column("$2.50", "$4"),
        "age": column(1.5, 2.0, 4.0),
    }
    others = draw(st.fixed_dictionaries({}, optional={key: st.just(own) for key, own in others.items()}))
    table = shuffled(draw, coordinates | others)
    metric, function = draw(st.sampled_from([None, "manhattan"])), "age" if "age" in table else None
    points = np.column_stack([own for name, own in table.items() if name in coordinates])
    right = staircode.compute(points, table.get("age"), metric or "euclidean", names=table.get("name"))
    return table, {"function": function, "metric": metric}, right


@st.composite
def matrices(draw):
    n = draw(st.integers(3, 5))
    size = n * (n - 1) // 2
    return NAMES[:n], squareform(
        draw(st.lists(st.sampled_from([1.0, 2.5, 4.0]), min_size=size, max_size=size))
    )


@st.composite
def squares(draw):
    names, matrix = draw(matrices())
    spelled = draw(st.sampled_from([str, lambda name: name.replace(" ", ".")]))
    columns = dict(zip(map(spelled, names), matrix.tolist(), strict=True))
    age = draw(st.none() | st.permutations(range(len(names))))
    table = {"who": names} | shuffled(draw, columns | ({"age": age} if age else {}))
    options = {"function": age and "age", "metric": draw(st.sampled_from([None, "precomputed"]))}
    return table, options, staircode.compute(matrix, age, "precomputed", names=names)


@st.composite
def pairs(draw):
    names, matrix = draw(matrices())
    is_listed = draw(st.sampled_from([int.__lt__, int.__le__, int.__ne__, lambda i, j: True]))
    i, j = zip(*(own for own in product(range(len(names)), repeat=2) if is_listed(*own)), strict=True)
    titles = draw(
        st.sampled_from([("Var1", "Var2", "Freq"), ("index", "variable", "value"), ("a", "b", "dist")])
    )
    table = dict(
        zip(titles, ([names[k] for k in i], [names[k] for k in j], matrix[i, j].tolist()), strict=True)
    )
    table |= draw(st.sampled_from([{}, {"id": [*range(len(i))]}, {"shared": ["3/9"] * len(i)}]))
    options = {"metric": draw(st.sampled_from([None, "precomputed"]))}
    return table, options, staircode.compute(matrix, None, "precomputed", names=names)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("forms")


@pytest.mark.filterwarnings("ignore::staircode.InputWarning")
@pytest.mark.parametrize("tables", [clouds, squares, pairs])
@settings(max_examples=settings().max_examples // 3, deadline=None)
@given(data=st.data())
def test_six_forms_give_the_same_staircode_names_and_warnings(folder, tables, data):
    table, options, right = data.draw(tables())
    doubts = set()
    for form in FORMS:
        found = through(form, table, folder, **options)
        np.testing.assert_equal(found.code.flat, right.flat, form)
        assert found.code.names == right.names, form
        doubts.add(tuple(re.search(f"{SIGNS}|$", str(own))[0] or str(own) for own in found.warnings))
    assert len(doubts) == 1


@pytest.mark.parametrize("form", FORMS)
def test_booleans_are_coordinates(form, folder):
    table = {"name": [*"abc"], "p": [True, True, False], "q": [False, True, True], "r": [True, True, True]}
    found = through(form, table, folder, metric="jaccard")
    assert (found.merges, found.warnings) == ([1 / 3, 1 / 3], [])


@pytest.mark.parametrize("form", FORMS)
def test_booleans_beside_numbers_are_used_or_pointed_out(form, folder):
    table = {"x": [0.0, 0.0, 3.0], "on": [True, False, False]}
    found = through(form, table, folder)
    assert found.merges == [1, 3] or "columns=['x', 'on'] adds the booleans" in found.said
    chosen = through(form, table, folder, columns=["x", "on"])
    assert (chosen.merges, chosen.warnings) == ([1, 3], [])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("table", "metric", "says", "chosen", "merges"),
    [
        ({"x": [0.5, 1.5, 3.5], "class": [0, 7, 0]}, None, "like a class", ["x"], [1, 2]),
        (
            {"label": [0.03] * 3, "a": [2, 0, 0], "b": [0, 2, 6]},
            "braycurtis",
            "is constant",
            [*"ab"],
            [0.5, 1],
        ),
        ({"n": [1, 2, 3, 4, 5], "x": [0.5] * 5}, "manhattan", "counts the rows", ["x"], [0] * 4),
        ({"x": [0, 1, 1], "sex": [*"mfm"]}, "hamming", "counts only if it is numbered", ["x"], [0, 1]),
        (
            {"p": [*"aab"], "q": [*"bcc"], "km": [2.0, 7, 4], "fare": [1.0, 1, 1]},
            "precomputed",
            "is taken for the distances",
            ["p", "q", "km"],
            [2, 4],
        ),
    ],
)
def test_the_columns_that_a_warning_offers_settle_it(form, folder, table, metric, says, chosen, merges):
    [warning] = through(form, table, folder, metric=metric).warnings
    assert says in str(warning)
    assert (warning.option.name, warning.option.value) == ("columns", chosen)
    found = through(form, table, folder, metric=metric, columns=chosen)
    assert (found.merges, found.warnings) == (merges, [])


@pytest.mark.parametrize("form", FORMS)
def test_a_gap_is_refused_only_in_a_column_that_is_used(form, folder):
    table = {"x": [0.5, 1.5, 3.5], "y": [1.0, None, 2.0], "remark": [None, "a", None]}
    with pytest.raises(InputError, match=r"""["']y["']"""):
        through(form, table, folder)
    assert through(form, table, folder, columns=["x"]).merges == [1, 2]

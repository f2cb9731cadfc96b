import pandas as pd
import pytest

import staircode


@pytest.mark.parametrize("names", [list("abc"), [0, 1, 2]])
def test_a_stacked_matrix_gets_advice_that_works(names):
    stacked = pd.DataFrame([[0, 2, 5], [2, 0, 4], [5, 4, 0]], names, names).stack()
    with pytest.warns(staircode.InputWarning, match=r"pass data\.reset_index\(\) and metric=.precomputed."):
        staircode.compute(stacked)
    assert staircode.compute(stacked.reset_index(), metric="precomputed").linkage()[:, 2].tolist() == [2, 4]


@pytest.mark.filterwarnings("error")
def test_a_series_by_site_and_year_is_points():
    index = pd.MultiIndex.from_product([["a", "b"], [2020, 2021]])
    assert len(staircode.compute(pd.Series([0, 1, 3, 7], index))) == 4

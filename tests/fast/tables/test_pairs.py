"""Lists of pairs are known by their structure, and tables that only resemble them stay points."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

import staircode
from staircode import InputError
from tests.fast.tables.forms import FRAMES, outcome

NAMES = ["Old Town", "Port", "Mill"]
SQUARE = pd.DataFrame([[0.0, 2, 7], [2, 0, 4], [7, 4, 0]], NAMES, NAMES)
MELTED = SQUARE.reset_index().melt("index")
PROPER = MELTED[MELTED["value"] > 0]
NUMBERED = pd.DataFrame(SQUARE.to_numpy()).reset_index().melt("index")


def bare(frame):
    return frame.to_csv(sep="\t", index=False, header=False)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (path := tmp_path / "data").write_bytes(content.encode() if isinstance(content, str) else content)
        return outcome(lambda: staircode.read(path, **options).compute())

    return read


SURE = {
    "all pairs": bare(MELTED),
    "melt": MELTED.to_csv(),
    "stack": SQUARE.stack().to_csv(),
    "stack in Parquet": SQUARE.stack().to_frame("value").to_parquet(),
    "R": MELTED.set_axis(["Var1", "Var2", "Freq"], axis=1).set_axis(range(1, 10)).to_csv(quoting=2),
    "mash": bare(MELTED.assign(p=0, hashes="680/1000")),
    "one way, with self-pairs": bare(MELTED.iloc[[0, 1, 2, 4, 5, 8]]),
    "the distance first": bare(MELTED.iloc[:, ::-1]),
    "decimal commas": MELTED.to_csv(sep=";", decimal=",", index=False),
    "rounded differently each way": bare(
        MELTED.assign(value=MELTED["value"] * (1 + 1e-15 * (MELTED.index > 5)))
    ),
    "inf for no edge": bare(MELTED.replace(7.0, np.inf)),
    "a column called distance": PROPER.rename(columns={"value": "distance"}).to_csv(index=False),
}


@pytest.mark.parametrize("kind", [None, "distances"])
@pytest.mark.parametrize("name", SURE)
def test_pairs_beyond_doubt(read, name, kind):
    found = read(SURE[name], kind=kind)
    assert (found.merges, sorted(found.code.names), found.warnings) == ([2, 4], sorted(NAMES), [])


@pytest.mark.parametrize("text", [bare(PROPER), bare(PROPER.iloc[[0, 1, 3]])], ids=["both ways", "one way"])
def test_every_pair_without_self_pairs_is_read_aloud(read, text):
    found = read(text)
    assert (found.merges, len(found.warnings)) == ([2, 4], 1)
    for kind, n in ("distances", 3), ("edges", 3), ("points", text.count("\n")):
        assert f"kind={kind!r}" in found.said
        settled = read(text, kind=kind)
        assert (len(settled.code), settled.warnings) == (n, [])


@pytest.mark.parametrize(
    "text",
    [
        NUMBERED.to_csv(),
        NUMBERED.set_axis(["Var1", "Var2", "Freq"], axis=1).assign(p=0).to_csv(index=False),
        "i,j,distance,year\n0,1,2,1999\n1,2,4,2001\n2,0,7,2005\n",
        "p,q,distance,year\na,b,2,1999\nb,c,4,2001\n",
    ],
)
def test_what_may_be_pairs_is_pointed_out_and_can_be_read(read, text):
    found = read(text)
    assert (len(found.code), "kind='distances' reads" in found.said) == (text.count("\n") - 1, True)
    assert read(text, kind="distances").merges == [2, 4]


@pytest.mark.parametrize(
    "option", [{"metric": "cosine"}, {"label": 1}, {"header": 0}, {"skip_missing": True}]
)
def test_an_option_that_does_not_settle_the_kind_does_not_hide_the_pairs(read, option):
    found = read(bare(MELTED.assign(p=1)), **option)
    assert len(found.code) == 3 or "like the two ends" in found.said


@pytest.mark.parametrize("with_self", [False, True])
def test_pairs_are_noticed_when_the_first_point_fills_the_first_rows(read, with_self):
    rows = [(i, j) for i, j in product(range(3), range(520)) if i < j + with_self]
    text = "".join(f"p{i}\tp{j}\t{j - i}\t{j}/1000\n" for i, j in rows)
    found = read(text)
    assert len(found.code) == 520 if with_self else "like the two ends" in found.said


@pytest.mark.parametrize(
    "text",
    [
        "town,capital,distance,height\na,a,0,5.5\nb,a,3,1.5\nc,a,4,2.5\nd,d,0,7.5\ne,d,2,9.5\n",
        "home,away,goals\n" + "".join(f"{a},{b},{k}\n" for k, (a, b) in enumerate(["ab", "ba", "ac", "ca"])),
        "p,q,identity\na,a,100\na,b,96\nb,a,96\nb,b,100\n",
    ],
)
def test_other_numbers_between_names_stay_points_with_a_warning(read, text):
    found = read(text)
    assert (len(found.code), "like the two ends" in found.said) == (text.count("\n") - 1, True)


@pytest.mark.parametrize(
    "text",
    [
        "smokes,drinks,x,z\n"
        + "".join(f"{a},{b},{k}.5,1.5\n" for k, (a, b) in enumerate(["yn", "ny", "yy"] * 3)),
        "name,parent,x,z\na,a,0,1\nb,a,1.5,1\nc,b,4.5,2\n",
        "name,alias,x,z\na,a,0.5,1\nb,b,1.5,1\nc,c,4.5,2\n",
        "x,y,z\n" + "".join(f"{x},{y},{x + 2 * y}.5\n" for x, y in product(range(4), repeat=2)),
    ],
)
def test_categories_copies_and_grids_are_points_in_silence(read, text):
    found = read(text)
    assert (len(found.code), found.warnings) == (text.count("\n") - 1, [])


@pytest.mark.parametrize("frame", FRAMES.values())
def test_a_frame_of_numbered_pairs_is_points_aloud_and_pairs_when_told(frame):
    i, j = zip(*combinations(range(4), 2), strict=True)
    distances = pdist([[0.0], [1], [3], [7]])
    for rows in 3, 6:
        data = frame({"i": i[:rows], "j": j[:rows], "distance": distances[:rows]})
        found = outcome(lambda data=data: staircode.compute(data))
        assert (len(found.code), "metric='precomputed' reads" in found.said) == (rows, True)
        assert not outcome(lambda data=data: staircode.compute(data, columns=[*"ij"])).warnings
        told = outcome(lambda data=data: staircode.compute(data, metric="precomputed"))
        assert (told.merges, told.warnings) == ([1, 2, 4] if rows == 6 else [1, 3, 7], [])
    np.testing.assert_equal(
        told.code.flat, staircode.compute(squareform(distances), metric="precomputed").flat
    )


@pytest.mark.parametrize("n", [3, 4])
def test_a_square_whose_columns_are_numbered_sites_is_no_list_of_pairs(read, n):
    square = pd.DataFrame(
        squareform(pdist(np.c_[[0.5, 1, 3, 7][:n]])), columns=[f"site{k + 1}" for k in range(n)]
    )
    for kind in None, "distances":
        assert read(square.to_csv(index=False), kind=kind).merges == [0.5, 2, 4][: n - 1]


def test_a_stacked_frame_is_pairs_and_its_gaps_are_named(read):
    stacked = SQUARE.stack().reset_index(name="value")
    found = outcome(lambda: staircode.compute(stacked))
    assert (found.merges, found.warnings) == ([2, 4], [])
    gapped = stacked.replace(7.0, np.nan)
    with pytest.raises(InputError, match=r"data\['value'\]\[2\] is missing.*drop that row"):
        staircode.compute(gapped)
    with pytest.raises(InputError, match="skip_missing=True"):
        read(gapped.to_parquet())
    assert read(gapped.to_parquet(), skip_missing=True).merges == [2, 4]


def test_a_frame_that_is_neither_gets_advice_that_works():
    frame = pd.DataFrame([[0, 5, 1.0], [5, 9, 2.0]])
    with pytest.raises(InputError, match="name the columns i, j and distance"):
        staircode.compute(frame, metric="precomputed")
    frame.columns = ["i", "j", "distance"]
    assert outcome(lambda: staircode.compute(frame, metric="precomputed")).merges == [1, 2]

"""What results show in a notebook, and their frames."""

import math
import re
import sys
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings

import staircode
import staircode_proofs
from staircode._core import previews
from tests.strategies import cases

T = [[0, 0], [3, 0], [3, 4], [3, 1.5]]
AWKWARD = ["</td><b>a", '<img src="x">', "$x$ &amp;", "\udcff\x01" + "long" * 10_000]


def parsed(result):
    return ElementTree.fromstring(f"<all>{result._repr_html_()}</all>".encode())


def cells(result):
    return [[cell.text or "" for cell in row] for row in parsed(result).iterfind(".//tbody/tr")]


def paths(result):
    return [path.get("d") for path in parsed(result).iter("path")]


def results(code):
    return [code, code.barcode(), code.treegram(), code.decompose(), staircode.classify(code)]


def test_each_result_shows_its_numbers():
    code = staircode.compute(T, [1, 2, 3, 4], names=list("abcd"))
    assert cells(code)[2] == ["c", "", "3", "4", "2.5", "2"]
    assert cells(code.barcode(0.5, 0)) == [["a", "", "1", "inf"], ["b", "", "2", "6"], ["c", "", "3", "5"]]
    tree = [(row[0], row[-1]) for row in cells(code.treegram(sigma=4))]
    assert tree == [("a", ""), ("b", "a"), ("d", "b"), ("c", "b")]
    assert [row[:2] for row in cells(staircode.classify(code))][1:] == [
        ["Rep", "no"],
        ["ER", "yes"],
        ["Dec", "yes"],
    ]
    assert cells(staircode.compute(T, [1, 3, 2, 4]).decompose())[0][:3] == ["1", "indecomposable", "2"]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_pictures_are_to_scale(sign):
    code = staircode.compute(T, sign * np.arange(1, 5), descending=sign < 0)
    assert paths(code.barcode(sign / 2, 0))[1:] == ["M37.2 13H186.0", "M74.4 13H148.8"]
    assert paths(code)[2] == "M100.0 24V5.3H150.0V12.3H200.0V24Z"
    assert paths(code.treegram(sign / 2, 0))[0].endswith("M186.0 13V28")


def test_a_certificate_shows_its_spaces_exactly():
    space = staircode_proofs.Space([Fraction(3, 2), 2, 3], [1, 2, 3])
    certificate = staircode_proofs.witness("a <b> & $c$", space)
    assert parsed(certificate).findtext(".//b") == "Witness for: a <b> & $c$"
    assert cells(certificate)[1] == ["1", "3/2", "0", "3", "2", "(2, 3/2)"]


def test_names_are_only_ever_short_text():
    for result in results(staircode.compute(T, [1, 3, 2, 4], names=AWKWARD)):
        shown = parsed(result)
        assert shown.find(".//img") is None
        assert len(shown.findall(".//b")) == 1
        assert any(name in "".join(shown.itertext()) for name in AWKWARD[:3])
        assert len(result._repr_html_()) < 5000


def test_a_large_result_shows_a_few_rows_and_says_so(monkeypatch):
    code = staircode.compute(np.random.default_rng(0).random((3000, 2)))
    assert [int(row[0]) for row in cells(code)] == code.ranking(10).tolist()
    for result in code, code.barcode(sigma=1), code.treegram(sigma=1), code.decompose():
        assert len(cells(result)) == 10
        assert f"of {len(result):,}." in parsed(result).findtext(".//small")
        assert len(result._repr_html_()) < 20_000
    monkeypatch.setattr(previews, "MOST_STEPS_RANKED", 100)
    assert [int(row[0]) for row in cells(code)] == code.order[:10].tolist()
    assert "10 oldest" in code._repr_html_()


@settings(max_examples=40)
@given(case=cases())
def test_any_small_space_shows_and_its_frames_agree(case):
    code = case.compute()
    for result in [*results(code), code.treegram(sigma=1), code.barcode(0, -1)]:
        assert not re.search("nan|inf", "".join(paths(result)))
        assert result.to_pandas().to_dict("list") == result.to_polars().to_dict(as_series=False)
    rows = [
        (x, *step, y)
        for x in range(len(code))
        for step, y in zip(code.steps(x), code.conquerors(x), strict=True)
    ]
    assert code.to_polars().rows() == rows
    assert code.barcode().to_polars().rows() == list(code.barcode())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("points", "f"), [(np.zeros((0, 2)), []), ([[1]], [0]), ([0, 1, 3], [-1e308, 0, 1e308])]
)
def test_degenerate_results_show(points, f):
    code = staircode.compute(points, f)
    for result in code, code.barcode(0, 0.5), code.treegram(0, 1), code.decompose():
        assert len(cells(result)) == len(result)
        assert not re.search("nan|inf", "".join(paths(result)))


def test_frames_name_the_points_and_are_copies():
    code = staircode.compute([*T, [0, 0]], [1, 3, 2, 4, 5], names=list("abcde"))
    tree = code.treegram(sigma=2)
    assert tree.to_polars().to_dicts() == [
        {"point": 0, "name": "a", "birth": 0, "death": math.inf, "conqueror": -1, "conqueror_name": None},
        {"point": 2, "name": "c", "birth": 0, "death": 5, "conqueror": 0, "conqueror_name": "a"},
    ]
    assert code.decompose().to_polars().rows()[2:] == [
        (2, "c", 1, 2, True),
        (3, "d", 2, 1, True),
        (4, "e", -1, 0, False),
    ]
    assert staircode.classify(code).to_pandas()["answer"].tolist() == ["no"] * 4
    assert code.barcode(sigma=0).to_polars().schema == code.barcode().to_polars().schema
    frame = code.to_pandas()
    frame.loc[1, "height"] = 99
    assert code.steps(1)[0, 1] == 3


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(ImportError, match='pip install "polars"'):
        staircode.compute(T).to_polars()


def test_a_barcode_is_indexed_and_iterated():
    bars = staircode.compute(T, [4, 3, 2, 1], descending=True, names=list("abcd")).barcode(-0.5, 2.5)
    assert list(bars) == [(0, 4, -math.inf), (1, 3, -1), (2, 2, 0)] == [bars[k] for k in np.arange(-3, 0)]
    assert list(reversed(bars)) == list(bars[::-1])
    for some in bars[1:], bars[[1, 2]], bars[bars.lengths < 9]:
        assert (list(some), some.names, some.slope) == (list(bars)[1:], ("b", "c"), -0.5)
    with pytest.raises(IndexError, match="there are 3"):
        bars[3]
    for index in 1.0, "a", (0, 1):
        with pytest.raises(TypeError):
            bars[index]


def test_numpy_still_takes_a_barcode_for_one_object():
    many = staircode.compute(T, [1, 2, 3, 4]).barcodes([0.5, 0.5, 1, 9], 0)
    assert np.array(many).reshape(2, 2)[1, 0] is many[2]
    assert np.array(many[:2], dtype=object).shape == (2,)
    with pytest.raises(TypeError, match="diagram"):
        np.asarray(many[0], float)

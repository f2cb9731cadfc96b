import io
import runpy
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.path import Path as Outline
from scipy import sparse

import staircode
from staircode import InputError, graphs, plot
from staircode.plot._grade import telling_grade
from tests.strategies import cases

ROOT = Path(__file__).parents[3]
POINTS = [[0, 0], [3, 0], [3, 4], [3, 1.5]]
ON_AXES = {
    "staircode": plot.staircode,
    "staircase": lambda code, **options: plot.staircase(code, len(code) - 1, **options),
    "hilbert": plot.hilbert,
    "barcode": plot.barcode,
    "treegram": plot.treegram,
}
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


@pytest.fixture
def code():
    return staircode.compute(POINTS, [1, 2, 3, 4], names=list("ABCD"))


def axes():
    return Figure(dpi=40).subplots()


def rows(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def segments(collection):
    return [segment.tolist() for segment in collection.get_segments()]


@settings(max_examples=15)
@given(cases(min_points=1))
def test_the_shaded_staircases_are_the_grades_at_which_points_lead(case):
    code = case.compute()
    ax = plot.staircode(code, log_sigma=False, log_scale=False, ax=axes())
    assert ax.xaxis_inverted() == case.descending
    places = np.random.default_rng(0).random((30, 2))
    grades = (ax.transAxes - ax.transData).transform(places)
    for point, fill in zip(code.ranking(), ax.collections[1:], strict=True):
        shaded = Outline(fill.get_paths()[0].vertices).contains_points(grades)
        assert shaded.tolist() == [code.labels(*grade)[point] == point for grade in grades]


def test_a_staircase_is_coloured_by_its_conquerors(code):
    ax = plot.staircase(code, "C", ax=axes())
    legend = ax.get_legend()
    assert [(bar.get_x(), bar.get_height()) for bar in ax.patches] == [(3, 4), (4, 2.5)]
    assert [text.get_text() for text in legend.get_texts()] == ["A", "B"]
    colours = [bar.get_facecolor() for bar in ax.patches]
    assert colours == [key.get_facecolor() for key in legend.get_patches()]
    assert colours[0] != colours[1]


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("descending", [False, True])
def test_the_shading_is_the_hilbert_function_and_the_marks_are_the_betti_points(descending, log):
    code = staircode.compute(POINTS, [1, 2, 3, 4], descending=descending)
    mesh, *marks = plot.hilbert(code, log_sigma=log, log_scale=log, ax=axes()).collections
    corners = mesh.get_coordinates()
    at_start = code.hilbert(*corners[:-1, :-1].T).T
    uniform = (at_start == code.hilbert(*corners[1:, :-1].T).T) & (
        at_start == code.hilbert(*corners[:-1, 1:].T).T
    )
    assert uniform.mean() > 0.95
    assert (mesh.get_array().filled(0) == at_start)[uniform].all()
    for drawn, grades in zip(marks, code.betti(), strict=True):
        assert sorted(drawn.get_offsets().tolist()) == sorted(grades.tolist())


def test_bars_are_drawn_by_name_from_birth_to_death(code):
    ax = plot.barcode(code, 0, 2.75, ax=axes())
    end = ax.get_xlim()[1]
    assert rows(ax) == ["A", "B", "C"]
    assert segments(ax.collections[0]) == [[[1, 0], [end, 0]], [[2, 1], [end, 1]], [[3, 2], [4, 2]]]


def test_a_treegram_joins_each_branch_to_its_conqueror(code):
    ax = plot.treegram(code, sigma=4, ax=axes())
    names = rows(ax)
    joins = {(names[int(a)], names[int(b)], x) for (x, a), (_, b) in segments(ax.collections[1])}
    assert joins == {("D", "B", 1.5), ("C", "B", 2.5), ("B", "A", 3)}


@settings(max_examples=25)
@given(cases(min_points=3))
def test_no_join_of_a_treegram_crosses_a_living_branch(case):
    sign = -1 if case.descending else 1
    ax = plot.treegram(case.compute(), 3 * sign, 0.5, top=5, ax=axes())
    ends = [sign * end for _, (end, _) in segments(ax.collections[0])]
    for (at, row), (_, target) in segments(ax.collections[1]):
        assert ends[int(target)] > sign * at
        assert all(end <= sign * at for end in ends[int(target) + 1 : int(row)])


def test_the_overview_colours_the_clusters_at_the_cross(code):
    figure = plot.overview(code, grade=(3.5, 3.5), figure=Figure(layout="constrained"))
    *panels, points = figure.axes
    assert [ax.get_title() for ax in panels] == [code.names[point] for point in code.ranking()]
    assert all(ax.lines[-1].get_xydata().tolist() == [[3.5, 3.5]] for ax in panels)
    groups = {line.get_color(): line.get_xydata().tolist() for line in points.lines}
    by_leader = {ax.get_title(): groups[ax.title.get_color()] for ax in panels}
    assert by_leader == {"A": POINTS[:2], "B": [], "C": [POINTS[2]], "D": []}


def overview_of(code, **options):
    return plot.overview(code, figure=Figure(figsize=(12.5, 6.6), dpi=50, layout="constrained"), **options)


def test_points_are_drawn_at_the_given_positions(code):
    places = {"D": (7, 8), "C": (5, 6), "B": (3, 4), "A": (1, 2)}
    for ax in (
        overview_of(code, top=1, positions=places).axes[-1],
        plot.summands(code, positions=places, figure=Figure()).axes[0],
    ):
        assert sorted(tuple(xy) for line in ax.lines for xy in line.get_xydata()) == sorted(places.values())
        assert all(text.xy == places[text.get_text()] for text in ax.texts if text.get_text())
    with pytest.raises(InputError, match="3 entries for 4 points"):
        overview_of(code, positions=POINTS[:3])


@pytest.mark.parametrize(("centres", "spread", "least"), [(5, 6, 0.9), (4, 1, 0.25), (1, 0, 0.25)])
def test_in_fifty_dimensions_the_default_grade_colours_the_groups(centres, spread, least):
    rng = np.random.default_rng(0)
    groups = np.arange(600) % centres
    code = staircode.compute(rng.normal(size=(600, 50)) + spread * rng.normal(size=(centres, 50))[groups])
    leaders = code.ranking(8)
    labels = code.labels(*telling_grade(code, leaders))
    coloured = np.isin(labels, leaders)
    assert coloured.mean() > least
    assert set(groups[coloured]) == set(groups)
    assert np.array_equal(groups[labels[coloured]], groups[coloured])


def test_long_names_that_start_alike_and_equal_names_read_differently():
    names = [f"experiment_2024_control_replicate_{i}_filtered" for i in (7, 17, 71, 171, 8, 9)] + ["twin"] * 2
    code = staircode.compute(np.arange(8) ** 2, range(8), names=names)
    assert rows(plot.barcode(code, sigma=9, ax=axes()))[5:] == [
        "experime…cate_9_filtered",
        "twin (row 6)",
        "twin (row 7)",
    ]
    *panels, points = overview_of(code).axes
    titles = {ax.get_title() for ax in panels}
    assert len(titles) == 8
    assert titles == {text.get_text() for text in points.texts} - {""}
    assert overlaps([ax.title for ax in panels]) == 0


@pytest.mark.parametrize("draw", [plot.barcode, plot.treegram])
def test_no_sigma_is_written_past_the_last_birth(draw):
    code = staircode.compute([0, 1, 50], [900, 500, 100], descending=True)
    ax = draw(code, -0.01, 9, ax=axes())
    assert ax.get_xlim()[1] < -4000
    assert 100 <= ax.get_xticks().min() <= ax.get_xticks().max() <= 900
    assert "every point is born" in ax.get_xlabel()


AWKWARD = {
    "one point": lambda: staircode.compute([[1, 2]]),
    "duplicates": lambda: staircode.compute(np.zeros((3, 5))),
    "on a line": lambda: staircode.compute([0, 1e-9, 1e9], [-5, 0, 1e12], descending=True),
    "no edges": lambda: staircode.compute(sparse.csr_array((3, 3)), [0, 1, 2], "precomputed"),
    "graph": lambda: graphs.compute([("a", "b"), ("b", "c"), ("d", "e")]),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_staircodes_are_drawn_without_a_warning(name):
    code = AWKWARD[name]()
    figure = Figure(figsize=(12, 8), dpi=30)
    for draw, ax in zip(ON_AXES.values(), figure.subplots(2, 3).flat, strict=False):
        assert draw(code, ax=ax) is ax
        assert np.isfinite(ax.axis()).all()
    figure.draw_without_rendering()
    plot.overview(code, top=2, figure=figure.clear() or figure).draw_without_rendering()


def test_no_points_give_empty_pictures(tmp_path):
    code = staircode.compute(np.empty((0, 2)))
    for draw in (plot.staircode, plot.hilbert, plot.barcode, plot.treegram):
        draw(code, ax=axes()).figure.draw_without_rendering()
    plot.save_overview(code, tmp_path / "none.svg")
    assert "no points" in (tmp_path / "none.svg").read_text()


def test_a_large_staircode_gives_small_pictures_that_say_what_they_leave_out():
    code = staircode.compute(np.random.default_rng(0).normal(size=(30_000, 2)))
    notes = {
        "staircode": "of 30,000",
        "hilbert": "thinned",
        "barcode": "25 longest",
        "treegram": "25 longest",
    }
    for name, draw in ON_AXES.items():
        ax, file = draw(code, ax=axes()), io.BytesIO()
        assert notes.get(name, "") in ax.get_title(loc="right")
        ax.figure.savefig(file, format="svg")
        assert file.tell() < 1_000_000


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")])
def test_a_file_has_the_format_of_its_suffix_and_the_same_bytes_each_time(code, tmp_path, suffix, start):
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for path in paths:
        plot.save_overview(code, path, top=1)
    assert paths[0].read_bytes().startswith(start)
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_names_are_text_whatever_they_contain(tmp_path):
    names = [r"$\nonsense{$", "_<b>&\0", "a--b\n" * 99, r"\$x\$ $^$", "Forlì"]
    plot.save_overview(staircode.compute(range(5), range(5), names=names), tmp_path / "a.svg", title="$^$")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


def test_without_axes_a_pyplot_figure_is_made(code):
    pyplot.switch_backend("agg")
    assert plot.barcode(code).figure is pyplot.gcf()
    assert plot.overview(code, top=1) is pyplot.gcf()
    pyplot.close("all")


def test_bad_requests_are_named_and_write_nothing(code, tmp_path):
    with pytest.raises(InputError, match=r"\.png, \.svg, \.pdf"):
        plot.save_overview(code, tmp_path / "a.txt")
    with pytest.raises(InputError, match="top"):
        plot.save_overview(code, tmp_path / "a.png", top=0)
    with pytest.raises(InputError, match="grade must be"):
        plot.save_overview(code, tmp_path / "a.png", grade=1)
    with pytest.raises(InputError, match="room for 24"):
        plot.save_overview(staircode.compute(range(30)), tmp_path / "a.png", top=25)
    with pytest.raises(InputError, match="no point is named 'Z'"):
        plot.staircase(code, "Z")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_the_script_draws_the_pictures_of_the_manual(tmp_path):
    runpy.run_path(str(ROOT / "examples" / "draw_figures.py"))["main"](tmp_path)
    drawn = {path.name for path in tmp_path.iterdir()}
    assert (
        drawn
        == {"idea.png", "plots.png", "towns.png"}
        <= {path.name for path in (ROOT / "docs/images").iterdir()}
    )


def overlaps(texts):
    boxes = [text.get_window_extent() for text in texts if text.get_text()]
    assert len(boxes) > 1
    return sum(box.count_overlaps(boxes) - 1 for box in boxes)


def test_timestamps_and_tiny_distances_stay_legible():
    rng = np.random.default_rng(0)
    code = staircode.compute(rng.normal(size=(40, 2)) * 1e-7, 1.7e9 + rng.integers(50, size=40))
    figure = plot.overview(code, figure=Figure(figsize=(12.5, 6.6), dpi=50, layout="constrained"))
    figure.draw_without_rendering()
    assert overlaps(figure.axes[4].get_xticklabels()) == 0
    assert figure.axes[0].yaxis.get_offset_text().get_text() == ""
    assert "1700000025" in plot.barcode(code, sigma=1.7e9 + 25, ax=axes()).get_title("right")
    assert "1.2345678e" in plot.barcode(code, 1.2345678e-9, -2.09876526, ax=axes()).get_title("right")


def test_the_names_of_staircases_that_share_a_corner_stay_apart():
    code = staircode.compute(sparse.csr_array((9, 9)), [0] * 8 + [1], "precomputed")
    assert overlaps(plot.staircode(code, ax=Figure(dpi=100).subplots()).texts) == 0


def test_points_without_coordinates_are_drawn_beside_their_cluster():
    rows = np.random.default_rng(0).permutation(40)
    cliques = sparse.block_diag([1 - np.eye(20)] * 2, format="csr")[rows][:, rows]
    code = staircode.compute(cliques, np.arange(40) % 7, "precomputed")
    *_, points = plot.overview(code, top=2, grade=(7, 1), figure=Figure(layout="constrained")).axes
    first, second = sorted((line.get_xdata() for line in points.lines[2:]), key=min)
    assert len(first) == len(second) == 20
    assert first.max() < second.min()


@pytest.mark.parametrize(("far", "side"), [(1, 1), (9, -1)])
def test_the_hilbert_legend_avoids_the_marks_without_a_search(far, side, monkeypatch):
    """The search for the best place takes seconds on a mesh."""
    monkeypatch.setattr("matplotlib.legend.Legend._find_best_position", None)
    ax = plot.hilbert(staircode.compute(np.arange(10) - 100 * (np.arange(10) == far), range(10)), ax=axes())
    ax.figure.draw_without_rendering()
    assert np.sign(ax.get_legend().get_window_extent().intervalx.mean() - ax.bbox.intervalx.mean()) == side

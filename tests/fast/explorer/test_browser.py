"""The explorer in a real browser. Its answers must equal Python's to the last bit."""

import struct
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import staircode
from staircode import graphs
from staircode._explorer.payload import payload
from tests.fast.explorer.driver import CURSOR, LINE_MIDDLE, python_bars
from tests.fast.explorer.samples import blobs, four_points, lattice, towns
from tests.strategies import cases

# The page speaks Greek.
# ruff: noqa: RUF001


@pytest.mark.parametrize("make", [blobs, lattice, lambda: lattice(True, 2), towns])
def test_after_each_drag_the_bars_and_clusters_equal_pythons(reader, make):
    reader.open(make())
    lines = [reader.assert_downloads_equal_python()]
    for grip, dx, dy in [("state.handles[1]", -60, -25), (LINE_MIDDLE, 25, 8)]:
        reader.drag(reader.place("plane", grip), dx, dy)
        lines.append(reader.assert_downloads_equal_python())
    assert lines[0] != lines[1] != lines[2]
    cursor = reader.number("cursor-value")
    reader.drag(reader.place("plane", CURSOR), -50, 20)
    assert reader.assert_downloads_equal_python() == lines[2]
    assert reader.number("cursor-value") != cursor


def test_a_handle_dragged_too_far_leaves_the_line_vertical_or_horizontal(reader):
    reader.open(lattice(descending=True), slope=-0.5, intercept=3)
    (left, bottom), (right, top) = (reader.place("plane", f"state.handles[{i}]") for i in (0, 1))
    reader.drag((right, top), 0, bottom - top + 10)
    assert reader.assert_downloads_equal_python()["slope"] == 0
    reader.drag(reader.place("plane", "state.handles[1]"), left - right - 10, -150)
    assert "sigma" in reader.assert_downloads_equal_python()


@settings(max_examples=60)
@given(case=cases())
def check_small_spaces(tab, case):
    code, sign = case.compute(), -1 if case.descending else 1
    sloped = [{"slope": sign * m, "intercept": b} for m in (0, 0.1, 1, 3) for b in (-1, 0, 0.9, 2)]
    lines = sloped + [{"sigma": sigma} for sigma in (-2, 0, 1, 9)]
    grades = [(sigma, epsilon) for sigma in (-2, 0, 1, 2, 9) for epsilon in (-1, 0, 1, 3, 50)]
    bars, labels = tab.evaluate(
        """([payload, lines, grades]) => {
            const code = new Staircode(payload);
            const row = (x) => code.rows[x] ?? -1;
            const bars = lines.map(({ slope, intercept, sigma }) => {
                const vertical = sigma !== undefined;
                const line = vertical
                    ? new VerticalLine(code.sigma(sigma))
                    : new SlopedLine(code.sigma(slope), intercept);
                const bars = code.barcode(line);
                const units = (at) => (vertical ? at : code.sigma(at));
                const ends = (x) => [bars.births[x], bars.deaths[x]].map(units);
                return bars.points.map((x) => [row(x), ...ends(x), row(bars.parent(x))]);
            });
            const clusters = grades.map(([sigma, epsilon]) => code.clusters(code.sigma(sigma), epsilon));
            return [bars, clusters.map(({ labels }) => [...labels].map(row))];
        }""",
        [payload(code._steps, code._metadata, 100), lines, grades],
    )
    assert list(map(sorted, bars)) == [python_bars(code, **line) for line in lines]
    assert labels == [code.labels(*grade)[code.order].tolist() for grade in grades]


def test_the_scripts_queries_equal_pythons_on_lines_through_corners(reader):
    check_small_spaces(reader.open(four_points()).tab)


@pytest.mark.parametrize("f", ["codensity", "density"])
def test_the_page_opens_on_the_default_line_and_returns_to_it(reader, f):
    code = staircode.compute(np.random.default_rng(0).normal([[0, 0], [6, 0]] * 100), f)
    reader.open(code)
    assert (reader.number("slope"), reader.number("intercept")) == code.default_line()
    reader.open(code, slope=0, intercept=1e9).tab.keyboard.press("0")
    assert (reader.number("slope"), reader.number("intercept")) == code.default_line()


def test_numbers_set_the_line_and_the_cursor(reader):
    reader.open(lattice(descending=True))
    reader.type(slope=-1, intercept=2, cursor_value=0)
    assert reader.line_and_grade() == ({"slope": -1, "intercept": 2}, (0, 2))
    reader.assert_downloads_equal_python()
    assert reader.text("#details h3").startswith(f"{reader.code.hilbert(0, 2)} clusters at σ = 0, ε = 2")
    reader.tab.select_option("#line-kind", "vertical")
    assert reader.line_and_grade() == ({"sigma": 0}, (0, 2))
    reader.type(line_sigma=3)
    assert reader.assert_downloads_equal_python() == {"sigma": 3}


@pytest.mark.parametrize(("text", "complaint"), [("1", "cannot be positive"), ("steep", "Type a number")])
def test_a_bad_slope_is_explained_and_changes_nothing(reader, text, complaint):
    reader.open(lattice(descending=True), slope=-1, intercept=2)
    reader.tab.fill("#slope", text)
    assert complaint in reader.text("#advice")
    reader.type()
    assert reader.number("slope") == -1


def test_keys_move_the_line_and_the_cursor(reader):
    reader.open(lattice(), slope=0.5, intercept=2)
    reader.tab.keyboard.press("ArrowUp")
    assert reader.number("intercept") > 2
    assert reader.number("slope") == pytest.approx(0.5, abs=0.01)
    reader.tab.keyboard.press("Shift+ArrowUp")
    assert reader.number("slope") > 0.51
    cursor = reader.number("cursor-value")
    reader.tab.keyboard.press(".")
    assert reader.number("cursor-value") > cursor
    reader.assert_downloads_equal_python()
    reader.tab.keyboard.press("n")
    assert reader.text("#details h3").endswith(f"point {reader.code.ranking(1)[0]}")


def glowing(reader):
    """The panels that show the colour of the highlight."""
    reader.settle()
    return reader.tab.evaluate("""() => explorer.panels.filter(({ canvas }) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const glow = (i) => [255, 233, 92].every((level, k) => Math.abs(data[i + k] - level) < 6);
        for (let i = 0; i < data.length; i += 4) if (data[i] > 249 && glow(i)) return true;
    }).map(({ canvas }) => canvas.id)""")


@pytest.mark.parametrize(
    ("panel", "pixel"),
    [
        ("plane", "state.view.pixel([3.5, 4])"),
        ("bars", "[bars.span(2)[0] + 5, bars.rows.get(2)]"),
        ("tree", "[tree.span(2)[0] + 5, tree.rows.get(2)]"),
        ("cloud", "cloud.pixel(2)"),
    ],
)
def test_hovering_highlights_a_point_everywhere_and_clicking_keeps_it(reader, panel, pixel):
    reader.open(four_points(), slope=0.5, intercept=0)
    assert glowing(reader) == []
    place = reader.place(panel, pixel)
    reader.tab.mouse.move(*place)
    assert reader.text("#tooltip") == (
        "cOn this line it leads its cluster from σ = 3 until the scale ε reaches 2.5, when b conquers it."
    )
    assert glowing(reader) == ["plane", "barcode", "treegram", "cloud"]
    reader.tab.mouse.click(*place)
    reader.tab.mouse.move(2, 2)
    assert len(glowing(reader)) == 4
    assert reader.tab.locator("#details td").all_text_contents() == ["3", "4", "a", "4", "2.5", "b"]
    reader.tab.keyboard.press("Escape")
    assert glowing(reader) == []


def test_a_projection_that_piles_the_points_up_opens_spread_out(reader):
    points = np.random.default_rng(0).standard_normal((50, 3))
    assert not reader.open(staircode.compute(points)).tab.is_checked("#arrange")
    points[0] = 1000
    assert reader.open(staircode.compute(points)).tab.is_checked("#arrange")

    def extent():
        return np.ptp([reader.place("cloud", f"cloud.pixel({x})") for x in range(8)], axis=0).max()

    assert extent() > 20
    reader.tab.click("#arrange")
    assert extent() < 3


def test_a_pinned_staircase_says_what_it_is_glued_to_and_lights_it_up(reader):
    points = [[0, 0], [3, 0], [3, 4], [3, 1.5], [0, 0]]
    reader.open(staircode.compute(points, [1, 3, 2, 4, 5], names=["ant", "bee", "cow", "doe", "elk"]))

    def glows_near(age):
        reader.settle()
        return reader.tab.evaluate(
            """(x) => {
              const [across, down] = explorer.cloud.pixel(x).map((at) => (at - 9) * devicePixelRatio);
              const pen = document.querySelector("#cloud canvas, canvas#cloud").getContext("2d");
              const { data } = pen.getImageData(across, down, 18 * devicePixelRatio, 18 * devicePixelRatio);
              return data.some((r, i) => i % 4 === 0 && r > 250 && data[i + 1] > 220 && data[i + 2] < 120);
            }""",
            age,
        )

    for name, words in [("doe", "is a summand"), ("elk", "in no summand"), ("bee", "glued to 1 other point")]:
        assert not glows_near(1)
        reader.tab.fill("#find", name)
        assert words in reader.text("#gluing")
    assert [glows_near(age) for age in (0, 1)] == [False, True]


def test_the_treegram_hangs_each_row_under_its_conqueror_without_crossings(reader):
    reader.open(towns())
    rows = reader.tab.evaluate("[...explorer.tree.rows.keys()].map((x) => explorer.state.code.rows[x])")
    bars = {bar[0]: bar for bar in python_bars(reader.code, **reader.line_and_grade()[0])}
    assert len(rows) > 10
    for i, row in enumerate(rows[1:], 1):
        _, _, death, conqueror = bars[row]
        passed = rows[rows.index(conqueror, 0, i) + 1 : i]
        assert all(bars[other][2] >= death for other in passed)


def test_the_data_is_painted_in_the_colours_of_pythons_clusters(reader):
    reader.open(blobs(40), slope=0, intercept=2.5)
    reader.type(cursor_value=100)
    reader.settle()
    colours = reader.tab.evaluate("""() => range(40).map((x) => {
        const [across, down] = explorer.cloud.pixel(x);
        return explorer.cloud.canvas.getContext("2d").getImageData(across, down, 1, 1).data.join();
    })""")
    labels = reader.code.labels(100, 2.5)[reader.code.order]
    # Names and the rims of the elders cover a few points.
    usual = {label: max(colours, key=np.array(colours)[labels == label].tolist().count) for label in labels}
    assert len(set(usual.values())) == len(usual) >= 4
    assert sum(usual[label] == colour for label, colour in zip(labels, colours, strict=True)) >= 30


def test_zoom_pan_and_log_axes_change_the_picture_but_no_answer(reader):
    reader.open(lattice())

    def picture():
        reader.settle()
        return reader.tab.evaluate("byId('backdrop').toDataURL() + byId('plane').toDataURL()")

    before, pictures = reader.line_and_grade(), [picture()]
    corner = reader.place("plane", "[plane.box.left + 8, plane.box.top + 8]")
    reader.drag(corner, 30, 30)
    pictures.append(picture())
    reader.tab.mouse.wheel(0, -200)
    pictures.append(picture())
    for box in ("log-epsilon", "log-sigma", "hilbert", "betti", "conquerors"):
        reader.tab.click(f"#{box}")
        pictures.append(picture())
    assert len(set(pictures)) == len(pictures)
    assert reader.line_and_grade() == before
    reader.drag(reader.place("plane", "state.handles[1]"), -40, 20)
    assert reader.assert_downloads_equal_python() != before[0]


def test_the_shading_counts_clusters(reader):
    reader.open(four_points())
    grades = [(0.95, 1), (1.5, 1), (2.5, 1), (2.5, 3.5), (3.5, 1), (3.5, 3.5), (4.2, 1), (4.2, 2), (4.2, 3.5)]
    opacities = reader.tab.evaluate(
        """(grades) => grades
            .map((grade) => explorer.state.view.pixel(grade))
            .map((pixel) => byId("backdrop").getContext("2d").getImageData(...pixel, 1, 1).data[3])""",
        grades,
    )
    counts = reader.code.hilbert(*np.transpose(grades))
    assert np.unique(opacities, return_inverse=True)[1].tolist() == counts.tolist()


def test_names_and_titles_are_only_ever_text(reader):
    names = ["</script><b>x", '<img src="x">', 'a,"b"\n<!--$x', "&amp; \x01\u2028 🙂"]
    code = four_points(names)
    code = staircode.Staircode(code._steps, code._metadata._replace(sigma_label="<i>f</i>"))
    reader.open(code, title="</title><h1>\udcff.csv", slope=0, intercept=1)
    reader.type(cursor_value=9)
    assert reader.text("h1").startswith("</title><h1>")
    assert "<i>f</i>" in reader.text("#lede")
    assert reader.tab.locator("#details .point").all_text_contents() == names
    reader.tab.mouse.move(*reader.place("cloud", "cloud.pixel(1)"))
    assert reader.text("#tooltip b") == names[1]
    assert reader.tab.locator("img, i").count() == 0
    assert [row["name"] for row in reader.table("labels.csv")] == names
    assert names[1] in ElementTree.fromstring(reader.download("picture.svg")).itertext()


def test_the_picture_downloads_as_svg_and_png(reader):
    reader.open(towns(), title="Towns")
    svg = ElementTree.fromstring(reader.download("picture.svg"))
    oldest = reader.code.names[reader.code.order[0]]
    assert {"Towns", "Staircases", "Barcode", "Treegram", oldest} <= set(svg.itertext())
    assert len(svg.findall(".//{*}path")) > 50
    png = reader.download("picture.png")
    assert png.startswith(b"\x89PNG")
    assert struct.unpack(">II", png[16:24]) == (2 * int(svg.get("width")), 2 * int(svg.get("height")))


def test_a_partial_page_says_so_and_is_exact_on_what_it_holds(reader):
    reader.open(blobs(2000), max_points=300)
    assert reader.text("#summary") == f"Showing {reader.page.shown} of 2,000 staircases"
    assert reader.tab.is_visible("#partial")
    reader.drag(reader.place("plane", "state.handles[1]"), -30, 30)
    reader.assert_downloads_equal_python()
    reader.type(slope=0, intercept=0.01, cursor_value=0.5)
    assert reader.text("#details h3").startswith("At least ")
    reader.type(intercept=0.6, cursor_value=0.5)
    assert reader.text("#details h3").startswith(f"{reader.code.hilbert(0.5, 0.6)} clusters")


@pytest.mark.parametrize(
    ("points", "f"),
    [
        (np.zeros((0, 2)), []),
        ([[1, 1]], [0]),
        (np.ones((5, 3)), [7] * 5),
        ([[0], [1e-150], [1e150]], [-1e300, 0, 1e300]),
        ([[0], [1], [3]], [1.7e9, 1.7e9 + 1e-3, 1.7e9 + 2e-3]),
    ],
)
def test_degenerate_data_opens_and_drags(reader, points, f):
    reader.open(staircode.compute(points, f))
    reader.drag(reader.place("plane", "state.handles[1]"), -30, -30)
    reader.tab.click("#log-sigma")
    reader.assert_downloads_equal_python()


def test_the_page_fits_a_laptop_screen(reader):
    reader.open(towns(), title="a very long file name " * 20)
    assert reader.tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert reader.tab.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_the_page_runs_and_downloads_inside_a_notebooks_frame(reader, tmp_path):
    notebook = tmp_path / "notebook.html"
    notebook.write_text('<meta charset="utf-8">' + four_points().explore()._repr_html_(), encoding="utf-8")
    reader.tab.goto(notebook.as_uri())
    with reader.tab.expect_download() as started:
        reader.tab.frame_locator("iframe").locator("[data-download='labels.csv']").click()
    assert started.value.path().read_text().startswith("point,name,cluster,cluster_name\n0,a,")


def copied_call(reader):
    reader.tab.click("#copy")
    assert reader.text("#copied-note") == "Copied:"
    reader.tab.focus("#find")
    reader.tab.keyboard.press("Control+V")
    return reader.tab.input_value("#find")


@pytest.mark.parametrize("kind", ["sloped", "vertical"])
def test_the_copied_call_opens_the_same_view_and_names_its_clusters(reader, kind):
    code = towns()
    reader.open(code, max_points=150)
    reader.drag(reader.place("plane", "state.handles[1]"), -60, -25)
    reader.tab.select_option("#line-kind", kind)
    reader.tab.keyboard.press("Tab")
    view, call = reader.line_and_grade(), copied_call(reader)
    assert np.array_equal(eval(call.partition("the clusters: ")[2]), code.labels(*view[1]))
    eval(call).save(reader.folder / "again.html")
    reader.tab.goto((reader.folder / "again.html").as_uri())
    assert reader.line_and_grade() == view
    reader.assert_downloads_equal_python()


def test_the_address_keeps_the_view_of_its_own_page(reader):
    def view():
        frame = reader.state("view.pixel([5000, 30])")
        return reader.line_and_grade(), frame, reader.state("layers"), reader.text("#details")

    reader.open(towns())
    opening = view()
    assert "#" not in reader.tab.url
    reader.drag(reader.place("plane", "state.handles[1]"), -60, -25)
    for button in "betti", "log-sigma", "zoom-in":
        reader.tab.click(f"#{button}")
    reader.tab.fill("#find", "town 7")
    reader.tab.wait_for_url("**/*pin=7&*")
    changed = view()
    reader.tab.reload()
    assert view() == changed != opening
    reader.code.explore(title="Another page").save(reader.folder / "page.html")
    reader.tab.reload()
    assert view() == opening
    reader.tab.evaluate("location.hash = 'slope=1&intercept=x&sigma=&cursor=NaN&pin=1e9&frame=3_1'")
    assert view() == opening
    reader.tab.evaluate("location.hash = 'sigma=2000&cursor=30'")
    assert reader.line_and_grade() == ({"sigma": 2000}, (2000, 30))


@pytest.mark.parametrize("make", [blobs, towns])
def test_every_window_opens_on_the_same_view(reader, make):
    views = [reader.open(make()).line_and_grade()]
    for width, height in (1440, 900), (360, 640):
        reader.tab.set_viewport_size({"width": width, "height": height})
        reader.tab.reload()
        views.append(reader.line_and_grade())
    assert views == views[:1] * 3


def colour_at(reader, pixel, panel="cloud"):
    reader.settle()
    return reader.tab.evaluate(f"""() => {{
        const {{ cloud }} = explorer;
        return [...explorer.{panel}.canvas.getContext("2d").getImageData(...{pixel}, 1, 1).data];
    }}""")


def test_points_lie_at_the_given_positions_in_the_colours_of_their_classes(reader):
    positions, classes = [[0, 0], [1, 0], [1, 1], [0, 1]], ["<i>x", "y", "<i>x", None]
    reader.open(four_points(), sigma=4, cursor=9, positions=positions, classes=classes)
    drawn = np.array([reader.place("cloud", f"cloud.pixel({x})") for x in range(4)])
    np.testing.assert_allclose((drawn - drawn[0]) / np.ptp(drawn[:, 0]) * [1, -1], positions, atol=1e-4)
    a, b, c, d = (tuple(colour_at(reader, f"cloud.pixel({x})")) for x in range(4))
    assert a == c
    assert len({a, b, d}) == 3
    assert reader.tab.locator("#details .plain").all_text_contents() == ["<i>x", "y", "other or unknown"]
    reader.tab.click("#by-class")
    assert len({tuple(colour_at(reader, f"cloud.pixel({x})")) for x in range(4)}) == 1
    assert "add your positions and classes" in copied_call(reader)


@pytest.mark.parametrize("clique", [0, 70], ids=["few edges", "many edges"])
def test_a_graph_is_drawn_with_its_edges(reader, clique):
    graph = nx.disjoint_union(nx.cycle_graph(4), nx.complete_graph(clique))
    positions = [[0, 0], [9, 0], [9, 9], [0, 9]] + [[12, 4]] * clique
    reader.open(graphs.compute(graph, range(len(graph))), positions=positions)
    for x, y, joined in (0, 1, True), (2, 3, True), (0, 2, False):
        middle = f"cloud.pixel({x}).map((at, i) => (at + cloud.pixel({y})[i]) / 2)"
        assert (colour_at(reader, middle)[3] > 0) == joined


def test_the_page_follows_dark_mode_while_it_is_open(reader):
    def lightness():
        cursor = colour_at(reader, "explorer.state.trace.pixel(explorer.state.cursor)", "plane")[0]
        paper = reader.tab.evaluate("getComputedStyle(byId('plane-section')).backgroundColor")
        return cursor > 128, int(paper[4:].split(",")[0]) > 128

    reader.open(four_points())
    assert lightness() == (False, True)
    reader.tab.emulate_media(color_scheme="dark")
    assert lightness() == (True, False)

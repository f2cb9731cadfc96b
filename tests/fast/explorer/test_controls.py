"""Finding a point, keeping the focus, and keeping things in view."""

import networkx as nx
import numpy as np
import pytest

import staircode
from staircode import graphs
from tests.fast.explorer.samples import blobs, four_points, named, towns

# The page speaks Greek, and names have curly apostrophes.
# ruff: noqa: RUF001


def test_a_name_can_be_searched_for(reader):
    reader.open(four_points(["Forlimpopoli", "Roma", "Forlì", "Romano"]))
    reader.tab.fill("#find", "forli")
    assert reader.text("#details h3").endswith("Forlì")
    reader.tab.click("#details td >> text=Roma")
    assert reader.text("#details h3").endswith("Roma")


def test_a_number_finds_that_point_and_no_longer_number(reader):
    for code in blobs(), towns(), four_points(["a5", "b", "c", "d"]):
        reader.open(code)
        assert reader.find("3") == 3
    assert reader.find("5") == 0
    held = reader.open(blobs(), max_points=60).state("code.rows.join()").split(",")
    missing = next(row for row in map(str, range(1, 30)) if row not in held and row in " ".join(held))
    assert reader.find(missing) is None


def test_find_overlooks_case_accents_and_punctuation(reader):
    reader.open(
        named(["Aquila", "L'Aquila", "Sant’Elena", "Łódź", "Gießen", "Aix-en-Provence", "C#", "C", "?"])
    )
    wanted = {
        "L’Aquila": 1,
        "laquila": 1,
        "sant'elena": 2,
        "lodz": 3,
        "GIESSEN": 4,
        "aix en": 5,
        "C": 7,
        "?": 8,
    }
    assert {text: reader.find(text) for text in wanted} == wanted
    assert reader.find("Atlantis") is None
    assert reader.text("#found-text") == "No point matches."


def test_find_reaches_each_of_equal_names_and_the_page_tells_them_apart(reader):
    reader.open(named(["Castro dei Volsci", "Castro", "Rome", "Castro"]))
    assert reader.find("castro") == 1
    assert reader.text("#found-text") == "Castro (row 1): match 1 of 3."
    reader.tab.keyboard.press("Enter")
    assert reader.text("#details h3").endswith("Castro (row 3)")
    reader.tab.click("#find-next")
    assert reader.pinned() == 0
    reader.tab.keyboard.press("ArrowUp")
    assert reader.pinned() == 3
    reader.tab.keyboard.press("Escape")
    assert reader.pinned() is None


def test_find_says_that_a_point_may_have_been_left_out(reader):
    held = reader.open(towns(), max_points=60).state("code.names")
    start = next(name for name in reader.code.names if name not in held and name in " ".join(held))
    for text in start, "town 1000":
        reader.find(text)
        assert "may have been left out" in reader.text("#found")
        assert reader.tab.is_visible("#found")
    reader.find(held[-1])
    assert "left out" not in reader.text("#found")


def slow_click(reader, selector):
    """As a hand does it: frames are drawn between the press and the release."""
    box = reader.tab.locator(selector).first.bounding_box()
    reader.tab.mouse.move(box["x"] + 4, box["y"] + box["height"] / 2)
    reader.tab.mouse.down()
    reader.settle()
    reader.tab.mouse.up()


def test_after_typing_the_first_click_counts_and_tab_keeps_the_focus(reader):
    def focused():
        reader.settle()
        return reader.tab.evaluate("document.activeElement.textContent")

    reader.open(four_points(), slope=0, intercept=1)
    reader.tab.fill("#cursor-value", "3")
    reader.settle()
    slow_click(reader, "#details .point")
    assert reader.pinned() == 0
    reader.tab.fill("#cursor-value", "4")
    reader.settle()
    slow_click(reader, "#details .release")
    assert reader.pinned() is None

    reader.tab.fill("#cursor-value", "3.5")
    for _ in range(3):
        reader.tab.keyboard.press("Tab")
    assert focused() == "b"
    reader.tab.keyboard.press(".")
    assert focused() == "b"
    reader.tab.keyboard.press("Enter")
    assert (focused(), reader.pinned()) == ("Back to clusters", 1)
    reader.tab.click("#copy")
    reader.tab.keyboard.press("Escape")
    assert focused() == "Copy the call"


def test_a_reload_keeps_the_colours_and_the_zoom_of_the_data(reader):
    def seen():
        reader.settle()
        return reader.tab.evaluate("[byId('details').innerHTML, byId('cloud').toDataURL()]")

    reader.open(towns(), slope=0, intercept=40, cursor=5000)
    opening = seen()
    for cursor in 1e9, 20_000, 5000:
        reader.type(cursor_value=cursor)
        reader.settle()
    assert seen() != opening, "the colours should depend on the way here"
    reader.tab.mouse.move(*reader.place("cloud", "[3, 3]"))
    reader.tab.mouse.wheel(0, -100)
    reader.tab.wait_for_function("() => /data=1\\./.test(location.hash)")
    reader.tab.mouse.move(0, 0)
    before = seen()
    reader.tab.reload()
    assert seen() == before


def in_view(reader):
    """Whether the data's panel shows each point, by age."""
    reader.settle()
    return reader.tab.evaluate(
        "range(explorer.state.code.size).map((x) => contains(explorer.cloud.box, explorer.cloud.pixel(x)))"
    )


@pytest.mark.parametrize("way_back", ["0", "#fit", "#fit-cloud"])
def test_find_brings_its_point_into_view_and_fit_brings_all_back(reader, way_back):
    reader.open(four_points())
    for panel, pixel in ("plane", "state.view.pixel([1, 0.5])"), ("cloud", "cloud.pixel(0)"):
        reader.tab.mouse.move(*reader.place(panel, pixel))
        for _ in range(3):
            reader.tab.mouse.wheel(0, -240)
    assert in_view(reader) == [True, False, False, False]
    assert reader.state("view.x.last") < 3
    reader.find("c")
    assert in_view(reader) == [False, False, True, False]
    assert reader.state("view.x.last") > 3
    reader.type()
    (reader.tab.click if "#" in way_back else reader.tab.keyboard.press)(way_back)
    assert all(in_view(reader))


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (lambda: staircode.compute([[1, 2]]), {}),
        (lambda: staircode.compute(np.ones((3, 2))), {}),
        (lambda: graphs.compute(nx.empty_graph(3)), {}),
        (lambda: graphs.compute(nx.graph_atlas(12)), {}),
        (four_points, {"slope": 1, "intercept": 20}),
        (four_points, {"slope": 1, "intercept": -20}),
        (four_points, {"sigma": 50}),
        (four_points, {"slope": 1, "intercept": 0, "cursor": 30}),
    ],
)
def test_the_page_opens_with_the_line_and_the_cursor_in_view(reader, make, options):
    reader.open(make(), **options)
    assert reader.state("trace.visible")
    assert reader.state("trace.length") > 200
    assert reader.tab.evaluate(
        "contains(explorer.plane.box, explorer.state.view.pixel(explorer.state.grade))"
    )
    assert reader.state("view.y.last") < 100

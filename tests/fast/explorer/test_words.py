"""What the page says and exports is true, read as a person or a spreadsheet reads it."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import staircode
from staircode._cli import main
from staircode._cli.rendering import as_csv
from staircode._explorer.payload import payload
from tests.fast.explorer.driver import python_bars, rows_of
from tests.fast.explorer.samples import ITALY, blobs, four_points, lattice, named, towns
from tests.strategies import cases

# The page speaks Greek.
# ruff: noqa: RUF001

NUMBER = r"−?\d(?:[\d,.]*\d)?(?:e−?\d+)?"


def read(text):
    return float(text.replace(",", "").replace("−", "-"))


def test_past_the_last_birth_the_page_speaks_of_the_scale(reader):
    code = staircode.read(ITALY, function="population", metric="haversine").compute(descending=True)
    reader.open(code, slope=-3e-6, intercept=38, cursor=-1000, max_points=100)
    assert reader.text("#details h3").endswith(" clusters at ε = 38 km, with every point born")
    reader.find("Cagliari")
    assert "from σ = 149,257 until the scale ε reaches 192.8 km, when Rome" in reader.text("#details")


@settings(max_examples=40)
@given(case=cases(min_points=1), slope=st.sampled_from([0, 0.1, 1]), intercept=st.sampled_from([-9, 0, 1]))
def check_fates(tab, case, slope, intercept):
    code, slope = case.compute(), -slope if case.descending else slope
    fates = tab.evaluate(
        """([payload, line]) => {
            const code = new Staircode(payload);
            const state = new State(code, new View(code));
            state.setLine(lineOf(code, line));
            state.refresh();
            return state.barcode.points.map((x) => [code.rows[x], fateOnLine(state, x)]);
        }""",
        [payload(code._steps, code._metadata, 100), {"slope": slope, "intercept": intercept}],
    )
    bars = python_bars(code, slope=slope, intercept=intercept)
    for (_, fate), (_, *ends, conqueror) in zip(sorted(fates), bars, strict=True):
        said = re.findall(f"(σ|ε) (?:=|reaches) ({NUMBER})", fate)
        assert len(said) == 1 + (conqueror >= 0)
        for (letter, number), sigma in zip(said, ends, strict=False):
            assert (letter == "σ") == (code.births.min() <= sigma <= code.births.max())
            true = sigma if letter == "σ" else slope * sigma + intercept
            assert read(number) == pytest.approx(true, rel=1e-3, abs=1e-12)


def test_the_ends_of_each_bar_are_told_truly_and_in_sigma_only_among_the_births(reader):
    check_fates(reader.open(four_points()).tab)


def test_a_conqueror_that_has_itself_fallen_is_explained(reader):
    reader.open(four_points(), slope=0, intercept=3.5).tab.fill("#find", "d")
    assert "at birth it joins b, which by then is in the cluster of a." in reader.text("#details")
    assert reader.tab.locator("#details td").all_text_contents() == ["4", "1.5", "b"]


@pytest.mark.parametrize(("descending", "way"), [(False, "grows"), (True, "falls")])
def test_the_help_says_which_way_sigma_runs_and_explains_the_words_in_use(reader, descending, way):
    reader.open(lattice(descending))
    assert f"σ {way} as ε grows" in reader.text("#help")
    explained = reader.tab.locator("#help b").all_text_contents()
    assert {"module", "summands", "interval", "glued", "GF(2)"} <= set(explained)


def test_a_partial_page_claims_no_whole_cluster_or_table(reader):
    reader.open(blobs(), max_points=60, sigma=9, cursor=99).find(str(reader.code.order[0]))
    assert f"a cluster of at least {reader.page.shown} points" in reader.text("#details")
    with reader.tab.expect_download() as started:
        reader.tab.click("[data-download='labels.csv']")
    assert started.value.suggested_filename == f"staircode-{reader.page.shown}-of-300-labels.csv"


@pytest.mark.parametrize("header", ["name,x,f", "x,f"])
def test_the_downloads_have_the_commands_rows_and_cells(reader, tmp_path, header):
    rows = ["=1+1,0,3", "skipped,1,", '"a;@b",3,1', "-5,7,2", "Cagliari,8.5,4"]
    lines = [header, *(row if "name" in header else row.partition(",")[2] for row in rows)]
    (tmp_path / "data.csv").write_text("\n".join(lines))

    def command(name, output, *flags):
        data = [str(tmp_path / "data.csv"), "--function", "f", "--skip-missing", "--sigma", "4", "-q"]
        main([name, *data, *flags, "-o", str(tmp_path / output)])
        return tmp_path / output

    def bars(text):
        table = [{**row, "birth": float(row["birth"]), "death": float(row["death"])} for row in rows_of(text)]
        return sorted(table, key=lambda row: row["point"])

    reader.tab.goto(command("explore", "page.html", "--cursor", "2").as_uri())
    assert reader.download("labels.csv") == command("clusters", "labels.csv", "--epsilon", "2").read_bytes()
    assert bars(reader.download("barcode.csv").decode()) == bars(command("treegram", "bars.csv").read_text())
    assert [row["point"] for row in reader.table("labels.csv")] == ["0", "2", "3", "4"]
    assert reader.find("4") == 4


@settings(max_examples=25)
@given(names=st.lists(st.text('=+-@＝＋－＠;,"\t\r\n \x1c\x85\xa0\ufeff\u20281.a', max_size=5), min_size=30))
@example(names=["=1+1", "\t=1", "-5", "-5\n", "+1.5", "a\r\n-b", ' "@a', "a;;=b", "\ufeff=1", "\x85=1", ""])
def check_cells(tab, names):
    written = tab.evaluate("(names) => names.map((name, i) => `${i},${csvCell(name)}\\n`).join('')", names)
    assert "i,name\n" + written == "".join(
        as_csv({"i": np.arange(len(names)), "name": np.array(names, object)})
    )


def test_the_page_and_the_command_write_any_name_alike(reader):
    check_cells(reader.open(four_points()).tab)


def marks_and_texts(reader):
    """The colours and the texts of the downloaded picture."""
    svg = ElementTree.fromstring(reader.download("picture.svg"))
    return {node.get(key) for node in svg.iter() for key in ("fill", "stroke")}, list(svg.itertext())


def test_a_colour_has_one_meaning_in_all_panels_and_the_picture_has_its_legend(reader):
    reader.open(blobs(60), sigma=9, cursor=3, classes=["ant", "bee", "cow"] * 20)
    of_clusters, of_classes = map(set, reader.tab.evaluate("[PALETTE, CLASS_PALETTE]"))
    colours, texts = marks_and_texts(reader)
    assert (len(colours & of_clusters), len(colours & of_classes)) == (0, 3)
    assert "Known classes at the cursor" in texts
    assert "Clusters at the cursor" not in texts
    assert texts[-6:] == ["ant", "20", "bee", "20", "cow", "20"]

    reader.tab.click("#by-class")
    colours, texts = marks_and_texts(reader)
    elders, sizes = np.unique(reader.code.labels(9, 3), return_counts=True)
    assert (len(colours & of_clusters), len(colours & of_classes)) == (len(elders), 0)
    assert "Clusters at the cursor" in texts
    legend = texts[-2 * len(elders) :]
    assert dict(zip(legend[::2], legend[1::2], strict=True)) == {
        f"point {x}": str(size) for x, size in zip(elders, sizes, strict=True)
    }


def test_the_picture_says_when_its_positions_are_made_up(reader):
    reader.open(staircode.compute(np.eye(5))).tab.check("#arrange")
    assert "not to scale" in " ".join(marks_and_texts(reader)[1])


def test_a_box_reads_what_the_page_prints_and_no_part_of_anything_else(reader):
    reader.open(towns(), slope=0, intercept=30, cursor=5000)
    for text, cursor in [
        ("24,5", 5000),
        ("0x10", 5000),
        ("24,500", 24500),
        ("1,2345", 24500),
        ("−1.5e−3", -1.5e-3),
    ]:
        reader.tab.click("#cursor-value", click_count=3)
        reader.tab.keyboard.type(text)
        assert ("Type a number" in reader.text("#advice")) == (text in ("24,5", "0x10", "1,2345"))
        reader.type()
        assert reader.number("cursor-value") == cursor
    numbers = np.random.default_rng(0).normal(size=300) * 10.0 ** np.arange(-15, 15).repeat(10)
    numbers = [0, 1000, 999.5, *numbers.tolist()]
    assert reader.tab.evaluate("(all) => all.map((one) => readNumber(brief(one, 17)))", numbers) == numbers


@pytest.mark.parametrize(("start", "width"), [(2000, 2), (1.7e9, 0.01), (-1e15, 100), (1e-9, 1e-15)])
def test_numbers_have_the_digits_that_the_data_needs(reader, start, width):
    rng = np.random.default_rng(0)
    f = np.append(start + width * rng.random(59), 0)
    code = staircode.compute(rng.random((60, 2)), f)
    reader.open(code, slope=0.1 / width, intercept=0.05 - 0.1 * start / width)
    cursors = (start + width * rng.random(40)).tolist()
    headings = reader.tab.evaluate(
        """(cursors) => cursors.map((cursor) => {
            explorer.state.setCursor(cursor);
            explorer.state.refresh();
            return countAtCursor(explorer.state);
        })""",
        [cursor for cursor in cursors if cursor <= f[:-1].max()],
    )
    for heading in headings:
        count, *grade = map(read, re.findall(NUMBER, heading))
        assert count == code.hilbert(*grade if len(grade) == 2 else (np.inf, *grade))
    point = max(range(59), key=lambda x: len(code.steps(x)))
    reader.find(str(point))
    sigmas = [read(cell) for cell in reader.tab.locator("#details td").all_text_contents()[::3]]
    assert len(set(sigmas)) == len(code.steps(point)) > 2
    assert np.abs(sigmas - code.steps(point)[:, 0]).max() < width / 100


def test_long_names_that_start_alike_read_differently_everywhere(reader):
    names = [
        f"experiment_2024_{kind}_replicate_{i}_filtered"
        for kind in ("control", "treated")
        for i in (7, 17, 71)
    ]
    classes = ["Adenocarcinoma of the lung, " * 4 + f"stage {i % 2}" for i in range(6)]
    reader.open(named(names), sigma=9, cursor=0.1, classes=classes)
    assert len(set(reader.tab.locator("#details .plain").all_text_contents())) == 2
    reader.tab.click("#by-class")
    reader.settle()
    listed = reader.tab.locator("#details .point")
    assert len(set(listed.all_text_contents())) == 6
    assert listed.evaluate_all("(all) => all.every((one) => one.scrollWidth <= one.clientWidth)")
    panels = ElementTree.fromstring(reader.download("picture.svg")).findall("{*}g")
    assert len(panels) == 4
    for panel in panels:
        drawn = [
            text.text for text in panel.findall(".//{*}text") if "…" in text.text and not text.get("stroke")
        ]
        assert len(set(drawn)) == len(drawn) >= 4

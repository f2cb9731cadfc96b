"""Using an explorer page as a reader does: through the mouse, the keys and the downloads."""

import csv
import io
import os

import numpy as np
import pytest
from asv_benchmarks.benchmarks.browser import chromium, on_screen, why_no_browser

PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}
LINE_MIDDLE = "state.trace.pixel(state.trace.at(state.share < 0.5 ? 0.7 : 0.3))"
CURSOR = "state.trace.pixel(state.cursor)"


class Reader:
    """One browser tab. It records every error and every request that leaves the file."""

    def __init__(self, browser, **screen):
        self.tab = browser.new_page(**screen)
        self.faults = []
        self.tab.on("pageerror", lambda error: self.faults.append(error.stack))
        self.tab.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        self.tab.on("request", self._note_request)

    def lent(self, folder):
        """For one test. A new tab for each would cost more than most of the tests do."""
        self.folder, self.faults, size = folder, [], self.tab.viewport_size
        yield self
        self.tab.mouse.move(0, 0)
        self.tab.goto("about:blank")
        self.tab.set_viewport_size(size)
        self.tab.emulate_media(color_scheme="light")
        assert self.faults == []

    def _note_request(self, request):
        if not request.url.startswith(("file:", "blob:", "data:")):
            self.faults.append(request.url)

    def open(self, code, **options):
        self.code = code
        self.page = code.explore(**options)
        self.page.save(self.folder / "page.html")
        self.tab.goto((self.folder / "page.html").as_uri())
        self.settle()
        return self

    def settle(self):
        self.tab.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def text(self, selector):
        self.settle()
        return self.tab.text_content(selector)

    def number(self, box):
        self.settle()
        return float(self.tab.input_value(f"#{box}"))

    def state(self, expression):
        self.settle()
        return self.tab.evaluate(f"explorer.state.{expression}")

    def place(self, panel, pixel):
        return on_screen(self.tab, panel, pixel)

    def drag(self, start, dx, dy):
        self.tab.mouse.move(*start)
        self.tab.mouse.down()
        self.tab.mouse.move(start[0] + dx, start[1] + dy, steps=3)
        self.tab.mouse.up()

    def type(self, **numbers):
        for box, number in numbers.items():
            self.tab.fill(f"#{box.replace('_', '-')}", str(number))
        self.tab.evaluate("document.activeElement.blur()")

    def download(self, name):
        with self.tab.expect_download() as started:
            self.tab.click(f"[data-download='{name}']")
        return started.value.path().read_bytes()

    def table(self, name):
        """What the button would download. Tests of the buttons themselves use `download`."""
        self.settle()
        return rows_of(self.tab.evaluate(f"{name.removesuffix('.csv')}Csv(explorer).text()"))

    def find(self, text):
        """The row of the point that is then pinned, or None."""
        self.tab.fill("#find", text)
        return self.pinned()

    def pinned(self):
        return self.state("code.rows[explorer.state.pinned]")

    def line_and_grade(self):
        """The line as arguments of `barcode`, and the cursor's grade, read from the boxes."""
        cursor = self.number("cursor-value")
        if self.tab.input_value("#line-kind") == "vertical":
            return {"sigma": self.number("line-sigma")}, (self.number("line-sigma"), cursor)
        slope, intercept = self.number("slope"), self.number("intercept")
        return {"slope": slope, "intercept": intercept}, (cursor, slope * cursor + intercept)

    def assert_downloads_equal_python(self):
        """Exactly, on the points that the page holds. Returns the line."""
        line, grade = self.line_and_grade()
        labels = {int(row["point"]): int(row["cluster"]) for row in self.table("labels.csv")}
        assert len(labels) == self.page.shown
        assert list(labels.values()) == self.code.labels(*grade)[list(labels)].tolist()
        bars = [
            [int(row["point"]), float(row["birth"]), float(row["death"]), int(row["conqueror"])]
            for row in self.table("barcode.csv")
        ]
        assert bars == [bar for bar in python_bars(self.code, **line) if bar[0] in labels]
        return line


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def python_bars(code, **line):
    """[point, birth, death, conqueror] for each bar, by point."""
    barcode, treegram = code.barcode(**line), code.treegram(**line)
    conquerors = treegram.conquerors[np.searchsorted(treegram.points, barcode.points)]
    columns = barcode.points, barcode.births, barcode.deaths, conquerors
    return sorted(map(list, zip(*(column.tolist() for column in columns), strict=True)))


def skip_or_fail(reason):
    if reason:
        (pytest.fail if os.environ.get("STAIRCODE_REQUIRE_BROWSER") == "1" else pytest.skip)(reason)


@pytest.fixture(scope="module")
def browser():
    skip_or_fail(why_no_browser())
    with chromium() as running:
        yield running

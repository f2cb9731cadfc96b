"""The page in Firefox. Playwright drives only its own build, so these tests use Mozilla's Marionette."""

import shutil
import time
from importlib.util import find_spec
from xml.etree import ElementTree

import pytest

from tests.fast.explorer.driver import LINE_MIDDLE, python_bars, rows_of, skip_or_fail
from tests.fast.explorer.samples import four_points, towns

# No host's name resolves and no proxy is asked, so Firefox's own services reach nothing.
OFFLINE = {"network.dns.disabled": True, "network.proxy.type": 0, "network.trr.mode": 5}
BACKSPACE, ESCAPE = "\ue003", "\ue00c"
pytestmark = pytest.mark.filterwarnings("ignore:.telnetlib. is deprecated")


class Firefox:
    """One window, which saves its downloads in `folder`."""

    def __init__(self, driver, folder):
        self.driver, self.folder = driver, folder

    def open(self, document):
        (self.folder / "page.html").write_text(document, encoding="utf-8")
        self.driver.navigate("about:blank")
        self.driver.navigate((self.folder / "page.html").as_uri())

    def evaluate(self, expression):
        """Once the page has been redrawn."""
        script = f"""const [done] = arguments, {{ state }} = explorer;
            requestAnimationFrame(() => requestAnimationFrame(() => done({expression})));"""
        return self.driver.execute_async_script(script, sandbox=None)

    def element(self, selector):
        return self.driver.find_element("css selector", selector)

    def drag(self, pixel, dx, dy):
        (x, y), frame = self.evaluate(pixel), self.element("#plane").rect
        mouse = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(round(frame["x"] + x), round(frame["y"] + y)).pointer_down()
        mouse.pointer_move(dx, dy, origin="pointer").pointer_up().perform()

    def download(self, name):
        path = self.folder / f"staircode-{name}"
        path.unlink(missing_ok=True)
        self.element(f"[data-download='{name}']").click()
        wait_until(lambda: path.exists() and path.stat().st_size and not any(self.folder.glob("*.part")))
        return path.read_bytes()

    def line_and_cursor(self):
        return self.evaluate("['slope', 'intercept', 'cursor-value'].map((id) => Number(byId(id).value))")


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    executable = shutil.which("firefox-esr") or shutil.which("firefox")
    skip_or_fail(not executable and "no Firefox was found: put firefox-esr or firefox on PATH")
    skip_or_fail(not find_spec("marionette_driver") and "python -m pip install marionette-driver")
    from marionette_driver.marionette import Marionette

    folder = tmp_path_factory.mktemp("firefox")
    downloads = {
        "browser.download.dir": str(folder),
        "browser.download.folderList": 2,
        "browser.download.alwaysOpenPanel": False,
    }
    driver = Marionette(
        bin=executable, port=0, headless=True, prefs=OFFLINE | downloads, gecko_log=str(folder / "gecko.log")
    )
    try:
        driver.start_session()
        driver.set_window_rect(width=1366, height=768)
        yield Firefox(driver, folder)
    finally:
        driver.cleanup()


def test_after_a_drag_the_downloads_equal_pythons_answers(firefox):
    code = towns()
    firefox.open(code.explore(title="Towns").html)
    assert tuple(firefox.line_and_cursor()[:2]) == code.default_line()
    firefox.drag("state.handles[1]", -60, -25)
    firefox.drag(LINE_MIDDLE, 10, 12)
    slope, intercept, cursor = firefox.line_and_cursor()
    assert (slope, intercept) != code.default_line()

    labels = [int(row["cluster"]) for row in rows_of(firefox.download("labels.csv").decode())]
    assert labels == code.labels(cursor, slope * cursor + intercept).tolist()
    bars = rows_of(firefox.download("barcode.csv").decode())
    assert [[float(row[key]) for key in ("point", "birth", "death", "conqueror")] for row in bars] == (
        python_bars(code, slope=slope, intercept=intercept)
    )
    assert firefox.download("picture.png").startswith(b"\x89PNG")
    assert "Towns" in ElementTree.fromstring(firefox.download("picture.svg")).itertext()


def test_typing_finding_and_reloading(firefox):
    def view():
        return firefox.evaluate("[viewFragment(explorer), byId('betti').checked, byId('details').innerHTML]")

    firefox.open(towns().explore(slope=0, intercept=40).html)
    firefox.element("#cursor-value").send_keys(BACKSPACE * 20, "2,500")
    firefox.element("#details .point").click()
    assert firefox.line_and_cursor() == [0, 40, 2500]
    assert firefox.evaluate("state.pinned") >= 0
    firefox.element("#find").send_keys("nowhere", ESCAPE, "town 7")
    firefox.element("#betti").click()
    wait_until(lambda: "pin=7&on=hilbert_betti" in firefox.driver.get_url())
    before = view()
    firefox.driver.refresh()
    assert view() == before
    assert firefox.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_the_page_downloads_inside_a_notebooks_frame(firefox):
    firefox.open('<meta charset="utf-8">' + four_points().explore()._repr_html_())
    firefox.driver.switch_to_frame(0)
    assert firefox.download("labels.csv").startswith(b"point,name,cluster,cluster_name\n0,a,")

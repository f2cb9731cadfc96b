"""A notebook, run in a real JupyterLab on the loopback address."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.fast.explorer.driver import browser  # noqa: F401

pytestmark = pytest.mark.slow
expect = pytest.importorskip("playwright.sync_api").expect

CELLS = {
    "setup": """import staircode, staircode_proofs
from staircode import plot
names = ["<b>a</b>", "$x$ and $y$", "<img src=x>", "d"]
code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 3, 2, 4], names=names)""",
    "staircode": "code",
    "barcode": "code.barcode(sigma=4)",
    "treegram": "code.treegram(sigma=4)",
    "classification": "staircode.classify(code)",
    "decomposition": "code.decompose()",
    "certificate": "staircode_proofs.witness('$x$ and $y$', staircode_proofs.Space([3, 4, 5], [1, 2, 3]))",
    "overview": "plot.overview(code)",
    "assigned": "figure = plot.overview(code)",
    "again": "figure",
    "summands": "plot.summands(code)",
    "explorer": "code.explore(slope=0.5, intercept=0)",
    "last": "print('$x$ was the', 'last cell')",
}


@contextmanager
def jupyterlab(folder):
    """The address of a notebook of CELLS, on a server that keeps all its files in `folder`."""
    cells = [
        {
            "cell_type": "code",
            "id": name,
            "source": source,
            "metadata": {},
            "outputs": [],
            "execution_count": None,
        }
        for name, source in CELLS.items()
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = {"nbformat": 4, "nbformat_minor": 5, "metadata": kernel, "cells": cells}
    (folder / "tour.ipynb").write_text(json.dumps(notebook))
    settings = folder / "JUPYTERLAB_SETTINGS_DIR" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    homes = [
        "JUPYTER_CONFIG_DIR",
        "JUPYTER_DATA_DIR",
        "JUPYTER_RUNTIME_DIR",
        "JUPYTERLAB_SETTINGS_DIR",
        "IPYTHONDIR",
    ]
    token = secrets.token_hex()
    environment = os.environ | {home: str(folder / home) for home in homes} | {"JUPYTER_TOKEN": token}
    environment.pop("MPLBACKEND", None)
    flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [sys.executable, "-m", "jupyterlab", *flags, *offline]
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        try:
            record = folder / "JUPYTER_RUNTIME_DIR" / f"jpserver-{server.pid}.json"
            deadline = time.monotonic() + 120
            while not (record.exists() and record.read_text().endswith("}")):
                assert server.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.2)
            yield f"http://127.0.0.1:{json.loads(record.read_text())['port']}/lab/tree/tour.ipynb?token={token}"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):  # noqa: F811
    with jupyterlab(tmp_path_factory.mktemp("lab")) as address:
        tab = browser.new_page(viewport={"width": 1400, "height": 1000}, color_scheme="null")
        tab.set_default_timeout(120_000)
        tab.goto(address)
        tab.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )
        tab.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        tab.get_by_text("was the last cell").wait_for()
        yield tab
        tab.close()


def output(lab, name):
    return lab.locator(".jp-Notebook .jp-CodeCell").nth(list(CELLS).index(name)).locator(".jp-OutputArea")


@pytest.mark.parametrize("name", list(CELLS)[1:7])
def test_a_result_shows_as_a_table_with_its_names_as_typed(lab, name):
    shown = output(lab, name)
    assert shown.locator("tbody tr").count() >= 3
    assert "$x$ and $y$" in shown.inner_text()
    assert shown.locator("img, td b, mjx-container").count() == 0
    assert shown.locator("td svg").count() == 4 * (name in ("staircode", "barcode", "treegram"))


@pytest.mark.parametrize("name", ["overview", "assigned", "again", "summands"])
def test_a_figure_is_drawn_once(lab, name):
    assert output(lab, name).locator("img").count() == 1


def test_the_explorer_hands_its_call_to_a_cell_and_follows_the_theme(lab):
    frame = output(lab, "explorer").frame_locator("iframe")
    frame.locator("#cursor-value").fill("3.5")
    frame.locator("#copy").click()
    editor = lab.locator(".jp-Notebook .jp-CodeCell .cm-content").last
    editor.click()
    lab.keyboard.press("Control+A")
    lab.keyboard.press("Control+V")
    expect(editor).to_contain_text("code.explore(slope=0.5, intercept=0, cursor=3.5)")
    expect(frame.locator("#plane-section")).to_have_css("background-color", "rgb(255, 255, 255)")
    lab.evaluate("jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})")
    expect(frame.locator("#plane-section")).to_have_css("background-color", "rgb(27, 31, 36)", timeout=30_000)

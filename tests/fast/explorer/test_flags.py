"""--positions and --classes give what the keywords of those names give."""

import numpy as np
import pytest

import staircode
from staircode import plot
from staircode._cli import main
from tests.fast.explorer.test_page import contents

TABLE = """name,x,y,f,u,v,kind,group
a,0,0,1,5,1,cat,10
skipped,0,1,,6,9,bird,3
b,3,0,2,6,3,,2
c,3,4,3,8,2,dog,
d,3,1.5,4,9,7,cat,2
"""
PLACES = [[5, 1], [6, 3], [8, 2], [9, 7]]


@pytest.fixture
def table(tmp_path):
    (tmp_path / "data.csv").write_text(TABLE)
    return tmp_path / "data.csv"


def run(command, table, output, *flags):
    data = ["--columns", "x,y", "--function", "f", "--skip-missing", "-q"]
    main([command, str(table), *data, *flags, "-o", str(table.with_name(output))])


def code_of(table):
    return staircode.read(table, columns=["x", "y"], function="f", skip_missing=True).compute()


@pytest.mark.parametrize(
    ("column", "classes"), [("kind", ["cat", None, "dog", "cat"]), ("8", [10, 2, None, 2])]
)
def test_the_page_takes_positions_and_classes_from_columns(table, column, classes):
    run("explore", table, "page.html", "--positions", "u,v", "--classes", column)
    page = code_of(table).explore(title="data.csv", positions=PLACES, classes=classes)
    assert table.with_name("page.html").read_text("utf-8") == page.html


def test_those_columns_are_no_coordinates(tmp_path):
    (tmp_path / "data.csv").write_text("x,u,v,class\n0,5,1,1\n1,60,3,2\n5,8,20,7\n")
    flags = ["--positions", "u,v", "--classes", "class", "-o", str(tmp_path / "page.html")]
    main(["explore", str(tmp_path / "data.csv"), *flags])
    heights = contents(staircode.Page((tmp_path / "page.html").read_text("utf-8"), 3, 3))["heights"]
    assert set(heights) == {1, 4, np.inf}


def test_the_plot_takes_positions_from_columns(table):
    run("plot", table, "command.svg", "--positions", "u,v", "--top", "1")
    plot.save_overview(
        code_of(table), table.with_name("python.svg"), top=1, positions=PLACES, title="data.csv"
    )
    assert table.with_name("command.svg").read_bytes() == table.with_name("python.svg").read_bytes()


@pytest.mark.parametrize(
    ("saved", "flags", "words"),
    [
        (False, ["--positions", "u"], "not two columns"),
        (False, ["--positions", "u,kind"], 'column "kind" does not hold the numbers that --positions needs'),
        (False, ["--classes", "species"], "species"),
        (True, ["--classes", "kind"], "--classes"),
    ],
)
def test_columns_that_cannot_serve_are_refused(table, capsys, saved, flags, words):
    if saved:
        code_of(table).save(table := table.with_suffix(".staircode"))
    else:
        table.write_text("x,u,kind\n0,5,cat\n1,6,dog\n")
    try:
        status = main(["explore", str(table), *flags, "-o", str(table.with_name("page.html"))])
    except SystemExit as stop:
        status = stop.code
    assert status
    assert words in capsys.readouterr().err
    assert not table.with_name("page.html").exists()

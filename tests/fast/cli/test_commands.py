"""Each command, on the paper's four-point space, whose answers are known by hand."""

import csv
import io
import re
import shutil
import sys
from collections import Counter
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from scipy.cluster.hierarchy import is_valid_linkage
from scipy.stats import rankdata

import staircode
import staircode_reference as reference
from staircode._cli import rendering
from staircode._cli.commands import COMMANDS

F = "four.csv --function f"
QUERIES = [
    "compute",
    "ranking",
    "betti",
    "betti --z2",
    "corners",
    "barcode",
    "treegram --sigma 3",
    "clusters --count 2 --sigma 4",
    "clusters --epsilon 2",
    "linkage",
    "hilbert --sigma 1,4 --epsilon 0:4:3",
    "rank --from 3,0 --to 4,2.5",
]
TOWNS = Path(__file__).parents[3] / "examples" / "italian_towns.csv"
MANUAL = Path(__file__).parents[3] / "docs" / "commands.md"


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_the_summary_names_the_prominent_staircases_and_stderr_what_was_understood(run):
    options = (
        "--columns latitude,longitude --function population --descending --metric haversine --label name"
    )
    result = run(f"compute {options} --top 3", TOWNS)
    assert result.err.splitlines()[1:] == [
        "  coordinates: latitude, longitude",
        "  function: population, large values first",
        "  metric: haversine",
        "  labels: name",
    ]
    code = staircode.read(TOWNS, function="population", metric="haversine").compute(descending=True)
    assert f"{len(code):,} points" in result.err
    table = result.out.split("\n\n")[2].splitlines()
    assert [line.split()[:2] for line in table[1:]] == [[str(k), code.names[k]] for k in code.ranking(3)]


def test_compute_lists_every_step(run):
    assert rows(run(f"compute {F} --format csv").out) == [
        ["point", "name", "sigma", "height", "conqueror", "conqueror_name"],
        ["0", "A", "1.0", "inf", "-1", ""],
        ["1", "B", "2.0", "3.0", "0", "A"],
        ["2", "C", "3.0", "4.0", "0", "A"],
        ["2", "C", "4.0", "2.5", "1", "B"],
        ["3", "D", "4.0", "1.5", "1", "B"],
    ]
    points = run(f"compute {F} --format json").json()["points"]
    assert points[0] == {"point": 0, "name": "A", "steps": [[1, "inf"]], "conquerors": [-1]}
    assert points[2] == {"point": 2, "name": "C", "steps": [[3, 4], [4, 2.5]], "conquerors": [0, 1]}


def test_the_queries_give_the_known_answers(run):
    def ask(query):
        return run(f"{query} {F} --format json").json()

    assert ask("betti") == {
        "beta0": [[1, 0], [2, 0], [3, 0], [4, 0]],
        "beta1": [[2, 3], [3, 4], [4, 1.5], [4, 2.5]],
        "beta2": [[4, 4]],
    }
    assert ask("corners --point C") == {"gamma0": [[3, 0]], "gamma1": [[3, 4], [4, 2.5]], "gamma2": [[4, 4]]}
    bars = ask("barcode --slope 1 --intercept -1e0")["bars"]
    assert [(bar["name"], bar["birth"], bar["death"]) for bar in bars] == [
        ("A", 1, "inf"),
        ("B", 2, 4),
        ("C", 3, 4),
    ]
    assert [point["conqueror"] for point in ask("treegram --sigma 4")["points"]] == [-1, 0, 1, 1]
    assert [point["cluster"] for point in ask("clusters --sigma 3 --epsilon 3")["points"]] == [0, 0, 2, -1]
    assert [point["cluster_name"] for point in ask("clusters -k 2 --sigma 4")["points"]] == list("ABBB")
    assert ask("hilbert --sigma 1,4 --epsilon 0:4:3")["clusters"] == [[1, 1, 1], [4, 3, 1]]
    assert ask("rank --from 3,0 --to 4,2.5")["rank"] == 2
    assert ask("ranking --top 1")["points"][0]["name"] == "A"
    tree = np.array(ask("linkage")["linkage"])
    assert is_valid_linkage(tree)
    assert tree[:, 2].tolist() == [1.5, 2.5, 3]
    verdicts = ask("classify")
    assert [verdicts[name]["answer"] for name in ("ult", "rep", "er", "dec")] == ["no", "no", "yes", "yes"]
    assert sum(ask("export")["weights"]) == 1
    assert run(f"export {F}").out.startswith("scc2020\n2\n4 4 0\n")


def test_z2_betti_numbers_carry_their_real_grades(run):
    table = rows(run(f"betti {F} --z2 --format csv").out)
    assert [row[3:] for row in table if row[0] == "2"] == [["4.0", "4.0"]]


@pytest.mark.parametrize("descending", [False, True])
@pytest.mark.parametrize("kind", ["points", "edges"])
def test_z2_lets_tied_points_arrive_one_at_a_time(run, kind, descending):
    """On a line with gaps 1, 2, 4, 8 and 16 no two distances tie, so the paper's filtration is unique."""
    places, f = [0, 31, 7, 1, 15, 3], [2, 1, 2, 1, 2, 2]
    Path("points").write_text("x\n" + "".join(f"{x}\n" for x in places))
    Path("edges").write_text("".join(f"{x},{y},{abs(x - y)}\n" for x, y in combinations(places, 2)))
    Path("f.csv").write_text(
        "node,f\n" + "".join(f"{x},{value}\n" for x, value in zip(places, f, strict=True))
    )
    source = f"{kind} --kind {kind} --function-file f.csv --function f" + " --descending" * descending
    found = run(f"betti {source} --z2 --format json").json()
    ages = rankdata(np.negative(f) if descending else f, "ordinal").astype(int).tolist()
    expected = reference.betti([[abs(x - y) for x in places] for y in places], ages)
    assert expected[2]
    for degree in range(3):
        grades = Counter((column, found["epsilons"][level]) for column, level in found[f"beta{degree}"])
        assert grades == expected[degree]
    assert found["sigmas"] == sorted(f, reverse=descending)
    run(f"compute {source} -o tied.staircode")
    assert "give the data in place of the saved staircode" in run("betti tied.staircode --z2").err


@pytest.mark.parametrize("form", ["text", "csv", "json"])
@pytest.mark.parametrize("query", QUERIES)
def test_a_saved_staircode_gives_what_its_data_gives(run, query, form):
    assert run(f"compute {F} --descending -o four.staircode").status == 0
    direct = run(
        f"{query} {F} --descending --format {form}".replace("--from 3,0 --to 4,", "--from 4,0 --to 3,")
    )
    saved = run(f"{query} four.staircode --format {form}".replace("--from 3,0 --to 4,", "--from 4,0 --to 3,"))
    assert direct.status == 0
    assert direct.out == saved.out != ""


@pytest.mark.parametrize("query", [*QUERIES, "classify", "export"])
@pytest.mark.parametrize("data", ["7,7\n", "0,0\n0,0\n0,0\n"])
def test_the_smallest_inputs(run, query, data):
    Path("small.csv").write_text(data)
    assert run(f"{query} small.csv").status == run(f"{query} small.csv -o out.json").status == 0


@pytest.mark.parametrize("source", [F, "four.staircode"])
def test_pictures_pages_and_verdicts_from_data_or_a_saved_staircode(run, source):
    assert "Staircode of 4 points" in run(f"compute {F} --save four.staircode").out
    assert run(f"plot {source} --top 1 -o four.svg").out == run(f"explore {source} -o four.html").out == ""
    assert "<svg" in Path("four.svg").read_text()
    assert "<html" in Path("four.html").read_text()
    assert 'point "C" has 2 steps' in run(f"classify {source}").out


def test_a_page_that_is_cut_down_says_what_it_keeps(run):
    assert "wrote four.html; open it" in run(f"explore {F} -o four.html").err
    said = run(f"explore {F} --max-points 1 -o one.html").err
    assert "with 1 of 4 points (the most prominent, and a random sample)" in said


def test_indices_are_the_files_rows_when_some_are_skipped(run):
    Path("gaps.csv").write_text("x,y,f\n?,0,0\n0,0,1\n3,0,2\n9,9,\n3,4,3\n3,1.5,4\n")
    source = "gaps.csv --function f --skip-missing"
    assert "skipped 2 rows" in run(f"compute {source} -o gaps.staircode").err
    for data in (source, "gaps.staircode"):

        def ask(query, data=data):
            return run(f"{query} {data} --format json").json()

        assert [(point["point"], point["conquerors"]) for point in ask("compute")["points"]] == [
            (1, [-1]),
            (2, [1]),
            (4, [1, 2]),
            (5, [2]),
        ]
        assert [point["cluster"] for point in ask("clusters --epsilon 2")["points"]] == [1, 2, 4, 2]
        assert ask("linkage")["leaves"] == ask("classify")["constant_points"] == [1, 2, 4, 5]
        assert ask("classify")["rep"]["witness"]["point"] == 4
        assert ask("corners --point 4")["gamma2"] == [[4, 4]]


def test_a_graph(run):
    Path("path.csv").write_text("source,target,weight\na,b,2\nb,c,4\n")
    result = run("compute path.csv --format json --weights strengths")
    assert "a graph of 3 nodes and 2 edges" in result.err
    assert "degree, large values first" in result.err
    assert [point["steps"][0][1] for point in result.json()["points"]] == [0.5, "inf", 0.25]
    assert run("classify path.csv --format json").json()["ult"]["witness"]["xz"] == 6


def test_the_command_line_overrides_rivets_flags(run):
    Path("r.txt").write_text("--datatype metric_fn\n--xreverse\n--maxdist 1\n1 2\n5\n")
    assert run("betti r.txt --format json").json()["beta1"] == []
    assert run("betti r.txt --format json --maxdist 5").json()["beta1"] == [[1, 5]]
    assert run("betti r.txt --format json --maxdist inf --ascending").json()["beta1"] == [[2, 5]]


def test_standard_input(run, monkeypatch):
    run(f"compute {F} -o four.staircode")
    expected = run(f"betti {F}").out
    for name, options in (("four.csv", "--function f"), ("four.staircode", "")):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path(name).read_bytes())))
        assert run(f"betti - {options}").out == expected


def test_labels_cannot_become_formulas_or_terminal_commands(run):
    labels = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "a;=1", "b\n=1", "-5", "a=b", "\x1b[2Jx"]
    with open("labels.csv", "w", newline="") as file:
        csv.writer(file).writerows([["name", "x"], *((label, k * k) for k, label in enumerate(labels))])
    written = [row[1] for row in rows(run("clusters labels.csv --epsilon 0 --format csv").out)[1:]]
    assert written == ["'=1+1", "'+SUM(A1)", "'-2+3", "'@cmd", "a;'=1", "b\n'=1", *labels[6:]]
    assert [point["name"] for point in run("compute labels.csv --format json").json()["points"]] == labels
    assert "\x1b" not in run("compute labels.csv").out + run("ranking labels.csv").out


@pytest.mark.parametrize("form", ["text", "csv", "json"])
def test_output_does_not_depend_on_the_size_of_its_pieces(run, monkeypatch, form):
    whole = run(f"betti {F} --format {form}").out
    monkeypatch.setattr(rendering, "_ROWS_PER_PIECE", 2)
    assert run(f"betti {F} --format {form}").out == whole


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("compute absent.csv", "absent.csv: No such file"),
        ("compute .", "directory"),
        ("compute four.csv --function g", 'no column "g"'),
        ("compute four.csv --metric nearness", "four.csv: unknown metric"),
        ("compute four.csv --kind distances --metric cosine", "does not go with --kind"),
        ("compute four.csv --encoding zip", "not a text encoding"),
        ("compute four.csv --weights ignore", "--weights does not apply"),
        ("compute four.csv --sheet A", "--sheet does not apply"),
        ("compute four.staircode --ascending", "--ascending does not apply"),
        ("compute cut.staircode", "truncated"),
        ("compute four.csv -o four.csv", "is the input"),
        ("compute four.csv -o nowhere/out.csv", "folder does not exist"),
        ("compute four.csv -o out.png", "staircode plot"),
        ("compute four.csv -o out.tsv", "use another suffix"),
        ("compute four.csv -o out --save ./out", "two files"),
        ("compute four.csv --format staircode", "-o"),
        ("compute four.csv --top 0", "whole number"),
        ("compute four.csv --func f", "unrecognized"),
        ("plot four.csv -o out.gif", ".png, .svg or .pdf"),
        ("explore four.csv", "-o"),
        ("barcode four.csv --slope -1", "negative"),
        ("barcode four.csv --slope nan", "not a number"),
        ("barcode four.csv --slope 1 --sigma 1", "vertical"),
        ("clusters four.csv --count 2 --epsilon 1", "--count"),
        ("clusters four.csv --count many", "many"),
        ("corners four.csv --point 9", "9"),
        ("rank four.csv --from 1 --to 2,2", "not a grade"),
        ("", "COMMAND"),
    ],
)
def test_a_mistake_is_one_line_and_no_output(run, line, message):
    run(f"compute {F} -o four.staircode")
    Path("cut.staircode").write_bytes(Path("four.staircode").read_bytes()[:-9])
    result = run(line, *["-q"] * bool(line))
    assert result.status != 0
    assert result.out == ""
    assert result.err.count("\n") == 1
    assert message in result.err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_a_place_in_the_manual(run, command):
    assert "--skip-missing" in run(f"{command} --help").out
    assert f"`{command}`" in MANUAL.read_text("utf-8")


def test_the_manuals_examples_print_what_it_shows(run):
    shutil.copytree(TOWNS.parent, "examples")
    sessions = "".join(re.findall(r"```console\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL))
    examples = sessions.replace("\\\n", "").split("$ staircode ")[1:]
    assert examples
    for line, _, shown in (example.partition("\n") for example in examples):
        result = run(line)
        assert (result.status, result.err + result.out) == (0, shown), line


@pytest.mark.parametrize(("flags", "k"), [("", "auto"), ("--count auto", "auto"), ("-k 2", 2)])
def test_clusters_follows_the_librarys_rule(run, flags, k):
    points = np.random.default_rng(0).normal([[0, 0], [7, 0], [3, 7]] * 50)
    np.save("blobs.npy", points)
    code, found = staircode.compute(points), run(f"clusters blobs.npy --format json {flags}").json()
    assert (found["slope"], found["intercept"]) == code.default_line(k)
    assert [point["cluster"] for point in found["points"]] == code.clusters(k).tolist()

"""Advice is spelled so that it can be pasted into a shell."""

import shlex
from pathlib import Path

import pytest


@pytest.mark.filterwarnings("always::staircode.InputWarning")
def test_advised_columns_are_quoted_for_the_shell(run):
    Path("a.csv").write_text('it\'s x,"y, in m",class\n0.5,0,0\n1.5,0,7\n3.5,0,0\n')
    advice = run("linkage a.csv -q").err.partition("as with ")[2]
    done = run("linkage a.csv -q --format json", *shlex.split(advice))
    assert ([row[2] for row in done.json()["linkage"]], done.err) == ([1, 2], "")


def test_the_report_on_a_graph_from_a_matrix(run):
    Path("a.csv").write_text("0,2,0,0\n2,0,1,0\n0,1,0,1\n0,0,1,0\n")
    assert "a graph of 4 nodes and 3 edges\n  edges: weighted\n" in run("compute a.csv --kind edges").err


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\na,b,3\nb,c,-1\n",
        "source,target,weight\na,b,far\nb,c,\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 -1.5\n3 2 2\n",
        "graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 weight -1 ] "
        "edge [ source 1 target 2 ] ]",
    ],
)
def test_weights_that_are_ignored_cause_no_refusal(run, text):
    Path("signed").write_text(text)
    assert run("linkage signed --kind edges").status == 1
    for flags in "", "--kind edges":
        done = run(f"linkage signed --weights ignore --format json {flags}")
        assert [row[2] for row in done.json()["linkage"]] == [1, 1]


def test_a_label_names_the_nodes_of_gml_but_not_of_an_edge_list(run):
    Path("a").write_text(
        'graph [ node [ id 0 who "Ann" ] node [ id 1 who "Bo" ] edge [ source 0 target 1 ] ]'
    )
    assert "Ann" in run("ranking a --label who").out
    Path("b").write_text("a b\nb c\n")
    assert "--label does not apply" in run("ranking b --kind edges --label 1").err

"""The gate on the counts of work passes today's code, and catches code that does more."""

import json
import math
from importlib import import_module

import pytest
from asv_benchmarks import gate


@pytest.fixture(scope="module")
def complaints_about():
    cases, baseline = gate.cases(), json.loads(gate.BASELINE.read_text())
    return lambda name: gate.complaints({name: gate.measure(cases[name])}, {name: baseline[name]})


@pytest.mark.parametrize(
    ("case", "module", "constant", "value", "unit"),
    [
        ("tree, 5-D", "_methods.tree", "_WORTH_CHAINS", math.inf, "distances computed"),
        ("auto, 50-D", "_neighbours.screening", "_USUAL_ENTRIES", 32, "distances computed"),
        ("auto, 12-D, random f", "_neighbours.costs", "SEARCHES", 0, "boxes visited"),
        ("tree, random f", "_methods.tree", "_STAGES", (0, 1), "candidate edges"),
    ],
)
def test_a_slower_search_is_caught(complaints_about, monkeypatch, case, module, constant, value, unit):
    assert complaints_about(case) == []
    monkeypatch.setattr(import_module(f"staircode.{module}"), constant, value)
    assert any(f"{unit} rose" in line for line in complaints_about(case))


def test_the_limit_is_five_percent_and_no_count_may_vanish():
    baseline = {"a": {"x": 1000, "y": 1000}, "b": {}}
    assert gate.complaints({"a": {"x": 1050, "y": 10}, "b": {}}, baseline) == []
    assert gate.complaints({"a": {"x": 1051, "z": 1}}, baseline) == [
        "b: no longer measured",
        "a: x rose from 1,000 to 1,051",
        "a: y is no longer counted",
        "a: z is newly counted",
    ]

"""The anneal mode, and the decision trees that let it score a whole batch."""

import shutil
from itertools import combinations

import numpy as np
import pytest

from staircode_proofs import ProofError, search, verify
from staircode_proofs._certificate.conjecture import Source, load
from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.settings import CHOICES, Settings
from staircode_proofs._search import tasks
from staircode_proofs._search.anneal.chains import runs
from staircode_proofs._search.decisions import DecisionTree
from staircode_proofs._search.questions import Answers
from staircode_proofs._search.tracing import Unanswered
from tests.proofs.helpers import CONJECTURES, FIXTURES, local_cluster, write_conjecture

STEPS = "sum(map(len, s.staircode))"
LACKING = "sum(not s.has_constant_conqueror(x) for x in s.points)"


def run(folder, text, n=None, **options):
    sizes = {} if n is None else {"min_points": n, "max_points": n}
    return search(write_conjecture(folder, text), **{"n_jobs": 1, "mode": "anneal", **sizes, **options})


def summary(result):
    return result.cases, result.met, result.notes, result.undecided, str(result.certificate)


def from_the_tree_and_one_by_one(expression, f):
    function = load(Source("c.py", f"def maximise(s): return {expression}")).value
    keys = np.random.default_rng(0).integers(8, 16, (100, 15))
    cases = Cases(keys, np.tile(f, (100, 1)))
    return DecisionTree(function, f, steps=True).results(Answers(keys, 6)), list(
        map(function, cases.all_screened())
    )


@pytest.mark.parametrize("f", [(1, 2, 3, 4, 5, 6), (1, 1, 2, 2, 3, 4)])
@pytest.mark.parametrize(
    "expression",
    [
        STEPS,
        LACKING,
        "sum(1 for steps in s.staircode for _ in steps) * s.f[3]",
        "s.ult + 2 * s.rep + 4 * s.er + 8 * s.dec + 16 * s.dec_over(2) + 32 * s.is_summand(2)",
        "sum(s.subspace(y for y in s.points if y != x).dec for x in s.points)",
        "len(s.subspace([4, 1, 0, 3, 5]).subspace([3, 2, 1, 0]).staircode[2])",
        "sum(map(s.with_function([3, 1, 2, 2, 0, 5]).is_summand, s.points))",
        "sum(map(s.er_in, s.orders))",
        "sum(one.dec for one in {s.subspace(range(k, k + 4)) for k in range(3)})",
    ],
)
def test_a_tree_gives_each_space_the_result_of_its_own_call(expression, f):
    from_the_tree, one_by_one = from_the_tree_and_one_by_one(expression, f)
    assert from_the_tree == one_by_one
    assert len(set(one_by_one)) > 1


@pytest.mark.parametrize(
    "expression",
    [
        "s.staircode[1][0][1]",
        "len(set(s.staircode))",
        "int(s.staircode[1] == s.staircode[2])",
        "len(sorted(s.staircode))",
        "int(isinstance(s.staircode[1], tuple))",
        "len(str(s.staircode))",
        "s.staircode[1].count((2, 9))",
        "max(h for _, h in s.staircode[1])",
        "len(s.staircode[1] + s.staircode[2])",
        "s.d[0][1]",
        "len(s.betti[1])",
    ],
)
def test_a_tree_never_guesses_at_more_than_it_knows(expression):
    from_the_tree, _ = from_the_tree_and_one_by_one(expression, (1, 2, 3, 4, 5, 6))
    assert {type(result) for result in from_the_tree} == {Unanswered}


def test_seven_points_of_the_plane_reach_22_steps(tmp_path):
    result = run(tmp_path, f"def maximise(s): return {STEPS}", 7, dimension=2, draws=200_000)
    (space,) = result.certificate.spaces
    assert (result.value, len(space.coordinates[0]), max(map(max, space.coordinates)) < 1000) == (22, 2, True)


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ((CONJECTURES / "deleting_a_point.py").read_text(), 8),
        (f"def conjecture(s): return s.n < 9 or {STEPS} < 36", 9),
        (
            f"def hypothesis(s): return s.dec\ndef score(s): return {LACKING}\n"
            "def conjecture(s): return score(s) < 2",
            8,
        ),
        (
            "def score(s): return -float(s.d[0][1])\n"
            "def conjecture(s): return s.n < 5 or min(s.d[2][3:]) < max(s.d[0])",
            5,
        ),
    ],
    ids=["subspaces", "steps", "score", "distances"],
)
def test_a_rare_counterexample_is_found_with_or_without_a_score(tmp_path, text, n):
    run(tmp_path, text, n, output=tmp_path / "c.json")
    assert verify(tmp_path / "c.json", tmp_path / "guess.py").kind == "counterexample"


def test_the_score_is_what_is_climbed(tmp_path):
    """The conjecture reads heights, so that nothing but the score can lead to it."""
    text = f"def conjecture(s): return s.n < 9 or len(set(s.staircode)) < 9 or {STEPS} < 36\n"
    assert run(tmp_path, text, 9, draws=12_000).certificate is None
    assert (
        run(tmp_path, text + f"def score(s): return {STEPS} / 1000", 9, draws=60_000).certificate is not None
    )


@pytest.mark.parametrize("ties", ["none", "both"])
@pytest.mark.parametrize("family", CHOICES["family"])
def test_every_family_anneals_from_one_point_on(tmp_path, family, ties):
    options = {"family": family, "ties": ties, "min_points": 1, "max_points": 3, "draws": 600}
    result = run(tmp_path, f"def maximise(s): return {STEPS}", **options)
    assert result.value == (3 if family == "ultrametric" else 4)


def test_sixteen_points_in_a_hundred_dimensions_and_two_functions(tmp_path):
    assert (
        run(tmp_path, "def conjecture(s): return s.dec or not s.er", 16, dimension=100, draws=40).cases == 40
    )
    text = "def conjecture(s): return s.hilbert(s.f[-1], 0) == s.n"
    assert run(tmp_path, text, 4, functions=2).certificate.spaces[0].functions == 2


def test_without_ties_asked_for_none_is_found(tmp_path):
    text = "from itertools import chain\ndef maximise(s): return -len(set(chain(*s.d)))"
    assert run(tmp_path, text, 4, draws=3000).value == -7
    assert run(tmp_path, text, 4, draws=3000, ties="distances").value == -2


def test_a_search_with_ties_goes_through_the_patterns(tmp_path):
    settings = Settings.choose({}, {"mode": "anneal", "ties": "function", "max_points": 6, "draws": 300_000})
    assert len({one.f for one in runs(settings)}) == 8 + 16 + 32
    assert sum(one.draws for one in runs(settings)) == 300_000
    result = run(tmp_path, "def conjecture(s): return True", 9, ties="function", draws=5000)
    assert result.notes == ("The draws reached 3 of 256 patterns of ties; --births chooses one.",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def score(s): pass", "score must return a real number, but gave None"),
        ("def score(s): return float('nan')", "but gave nan"),
        ("def score(s): return 1 / 0", "line 2: ZeroDivisionError"),
        ("def invariant(s): return 1\ndef conjecture(a, b): return True", "takes no conjecture about pairs"),
    ],
)
def test_a_faulty_file_gets_a_message_with_the_cause(tmp_path, text, message):
    with pytest.raises(ProofError, match=message):
        run(tmp_path, f"def conjecture(s): return True\n{text}", draws=100)


def test_a_conjecture_that_cannot_fail_is_still_tested_where_its_hypothesis_holds(tmp_path):
    result = run(
        tmp_path, "def hypothesis(s): return s.rep\ndef conjecture(s): return s.rep", 9, draws=50_000
    )
    assert (result.certificate, 0 < result.met < result.cases < 50_000) == (None, True)


def test_a_score_may_rely_on_the_hypothesis(tmp_path):
    text = """
        def hypothesis(s): return s.dec
        def score(s): return len(s.barcode)
        def conjecture(s): return len(s.barcode) == s.n
    """
    result = run(tmp_path, text, 7, draws=100)
    assert 0 < result.met < result.cases


SEARCHES = {
    "anneal": (FIXTURES / "fewest_steps.py", {"mode": "anneal", "max_points": 5, "draws": 9000, "seed": 2}),
    "sat": (
        FIXTURES / "splits.py",
        {"mode": "sat", "ties": "both", "max_points": 5, "min_points": 5, "conflicts": 60},
    ),
}


def test_processes_and_a_dask_cluster_give_the_result_of_one_process():
    pytest.importorskip("pysat")
    with local_cluster() as cluster:
        for path, options in SEARCHES.values():
            ways = {"n_jobs": 1}, {"n_jobs": 2}, {"dask": cluster.scheduler_address}
            first, *others = (summary(search(path, **options, **way)) for way in ways)
            assert others == [first, first]


@pytest.mark.parametrize("mode", SEARCHES)
def test_a_search_that_is_stopped_again_and_again_ends_alike(tmp_path, monkeypatch, mode):
    pytest.importorskip("pysat")
    (path, options), run_task, stops = SEARCHES[mode], tasks.run, 0
    expected = summary(search(path, n_jobs=1, **options))

    def two_tasks_at_a_time(source, task):
        if not allowance:
            raise KeyboardInterrupt
        allowance.pop()
        return run_task(source, task)

    monkeypatch.setattr(tasks, "run", two_tasks_at_a_time)
    while allowance := [1, 1]:
        try:
            result = search(path, n_jobs=1, checkpoint=tmp_path / "p.json", **options)
            break
        except KeyboardInterrupt:
            stops += 1
    assert (summary(result), stops > 1) == (expected, True)


def test_the_version_3_checkpoint_keeps_what_is_undecided(tmp_path):
    pytest.importorskip("pysat")
    options = {
        "births": "1,1,1,1,1",
        "levels": 4,
        "conflicts": 10,
        "n_jobs": 1,
        "checkpoint": tmp_path / "p.json",
    }
    shutil.copy(FIXTURES / "checkpoint-v3.json", tmp_path / "p.json")
    with pytest.raises(ProofError, match="with --conflicts 10 and --seed 0; to start again"):
        search(FIXTURES / "splits.py", **options | {"conflicts": 11})
    assert search(FIXTURES / "splits.py", **options).undecided == ((1, 1, 1, 1, 1),)


@pytest.mark.parametrize("mode", CHOICES["mode"])
def test_births_and_levels_hold_in_every_mode(tmp_path, mode):
    if mode == "sat":
        pytest.importorskip("pysat")
    options = {"mode": mode, "births": [1, 2, 1], "levels": 2}
    result = run(tmp_path, "OPTIONS = {'max_points': 3}\ndef conjecture(s): return s.rep", **options)
    (space,) = result.certificate.spaces
    assert space.f[0] < space.f[1] == space.f[2] < space.f[3]
    assert len({space.d[x][y] for x, y in combinations(range(4), 2)}) <= 3
    assert "with births 1,2,1 and at most 3 different distances" in result.covered
    if mode != "sat":
        draws = {"draws": 500} if mode in ("random", "anneal") else {}
        text = "def maximise(s): return len({h for row in s.d for h in row}) - 10 * len(set(s.f))"
        assert run(tmp_path, text, **options, **draws).value == 4 - 30


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"births": "4;2"}, "such as 4,2,2, not '4;2'"),
        ({"births": (2, 0)}, "such as 4,2,2"),
        ({"births": "9,8"}, "makes 17 points"),
        ({"births": "2,2", "min_points": 5}, "makes 4 points; leave out"),
        ({"births": "2,2", "ties": "none"}, "births makes ties"),
        ({"levels": 0}, "at least 1"),
        ({"levels": 3, "dimension": 2}, "does not apply to the euclidean family"),
        ({"conflicts": 5}, "sat mode only"),
        ({"mode": "sat", "dimension": 2}, "or with --mode anneal"),
        ({"mode": "sat", "functions": 2}, "one function"),
        ({"min_points": 17}, "at most 16"),
    ],
)
def test_bad_options_are_refused(tmp_path, options, message):
    with pytest.raises(ProofError, match=message):
        run(tmp_path, "def conjecture(s): return True", **options)

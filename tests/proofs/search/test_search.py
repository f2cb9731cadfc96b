import shutil
import zlib

import pytest

from staircode_proofs import ProofError, search, verify
from staircode_proofs._enumeration.listing import Listing
from staircode_proofs._enumeration.screening import ScreenedSpace
from staircode_proofs._enumeration.settings import Settings
from staircode_proofs._search import tasks
from tests.proofs.helpers import FIXTURES, local_cluster, write_conjecture

ALL_IN_DEC = "def conjecture(space): return space.dec"
STAIRCODE_DECIDES_DEC = """
    def invariant(space): return space.staircode
    def conjecture(a, b): return a.dec == b.dec
"""


def run(path, **options):
    return search(path, **{"n_jobs": 1, **options})


def summary(result):
    return result.cases, result.met, str(result.certificate)


def test_the_first_exhaustive_hit_is_a_smallest_one(tmp_path):
    path = write_conjecture(tmp_path, ALL_IN_DEC)
    assert run(path, max_points=3).certificate is None
    run(path, output=tmp_path / "hit.json")
    assert verify(tmp_path / "hit.json", path).spaces[0].n == 4


def test_counts_are_those_of_the_census(tmp_path):
    path = write_conjecture(tmp_path, "def hypothesis(s): return s.rep\ndef conjecture(s): return s.er")
    assert summary(run(path, mode="orders", min_points=4, max_points=4)) == (720, 272, "None")


def test_ties_are_tried_only_on_request(tmp_path):
    path = write_conjecture(tmp_path, "def conjecture(space): return space.n < 3 or not space.ult")
    assert "--mode orders" in run(path, max_points=4).notes[0]
    assert run(path, max_points=4, ties="function").certificate is None
    assert run(path, ties="distances").certificate.spaces[0].n == 3


def test_given_options_override_those_of_the_file(tmp_path):
    path = write_conjecture(tmp_path, f"OPTIONS = {{'family': 'graph', 'max_points': 3}}\n{ALL_IN_DEC}")
    assert "graph" in run(path, draws=10).covered
    assert run(path, mode="exhaustive", max_points=4).certificate is not None


@pytest.mark.parametrize("family", ["metric", "euclidean", "graph"])
def test_a_random_hit_shrinks_to_four_points_and_small_numbers(tmp_path, family):
    space = run(write_conjecture(tmp_path, ALL_IN_DEC), family=family, min_points=7).certificate.spaces[0]
    assert (space.n, space.f, space.dec) == (4, (1, 2, 3, 4), False)
    assert max(map(max, space.d)) < 30
    assert (space.coordinates is not None) == (family == "euclidean")


def test_shrinking_stays_in_the_family_and_survives_a_conjecture_that_needs_points(tmp_path):
    path = write_conjecture(tmp_path, "def conjecture(space): return space.d[0][2] < 0")
    space = run(path, family="ultrametric").certificate.spaces[0]
    assert (space.n, space.ult, max(map(max, space.d))) == (3, True, 2)


def test_the_seed_determines_a_random_search(tmp_path):
    path = write_conjecture(tmp_path, "def hypothesis(s): return s.er\ndef conjecture(s): return s.dec")
    first, again, other = (summary(run(path, seed=seed, draws=3000)) for seed in (1, 1, 2))
    assert first == again != other
    assert 2900 < first[0] <= 3000


@pytest.mark.parametrize("options", [{}, {"family": "metric"}, {"mode": "orders"}])
def test_pairs_with_equal_invariants_are_found(tmp_path, options):
    a, b = run(write_conjecture(tmp_path, STAIRCODE_DECIDES_DEC), **options).certificate.spaces
    assert (a.n, a.staircode, a.dec) == (4, b.staircode, not b.dec)


def test_every_ordered_pair_with_equal_invariants_is_tried_once(tmp_path):
    path = write_conjecture(
        tmp_path, "def invariant(s): return s.dec\ndef conjecture(a, b): return a is not b"
    )
    result = run(path, mode="orders", min_points=3, max_points=3, ties="distances")
    assert summary(result) == (13 * 12, 13 * 12, "None")


def test_a_hit_that_the_reference_denies_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr(ScreenedSpace, "_stratum", lambda space, name: False)
    with pytest.raises(ProofError, match="fails on the fast path but not on the reference"):
        run(write_conjecture(tmp_path, ALL_IN_DEC))


def test_processes_and_a_dask_cluster_give_the_result_of_one_process(tmp_path):
    searches = [
        (write_conjecture(tmp_path, STAIRCODE_DECIDES_DEC, "pairs"), {}),
        (write_conjecture(tmp_path, "def conjecture(s): return s.er or not s.dec"), {"seed": 3}),
    ]
    expected = [summary(run(path, **options)) for path, options in searches]
    assert "None" not in (expected[0][2], expected[1][2])
    assert summary(run(searches[1][0], n_jobs=2, seed=3)) == expected[1]
    with local_cluster() as cluster:
        address = cluster.scheduler_address
        assert [summary(run(path, dask=address, **options)) for path, options in searches] == expected
        with pytest.raises(ProofError, match="line 1: ZeroDivisionError"):
            run(write_conjecture(tmp_path, "def conjecture(space): return 1 / 0", "raises"), dask=address)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (STAIRCODE_DECIDES_DEC, {"mode": "orders"}),
        ("def hypothesis(s): return s.rep\ndef conjecture(s): return s.er", {"draws": 5000}),
    ],
)
def test_a_search_stopped_after_every_task_repeats_nothing_and_ends_alike(
    tmp_path, monkeypatch, text, options
):
    path, saved = write_conjecture(tmp_path, text), tmp_path / "progress.json"
    done, run_task = [], tasks.run
    monkeypatch.setattr(tasks, "run", lambda source, task: done.append(task) or run_task(source, task))
    expected, count = summary(run(path, **options)), len(done)
    allowance = iter([])

    def one_task_at_a_time(source, task):
        if next(allowance, None) is None:
            raise KeyboardInterrupt
        return run_task(source, task)

    monkeypatch.setattr(tasks, "run", one_task_at_a_time)
    for _ in range(count - 1):
        allowance = iter([1])
        with pytest.raises(KeyboardInterrupt):
            run(path, checkpoint=saved, **options)
    allowance = iter([1])
    assert summary(run(path, checkpoint=saved, **options)) == expected
    assert count > 4
    assert not saved.exists()


def test_a_conjecture_that_raises_names_its_line_and_loses_no_progress(tmp_path):
    text = "def conjecture(space):\n    return space.n < 4 or {}\n"
    path, saved = write_conjecture(tmp_path, text.format("1 / 0")), tmp_path / "progress.json"
    with pytest.raises(
        ProofError, match=r"guess.py, line 2: ZeroDivisionError.* on Space\(\[.*progress.json"
    ):
        run(path, checkpoint=saved)
    # This text fails on every space that was checked before, so passing shows that none was tried again.
    path.write_text("def conjecture(space): return space.n >= 4")
    with pytest.raises(ProofError, match="has changed; pass --resume"):
        run(path, checkpoint=saved)
    with pytest.raises(ProofError, match="belongs to a search of every combinatorial type on 1 to 5"):
        run(path, checkpoint=saved, max_points=4, resume_edited=True)
    shutil.copy(saved, tmp_path / "copy.json")
    result = run(path, checkpoint=saved, resume_edited=True)
    assert (result.certificate, result.cases) == (None, 1 + 1 + 6 + 192 + 39_236)
    assert "earlier text" in result.notes[0]
    assert run(path, checkpoint=tmp_path / "copy.json", restart=True).cases == 1


def test_the_version_1_checkpoint_resumes(tmp_path, monkeypatch):
    options = {"mode": "orders", "max_points": 4, "checkpoint": tmp_path / "progress.json"}
    expected = summary(run(FIXTURES / "equal_betti.py", **options))
    shutil.copy(FIXTURES / "checkpoint-v1.json", tmp_path / "progress.json")
    done, run_task = [], tasks.run
    monkeypatch.setattr(tasks, "run", lambda source, task: done.append(task) or run_task(source, task))
    assert summary(run(FIXTURES / "equal_betti.py", **options)) == expected
    assert done[0].start == 512


@pytest.mark.parametrize(("mode", "checksum"), [("exhaustive", 388097291), ("orders", 675532259)])
def test_the_numbering_that_version_1_checkpoints_refer_to_is_unchanged(mode, checksum):
    cases = Listing.of(4, Settings(mode=mode, ties="both")).cases(0, 10**6)
    assert zlib.crc32(repr([cases.keys.tolist(), cases.f.tolist()]).encode()) == checksum


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:200], "not valid JSON"),
        (lambda text: text.replace('"tasks": 1', '"tasks": 2'), "damaged"),
        (lambda text: text.replace('"version": 1', '"version": 4'), "upgrade"),
    ],
)
def test_a_bad_checkpoint_is_refused_and_kept(tmp_path, change, message):
    saved, text = tmp_path / "progress.json", change((FIXTURES / "checkpoint-v1.json").read_text())
    saved.write_text(text)
    with pytest.raises(ProofError, match=f"{message}.*--restart"):
        run(FIXTURES / "equal_betti.py", mode="orders", max_points=4, checkpoint=saved)
    assert saved.read_text() == text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def conjecture(space)\n", "line 1: SyntaxError"),
        ("import no_such_module", "line 1: ModuleNotFoundError"),
        ("x = 1", r"expected a function `def conjecture\(space\)`"),
        ("def conjecture(a, b): return True", "also needs `def invariant"),
        ("def conjecture(space): space.dec", "must return True or False, but gave None"),
        ("def conjecture(space): return (x for x in space.points)", "must return True or False"),
        ("def conjecture(space): raise SystemExit", "line 1: SystemExit"),
        ("def invariant(s): return 0.5\ndef conjecture(a, b): return True", "value of invariant"),
        (f"OPTIONS = {{'tie': 'both'}}\n{ALL_IN_DEC}", "'tie' is no option"),
    ],
)
def test_a_faulty_conjecture_gets_a_message_with_the_cause(tmp_path, text, message):
    with pytest.raises(ProofError, match=message):
        run(write_conjecture(tmp_path, text), checkpoint=tmp_path / "progress.json")
    assert not (tmp_path / "progress.json").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_points": 8}, "at most 7 points"),
        ({"min_points": 5, "max_points": 4}, "above max_points"),
        ({"mode": "exhaustive", "seed": 1}, "random mode only"),
        ({"family": "graph", "dimension": 3}, "euclidean family only"),
        ({"draws": 0}, "at least 1"),
        ({"draws": 3}, "at least 4, one for each"),
        ({"ties": True}, "one of none"),
    ],
)
def test_bad_options_are_refused(tmp_path, options, message):
    with pytest.raises(ProofError, match=message):
        run(write_conjecture(tmp_path, ALL_IN_DEC), **options)


@pytest.mark.parametrize("draws", [4, 5, 100, 3000])
def test_a_few_draws_still_reach_every_size_that_the_report_names(tmp_path, draws):
    for n in range(4, 8):
        text = f"def hypothesis(s): return s.n == {n}\ndef conjecture(s): return True"
        result = run(write_conjecture(tmp_path, text), draws=draws, ties="both")
        assert "on 4 to 7 points" in result.covered
        assert (result.cases, result.met >= draws // 4) == (draws, True)


def test_a_search_that_tests_nothing_is_an_error(tmp_path):
    path = write_conjecture(tmp_path, "def hypothesis(s): return s.n > 3\ndef conjecture(s): return False")
    with pytest.raises(ProofError, match="none of 8 cases met the hypothesis"):
        run(path, max_points=3)
    with pytest.raises(ProofError, match="no pair with equal invariants"):
        run(write_conjecture(tmp_path, STAIRCODE_DECIDES_DEC), max_points=2)


def test_a_conjecture_about_the_size_of_distances_is_pointed_to_the_random_mode(tmp_path):
    path = write_conjecture(tmp_path, "def conjecture(s): return s.n < 3 or s.d[0][1] <= 2 * s.d[0][2]")
    for mode in ("exhaustive", "orders"):
        result = run(path, mode=mode, max_points=4)
        assert (result.certificate, "--mode random" in result.notes[-1]) == (None, True)
    assert run(path, mode="random").certificate is not None

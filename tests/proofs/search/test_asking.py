"""What else a conjecture can ask for: summands, ranks, several functions, extremes, its own family."""

import json
import math
import shutil
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from staircode_proofs import CertificateError, ProofError, Space, search, verify
from staircode_proofs._cli import main
from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.listing import Listing
from staircode_proofs._enumeration.settings import Settings
from staircode_proofs._search import tasks
from tests.proofs.helpers import CONJECTURES, FIXTURES, metric_data, write_conjecture

TWO_FUNCTIONS = Space.from_points([[0], [7], [4], [2]], [(0, 0), (1, 0), (0, 1), (2, 2)])
MOST_STEPS = "def maximise(space): return sum(map(len, space.staircode))"


def run(folder, text, **options):
    return search(write_conjecture(folder, text), **{"n_jobs": 1, **options})


def both_ways(d, f):
    cases = Cases(np.array([d], np.int64), np.array([f], np.int64))
    return cases.screened(0), cases.exact(0)


@settings(max_examples=40)
@given(metric_data(max_points=6, values=4))
def test_screened_summands_are_those_of_the_reference(data):
    screened, exact = both_ways(*data)
    assert list(map(screened.is_summand, screened.points)) == list(map(exact.is_summand, exact.points))
    assert screened.summands == exact.summands


@settings(max_examples=15)
@given(metric_data(max_points=6, values=8), metric_data(max_points=5, values=8), st.sampled_from([0, 2, 3]))
def test_screened_morphisms_are_those_of_the_reference(first, second, p):
    def answers(a, b):
        return a.hom_dimension(b, p), a.end_dimension(p), a.summand_end_dimensions(p), a.summands_over(p)

    screened, exact = map(answers, both_ways(first[0], range(len(first[1]))), both_ways(*second))
    assert screened == exact


def test_the_summands_can_depend_on_the_field_and_the_betti_numbers_cannot():
    space = verify(CONJECTURES / "dec_ignores_the_field.certificate.json").spaces[0]
    assert [len(space.summands_over(p)) for p in (0, 2, 3)] == [8, 7, 8]
    assert space.betti_over(2) == space.betti


def test_the_version_3_certificate_verifies_and_is_written_back_unchanged(tmp_path):
    certificate = verify(FIXTURES / "certificate-v3.json", FIXTURES / "reads_fields.py")
    certificate.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == (FIXTURES / "certificate-v3.json").read_text()
    assert r"Over $\mathrm{GF}(5)$, $\mathrm{Hom}$ from $X$ to $Y$" in certificate.latex()


def test_screened_barcodes_and_isomorphisms_are_those_of_the_reference():
    f = np.tile([2, 1, 2, 3, 2, 3], (400, 1))
    cases = Cases(np.random.default_rng(0).integers(8, 16, (400, 15)), f)
    strata = cases.batch.classes()
    picked = [*np.flatnonzero(strata.dec & ~strata.er)[:6], strata.er.argmax(), strata.dec.argmin()]
    for screened, exact in [(cases.screened(index), cases.exact(index)) for index in picked]:
        assert repr(screened.barcode) == repr(exact.barcode)
        assert screened.isomorphic(screened.subspace([4, 3, 2, 1, 0, 5]))
    assert not cases.screened(picked[0]).isomorphic(cases.screened(picked[-1]))
    six = verify(CONJECTURES / "barcode_is_a_staircode.six.json").spaces[0]
    screened, _ = both_ways([six.d[x][y] for x, y in combinations(range(6), 2)], six.f)
    assert screened.barcode == six.barcode not in six.staircodes


def test_screened_isomorphisms_outside_dec_are_those_of_the_reference():
    cases, groups = Listing.of(5, Settings()).cases(20_000, 22_000), {}
    for index in np.flatnonzero(~cases.batch.classes().dec):
        groups.setdefault(cases.screened(index).staircode, []).append(index)
    pairs = [(group[0], group[-1]) for group in groups.values() if len(group) > 1][:30]
    screened, exact = ([get(a).isomorphic(get(b)) for a, b in pairs] for get in (cases.screened, cases.exact))
    assert (screened, set(exact)) == (exact, {True, False})


def test_a_whole_batch_knows_which_staircases_split_off():
    cases = Listing.of(5, Settings()).cases(0, 10**6)
    splits = np.array(cases.batch.splitting)
    assert (splits.all(axis=1) == cases.batch.classes().dec).all()
    for index in np.flatnonzero(~splits.all(axis=1))[::600]:
        alone = [part.points[0] for part in cases.exact(index).summands if part.is_interval]
        assert np.flatnonzero(splits[index]).tolist() == alone
        assert repr(cases.screened(index).summands) == repr(cases.exact(index).summands)


@settings(max_examples=15)
@given(st.lists(st.sampled_from([2, 2, 3, 4]), min_size=15, max_size=15), st.integers(1, 2), st.randoms())
def test_screened_ranks_are_those_of_the_reference(d, functions, rng):
    f = np.array([rng.choices(range(2), k=functions) for _ in range(6)])
    screened, exact = both_ways(d, f[:, 0] if functions == 1 else f)
    grades = list(product(*[range(2)] * functions, [-1, 2, 3, math.inf]))
    for a, b, degree in product(grades, grades, range(3)):
        if all(map(lambda x, y: x <= y, a, b)):
            assert screened.rank(a, b, degree) == exact.rank(a, b, degree)


def test_the_known_answers():
    loops = Space([5, 4, 7, 4, 4, 7, 4, 7, 4, 4, 6, 7, 4, 4, 4], range(6))
    assert [loops.rank(a, (4, 6), degree=1) for a in [(3, 5), (4, 4)]] == [1, 0]
    assert [loops.hilbert(5, 5, degree=1), loops.hilbert(5, 5), loops.hilbert(5, 0)] == [1, 1, 6]
    assert [TWO_FUNCTIONS.rank(a, (2, 2, 2)) for a in [(1, 0, 0), (0, 1, 0)]] == [2, 1]
    assert (TWO_FUNCTIONS.functions, TWO_FUNCTIONS.hilbert((1, 1), 3)) == (2, 2)
    assert [part.points for part in Space([15, 16, 12, 14, 13, 11]).summands] == [(0,), (1, 2), (3,)]
    assert [Space([4]).matching_distance(Space([5]), aspect) for aspect in (1, Fraction(1, 2))] == [
        1,
        Fraction(1, 2),
    ]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: TWO_FUNCTIONS.staircode, "staircode needs a space with one function"),
        (lambda: Space([1]).gromov_hausdorff(TWO_FUNCTIONS), "one function"),
        (lambda: TWO_FUNCTIONS.hilbert(1, 1), "give 2 sigma"),
        (lambda: Space([1]).rank((2, 0), (1, 1)), "there is no map"),
        (lambda: Space([1]).hilbert(1, 1, -1), "degree is -1"),
        (lambda: Space([1], [(1, 2), (1,)]), "same number of values"),
        (lambda: Space.from_points([[0, 0], [1, 1]]).matching_distance(Space([1])), "rational"),
    ],
)
def test_a_bad_question_names_its_cause(ask, message):
    with pytest.raises(ProofError, match=message):
        ask()


def test_a_certificate_with_several_functions_is_verified_shown_and_not_drawn(tmp_path, capsys):
    path = write_conjecture(tmp_path, "def conjecture(s): return s.ult or s.hilbert((1, 0), 0) == 1")
    saved = str(tmp_path / "c.json")
    assert main(["certify", str(path), "--distances", "2 3 4", "--function", "0,0 1,0 0,1", "-o", saved]) == 0
    assert "X.hilbert((1, 0), 0, 0) = 2" in capsys.readouterr().out
    assert "has dimension $2$ at $((1, 0), 0)$" in verify(saved, path).latex()
    with pytest.raises(ProofError, match="no staircases to draw"):
        verify(saved).draw(tmp_path / "c.png")


@pytest.mark.parametrize(
    ("options", "cases"), [({}, 6 * 6), ({"ties": "function"}, 6 * 4 * 13), ({"draws": 40}, 40)]
)
def test_a_search_can_have_several_functions(tmp_path, options, cases):
    text = "def conjecture(s): return s.functions == 2 and s.hilbert(s.f[0], 0) > 0"
    result = run(tmp_path, text, functions=2, min_points=3, max_points=3, **options)
    assert (result.certificate, result.cases) == (None, cases)
    crossed = "def conjecture(s): return all(s.hilbert(at, 0) > x for x, at in enumerate(s.f))"
    assert run(tmp_path, crossed, functions=2, **options).certificate.spaces[0].n == 2


def test_what_is_read_off_the_record_stays_out_of_the_certificate(tmp_path):
    text = """
        from staircode_proofs import off_the_record
        def conjecture(s):
            with off_the_record():
                bad = [x for x in s.points if not s.is_summand(x)]
            return not bad or s.is_summand(bad[0])
    """
    facts = run(tmp_path, text).certificate.facts
    assert [fact.value for fact in facts if fact.name == "is_summand"] == [False]


def test_a_question_about_loops_is_told_that_types_are_not_enough(tmp_path):
    text = "def conjecture(s): return s.hilbert(9, 9, degree={}) >= 0"
    assert [len(run(tmp_path, text.format(degree), max_points=3).notes) for degree in (0, 1)] == [0, 2]


def test_maximise_finds_the_first_largest_value_and_certifies_it(tmp_path, capsys):
    result = run(tmp_path, MOST_STEPS, max_points=4, output=tmp_path / "c.json")
    assert (result.value, result.cases, result.certificate.kind) == (7, 200, "witness")
    assert verify(tmp_path / "c.json", tmp_path / "guess.py").statement.endswith("Here the value is 7.")
    with pytest.raises(CertificateError, match="statement is not"):
        verify(tmp_path / "c.json", write_conjecture(tmp_path, f"{MOST_STEPS} + 1"))
    files = ["-o", tmp_path / "d.json", "--checkpoint", tmp_path / "p.json"]
    main(
        list(
            map(
                str,
                ["search", tmp_path / "guess.py", "--max-points", 3, "--jobs", 1, "--format", "json", *files],
            )
        )
    )
    assert json.loads(capsys.readouterr().out)["value"] == 5


def test_maximise_climbs_to_what_it_does_not_draw(tmp_path):
    result = run(tmp_path, MOST_STEPS, min_points=7, draws=1024)
    assert (result.value >= 21, result.certificate.spaces[0].n) == (True, 7)
    assert (
        run(
            tmp_path, f"def hypothesis(s): return s.rep\n{MOST_STEPS}", min_points=5, max_points=5, draws=99
        ).value
        == 5
    )


def test_the_version_2_checkpoint_keeps_the_best_so_far(tmp_path, monkeypatch):
    options = {"max_points": 4, "mode": "orders", "n_jobs": 1, "checkpoint": tmp_path / "p.json"}
    expected = search(FIXTURES / "fewest_steps.py", **options)
    shutil.copy(FIXTURES / "checkpoint-v2.json", tmp_path / "p.json")
    done, run_task = [], tasks.run
    monkeypatch.setattr(tasks, "run", lambda source, task: done.append(task) or run_task(source, task))
    resumed = search(FIXTURES / "fewest_steps.py", **options)
    assert (resumed.cases, resumed.value, str(resumed.certificate)) == (728, -3, str(expected.certificate))
    assert [task.start for task in done] == [512, 0]


def test_the_version_2_certificate_verifies_and_is_written_back_unchanged(tmp_path):
    verify(FIXTURES / "certificate-v2.json", FIXTURES / "reads_the_rest.py").save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == (FIXTURES / "certificate-v2.json").read_text()


LISTED = """
    from fractions import Fraction
    from itertools import permutations
    from staircode_proofs import Space
    def on_a_line(n):
        for places in permutations(range(n)):
            yield Space.from_points([[Fraction(3**x, 2)] for x in places])
    OPTIONS = {"family": on_a_line, "max_points": 4}
"""
DRAWN = """
    from staircode_proofs import Space
    def in_the_plane(n, rng):
        points = [(rng.randrange(9), rng.randrange(9)) for _ in range(n)]
        return Space.from_points(points, rng.choices(range(9), k=n)) if len(set(points)) == n else None
    OPTIONS = {"family": in_the_plane, "draws": 60, "max_points": 4}
"""


def test_a_listed_family_is_searched_in_full(tmp_path):
    result = run(tmp_path, LISTED + "    def conjecture(s): return s.dec == s.er")
    assert (result.cases, result.covered) == (33, "all of the file's own family on 1 to 4 points")
    (space,) = run(tmp_path, LISTED + "    def conjecture(s): return s.rep", n_jobs=2).certificate.spaces
    assert space.coordinates == ((Fraction(1, 2),), (Fraction(9, 2),), (Fraction(3, 2),))
    a, b = run(
        tmp_path,
        LISTED + "    def invariant(s): return s.staircode\n    def conjecture(a, b): return a.d == b.d",
    ).certificate.spaces
    assert (a.n, a.staircode) == (3, b.staircode)


def test_a_drawn_family_is_seeded_and_can_be_overridden(tmp_path):
    text = DRAWN + "    def maximise(s): return max(h for steps in s.staircode for _, h in steps if h < 1e99)"
    first, again, other = (str(run(tmp_path, text, seed=seed).certificate) for seed in (1, 1, 2))
    assert first == again != other
    assert "ultrametric" in run(tmp_path, text, family="ultrametric", draws=1).covered


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("def maximise(s): return 0.5", {}, "value of maximise, 0.5 is not an exact number"),
        ("def maximise(s): return 1\ndef invariant(s): return 1", {}, "no invariant"),
        (f"OPTIONS = {{'family': lambda: 1}}\n{MOST_STEPS}", {}, "takes n and yields"),
        (f"OPTIONS = {{'family': lambda n: 1}}\n{MOST_STEPS}", {}, "must yield spaces"),
        (f"OPTIONS = {{'family': lambda n: [1]}}\n{MOST_STEPS}", {}, "a Space on 1 points, not 1"),
        (f"OPTIONS = {{'family': lambda n, rng: 1 / 0}}\n{MOST_STEPS}", {}, "line 1: ZeroDivisionError"),
        (f"OPTIONS = {{'family': lambda n: []}}\n{MOST_STEPS}", {"ties": "both"}, "ties does not apply"),
        (f"OPTIONS = {{'family': lambda n: []}}\n{MOST_STEPS}", {"seed": 1}, "random mode only"),
        (f"OPTIONS = {{'family': lambda n: []}}\n{MOST_STEPS}", {}, "nothing was tested"),
        (MOST_STEPS, {"functions": 4, "max_points": 5}, "1,728,000 orders"),
    ],
)
def test_a_faulty_file_gets_a_message_with_the_cause(tmp_path, text, options, message):
    with pytest.raises(ProofError, match=message):
        run(tmp_path, text, **options)

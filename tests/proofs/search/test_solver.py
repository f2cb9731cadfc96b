"""The sat mode. "None" is only as good as the clauses, so those are held to every small type."""

import json
import sys
from itertools import combinations, product

import numpy as np
import pytest

from staircode_proofs import ProofError, Space, search, verify
from staircode_proofs._cli import main
from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.listing import Listing
from staircode_proofs._enumeration.settings import Settings, function_with
from staircode_proofs._enumeration.types import Types, functions
from staircode_proofs._search.questions import Answers, Question
from staircode_proofs._search.sat import solving
from staircode_proofs._search.sat.circuit import circuit
from staircode_proofs._search.sat.distances import Levels, Order
from staircode_proofs._search.sat.encoding import Encoding
from tests.proofs.helpers import CONJECTURES, write_conjecture

pytest.importorskip("pysat")
FIELD_EXAMPLE = "13 20 20 10 20 10 20 20 20 20 10 20 10 13 12 20 20 11 20 12 11 20 20 20 20 20 20 20"


def run(folder, text, **options):
    return search(write_conjecture(folder, text), **{"n_jobs": 1, "mode": "sat", **options})


def questions_about(points, f):
    asked = [(name, 0) for name in ("ult", "rep", "er", "dec")] + [("dec", 2), ("dec", 3)]
    asked += product(("has_constant_conqueror", "is_summand"), range(len(points)))
    return [Question.about(name, tuple(points), tuple(f), argument) for name, argument in asked]


def true_answers(keys, f):
    """What a conjecture is told in the other modes, in the order of `questions_about`."""
    batch = Cases(keys, np.tile(f, (len(keys), 1))).batch
    strata = [getattr(batch.classes(), name) for name in ("ult", "rep", "er", "dec")]
    fields = [batch.classes(p).dec for p in (2, 3)]
    return np.column_stack([*strata, *fields, batch.classes().constant, batch.splitting])


def encoded_answers(keys, n, questions, tied, levels=0):
    """Fix each order in turn. The clauses must allow it, and each literal settles once nothing is refined."""
    with circuit() as gates:
        encoding = Encoding(Levels(gates, n, levels) if levels else Order(gates, n, tied))
        literals, distances = list(map(encoding.literal, questions)), encoding.distances
        distances.state_that_clusters_grow()
        scales = range(levels) or distances.edges
        variables = np.array([[distances.within(e, scale) for scale in scales] for e in distances.edges], int)
        found = []
        for row in keys:
            within = row[:, None] <= (np.arange(levels) if levels else row)
            fixed = np.where(within, variables, -variables).ravel().tolist()
            assert gates.solve(10**9, fixed)
            while encoding.refine():
                assert gates.solve(10**9, fixed)
            found.append(list(map(gates.holds, literals)))
    return np.array(found)


def assert_encoded(keys, f, tied, levels=0):
    found = encoded_answers(keys, len(f), questions_about(range(len(f)), f), tied, levels)
    wrong = np.argwhere(found != true_answers(keys, f))
    assert not len(wrong), (keys[wrong[0, 0]].tolist(), f, wrong[0, 1])


@pytest.fixture
def on_this_thread(monkeypatch):
    """Hundreds of thousands of tiny problems would spend their time waiting for the solver's thread."""

    def solve(self, _, assumptions):
        satisfiable = self._solver.solve(assumptions)
        self._model = self._solver.get_model()
        return satisfiable

    monkeypatch.setattr("staircode_proofs._search.sat.circuit.Circuit.solve", solve)


@pytest.mark.usefixtures("on_this_thread")
class TestTheEncoding:
    @pytest.mark.parametrize("n", range(1, 6))
    def test_every_type_without_ties(self, n):
        assert_encoded(Types(n).distances(0, 10**6), tuple(range(n)), tied=False)

    @pytest.mark.parametrize("n", [2, 3, 4, pytest.param(5, marks=pytest.mark.slow)])
    def test_every_type_with_ties(self, n):
        for f in functions(n, tied=True):
            assert_encoded(Types(n, True, f).distances(0, 10**6), f, tied=True)

    def test_some_types_of_each_pattern_on_five_points(self):
        for f in functions(5, tied=True):
            assert_encoded(Types(5, True, f).distances(0, 10**6)[::401], f, tied=True)

    @pytest.mark.parametrize(("n", "levels"), [(4, 3), (5, 1), pytest.param(5, 2, marks=pytest.mark.slow)])
    def test_every_type_with_few_levels(self, n, levels):
        for f in functions(n, tied=True):
            assert_encoded(Types(n, True, f, levels + 1).ranks(0, 10**6) - 1, f, True, levels)

    @pytest.mark.parametrize(
        "births", [(1,) * 7, (2, 2, 1, 2), (4, 2, 2), (1, 4, 1, 2), (6, 1, 1), (7, 1, 1)]
    )
    def test_larger_spaces(self, births):
        rng, f, count = np.random.default_rng(0), function_with(births), 40 if max(births) < 6 else 5
        keys = np.minimum(
            rng.integers(rng.integers(5, 14, (count, 1)), size=(count, len(f) * (len(f) - 1) // 2)), 4
        )
        assert_encoded(keys, f, True, levels=4)

    def test_the_space_whose_dec_depends_on_the_field_and_its_neighbours(self):
        keys = np.tile(list(map(int, FIELD_EXAMPLE.split())), (29, 1))
        keys[np.arange(28), np.arange(28)] = 11
        assert true_answers(keys, function_with((4, 2, 2)))[-1, 3:6].tolist() == [True, False, True]
        assert_encoded(keys, function_with((4, 2, 2)), tied=True)

    def test_subspaces_in_any_order_under_any_function(self):
        keys = np.random.default_rng(0).integers(6, 12, (150, 15))
        asked = questions_about((5, 0, 3, 1, 4), (2, 7, 1, 2, 5)) + questions_about(
            (4, 3, 2, 0), (1, 2, 3, 4)
        )
        found = encoded_answers(keys, 6, asked, tied=True)
        assert found.T.tolist() == [Answers(keys, 6)[question] for question in asked]
        for row, answers in zip(keys[:5].tolist(), found, strict=False):
            one = Space(row).subspace((5, 0, 3, 1, 4)).with_function((2, 7, 1, 2, 5))
            facts = [one.ult, one.rep, one.er, one.dec, one.dec_over(2), one.dec_over(3)]
            facts += [*map(one.has_constant_conqueror, one.points), *map(one.is_summand, one.points)]
            assert answers[:16].tolist() == facts


@pytest.mark.parametrize("ties", ["none", "both"])
def test_the_solver_reaches_just_the_combinations_of_answers_that_some_type_has(tmp_path, monkeypatch, ties):
    monkeypatch.setattr(solving, "_FIRST_DRAWS", 1)
    options = {"births": (1,) * 5 if ties == "none" else (1, 2, 1, 1), "ties": ties}
    cases = Listing.of(5, Settings.choose({}, options)).cases(0, 10**6)
    seen = {tuple(row) for row in true_answers(cases.keys, cases.f[0])[:, [3, 8, 9, 12, 13]].tolist()}
    facts = (
        "s.dec, s.has_constant_conqueror(2), s.has_constant_conqueror(3), s.is_summand(1), s.is_summand(2)"
    )
    text = f"def conjecture(s): return ({facts}) in {{}}"
    assert run(tmp_path, text.format(seen), **options).certificate is None
    for one in sorted(seen):
        assert run(tmp_path, text.format(seen - {one}), **options).certificate is not None


def test_leaves_that_are_not_listed_beforehand_are_forbidden_as_they_turn_up(tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "_MOST_LEAVES", 0)
    text = "def conjecture(s): return s.dec == all(map(s.is_summand, s.points))"
    assert run(tmp_path, text, max_points=5).notes == ("None on 1 to 5 points, without ties.",)
    assert run(tmp_path, "def conjecture(s): return s.dec == s.er").certificate.spaces[0].n == 6


def test_a_certificate_comes_with_the_sizes_that_have_none(tmp_path):
    path = CONJECTURES / "two_without_a_conqueror.py"
    result = search(path, mode="sat", n_jobs=1, output=tmp_path / "c.json")
    assert verify(tmp_path / "c.json", path).spaces[0].n == 7
    assert (result.notes, result.undecided) == (("None on 1 to 6 points, without ties.",), ())


@pytest.mark.parametrize("options", [{"births": "4,2,2", "levels": 3}, {"max_points": 8}])
def test_eight_points_make_dec_depend_on_the_field(options):
    (space,) = search(
        CONJECTURES / "dec_ignores_the_field.py", mode="sat", n_jobs=1, **options
    ).certificate.spaces
    assert (space.n, space.dec, space.dec_over(2)) == (8, True, False)
    if "births" in options:
        assert space.f == (1, 1, 1, 1, 2, 2, 3, 3)
        assert len({space.d[x][y] for x, y in combinations(space.points, 2)}) <= 4


def test_the_solver_maximises(tmp_path):
    result = run(tmp_path, "def maximise(s): return sum(not s.is_summand(x) for x in s.points)", max_points=6)
    assert (result.value, result.notes) == (4, ("No larger value on 1 to 6 points, without ties.",))


def test_the_three_answers_of_the_command(tmp_path, monkeypatch, capsys):
    def answer(*options):
        assert (
            main(["search", str(CONJECTURES / "dec_is_er.py"), "--mode", "sat", "--jobs", "1", *options]) == 0
        )
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    assert "None on 1 to 5 points, without ties." in answer("--max-points", "5")
    assert answer().startswith("Counterexample to")
    limited = ["--min-points", "5", "--max-points", "5", "--conflicts", "10"]
    assert "Undecided on 5 points, at the limit of 10 conflicts" in answer(*limited)
    report = json.loads(answer(*limited, "--format", "json"))
    assert (report["verdict"], report["undecided"]) == ("undecided", [[1, 1, 1, 1, 1]])


def test_a_hypothesis_that_nothing_meets_is_reported_as_such(tmp_path):
    text = "def hypothesis(s): return s.er and not s.dec\ndef conjecture(s): return False"
    assert "No space in this range meets the hypothesis." in run(tmp_path, text, max_points=4).notes


@pytest.mark.parametrize(
    ("body", "name"),
    [
        ("return len(s.staircode[0]) == 1", "staircode"),
        ("return s.dec or len(s.summands) > 0", "summands"),
        ("return s.subspace([0]).d[0][0] == 0", "d"),
        ("return s.coordinates is None", "coordinates"),
        ("try:\n        s.betti\n    except:\n        pass\n    return True", "betti"),
        ("with off_the_record():\n        s.clusters(1, 1)\n    return True", "clusters"),
    ],
)
def test_a_fact_that_is_not_covered_is_named(tmp_path, body, name):
    with pytest.raises(ProofError, match=f"guess.py reads {name}, which the sat mode does not cover"):
        run(tmp_path, f"from staircode_proofs import off_the_record\ndef conjecture(s):\n    {body}")


def test_an_error_counts_only_on_a_real_space(tmp_path):
    text = "def conjecture(s): return not ({}) or 1 / 0"
    assert run(tmp_path, text.format("s.er and not s.dec"), max_points=5).certificate is None
    with pytest.raises(ProofError, match=r"line 1: ZeroDivisionError.* on Space"):
        run(tmp_path, text.format("s.dec and not s.er"))


def test_without_python_sat_the_message_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pysat.solvers", None)
    with pytest.raises(ImportError, match='pip install "python-sat"'):
        run(tmp_path, "def conjecture(s): return True")

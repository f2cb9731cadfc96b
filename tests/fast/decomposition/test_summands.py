"""What a decomposition offers, what it says when the effort runs out, and what `verify` catches."""

import pickle
import signal

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import staircode
from staircode import InputError, Summands, graphs, plot
from staircode._base.work import counting
from staircode._decomposition import splitting
from tests.strata_spaces import PAPER_POINTS


def cloud(n, values=None, **options):
    rng = np.random.default_rng(n)
    f = rng.random(n) if values is None else rng.integers(values, size=n)
    return staircode.compute(rng.integers(3 * int(n**0.5), size=(n, 2)), f, **options)


@pytest.fixture(scope="module")
def paper():
    return staircode.compute(PAPER_POINTS, [1, 3, 2, 4], names=list("abcd"))


def test_the_papers_module_that_is_not_dec(paper):
    parts = paper.decompose(3)
    assert [part.names for part in parts] == [("a",), ("c", "b"), ("d",)]
    glued = parts.of("b")
    assert glued == parts[1] == parts[-2] == parts.largest(1)[0]
    assert glued.generator_grades.tolist() == [[2, 0], [3, 0]]
    assert glued.relation_grades.tolist() == [[2, 5], [3, 3], [3, 4], [4, 2.5]]
    # c - a dies at (2, 5), b - a at (3, 3), and their difference at (4, 2.5).
    assert glued.chains.toarray().tolist() == [[2, 0, 1, 0], [2, 1, 0, 0]]
    assert glued.matrix.toarray().tolist() == [[1, 0], [0, 1], [1, 0], [2, 1]]
    assert repr(glued) == "<Summand 1, indecomposable: c, b>"
    with pytest.raises(IndexError, match="there are 3"):
        parts[3]


@pytest.mark.parametrize("options", [{}, {"values": 5}, {"descending": True, "max_scale": 4}])
def test_the_summands_add_up(options):
    code = cloud(600, **options)
    parts = code.decompose()
    sigmas, epsilons = np.quantile(code.births, [0, 0.2, 0.5, 1])[:, None], [-1, 0, 1, 2**0.5, 3, 9, np.inf]
    assert np.array_equal(
        sum(part.hilbert(sigmas, epsilons) for part in parts), code.hilbert(sigmas, epsilons)
    )
    assert np.array_equal(parts.labels < 0, code.flat.heights[code.flat.offsets[:-1]] == 0)
    ages = np.argsort(code.order)
    assert np.all(np.diff([ages[part.points[0]] for part in parts]) > 0)
    for part in parts:
        assert np.all(parts.labels[part.points] == part.index)
        assert np.array_equal(code.births[part.points], part.generator_grades[:, 0])


def test_without_ties_a_summand_is_as_large_as_its_points_staircases():
    code = cloud(500)
    parts = code.decompose()
    for part in parts:
        sigma, epsilon = part.generator_grades[-1, 0] + 0.05, 2
        leads = code.labels(sigma, epsilon)[part.points] == part.points
        assert part.hilbert(sigma, epsilon) == leads.sum()
        if part.is_interval:
            assert all(map(np.array_equal, part.betti(), code.corners(part.points[0])))


def grid(side, seed=0):
    f = np.random.default_rng(seed).integers(10, size=side**2)
    return staircode.compute(np.indices((side, side)).reshape(2, -1).T, f)


def betti_numbers(parts):
    return sorted(tuple(map(np.ndarray.tobytes, part.betti())) for part in parts)


def test_heavy_ties_take_under_a_third_of_the_default_effort():
    with counting() as work:
        parts = grid(200).decompose(effort=1 / 3)
    assert (parts.complete, parts.verify()) == (True, True)
    assert work["terms"] < splitting.WORK_PER_EFFORT / 3


@pytest.mark.parametrize("field", [2, 3])
def test_elimination_finds_what_the_trials_do(field, monkeypatch):
    by_trials = grid(100).decompose(field)
    monkeypatch.setattr(splitting, "_LEAST_TRIAL_WORK", 0)
    monkeypatch.setattr(splitting, "_TRIAL_WORK_PER_EQUATION", 0)
    parts = grid(100).decompose(field)
    assert (parts.complete, parts.verify()) == (True, True)
    assert betti_numbers(parts) == betti_numbers(by_trials)


@pytest.mark.parametrize(("values", "eliminates"), [(None, False), (4, False), (4, True)])
def test_any_effort_gives_a_direct_sum_and_says_what_is_proved(values, eliminates, monkeypatch):
    code = cloud(1500, values)
    whole = code.decompose(effort=np.inf)
    if eliminates:
        for name, value in (
            ("_LEAST_TRIAL_WORK", 0),
            ("_TRIAL_WORK_PER_EQUATION", 0),
            ("_WORK_PER_EQUATION", 1),
        ):
            monkeypatch.setattr(splitting, name, value)
    known = {tuple(map(np.ndarray.tobytes, part.betti())) for part in whole}
    counts = []
    for effort in 0, 1e-12, 1e-5, 1e-4, 3e-4, 1e-3, 1:
        parts = code.decompose(effort=effort)
        assert parts.verify()
        assert all(
            tuple(map(np.ndarray.tobytes, part.betti())) in known for part in parts if part.indecomposable
        )
        assert parts.complete == ("not proved" not in repr(parts))
        counts.append((len(parts), parts.complete))
    assert counts[0] < counts[-1] == (len(whole), True)
    assert len(set(counts)) > 2


def test_a_result_repeats_and_survives_saving_and_pickling(tmp_path):
    code = cloud(800, 4)
    code.save(tmp_path / "code")
    parts, again = code.decompose(3), staircode.load(tmp_path / "code").decompose(3)
    assert pickle.dumps(parts._stored) == pickle.dumps(again._stored)
    assert pickle.loads(pickle.dumps(parts)).verify()


@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_smallest_spaces(n):
    parts = staircode.compute(np.zeros((n, 2)), np.zeros(n)).decompose()
    assert (parts.labels.tolist(), parts.complete, parts.verify()) == ([0, -1][:n], True, True)
    assert f"{min(n, 1)} over GF(2)" in repr(parts)


def test_a_graph():
    parts = graphs.compute(nx.les_miserables_graph(), "degree").decompose()
    assert (parts.sizes.sum(), parts.complete, parts.verify()) == (77, True, True)
    assert "Valjean" in parts.of("Valjean").names


def shifted(array, place, change):
    array = array.copy()
    array[place] += change
    return array


def test_verify_refuses_each_kind_of_damage():
    code = cloud(300)
    parts = code.decompose(3)
    good, part = parts._stored, parts.largest(1)[0]
    relation = good.relation_offsets[part.index]
    tail = next(k for k in good.relations.starts[relation:] if k + 1 not in good.relations.starts) + 1
    chain = slice(*good.chains.starts[1:3])

    def changed(rows, place, value):
        values = rows.values.copy()
        values[place] = value(values[place])
        return rows._replace(values=values)

    damaged = {
        "a coefficient of a relation": {"relations": changed(good.relations, tail, lambda v: 3 - v)},
        "a coefficient of a chain": {"chains": changed(good.chains, chain.start, lambda v: 3 - v)},
        "a chain of zero": {"chains": changed(good.chains, chain, lambda v: 0 * v)},
        "a grade": {"relation_grades": shifted(good.relation_grades, (relation, 1), 1e-9)},
        "a border": {"offsets": shifted(good.offsets, part.index + 1, -1)},
        "a syzygy's owner": {"syzygy_offsets": shifted(good.syzygy_offsets, part.index + 1, -1)},
        "a chain too young": {
            "chains": good.chains._replace(
                columns=shifted(good.chains.columns, 0, code.order[-1] - code.order[0])
            )
        },
    }
    assert parts.verify()
    assert [
        name for name, new in damaged.items() if Summands(code._steps, None, good._replace(**new)).verify()
    ] == []


def test_a_summand_exports_as_scc(paper, tmp_path):
    paper.decompose()[1].export_scc(path := tmp_path / "one.scc")
    assert path.read_text().splitlines() == [
        *("scc2020", "2", "4 2 0"),
        *("2.0 5.0 ; 0", "3.0 3.0 ; 1", "3.0 4.0 ; 0", "4.0 2.5 ; 0 1"),
        *("2.0 0.0 ;", "3.0 0.0 ;"),
    ]
    with pytest.raises(InputError, match=r"GF\(3\); pass field=2"):
        paper.decompose(3)[1].export_scc(path)
    assert path.read_text().startswith("scc2020")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"field": 0}, "staircode_reference.decompose"),
        ({"field": 4}, "prime"),
        ({"field": 2.0}, "prime"),
        ({"effort": -1}, "0 or more"),
        ({"effort": np.nan}, "NaN"),
        ({"effort": "much"}, "real numbers"),
    ],
)
def test_bad_options(paper, options, words):
    with pytest.raises(InputError, match=words):
        paper.decompose(**options)


def test_long_work_shows_progress_and_stops_on_ctrl_c(capsys):
    code = cloud(30_000, 6)
    shown = []

    def interrupt(_, frame):
        shown.append(capsys.readouterr().err)
        if "Decomposing" in "".join(shown) and frame.f_code.co_name == "solve":
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        with pytest.raises(KeyboardInterrupt):
            code.decompose(effort=0.1, progress=True)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def test_the_plot_colours_a_summand_beside_its_hilbert_function(paper):
    points, plane = plot.summands(paper, figure=Figure(layout="constrained")).axes[:2]
    assert plane.get_title("left") == "The summand of c: 2 generators"
    assert plane.collections[0].get_array().max() == 2
    assert (
        sorted(plane.collections[2].get_offsets().tolist()) == paper.decompose()[1].relation_grades.tolist()
    )
    assert points.lines[-1].get_xydata().tolist() == [[3, 0], [3, 4]]
    with pytest.raises(InputError, match="this staircode's decompose"):
        plot.summands(paper, cloud(10).decompose())
    with pytest.raises(InputError, match="only 3"):
        plot.summands(paper, summand=3)

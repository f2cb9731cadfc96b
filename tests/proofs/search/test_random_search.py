"""What the random search reaches, and that its checkpoints keep their meaning."""

import shutil
import zlib

import numpy as np
import pytest

from staircode_proofs import ProofError, search
from staircode_proofs._enumeration import families, scales
from staircode_proofs._enumeration.settings import CHOICES, Settings
from staircode_proofs._search import tasks
from tests.proofs.helpers import CONJECTURES, FIXTURES, write_conjecture

RELEASED = {
    "rare": (69_107, [23, 22, 17, 12, 19, 16, 24, 11, 20, 21, 14, 13, 18, 8, 15]),
    "rare_pairs": (972, [15, 14, 13, 17, 22, 16, 11, 10, 18, 23, 12, 8, 21, 20, 19]),
}
"""The cases and the first space that version 0.1.0 reported, with seed 3."""


def outcome(result):
    space = result.certificate.spaces[0]
    return result.cases, [space.d[x][y] for x in space.points for y in space.points[x + 1 :]]


@pytest.mark.parametrize("seed", range(3))
def test_the_instability_of_the_staircode_is_found_without_ties(seed):
    result = search(CONJECTURES / "stability.py", seed=seed, n_jobs=1)
    a, b = result.certificate.spaces
    assert (a.n, len(set(a.f)), len(set(b.f))) == (4, 4, 4)
    assert result.cases < 1000
    assert max(*a.f, *map(max, a.d)) < 100


@pytest.mark.parametrize("family", ["metric", "euclidean", "graph", "ultrametric"])
@pytest.mark.parametrize(
    "rare",
    [
        "1000 * (s.f[2] - s.f[1]) < min(s.f[1] - s.f[0], s.f[3] - s.f[2])",
        "any(0 < 1000 * (b - a) < b for a, b in pairwise(lengths(s)))",
        "lengths(s)[-1] > 500 * lengths(s)[1]",
    ],
    ids=["near ties in f", "nearly tied distances", "mixed scales"],
)
def test_each_family_reaches_near_ties_and_mixed_scales(family, rare):
    settings, names = Settings(mode="random", family=family), {}
    exec(
        "from itertools import pairwise\ndef lengths(s): return sorted({float(x) for r in s.d for x in r})",
        names,
    )
    cases = families.realise(*scales.draw(np.random.default_rng(0), 500, 4, settings), settings)
    assert sum(eval(rare, names | {"s": space}) for space in cases.all_screened()) >= 3


@pytest.mark.parametrize("ties", CHOICES["ties"])
@pytest.mark.parametrize("family", CHOICES["family"])
@pytest.mark.parametrize("n", [1, 2, 5, 16])
def test_draws_and_their_neighbours_stay_in_the_family(family, ties, n):
    settings = Settings(mode="random", family=family, ties=ties)
    cases = families.realise(*scales.with_neighbours(np.random.default_rng(0), 64, n, settings), settings)
    assert len(cases) > 16
    assert (np.diff(cases.f, axis=1) >= (not settings.tied_function)).all()
    # Building an exact space checks the metric axioms.
    assert n > 5 or all(cases.exact(index).ult or family != "ultrametric" for index in range(4))


def test_the_first_of_a_group_is_the_second_with_two_points_swapped():
    settings = Settings(mode="random", family="euclidean")
    points, f = scales.with_neighbours(np.random.default_rng(0), 16, 6, settings)
    x, y = np.flatnonzero((points[0] != points[1]).any(axis=1))
    assert (points[0, [x, y]] == points[1, [y, x]]).all()
    assert (f[0] == f[1]).all()
    assert f[0, y] - f[0, x] == np.diff(f[0]).min()


@pytest.mark.parametrize("name", RELEASED)
def test_a_version_1_checkpoint_ends_as_it_would_have_even_if_stopped_again(name, tmp_path, monkeypatch):
    options = {
        "seed": 3,
        "n_jobs": 1,
        "checkpoint": shutil.copy(FIXTURES / f"checkpoint-v1-{name}.json", tmp_path),
    }
    with pytest.raises(ProofError, match="by another generator"):
        search(FIXTURES / f"{name}.py", generator=2, **options)
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "run", lambda *_: (_ for _ in ()).throw(KeyboardInterrupt))
        with pytest.raises(KeyboardInterrupt, match="2,048 of 100,000 draws"):
            search(FIXTURES / f"{name}.py", **options)
    assert outcome(search(FIXTURES / f"{name}.py", **options)) == RELEASED[name]


def test_generator_1_repeats_a_released_search():
    assert (
        outcome(search(FIXTURES / "rare_pairs.py", seed=3, generator=1, n_jobs=1)) == RELEASED["rare_pairs"]
    )


def test_the_draws_that_version_2_checkpoints_refer_to_are_unchanged():
    drawn = [
        scales.with_neighbours(np.random.default_rng(0), 16, 5, Settings(family=family, ties=ties))
        for family in CHOICES["family"]
        for ties in ("none", "both")
    ]
    assert zlib.crc32(repr([array.tolist() for pair in drawn for array in pair]).encode()) == 1186166030


def test_a_weak_invariant_does_not_make_every_pair(tmp_path):
    path = write_conjecture(tmp_path, "def invariant(s): return 0\ndef conjecture(a, b): return True")
    assert 2000 < search(path, draws=1024, max_points=4, n_jobs=1).cases <= 8 * 1024

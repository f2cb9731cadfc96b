"""The findings of docs/findings.md: stored ones verify, and the search finds them again unaided."""

import json
import runpy
from collections import Counter
from itertools import combinations, product
from math import prod

import numpy as np
import pytest

from staircode import classify_batch
from staircode_proofs import Space, search, verify
from staircode_proofs._cli import main
from staircode_proofs._enumeration.catalogue import catalogue
from staircode_reference import AugmentedSpace
from tests.proofs.helpers import CONJECTURES


def found(name, **options):
    return search(CONJECTURES / f"{name}.py", n_jobs=1, **options).certificate


@pytest.mark.parametrize("path", sorted(CONJECTURES.glob("*.json")), ids=lambda path: path.stem)
def test_each_stored_certificate_answers_its_conjecture(path):
    conjecture = CONJECTURES / f"{path.name.split('.')[0]}.py"
    assert verify(path, conjecture).kind == (
        "witness" if "maximise" in conjecture.read_text() else "counterexample"
    )


def test_the_footnote_fails_in_both_parts_on_four_points():
    (space,) = found("footnote").spaces
    assert (space.n, len(space.staircodes)) == (4, 2)
    assert {space.er_in(order) for order in space.orders} == {True, False}


def test_a_constant_conqueror_does_not_make_a_summand():
    (space,) = found("constant_conqueror").spaces
    assert space.n == 4
    assert any(space.has_constant_conqueror(x) and not space.is_summand(x) for x in space.points)


def test_the_staircode_distance_does_not_bound_the_interleaving_distance():
    a, b = found("lower_bound").spaces
    assert (a.n, a.staircode, a.betti, a.dec) == (4, b.staircode, b.betti, not b.dec)


def test_the_gromov_hausdorff_distance_does_not_bound_the_staircode_distance():
    space, moved = found("upper_bound").spaces
    assert space.n == 4
    assert space.staircode_distance(moved) > 10**5 * space.gromov_hausdorff(moved) > 0


def test_the_smallest_space_in_dec_and_not_in_er_has_six_points():
    (space,) = found("dec_is_er").spaces
    assert (space.n, space.dec, space.er) == (6, True, False)


def test_dec_without_er_occurs_on_six_points_of_the_plane():
    (space,) = found("dec_is_er", dimension=2, min_points=6, draws=10**6).spaces
    assert (space.n, len(space.coordinates[0]), space.dec, space.er) == (6, 2, True, False)


def test_the_diagram_is_the_staircode_exactly_in_dec_and_can_be_negative():
    assert found("diagram_detects_dec", max_points=4) is None
    assert found("diagram_is_positive").spaces[0].n == 4


@pytest.mark.parametrize("n", range(1, 9))
def test_n_points_can_force_the_most_steps_that_there_is_room_for(n):
    space = Space([2 * n - y for _, y in combinations(range(n), 2)])
    assert sum(map(len, space.staircode)) == 1 + n * (n - 1) // 2


def test_on_four_points_some_staircodes_have_two_modules():
    counts = runpy.run_path(CONJECTURES / "count_modules.py")["count_modules"](4)
    assert counts["types"] == 192
    assert counts["staircodes"] < counts["modules"] < counts["types"]


@pytest.mark.slow
def test_two_functions_and_loops_have_no_staircode():
    assert (found("two_functions").spaces[0].n, found("loops").spaces[0].n) == (4, 6)


def test_the_determined_spaces_on_four_points_are_the_towers_of_stars():
    assert found("determined", max_points=4) is None


def test_the_triangle_inequality_can_determine_a_space_that_is_no_tower():
    space = Space([2, 2, 1, 2, 1, 1])
    tried = np.array(list(product(range(1, 5), repeat=6)))
    heights = classify_batch(tried, heights=True).heights
    ours = classify_batch([[2, 2, 1, 2, 1, 1]], heights=True).heights
    twins = tried[np.isclose(heights, ours, equal_nan=True).all(axis=(1, 2))].tolist()
    assert all(Space(d, metric=False).staircode == space.staircode for d in twins)
    assert [
        d for d in twins if AugmentedSpace.condensed(d, range(4), check_metric=False).broken_axiom() is None
    ] == [[2, 2, 1, 2, 1, 1]]
    assert len(twins) > 1


def test_the_ultrametrics_with_one_staircode_are_counted_by_a_product():
    tried = np.array(list(product(range(1, 4), repeat=6)))
    strata = classify_batch(tried, heights=True)
    counts = Counter(tuple(np.diag(one)) for one in strata.heights[strata.ult] if len(set(np.diag(one))) == 4)
    assert len(counts) == 6
    for h, count in counts.items():
        assert count == prod(sum(h[y] > h[x] for y in range(x)) for x in range(1, 4))


def test_only_the_three_pairings_have_a_common_basis_over_some_fields():
    script = runpy.run_path(CONJECTURES / "three_pairings.py")
    assert script["families_that_depend_on_the_field"]() == [script["PAIRINGS"]]


def test_the_catalogue_on_four_points_adds_up_to_the_census(capsys, tmp_path):
    assert main(["catalogue", "4", "--format", "json", "--draw", str(tmp_path / "c.png")]) == 0
    tangled = [entry for entry in json.loads(capsys.readouterr().out) if len(entry["generators"]) > 1]
    assert (len(tangled), sum(entry["orders"] for entry in tangled)) == (4, 720 - 688)
    for entry in tangled:
        assert len(Space(entry["first"]).summands[1].relation_grades) == len(entry["relations"])
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")


def test_a_sample_of_every_type_is_the_whole_catalogue_and_six_points_need_a_sample(capsys):
    assert catalogue(4, sample=192) == catalogue(4)
    assert main(["catalogue", "6"]) == 1
    assert "--sample" in capsys.readouterr().err
    assert main(["catalogue", "6", "--sample", "5"]) == 0
    assert "in a sample of 5 types" in capsys.readouterr().out


def constructed(name, n):
    return runpy.run_path(CONJECTURES / "constructions.py")[name](n)


def classified(space, subsets):
    return classify_batch([[space.d[x][y] for x, y in combinations(kept, 2)] for kept in subsets])


@pytest.mark.parametrize("n", range(4, 13))
def test_a_space_outside_dec_can_have_every_proper_subspace_in_er(n):
    space = constructed("minimal_outside_dec", n)
    assert not space.dec
    assert all(classified(space, combinations(range(n), size)).er.all() for size in range(2, n))


@pytest.mark.parametrize("n", [5, 6, 7, 8, 9, 12, 16])
def test_in_dec_all_but_five_points_can_lack_a_constant_conqueror(n):
    space = constructed("fewest_constant_conquerors", n)
    assert space.dec
    assert [x for x in space.points if not space.has_constant_conqueror(x)] == list(range(3, n - 2))


def test_in_dec_the_three_oldest_and_the_two_youngest_points_have_constant_conquerors():
    for n in range(4, 10):
        strata = classify_batch(np.random.default_rng(n).integers(2 * n, size=(40_000, n * (n - 1) // 2)))
        assert strata.constant[strata.dec][:, [0, 1, 2, -2, -1]].all()
        assert not strata.constant[:, [2, -2]].all(axis=0).any()


@pytest.mark.parametrize("n", range(3, 9))
def test_a_summand_can_hold_all_but_two_points(n):
    space = constructed("largest_summand", n)
    assert [len(part.points) for part in space.summands] == [1, n - 2, 1]
    assert space.summand_end_dimensions() == (1, 1, 1)


def test_the_oldest_of_its_block_need_not_split_off():
    """So the clauses for `is_summand` need a map back, although those for Dec do not."""
    space = Space([20, 10, 30, 21, 5, 1], metric=False)
    inside = [space.clusters(3, 9), space.clusters(4, 4)]
    assert space.staircode[2] == ((3, 10), (4, 5))
    assert all(cluster <= {2, 3} or not cluster & {2, 3} for clusters in inside for cluster in clusters)
    assert not space.is_summand(2)

"""Every query against the exact reference, on spaces full of ties, zeros and missing edges."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, groupby

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

import staircode
import staircode_reference as reference
from tests.strategies import Case, cases

SIGMAS = st.integers(-14, 14).map(lambda twice: twice / 2)
EPSILONS = st.sampled_from([-1, 0, 0.5, 1, 2, 3, 4, 7.5, 20, 1000])


def space_of(case):
    return reference.AugmentedSpace(*case.exact(), check_metric=False)


def sign(case):
    return -1 if case.descending else 1


def exact(sigma, epsilon, case):
    return Fraction(sign(case) * sigma), Fraction(epsilon)


def tally(grades, case):
    return Counter((sign(case) * sigma, epsilon) for sigma, epsilon in grades.tolist())


def oldest_of_clusters(space, grade):
    blocks = list(reference.BipersistenceTreegram(space).at(grade))
    oldest = {x: min(block, key=space.points.index) for block in blocks for x in block}
    return [oldest.get(x, -1) for x in range(len(space))]


@st.composite
def cases_with_lines(draw, slopes=(0.25, 0.5, 1, 2, 8, 0.1, 1 / 3, 3, 7e-9, 1e9)):
    """The slope is against time. Most lines pass through a corner, or as near as floats allow."""
    case = draw(cases(min_points=1))
    slope = draw(st.sampled_from(slopes))
    time = sign(case) * draw(st.sampled_from(case.f))
    height = draw(st.sampled_from(sorted({x for row in case.d for x in row} - {math.inf})))
    return case, slope, height - slope * time + draw(st.sampled_from([0, 0, 0, -0.5, 0.5, -3]))


def bars_of(barcode, case):
    ends = zip(sign(case) * barcode.births, sign(case) * barcode.deaths, strict=True)
    return dict(zip(barcode.points.tolist(), ends, strict=True))


@given(cases_with_lines())
def test_bars_are_the_exact_ones_rounded_once(drawn):
    case, slope, intercept = drawn
    line = reference.Line(Fraction(slope), Fraction(intercept))
    staircases = reference.staircases(space_of(case))
    rounded = {x: tuple(map(float, one.intersect(line))) for x, one in staircases.items()}
    barcode = case.compute().barcode(sign(case) * slope, intercept)
    assert bars_of(barcode, case) == {x: bar for x, bar in rounded.items() if bar[0] < bar[1]}


@given(cases_with_lines(slopes=(0, 0.25, 1, 2, 8)))
def test_barcode_is_gudhis_of_the_restricted_filtration(drawn):
    case, slope, intercept = drawn

    def reaches(height):
        return (height - intercept) / slope if slope else -math.inf if height <= intercept else math.inf

    births = [max(sign(case) * value, reaches(0)) for value in case.f]
    simplices = [([x], birth) for x, birth in enumerate(births)]
    for x, y in combinations(range(len(births)), 2):
        if case.d[x][y] <= case.max_scale:
            simplices.append(([x, y], max(births[x], births[y], reaches(case.d[x][y]))))
    tree = pytest.importorskip("gudhi").SimplexTree()
    for simplex, value in simplices:
        if value < math.inf:
            tree.insert(simplex, value)
    expected = [list(bar) for degree, bar in tree.persistence(persistence_dim_max=True) if degree == 0]
    diagram = case.compute().barcode(sign(case) * slope, intercept).diagram()
    assert sorted(diagram.tolist()) == sorted(expected)


@given(cases(), SIGMAS)
def test_a_vertical_slice_holds_each_points_height(case, sigma):
    staircases = reference.staircases(space_of(case))
    heights = {x: float(one.height(Fraction(sign(case) * sigma))) for x, one in staircases.items()}
    barcode = case.compute().barcode(sigma=sigma)
    assert not barcode.births.any()
    assert dict(zip(barcode.points, barcode.deaths, strict=True)) == {x: h for x, h in heights.items() if h}


@given(cases(), EPSILONS)
def test_a_horizontal_slice_lasts_while_the_point_is_oldest(case, epsilon):
    expected = {}
    for x, one in reference.staircases(space_of(case)).items():
        if (one.birth, Fraction(epsilon)) in one:
            ends = [time for time, _ in one.steps if (time, Fraction(epsilon)) not in one]
            expected[x] = one.birth, min(ends, default=math.inf)
    assert bars_of(case.compute().barcode(0, epsilon), case) == expected


@given(cases_with_lines(slopes=(0, 0.25, 1, 2, 8)))
def test_treegram_has_the_clusters_all_along_its_line(drawn):
    case, slope, intercept = drawn
    space, treegram = space_of(case), case.compute().treegram(sign(case) * slope, intercept)
    events = {*treegram.births.tolist(), *treegram.deaths.tolist(), *case.f} - {math.inf, -math.inf}
    for sigma in {event + shift for event in events for shift in (-1 / 32, 0)}:
        expected = oldest_of_clusters(space, exact(sigma, sign(case) * slope * sigma + intercept, case))
        assert treegram.labels(sigma).tolist() == expected
        dying = treegram.deaths == sigma
        assert treegram.conquerors[dying].tolist() == [expected[x] for x in treegram.points[dying]]
    assert ((treegram.conquerors == -1) == np.isinf(treegram.deaths)).all()


@given(cases(), SIGMAS, EPSILONS)
def test_labels_name_the_oldest_of_each_cluster(case, sigma, epsilon):
    code, expected = case.compute(), oldest_of_clusters(space_of(case), exact(sigma, epsilon, case))
    assert code.labels(sigma, epsilon).tolist() == expected
    assert code.treegram(sigma=sigma).labels(epsilon).tolist() == expected


@pytest.mark.filterwarnings("ignore::staircode.InputWarning")
@given(cases_with_lines(slopes=(0.25, 1, 2, 8)), st.integers(1, 4))
def test_k_clusters_keep_the_longest_bars_and_all_that_they_held(drawn, k):
    case, slope, intercept = drawn
    space, line = space_of(case), reference.Line(Fraction(slope), Fraction(intercept))
    bars = {x: reference.staircase(space, x).intersect(line) for x in space.points}
    lengths = {x: float(bar.death) - float(bar.birth) for x, bar in bars.items() if not bar.is_empty}
    kept = sorted(lengths, key=lambda x: -lengths[x])[:k]

    labels = case.compute().clusters(k, sign(case) * slope, intercept).tolist()
    assert set(labels) - {-1} == set(kept)
    treegram = reference.BipersistenceTreegram(space).restrict(line)
    for x, label in enumerate(labels):
        meetings = {y: float(treegram.merge_time(x, y)) for y in kept}
        first = min(meetings.values())
        assert label == -1 if first == math.inf else meetings[label] == first


@given(cases(min_points=2), SIGMAS | st.none())
def test_linkage_has_the_chain_distances_of_the_sublevel_set(case, sigma):
    code, space = case.compute(), space_of(case)
    sublevel = space if sigma is None else space.sublevel(Fraction(sign(case) * sigma))
    leaves = sorted(sublevel.points)
    matrix = code.linkage(sigma)
    assert sigma is None or code.sublevel(sigma).tolist() == leaves
    assert matrix.shape == (max(len(leaves) - 1, 0), 4)
    if len(leaves) > 1:
        assert hierarchy.is_valid_linkage(matrix, throw=True)
        assert (matrix[1:, 2] >= matrix[:-1, 2]).all()
        assert hierarchy.to_tree(matrix).count == len(leaves)
        expected = [float(reference.chain_distance(sublevel, x, y)) for x, y in combinations(leaves, 2)]
        assert hierarchy.cophenet(matrix).tolist() == expected


@given(cases(), st.lists(st.tuples(SIGMAS, EPSILONS), min_size=1, max_size=20))
def test_hilbert_function_counts_clusters_at_points_and_on_grids(case, grades):
    code, clusters = case.compute(), reference.BipersistenceTreegram(space_of(case))
    sigmas, epsilons = np.array(grades).T
    expected = [clusters.cardinality(exact(*grade, case)) for grade in grades]
    assert code.hilbert(sigmas, epsilons).tolist() == expected
    assert code.hilbert(*grades[0]) == expected[0]
    grid = [[clusters.cardinality(exact(s, e, case)) for e in epsilons[:4]] for s in sigmas[:3]]
    assert code.hilbert_grid(sigmas[:3], epsilons[:4]).tolist() == grid


@given(cases(), st.lists(st.tuples(SIGMAS, SIGMAS, EPSILONS, EPSILONS), min_size=1, max_size=4))
def test_rank_is_that_of_the_modules_map(case, draws):
    module = reference.h0(space_of(case))
    pairs = [list(zip(sorted(d[:2], reverse=case.descending), sorted(d[2:]), strict=True)) for d in draws]
    expected = [module.map(exact(*a, case), exact(*b, case)).rank for a, b in pairs]
    assert case.compute().rank(*zip(*pairs, strict=True)).tolist() == expected


@given(cases())
def test_corners_and_feature_functions(case):
    code, staircases = case.compute(), reference.staircases(space_of(case))
    for x, one in staircases.items():
        assert [tally(rows, case) for rows in code.corners(x)] == [Counter(one.corners(j)) for j in range(3)]
    expected = reference.feature_functions(staircases.values())
    assert tuple(tally(rows, case) for rows in code.feature_functions()) == expected


@given(cases())
def test_betti_numbers_and_their_signed_measure(case):
    code, expected = case.compute(), reference.betti(*case.exact())
    assert [tally(rows, case) for rows in code.betti()] == [Counter(beta) for beta in expected]
    signed = Counter(expected[0]) + Counter(expected[2])
    signed.subtract(expected[1])
    points, weights = code.signed_measure()
    measure = list(zip(map(tuple, points.tolist()), weights.tolist(), strict=True))
    assert measure == sorted((grade, weight) for grade, weight in signed.items() if weight)


def test_with_ties_the_supports_of_the_betti_numbers_can_meet():
    case = Case(squareform([6, 6, 2, 6, 6, 2]).tolist(), [2, 3, 2, 3])
    _, beta1, beta2 = case.compute().betti()
    assert beta1.tolist() == [[2, 6], [3, 2], [3, 2], [3, 6]]
    assert beta2.tolist() == [[3, 6]]


@given(cases(), st.lists(st.tuples(SIGMAS, EPSILONS), max_size=6))
def test_presentation_is_minimal_and_presents_the_clusters(case, grades):
    code, space = case.compute(), space_of(case)
    generators, generator_grades, relations, relation_grades = code.presentation()
    beta0, beta1, _ = reference.betti(*case.exact())
    assert (tally(generator_grades, case), tally(relation_grades, case)) == (beta0, beta1)
    assert generator_grades[:, 0].tolist() == [case.f[x] for x in generators]
    assert (relations[:, 0] < relations[:, 1]).all()
    for sigma, epsilon in [*grades, *relation_grades.tolist()]:
        born, holding = (
            (sign(case) * rows[:, 0] <= sign(case) * sigma) & (rows[:, 1] <= epsilon)
            for rows in (generator_grades, relation_grades)
        )
        assert born[relations[holding]].all()
        present = generators[born].tolist()
        presented = reference.SubPartition.components(present, generators[relations[holding]].tolist())
        clusters = reference.BipersistenceTreegram(space).at(exact(sigma, epsilon, case))
        assert set(presented) == {block & set(present) for block in clusters}


@st.composite
def generic_cases(draw):
    n = draw(st.integers(2, 7))
    lengths = draw(st.permutations(range(1, math.comb(n, 2) + 1)))
    return Case(squareform(lengths).tolist(), draw(st.permutations(range(n))), draw(st.booleans()))


def edges_in_the_documented_order(space):
    """By length, by the younger end, and then by the oldest point of the cluster that they reach."""
    age = {x: place for place, x in enumerate(space.points)}
    ordered = []
    for _, tied in groupby(space.edges, lambda edge: (space.length(edge), max(map(age.get, edge)))):
        tied = [sorted(edge, key=age.get) for edge in tied]
        arrived = [edge for edge in ordered if age[edge[1]] <= age[tied[0][1]]]
        clusters = reference.SubPartition.components(space.points, arrived)
        ordered += sorted(tied, key=lambda edge: min(map(age.get, clusters.block_of(edge[0]))))
    return list(map(tuple, ordered))


def assert_z2_betti_numbers_are_the_papers(indexed, case):
    space = space_of(case)
    ranked = reference.z2_indexed(space, edges_in_the_documented_order(space))
    expected = reference.betti_by_corners(ranked.space)
    levels = sorted({0, *(level for _, level in expected[1])})
    assert indexed.epsilons.tolist() == [ranked.epsilons[level] for level in levels]
    assert (sign(case) * indexed.sigmas).tolist() == list(ranked.sigmas.values())
    for rows, beta in zip(indexed[:3], expected, strict=True):
        assert [(column, levels[level]) for column, level in rows.tolist()] == sorted(
            Counter(beta).elements()
        )


@given(generic_cases() | cases(min_points=1))
@example(Case([[0, 3, 2, 1], [3, 0, 2, 1], [2, 2, 0, 3], [1, 1, 3, 0]], [0, 1, 2, 3]))
def test_z2_betti_numbers_are_the_papers(case):
    assert_z2_betti_numbers_are_the_papers(staircode.z2_betti(case.matrix(), case.f, **case.options()), case)


@given(generic_cases() | cases(min_points=1))
def test_a_staircode_gives_the_papers_z2_betti_numbers_or_none(case):
    if len(set(case.f)) == len(case.f):
        assert_z2_betti_numbers_are_the_papers(case.compute().z2_betti(), case)
    else:
        with pytest.raises(staircode.InputError, match=r"tie at sigma = .*staircode\.z2_betti"):
            case.compute().z2_betti()


@given(cases_with_lines(), st.randoms(use_true_random=False))
def test_reordering_the_rows_changes_no_invariant(drawn, random):
    case, slope, intercept = drawn
    rows = random.sample(range(len(case.f)), len(case.f))
    shuffled = case._replace(d=[[case.d[x][y] for y in rows] for x in rows], f=[case.f[x] for x in rows])

    def invariants(code: staircode.Staircode):
        return (
            [beta.tolist() for beta in code.betti()],
            code.hilbert_grid(range(-1, 8), range(41)).tolist(),
            sorted(code.barcode(sign(case) * slope, intercept).diagram().tolist()),
        )

    assert invariants(case.compute()) == invariants(shuffled.compute())

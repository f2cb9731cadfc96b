"""A bug planted in the reference fails the claim or the check that concerns it."""

import pytest

import staircode_reference as ref
from staircode_proofs._ledger import levels
from staircode_proofs._ledger.checks import CHECKS
from staircode_proofs._ledger.entries import ENTRIES
from staircode_proofs._ledger.runner import check, examine
from staircode_reference import _betti
from tests.proofs.ledger.reference import PUBLIC, function_named, planted, quick_samples

FEW = [levels.all_orders(3), levels.PAPER, levels.CHOSEN, levels.KISSING]
"""Parts of the quick level."""
TO_DEC = "    homology = h0(space, field)\n"
GIVES_UP = "if not w <= u and not w & (u + span) <= span:"

# The function, a piece of its text, what takes its place, and a claim that must notice.
BUGS = {
    "is_dec ignores the field": (ref.is_dec, TO_DEC, "    homology = h0(space, 0)\n", "er-implies-dec"),
    "is_dec is over Q, and says so": (ref.is_dec, TO_DEC, "    field = 0\n" + TO_DEC, "er-implies-dec"),
    "is_dec says yes to ties": (
        ref.is_dec,
        GIVES_UP,
        GIVES_UP.replace("if ", "if space.is_injective and "),
        "abstract-barcode-is-the-staircode",
    ),
    "is_dec has wrong generators": (ref.is_dec, "homology.chain(vector))", "{0: 1})", "constant-conqueror"),
    "is_dec has a wrong obstruction": (ref.is_dec, "tuple(rounds))", "())", "aug-exceeds-dec"),
    "conquerors at the ends only": (
        ref.constant_conquerors,
        "in lifetime(space, x)",
        "in (space.f[x], space.sigmas[-1])",
        "constant-conqueror",
    ),
    "conquerors skip the last sigma": (
        ref.constant_conquerors,
        "in lifetime(space, x)",
        "in lifetime(space, x)[:3]",
        "er-implies-dec",
    ),
    "is_er skips a point": (
        ref.is_er,
        "in space.points:",
        "in space.points[:2] + space.points[3:]:",
        "er-implies-dec",
    ),
    "is_summand forgets the birth": (ref.is_summand, "earlier | ", "", "dec-is-an-isomorphism-test"),
    "is_summand always refuses": (ref.is_summand, "if images <= killed", "if True", "unique-summands"),
    "is_ult wants equal distances": (
        ref.is_ult,
        "less(d[x][y], d[x][z]) and less(d[y][z], d[x][z])",
        "len(space.epsilons) > 2",
        "ult-implies-rep",
    ),
    "is_ult skips a point": (ref.is_ult, ", space.points):", ", space.points[1:]):", "ultrametric"),
    "is_rep skips the last sigma": (
        ref.is_rep,
        "a[1] == b[1]",
        "a[1] == b[1] and b[0] < 3",
        "rep-implies-er",
    ),
    "is_rec takes any staircase": (
        ref.is_rec,
        "_into_rectangles(is_dec(space, field))",
        "is_dec(space, field)",
        "ultrametric",
    ),
    "one compatible order": (
        ref.compatible_orders,
        "_orders_within(ties)",
        "iter([space.points])",
        "footnote-conquerors-ignore-the-order",
    ),
    "any order is compatible": (
        ref.compatible_orders,
        "_orders_within(ties)",
        "permutations(space.points)",
        "distinct-births-fix-the-order",
    ),
    "the elder rule takes any order": (
        ref.elder_rule_barcode,
        "less(birth[y], birth[x])",
        "False",
        "distinct-births-fix-the-order",
    ),
    "some order is taken for all": (
        ref.is_er_for_all_orders,
        "False",
        "True",
        "footnote-conquerors-ignore-the-order",
    ),
    "a rank is too small": (
        _betti._koszul_homology,
        "out.width - out.rank - into.rank, into.width - into.rank",
        "out.width - out.rank, into.width",
        "dimension-from-betti-numbers",
    ),
    "the edge order is ignored": (
        ref.z2_indexed,
        "enumerate(edges, 1)",
        "enumerate(space.edges, 1)",
        "betti-formula-with-ties",
    ),
    "a step is lost": (ref.staircase, "lifetime(space, x)", "lifetime(space, x)[:2]", "size-bound"),
    "a conqueror is ignored": (
        ref.fibered_treegram,
        "(x, y) for",
        "(x, min(present)) for",
        "fibered-treegram",
    ),
}


# For each check: a function of the reference, a piece of its text, and what takes its place.
FAULTS = {
    "reference-numbers": [
        ("sort_key", "by_value(exact(value, ", "float(exact(value, "),
        ("_numbers._signed_square", "sympy.sign(value) * square", "square"),
        ("_numbers._compare_algebraic", "coefficients[-1] == 0", "False"),
        ("from_floats", "as_integer_ratio())", "as_integer_ratio()).limit_denominator(10**30)"),
        ("limits", "**_limits.get(), ", "**_DEFAULT_LIMITS, "),
        ("limits", "_limits.reset(token)", "token.old_value is token.MISSING and _limits.reset(token)"),
        ("Bar.__eq__", "same_values(self, other)", "tuple(self) == tuple(other)"),
        ("Bar.__ne__", "not self == other", "tuple(self) != tuple(other)"),
        ("Bar.__hash__", "hash_of_values(self)", "hash(tuple(self))"),
        ("Staircase.__eq__", "same_values(", "(lambda a, b: not any(map(compare, a, b)))("),
        ("Staircase.__hash__", "hash_of_values(chain(*self.steps))", "hash(self.steps)"),
        ("Treegram.__eq__", " and same_values(self.times, other.times)", ""),
        ("Treegram.__hash__", "self.partitions", "(self.partitions, self.times)"),
        ("Verdict.__bool__", "self.holds", "bool(self.witness)"),
        ("Verdict.__eq__", "other == self.holds", "other is self"),
        ("Verdict.__hash__", "self.holds", "self.reason"),
    ],
    "reference-linear-algebra": [
        ("Matrix", "_vector(row, field)", "_vector(row, 0)"),
        ("_linear._scalar", "pow(value.denominator, -1, field)", "value.denominator"),
        ("Matrix.zero", "width, field)", "width, 0)"),
        ("Matrix.identity", "i == j", "i + j == size - 1"),
        ("Matrix.shape", "len(self.rows), self.width", "len(self.rows), self.width * bool(self.rows)"),
        ("Matrix.columns", "((),) * self.width", "()"),
        ("Matrix.transposed", "self.columns", "self.columns[::-1]"),
        ("Matrix.rank", "_row_space(self)", "_row_space(Matrix(self.rows, self.width))"),
        ("Matrix.is_invertible", " == len(self.rows)", ""),
        ("Matrix.kernel", "_row_space(self)", "_row_space(Matrix(self.rows[:3], self.width, self.field))"),
        ("Matrix.left_inverse", "[: self.width]]", "[: self.width][::-1]]"),
        ("Matrix.to_domain_matrix", "i: dict(row)", "len(self.rows) - 1 - i: dict(row)"),
        ("Matrix.__matmul__", "map(mul, row, column)", "map(mul, row[:3], column)"),
        ("Matrix.__neg__", "-entry", "entry"),
        ("Matrix.__eq__", "other.field)", "self.field)"),
        ("Matrix.__hash__", "self._hash", "id(self)"),
        ("Subspace", "= echelon", "= Matrix(echelon.rows[::-1], echelon.width, echelon.field)"),
        ("Subspace.span", "Matrix(vectors,", "Matrix(list(vectors)[:n],"),
        ("Subspace.dimension", "len(self.basis.rows)", "min(3, len(self.basis.rows))"),
        ("Subspace.pivots", "next(j", "max(j"),
        ("Subspace.annihilator", "_dense(forms,", "_dense(forms[:3],"),
        ("Subspace.beyond", "other += other._line(vector)", "pass"),
        ("Subspace.__add__", "other.basis.rows))", "other.basis.rows[:2]))"),
        (
            "Subspace.__and__",
            "(self.annihilator + other.annihilator).annihilator",
            "Subspace.span(set(self.basis.rows) & set(other.basis.rows), self.basis.width, self.basis.field)",
        ),
        ("Subspace.__le__", "self + other == other", "set(self.pivots) <= set(other.pivots)"),
        ("Subspace.__contains__", "<= self", "== self"),
        ("Subspace.__eq__", "self.basis == other.basis", "self.pivots == other.pivots"),
        ("Subspace.__hash__", "self.basis._hash", "id(self)"),
    ],
    "reference-spaces": [
        ("AugmentedSpace", "sorted(range(len(values)),", "sorted(range(len(values))[::-1],"),
        (
            "AugmentedSpace.condensed",
            "combinations(range(n), 2)",
            "sorted(combinations(range(n), 2), key=max)",
        ),
        ("AugmentedSpace.euclidean", "zip(p, q, strict=True)", "zip(p[:2], q)"),
        ("AugmentedSpace.broken_axiom", "2), self.points)", "2), self.points[1:])"),
        ("AugmentedSpace.sigmas", "in self.points", "in sorted(self.points)"),
        ("AugmentedSpace.epsilons", "[0, *map", "[*map"),
        ("AugmentedSpace.edges", "sorted(pairs,", "sorted(sorted(pairs),"),
        ("AugmentedSpace.length", "[edge[1]]", "[edge[1]] or 1"),
        ("AugmentedSpace.is_injective", "== len(self.points)", ">= len(self.points) - 1"),
        ("AugmentedSpace.is_generic", "self.is_injective and ", ""),
        (
            "AugmentedSpace.older_than",
            "self.points[: self.points.index(x)]",
            "tuple(sorted(self.points[: self.points.index(x)]))",
        ),
        ("AugmentedSpace.sublevel", "[count_at_most(", "[sigma in self.sigmas and count_at_most("),
        ("AugmentedSpace.reordered", "self._compatible(order)", "self.points"),
        ("AugmentedSpace.__len__", "self.points", "self.f"),
        ("AugmentedSpace.__eq__", "other.points)", "self.points)"),
        ("AugmentedSpace.__hash__", "hash((self.d, self.f, self.points))", "id(self)"),
        ("compatible_orders", "tuple(tie) for", "tuple(sorted(tie)) for"),
        ("chain_distance", "get(y, oo)", "get(y) or (0 if x == y else oo)"),
        ("z2_indexed", "0 if x == y else oo", "0 if x == y else len(edges) + 1"),
        ("Z2Indexed.real_grade", "self.epsilons[grade[1]]", "self.epsilons[min(grade[1], 6)]"),
    ],
    "reference-staircodes": [
        (
            "staircase",
            "in lifetime(space, x))",
            "in lifetime(space, x) if sigma == space.f[x] or height(space, x, sigma))",
        ),
        (
            "staircases",
            "staircase(space, x)",
            "staircase(space.reordered(sorted(space.points, key=lambda y: (space.f[y], y))), x)",
        ),
        ("staircode", ".values()]", ".values() if not one.is_empty]"),
        ("oldest_conquerors", "-1 if y is None else y", "y or -1"),
        ("conquerors", "== nearest", "== nearest != oo"),
        ("constant_conquerors", "if not space.older_than(x)", "if space.f[x] == space.sigmas[0]"),
        ("decorated_staircode", ", key=space.points.index", ""),
        ("DecoratedStaircase.conqueror", "if passed else None", "if self.conquerors else None"),
        ("all_staircodes", "in compatible_orders(space)", "in list(compatible_orders(space))[:1]"),
    ],
    "reference-staircases": [
        ("Line", "not less(0, self.slope)", "less(self.slope, 0)"),
        ("Line.at", "self.slope * sigma + self.intercept", "self.slope * (sigma + self.intercept)"),
        ("Line.reaches", "Fraction(1) * (epsilon - self.intercept) /", "(epsilon - self.intercept) //"),
        ("Line.crossings", "if epsilon is not oo", "if epsilon and epsilon is not oo"),
        ("Bar.is_empty", "at_most", "less"),
        ("as_barcode", "(bar for bar in not_by_point(bars) if", "(bar for bar in set(bars) if"),
        ("Staircase", '"steps", checked', '"steps", checked[:1] + tuple(s for s in checked[1:] if s[1])'),
        ("Staircase.under", "steps.append((sigma, height))", "steps.append((sigma + bool(steps), height))"),
        ("Staircase.birth", "steps[0]", "steps[-1]"),
        ("Staircase.is_empty", "steps[0]", "steps[-1]"),
        ("Staircase.is_rectangle", "less(0, height)", "1"),
        ("Staircase.height", "at_most(start", "less(start"),
        ("Staircase.__contains__", "at_most(0, epsilon) and ", ""),
        ("Staircase.corners", "is not oo", "is not oo and (corner[1] or not kind)"),
        ("Staircase.intersect", "in self.steps", "in self.steps[:2]"),
        ("as_multiset", "sorted(kept", "sorted(set(kept)"),
        ("feature_functions", "list(not_by", "set(not_by"),
        ("fibered_barcode", "not_by_point(staircases)", "set(staircases)"),
    ],
    "reference-treegrams": [
        ("SubPartition", "key=sorted", "key=max"),
        ("SubPartition.components", "__getitem__, link)", "__getitem__, list(link)[:2])"),
        (
            "SubPartition.underlying_set",
            "_NOBODY.union(*self.blocks)",
            "frozenset(range(sum(map(len, self))))",
        ),
        ("SubPartition.block_of", "x, _NOBODY", "x, frozenset([x])"),
        ("SubPartition.__le__", "block <= other.block_of(min(block))", "other.block_of(min(block))"),
        ("SubPartition.__iter__", "iter(", "reversed("),
        ("SubPartition.__len__", "self.blocks", "self.blocks or [0]"),
        ("Treegram", "now != before", "len(now) != len(before)"),
        ("Treegram.of", "in filtration.grid", "in list(filtration.grid)[:5]"),
        ("Treegram.points", "partitions[-1]", "partitions[0]"),
        ("Treegram.at", "if passed else", "if self.times else"),
        ("Treegram.birth", "self.merge_time(x, x)", "self.merge_time(x, self.points[0])"),
        ("Treegram.merge_time", ", oo)", ", self.times[-1])"),
        ("elder_rule_barcode", "sorted(birth, key", "sorted(reversed(birth), key"),
        ("BipersistenceTreegram", "rips_graph(space)", "rips_graph(space.sublevel(space.sigmas[:4][-1]))"),
        ("BipersistenceTreegram.grid", "self._filtration.grid", "Grid(self.space.sigmas, [0])"),
        ("BipersistenceTreegram.at", "at(grade)", "at((grade[0], abs(grade[1])))"),
        ("BipersistenceTreegram.cardinality", "self.at(grade)", "self.at(grade).underlying_set"),
        ("BipersistenceTreegram.restrict", "self.space.epsilons", "self.space.epsilons[1:]"),
        ("BipersistenceTreegram.dendrogram", "(sigma).epsilons", "(sigma).epsilons[:3]"),
        ("fibered_treegram", "if y is not None", "if y"),
    ],
    "reference-bottleneck": [
        ("bottleneck_distance", "sum(endless[0]) != sum(endless[1])", "any(endless[0] + endless[1])"),
        ("_matching._Assignment", "left_over[0], 2)", "left_over[0], 1)"),
        ("_matching._Assignment", "in (1, -1)", "in (1,)"),
        ("_matching._Assignment.least", "limit = min(", "limit = max("),
    ],
    "reference-matching": [
        # It never refines a cell.
        ("matching_distance", "if bound > best:", "if False:"),
        ("matching_distance", "in (True, False)", "in (True,)"),
        ("matching_distance", "height * aspect", "height"),
        ("matching_distance", "for kind in range(3)", "for kind in range(2)"),
        ("_matching._terms_at_vertices", "min(1, line.slope) * ", ""),
        ("_matching._pieces", "far = 1 + max(", "far = 1 + 0 * max("),
    ],
    "reference-modules": [
        ("Grid", "before for before, after", "axis[0] for before, after"),
        ("Grid.before", "*grade[axis + 1 :]", "*grade[:axis:-1]"),
        ("Grid.predecessors", "grade)\n", "grade)[:2]\n"),
        ("Grid.arrows", "_arrows_on(self)", "_arrows_on(self)[::-1]"),
        ("Grid.floor", "if all(count", "if any(count"),
        ("Grid.refined", "for grade in listed", "for grade in listed[:1]"),
        ("Grid.__iter__", "product(*self.axes)", "iter(sorted(product(*self.axes), key=sum))"),
        ("Grid.__len__", "prod(", "sum("),
        ("Grid.__eq__", "self.axes == other.axes", "self.axes[0] == other.axes[0]"),
        ("Grid.__hash__", "hash(self.axes)", "id(self)"),
        ("GradedMatrix", "not precedes(row, column)", "row > column"),
        ("GradedMatrix.support", "if entry", "if entry > 0"),
        ("GradedMatrix.images", "tuple(born[grade])", "tuple(born[grade][:1])"),
        (
            "Cokernel",
            "presentation.images(grid)",
            "{a: free_module(presentation.row_grades, grid, field)[a] "
            "& presentation.images(grid)[max(grid)] for a in grid}",
        ),
        ("PersistenceModule", "pair: arrow(*pair)", "pair: -arrow(*pair)"),
        (
            "PersistenceModule.dimension",
            "self._dimension(self.grid.floor(grade))",
            "self.dimensions.get(grade, 0)",
        ),
        ("PersistenceModule.map", "self.grid.floor(a), ", "a if a in self.dimensions else None, "),
        ("PersistenceModule.commutes", "range(len(d)), 2", "range(len(d))[:2], 2"),
        ("PersistenceModule.restrict", "self._map(places[s], places[t])", "-self._map(places[s], places[t])"),
        (
            "PersistenceModule.barcode",
            "range(born_at(i, j - 1) - born_at(i, j))",
            "range(born_at(i, j - 1) > born_at(i, j))",
        ),
        ("interval_module", "(inside, grid, field)", "(inside[::-1], grid, field)"),
        ("direct_sum", "list(modules)", "list(modules)[:2]"),
        ("Morphism", "a: component(a)", "a: -component(a)"),
        (
            "Morphism.is_natural",
            "self.source.arrows.items()",
            "[(pair, one) for pair, one in self.source.arrows.items() if pair[0][0] != pair[1][0]]",
        ),
        ("Morphism.is_isomorphism", " and self.is_natural()", ""),
        ("Morphism.is_isomorphism", "all(matrix", "any(matrix"),
        (
            "Morphism.__matmul__",
            "self.components[a] @ first.components[a]",
            "first.components[a] @ self.components[a]",
        ),
        ("betti_by_koszul", "beta[d] = dimension", "beta[d] = 1"),
    ],
    "reference-complexes": [
        # It keeps only edges.
        ("rips_multifiltration", "spaces[0], max_dimension", "spaces[0], 1"),
        ("rips_multifiltration", "for space in spaces), diameter", "for space in spaces[::-1]), diameter"),
        ("rips_bifiltration", "for x in one]", "for x in one[:2]]"),
        ("_complexes._diameters", "combinations(simplex, 2)", "pairwise(simplex)"),
        ("rips_complex", "(space, max_dimension)", "(space, max_dimension or None)"),
        ("SimplicialComplex", "tuple(sorted(set(one)))", "tuple(sorted(set(one))[:3])"),
        ("SimplicialComplex.of_dimension", "sorted(simplex", "list(simplex"),
        ("SimplicialComplex.boundary", "(-1) ** i", "(-1) ** min(i, 1)"),
        (
            "SimplicialComplex.pi0",
            "_components(self)",
            "SubPartition.components({x for one in self.of_dimension(1) for x in one}, self.of_dimension(1))",
        ),
        ("SimplicialComplex.__le__", "<= other", "< other"),
        ("Filtration", "not all(precedes(self.births[face], grade)", "not all(self.births[face] <= grade"),
        ("Filtration.grid", "in self.births.values()", "in list(self.births.values())[:12]"),
        ("Filtration.at", "count_at_most(times, time)", "count_at_most(times, time) or None"),
        ("Filtration.boundary", "boundary(k, field))", "boundary(k, field * (k < 2)))"),
        ("Filtration.restrict", "line.reaches(e)", "line.reaches(e) if e else s"),
    ],
    "reference-homology": [
        ("homology", "given, degree + 1)", "given, max(degree, 1))"),
        ("homology", "given, degree + 1)", "given, min(degree + 1, 2))"),
        ("homology", "    grid, down =", "    field *= degree == 0\n    grid, down ="),
        (
            "homology",
            "classes[b][0] @ classes[a][1]",
            "Matrix.zero(classes[b][1].width, classes[a][1].width, "
            "field) if degree else classes[b][0] @ classes[a][1]",
        ),
    ],
    "reference-h0": [
        ("h0", "grid_of(space) if grid is None else grid", "grid_of(space)"),
        (
            "Homology",
            "[x for (x,) in filtration.complex.of_dimension(0)]",
            "[x for (x,) in filtration.complex.of_dimension(0)[::-1]]",
        ),
        ("Homology.projection", "grade)[0]", "grade)[1].transposed"),
        ("Homology.representatives", "grade)[1]", "grade)[0].transposed"),
        ("Homology.vector", "chain.get(x, 0)", "int(x in chain)"),
        ("Homology.chain", "zip(self.points, vector, strict=True)", "enumerate(vector)"),
        ("linearize", "grid, field)", "grid, 0)"),
        ("blocks_to_classes", "vector(max(block))", "target.vector(dict.fromkeys(block, 1))"),
        ("morphism_from_chains", "target.vector(chain))", "target.vector({min(chain): 1}))"),
    ],
    "reference-resolutions": [
        (
            "betti",
            "AugmentedSpace(d, f,",
            "AugmentedSpace([[x if x == 0 or x < 99 else 99 for x in row] for row in d], f,",
        ),
        ("betti_by_corners", "dict(gamma1 - gamma2)", "dict(gamma1)"),
        ("betti_by_resolution", ".betti()", ".betti()[:2] + ({},)"),
        ("negative_edges", "space.f[edge[1]]", "space.f[max(edge)]"),
        ("minimal_resolution", "negative_edges(space), field", "negative_edges(space), 0"),
        ("resolution", "or one in kept", "or one in kept or one == (0, 1)"),
        ("Resolution", "self.inclusion.row_grades != self.boundary.column_grades", "False"),
        ("Resolution.generators", "self.inclusion.column_grades", "self.inclusion.column_grades[:1]"),
        ("Resolution.inexact_at", "cycles[a] != c1[a] & kernel", "False"),
        ("Resolution.inexact_at", "cycles[a].dimension != z1[a].dimension", "False"),
        ("Resolution.inexact_at", 'return "H0", a', "continue"),
        (
            "Resolution.redundant_at",
            '("C1", self.boundary), ("Z1", self.inclusion)',
            '("Z1", self.inclusion),',
        ),
        ("Resolution.is_exact", "is None", 'in (None, ("C0", max(self.homology.grid)))'),
        ("Resolution.is_minimal", "self.redundant_at() is None", "not self.inclusion.column_grades"),
        ("Resolution.betti", "Counter(grades)", "Counter(set(grades))"),
    ],
    "reference-hom": [
        # It counts the lifts of zero.
        ("_hom._basis", ".beyond(zero)", ".basis.rows"),
        ("hom", "field=field", "field=None"),
        ("hom", "_basis(*pair.presentations)", "_basis(*pair.presentations)[:3]"),
        ("_hom.lifts", "for one in ours", "for one in ours[:3]"),
        ("_hom._Pair.morphism", "@ lift @", "@ Matrix.zero(*lift.shape, lift.field) @"),
        (
            "is_isomorphic",
            "isinstance(found, Matrix):",
            "isinstance(found, Matrix) or found[0].row_grades "
            "== found[1].row_grades and (found := Matrix.identity(len(pair.presentations[0].row_grades), "
            "pair.modules[0].field)):",
        ),
        ("_hom._cancel", "not first.row_grades and not", "not first.row_grades or not"),
        ("_hom._cancel", "_basis(second, first))", "_basis(second, first)[:1])"),
        ("_hom.stable_power", "matrix.width.bit_length()", "0"),
    ],
    "reference-summands": [
        # Any thin module with convex support is called an interval.
        (
            "Summand.is_interval",
            " and is_isomorphic(module, interval_module(support, self.grid, module.field)).holds",
            "",
        ),
        ("Summand.is_interval", "return convex and ", "return "),
        ("Summand.is_interval", "not self.indecomposable or", "True or"),
        ("Summand.generator_grades", "row_grades", "row_grades[::-1]"),
        ("Summand.relation_grades", "column_grades", "column_grades[::-1]"),
        ("Summand.indecomposable", "self.locality is not None", "True"),
        ("Summand.module", ", self.grid)", ")"),
        ("Summands.complete", "all(", "any("),
        ("Summands.isomorphism", "chain.get(x, 0)", "int(x in chain)"),
        ("Summands.verify", " and part.locality.verify()", ""),
        ("Summands.verify", "part.locality.presentation == part.presentation and ", ""),
        ("Summands.verify", "self.isomorphism.is_isomorphism() and ", ""),
        ("Summands.__getitem__", "self.parts[index]", "self.parts[::-1][index]"),
        ("Summands.__len__", "self.parts", "{part.generator_grades for part in self.parts}"),
        ("Locality.verify", "_is_minimal(self.presentation)", "True"),
        ("Locality.verify", "_poly(self.polynomial, algebra.field).is_irreducible", "True"),
        ("Locality.verify", "ideal + algebra.span(powers) == algebra.space", "True"),
        ("Locality.verify", "flat(_evaluate(self.polynomial, self.element)) in ideal", "True"),
        ("Locality.verify", "algebra.is_nilpotent(self.radical)", "True"),
        ("decompose", "names[i] for i in own", "i for i in own"),
        ("decompose", "in sorted(parts)", "in parts"),
        (
            "_summands._split",
            "yield from _split(part, inclusion @ inner)",
            "yield part, inclusion @ inner, None",
        ),
        ("_locality.split_or_prove_local", "len(factors[0]) - 1 == degree", "degree"),
        ("_presentations.minimal_cover", "kernels[b].beyond(earlier)", "kernels[b].basis.rows"),
    ],
    "reference-strata": [
        ("is_ult", "if less(d[x][y]", "if d[x][z] is not oo and less(d[x][y]"),
        ("is_rep", "a[1] == b[1]", "a[1] == b[1] != 0"),
        ("is_rec", "_into_rectangles(is_dec(space, field))", "is_rep(space, field)"),
        (
            "is_er",
            "if not candidates:",
            "if not candidates or 0 in [space.d[x][y] for y in candidates - {x}]:",
        ),
        ("is_er_for_some_order", "_er_until(space, True)", "_er_until(space, False)"),
        ("is_er_for_all_orders", "_er_until(space, False)", "_er_until(space, True)"),
        ("classify", "is_dec(space, field)", "is_dec(space)"),
        ("classify", "_into_rectangles(dec)", "is_rep(space, field)"),
        ("is_dec", " if not staircase.is_empty", " if staircase.steps[-1][1]"),
        ("is_summand", ", _grid_through(space, [staircase])", ""),
        ("Member.subspace", "return _zero(homology)", "grade = min(homology.grid)"),
        ("Decomposition.barcode", "as_multiset(", "tuple("),
        (
            "Decomposition.isomorphism",
            "_grid_through(self.space, [staircase for staircase, _ in self.summands])",
            "grid_of(self.space)",
        ),
        ("Decomposition.verify", "is_isomorphism", "is_natural"),
        ("Obstruction.verify", "vector in w & (u + s) and ", ""),
        ("Obstruction.verify", " and vector not in (w & u) + (w & s)", ""),
        ("Splitting.verify", "natural and ", ""),
        ("Splitting.verify", ").is_isomorphism()", ").is_natural()"),
    ],
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_is_caught(bug):
    function, old, new, claim = BUGS[bug]
    with planted(function, old, new):
        (result,) = check([claim], FEW, fail_fast=True)
    assert result.verdict in ("unfounded", "refuted")
    assert result.verdict != result.claim.recorded


@pytest.mark.parametrize(
    ("name", "function", "old", "new"),
    [
        pytest.param(name, *fault, id=f"{fault[0]}-{number}")
        for name in FAULTS
        for number, fault in enumerate(FAULTS[name])
    ],
)
def test_a_planted_fault_makes_a_comparison_fail(name, function, old, new):
    """So does a refusal of valid input. Any other exception would fail the ledger too, but not pass here."""
    with planted(function_named(function), old, new):
        assert any(examine([ENTRIES[name]], [case], settled={name})[0][0].faults for case in quick_samples())


def test_every_public_computation_has_a_planted_fault():
    assert set(PUBLIC) - {function for faults in FAULTS.values() for function, _, _ in faults} == set()
    assert list(FAULTS) == list(CHECKS)

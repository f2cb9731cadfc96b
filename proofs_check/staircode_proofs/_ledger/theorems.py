"""The theorem in Lean that settles each claim for all n. That of a refuted claim is its negation."""

from typing import NamedTuple


class Theorem(NamedTuple):
    """Its full name, and how it covers less than the claim, if it does."""

    name: str | None = None
    limit: str | None = None


_GRID = "on integer grades"
_BIRTHS = "if each simplex has a first time"
THEOREMS = {
    "staircase-shape": Theorem("Staircode.staircase_shape"),
    "blocks-are-singletons": Theorem("Staircode.blocks_are_not_singletons"),
    "constant-function": Theorem("Staircode.constant_function"),
    "staircodes-are-incomplete": Theorem("Staircode.staircodes_are_incomplete"),
    "fibered-barcode": Theorem("Staircode.fibered_barcode"),
    "four-point-example": Theorem("Staircode.four_point_example", _GRID),
    "two-staircodes": Theorem("Staircode.two_staircodes"),
    "corner-types": Theorem("Staircode.corner_types", _GRID),
    "corners-are-betti-numbers": Theorem("Staircode.corners_are_betti_numbers", _GRID),
    "staircase-indicator": Theorem("Staircode.staircase_indicator", _GRID),
    "filtrations-give-treegrams": Theorem("Staircode.filtrations_give_treegrams", _BIRTHS),
    "distinct-births-fix-the-order": Theorem("Staircode.distinct_births_fix_the_order"),
    "elder-rule-ignores-the-order": Theorem("Staircode.elder_rule_ignores_the_order"),
    "elder-rule": Theorem("Staircode.elder_rule", _BIRTHS),
    "cardinality": Theorem("Staircode.cardinality", _GRID),
    "fibered-treegram": Theorem("Staircode.fibered_treegram"),
    "linearisation-on-a-line": Theorem("Staircode.linearisation_on_a_line"),
    "linearisation": Theorem("Staircode.linearisation"),
    "constant-conqueror": Theorem("Staircode.constant_conqueror"),
    "footnote-conquerors-ignore-the-order": Theorem("Staircode.footnote_refuted"),
    "footnote-staircode-ignores-the-order": Theorem("Staircode.footnote_refuted"),
    "ultrametric": Theorem("Staircode.ultrametric_rectangles"),
    "eight-point-example": Theorem("Staircode.eight_point_example", "for some space with these conquerors"),
    "only-candidate-barcode": Theorem("Staircode.only_candidate_barcode"),
    "abstract-barcode-is-the-staircode": Theorem("Staircode.abstract_refuted"),
    "abstract-barcode-is-some-staircode": Theorem("Staircode.abstract_refuted"),
    "unique-summands": Theorem(
        "Staircode.unique_summands", "the Betti numbers on integer grades; not that the summands are unique"
    ),
    "dec-is-an-isomorphism-test": Theorem("Staircode.dec_is_an_isomorphism_test"),
    "rep-equals-rec": Theorem("Staircode.rep_equals_rec"),
    "ult-implies-rep": Theorem("Staircode.ult_implies_rep"),
    "rep-exceeds-ult": Theorem("Staircode.rep_exceeds_ult"),
    "rep-implies-er": Theorem("Staircode.rep_implies_er"),
    "er-exceeds-rep": Theorem("Staircode.er_exceeds_rep"),
    "er-implies-dec": Theorem("Staircode.er_implies_dec"),
    "dec-exceeds-er": Theorem("Staircode.dec_exceeds_er"),
    "aug-exceeds-dec": Theorem("Staircode.aug_exceeds_dec"),
    "betti-numbers-add": Theorem("Staircode.betti_numbers_add", _GRID),
    "dimension-from-betti-numbers": Theorem("Staircode.dimension_from_betti_numbers", _GRID),
    "ranks-need-not-be-a-metric": Theorem("Staircode.ranks_need_not_be_a_metric"),
    "resolution-is-exact": Theorem("Staircode.resolution_is_exact"),
    "resolution-is-minimal": Theorem("Staircode.resolution_is_minimal"),
    "disjoint-supports": Theorem("Staircode.disjoint_supports"),
    "betti-formula": Theorem("Staircode.betti_formula", _GRID),
    "non-decomposable-example": Theorem("Staircode.non_decomposable_example", _GRID),
    "betti-formula-with-ties": Theorem("Staircode.betti_formula_with_ties"),
    "positive-edges-are-idle": Theorem("Staircode.positive_edges_are_idle"),
    "graphs-are-exact": Theorem("Staircode.graphs_are_exact"),
    "kernels-are-free": Theorem("Staircode.kernels_are_free", _GRID),
    "size-bound": Theorem("Staircode.size_bound"),
    "size-bound-is-reached": Theorem("Staircode.size_bound_is_reached"),
    "staircode-from-dendrograms": Theorem("Staircode.staircode_from_dendrograms"),
    "cycle-property": Theorem("Staircode.cycle_property"),
    "few-new-tree-edges": Theorem("Staircode.few_new_tree_edges"),
    "lines-enter-from-below": Theorem("Staircode.lines_enter_from_below"),
    "betti-numbers-sit-at-corners": Theorem("Staircode.betti_numbers_sit_at_corners"),
}


def theorem_of(claim: str) -> Theorem:
    """A check of the reference is about Python code, and has none."""
    return THEOREMS.get(claim, Theorem())

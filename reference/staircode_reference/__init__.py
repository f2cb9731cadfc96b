"""Every object of Cai, Kim, Mémoli and Wang's "Elder-Rule-Staircodes for Augmented Metric Spaces", exactly.

Each definition is one function or class, on exact numbers. Nothing here is shared with the fast path.

A *number* is an int, a Fraction or a real algebraic SymPy number; `from_floats` converts floats. A *point* is
a row index, and n is the number of points. A *grade* is a tuple of numbers: (sigma, epsilon) in the plane.
"""

from sympy import oo

from ._betti import betti, betti_by_corners, betti_by_koszul, betti_by_resolution
from ._complexes import Filtration, SimplicialComplex, Z2Indexed, rips_bifiltration, rips_complex, z2_indexed
from ._decomposition import Decomposition, Member, NoSplitting, Obstruction, Splitting, is_dec, is_summand
from ._errors import InputError, LimitError, limits
from ._graded import GradedMatrix
from ._grids import Grid
from ._higher import homology, rips_multifiltration
from ._hom import hom, is_isomorphic
from ._homology import Homology, blocks_to_classes, h0, linearize, morphism_from_chains
from ._linear import Matrix, Subspace
from ._lines import Bar, Line, as_barcode
from ._locality import Locality
from ._matching import bottleneck_distance, matching_distance
from ._modules import Morphism, PersistenceModule, direct_sum, interval_module
from ._numbers import from_floats, sort_key
from ._partitions import SubPartition
from ._presentations import Cokernel
from ._resolutions import Resolution, minimal_resolution, negative_edges, resolution
from ._spaces import AugmentedSpace, chain_distance, compatible_orders
from ._staircases import Staircase, as_multiset, feature_functions
from ._staircodes import (
    DecoratedStaircase,
    all_staircodes,
    conquerors,
    decorated_staircode,
    fibered_barcode,
    oldest_conquerors,
    staircase,
    staircases,
    staircode,
)
from ._strata import (
    ChangingConquerors,
    Classification,
    HorizontalKernel,
    classify,
    constant_conquerors,
    is_er,
    is_er_for_all_orders,
    is_er_for_some_order,
    is_rec,
    is_rep,
    is_ult,
)
from ._summands import Summand, Summands, decompose
from ._treegrams import BipersistenceTreegram, Treegram, elder_rule_barcode, fibered_treegram
from ._verdicts import Verdict

__all__ = [
    "AugmentedSpace",
    "Bar",
    "BipersistenceTreegram",
    "ChangingConquerors",
    "Classification",
    "Cokernel",
    "Decomposition",
    "DecoratedStaircase",
    "Filtration",
    "GradedMatrix",
    "Grid",
    "Homology",
    "HorizontalKernel",
    "InputError",
    "LimitError",
    "Line",
    "Locality",
    "Matrix",
    "Member",
    "Morphism",
    "NoSplitting",
    "Obstruction",
    "PersistenceModule",
    "Resolution",
    "SimplicialComplex",
    "Splitting",
    "Staircase",
    "SubPartition",
    "Subspace",
    "Summand",
    "Summands",
    "Treegram",
    "Verdict",
    "Z2Indexed",
    "all_staircodes",
    "as_barcode",
    "as_multiset",
    "betti",
    "betti_by_corners",
    "betti_by_koszul",
    "betti_by_resolution",
    "blocks_to_classes",
    "bottleneck_distance",
    "chain_distance",
    "classify",
    "compatible_orders",
    "conquerors",
    "constant_conquerors",
    "decompose",
    "decorated_staircode",
    "direct_sum",
    "elder_rule_barcode",
    "feature_functions",
    "fibered_barcode",
    "fibered_treegram",
    "from_floats",
    "h0",
    "hom",
    "homology",
    "interval_module",
    "is_dec",
    "is_er",
    "is_er_for_all_orders",
    "is_er_for_some_order",
    "is_isomorphic",
    "is_rec",
    "is_rep",
    "is_summand",
    "is_ult",
    "limits",
    "linearize",
    "matching_distance",
    "minimal_resolution",
    "morphism_from_chains",
    "negative_edges",
    "oldest_conquerors",
    "oo",
    "resolution",
    "rips_bifiltration",
    "rips_complex",
    "rips_multifiltration",
    "sort_key",
    "staircase",
    "staircases",
    "staircode",
    "z2_indexed",
]

# Pickles then name this module, and not the file that holds the class.
for _name in set(__all__) - {"oo"}:
    globals()[_name].__module__ = __name__

from staircode._core.arrays import Floats, Indices
from staircode._kernels.chains import Chains
from staircode._kernels.edges import Edges
from staircode._kernels.kdtree import KDTree

def candidate_edges(
    tree: KDTree,
    p: float,
    first_leaf: int,
    last_leaf: int,
    first_age: int,
    last_age: int,
    limit: float,
    nearest: Indices,
    keys: Floats,
    chains: Chains | None,
) -> Edges: ...

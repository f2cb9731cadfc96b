"""The ways to find candidate edges. Each feeds a `Recorder`, and all give the same staircode."""

from collections.abc import Callable

from staircode._base.progress import Progress
from staircode._core.arrays import Indices
from staircode._errors import InputError, Option
from staircode._kernels.recorder import Recorder
from staircode._methods.all_pairs import dense, paper
from staircode._methods.stored import stored_edges
from staircode._methods.tree import tree
from staircode._neighbours.costs import TreeIsSlower, tree_is_faster
from staircode._spaces import Space, SparseSpace
from staircode._spaces.points import NormSpace

Method = Callable[[Space, Indices, Recorder, int, Progress], None]
"""(space, rows from old to young, recorder, threads, progress from 0 to 1)."""

_NAMES = ("auto", "paper", "dense", "tree")
_SHARE_OF_THE_EDGES = 0.65
"""Of the tree's cost. The rest goes to the codensity, which costs a screen nothing more."""


def check_method(name: object) -> None:
    if not isinstance(name, str) or name not in _NAMES:
        raise InputError(f"unknown method {name!r}; choose from {', '.join(_NAMES)}")


def choose(name: str, space: Space) -> Method:
    check_method(name)
    if name == "paper":
        return paper
    if name == "tree" and not space.has_norm:
        raise InputError(
            Option("method", "tree"),
            " needs points under the euclidean, manhattan, chebyshev, cosine or haversine metric; use ",
            Option("method", "auto"),
        )
    if name != "auto":
        return tree if name == "tree" else dense
    if (
        isinstance(space, NormSpace)
        and "lists" not in space.kept
        and tree_is_faster(space, _SHARE_OF_THE_EDGES)
    ):
        return _tree_or_dense
    return stored_edges if isinstance(space, SparseSpace) else dense


def _tree_or_dense(
    space: Space, order: Indices, recorder: Recorder, threads: int, progress: Progress
) -> None:
    try:
        tree(space, order, recorder, threads, progress, may_give_up=True)
    except TreeIsSlower:
        space.kept.clear()
        recorder.restart()
        dense(space, order, recorder, threads, progress)

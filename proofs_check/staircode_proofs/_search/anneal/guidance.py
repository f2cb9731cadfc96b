"""A score that needs no help from the conjecture: how many answers must change to reach a wanted result."""

import random
from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode_proofs._search.decisions import DecisionTree
from staircode_proofs._search.questions import Answers
from staircode_proofs._search.tracing import Unanswered

Misses = NDArray[np.float32]
"""(spaces, conditions): how far each space is from meeting each condition."""

_LEAVES_TRIED = 512
_GAIN, _KEPT = 1.0, 0.95


class Targets:
    """The leaves of a tree that have a wanted result, or may have: all of them, or else a sample."""

    def __init__(self, tree: DecisionTree, is_wanted: Callable[[Any], bool]) -> None:
        leaves = list(islice(tree.all_leaves(), _LEAVES_TRIED + 1))
        is_complete = len(leaves) <= _LEAVES_TRIED
        if not is_complete:
            rng = random.Random(0)
            leaves = [leaves[0], *(tree.random_leaf(rng) for _ in range(_LEAVES_TRIED))]
        unanswered = [type(leaf.result) is Unanswered for leaf in leaves]
        targets = dict.fromkeys(
            tuple(leaf.reading.items())
            for leaf, is_unanswered in zip(leaves, unanswered, strict=True)
            if is_unanswered or is_wanted(leaf.result)
        )
        self.needs_single_spaces = any(unanswered)
        self.are_impossible = is_complete and not targets
        self.conditions = sorted({one for target in targets for one in target})
        # One more condition, in every target, is the hypothesis.
        rows = [[one in target for one in self.conditions] + [True] for target in map(set, targets or [()])]
        self.members = np.array(rows, np.float32)

    def misses(self, answers: Answers, unmet: NDArray[np.bool_]) -> Misses:
        return np.array([*(answers.distance(*one) for one in self.conditions), unmet], np.float32).T


class Distance:
    """The weighted distance to the nearest target.

    A condition gains weight while the chains fail it. Otherwise they would settle for missing the hardest.
    Weights are multiples of 1/16, so that their sums are exact, and the same on every machine.
    """

    def __init__(self, targets: Targets) -> None:
        self._members, self._weights = targets.members, np.ones(targets.members.shape[1])
        self._weighted = targets.members.T

    def __call__(self, misses: Misses) -> NDArray[np.float64]:
        return np.asarray((misses @ self._weighted).min(axis=1), np.float64)

    def adapt(self, misses: Misses) -> None:
        nearest = self._members[(misses @ self._weighted).argmin(axis=1)]
        shares = np.count_nonzero(nearest * misses, axis=0) / len(misses)
        self._weights = 1 + (self._weights - 1) * _KEPT + _GAIN * shares
        self._weighted = (self._members * (np.rint(16 * self._weights) / 16).astype(np.float32)).T

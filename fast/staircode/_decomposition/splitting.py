"""From the cheap split to the indecomposable summands.

Sort the generators by birth and then by first height. No endomorphism sends one to a later one, unless
the two are *twins*: equal in both. So the triangular endomorphisms are solved for first, and without
twins that is all. A summand that still has twins is solved for whole; if it splits, `twins` finds a
basis in which triangular endomorphisms suffice.

The equations are solved by local trials. Under heavy ties those can cost more than all the equations
together. The module then counts as *dense*: `elimination` takes over, and twins are first told apart.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices, Offsets, Steps
from staircode._decomposition import twins
from staircode._decomposition.cheap import cheap_split
from staircode._decomposition.echelon import echelon
from staircode._decomposition.elimination import solve_at_once
from staircode._decomposition.endomorphisms import solve, splitting_basis
from staircode._decomposition.matrices import (
    Integers,
    Matrix,
    assembled,
    leaders,
    product,
    unitriangular_inverse,
)
from staircode._decomposition.trial import Trial

Mask = NDArray[np.bool_]

WORK_PER_EFFORT = 2**32
"""In the units of `trial`, of which a core does 50 to 100 million a second."""
_FIRST_TRIAL_LIMIT = 2**14
_WORK_PER_TERM = 2**5
_WORK_PER_PAIR = 2**8
"""What a pair of twins is charged beforehand. At about 200 bytes each, it bounds the memory."""
_LEAST_TRIAL_WORK, _TRIAL_WORK_PER_EQUATION = 2**27, 2**5
"""Trials give way to elimination once one round of them has cost more than both."""
_MOST_EQUATIONS, _WORK_PER_EQUATION = 2**25, 2**7
"""For elimination: a bound on its memory, and the work that must be left before it is tried."""


class DirectSum(NamedTuple):
    """A presentation of the module. The part of a relation on one summand's generators is a relation."""

    ages: Offsets
    """(g,) the point of each generator, by its age among the generating points."""
    chains: Matrix
    """(g, g) the generators as sums of those points."""
    relations: Matrix
    grades: Floats
    labels: Indices
    """(g,) the summand of each generator: 0, 1, ... with no gap."""

    def permuted(self, order: Integers) -> "DirectSum":
        if np.array_equal(order, np.arange(len(order))):
            return self
        return DirectSum(
            self.ages[order], self.chains[order], self.relations[:, order], self.grades, self.labels[order]
        )

    def rebased(self, basis: Matrix, inverse: Matrix, p: int) -> "DirectSum":
        return self._replace(
            chains=product(basis, self.chains, p), relations=product(self.relations, inverse, p)
        )


class Splitter:
    """Refines `module` for as long as the work lasts."""

    def __init__(
        self, module: DirectSum, p: int, work: int, report: Callable[[float], None], has_twins: bool = True
    ) -> None:
        self.module, self.p, self.work, self.report = module, p, work, report
        self.has_twins, self.is_dense = has_twins, False

    def solve(self, groups: Integers, asked: Mask, trial_limit: int) -> tuple[Offsets, Mask]:
        """`endomorphisms.solve` for the generators `asked`; and those on which the work ran out."""
        module, size = self.module, len(groups)
        rows, grades, is_minimal, _, _ = echelon(module.relations, module.grades, module.labels, self.p)
        self.module = module._replace(relations=rows[is_minimal], grades=grades[is_minimal])
        led = leaders(rows)
        wanted = np.flatnonzero(asked[led])
        wanted = wanted[np.argsort(led[wanted], kind="stable")]

        # The given entries, a column of a group after another. A[y, x] is number bases[x] + places[y].
        members = np.flatnonzero(asked)
        members = members[np.argsort(groups[members], kind="stable")]
        _, starts, sizes = np.unique(groups[members], return_index=True, return_counts=True)
        starts, sizes = np.repeat(starts, sizes), np.repeat(sizes, sizes)
        bases, places, last = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int32)
        bases[members] = np.cumsum(sizes) - sizes
        places[members] = np.arange(len(members)) - starts
        last[members] = members[starts + sizes - 1]
        targets = members[np.arange(sizes.sum()) + np.repeat(starts - bases[members], sizes)]
        entries = np.column_stack([targets, np.repeat(members, sizes)])

        trial = Trial(rows[wanted], grades[wanted], last, self.p)
        # At most one for each relation and each generator of its summand.
        equations = int(np.bincount(module.labels)[module.labels[led[wanted]]].sum())
        limit = self.work
        if self.has_twins and equations <= min(_MOST_EQUATIONS, self.work // _WORK_PER_EQUATION):
            if self.is_dense:
                found, work = solve_at_once(trial, entries, module.labels, limit)
                self.work -= work
                return found, asked & (work > limit)
            limit = min(limit, max(_LEAST_TRIAL_WORK, _TRIAL_WORK_PER_EQUATION * equations))
        found, unfinished, work = solve(
            trial, entries, bases, places, module.labels, limit, trial_limit, self.report
        )
        self.is_dense |= limit < work < self.work
        self.work -= work
        return found, unfinished[module.labels]

    def split_in_order(self, asked: Mask) -> Mask:
        """Split by the triangular endomorphisms. Gives the generators on which the work ran out.

        A hard trial is put off, since it tends to be easier once the easy summands are gone.
        """
        trial_limit = _FIRST_TRIAL_LIMIT
        while asked.any() and self.work > 0:
            left = self.split_once(asked, min(trial_limit, self.work))
            # A new round repeats the easy trials, which is worth it only while the rounds settle much.
            trial_limit = 8 * trial_limit if left.sum() < 0.75 * asked.sum() else self.work
            asked = left
        return asked

    def split_once(self, asked: Mask, trial_limit: int) -> Mask:
        size, p = len(asked), self.p
        found, unfinished = self.solve(np.arange(size), asked, trial_limit)
        if len(found) == 0:
            return unfinished
        endomorphisms, targets, sources, values = found.T
        before, diagonal = self.module.labels, targets == sources
        pieces = before.max() + 1 + np.unique(endomorphisms, return_inverse=True)[1]
        labels = before.copy()
        labels[sources[diagonal]] = pieces[diagonal]
        # What keeps its label belongs to the identity minus the endomorphisms found.
        owners = np.concatenate([pieces, before[sources]])
        moves = np.tile(~diagonal, 2)
        keys, rows = np.unique((owners * size + np.tile(sources, 2))[moves], return_inverse=True)
        values = np.concatenate([values, -values])[moves]
        images = assembled(values, rows, np.tile(targets, 2)[moves], (len(keys), size), p)
        basis = splitting_basis(labels, keys, images, p)
        self.module = self.module.rebased(basis, unitriangular_inverse(basis, p), p)._replace(labels=labels)
        unfinished[labels != before] = False
        return unfinished

    def split_twins(self, twin_classes: Offsets, asked: Mask) -> Mask:
        """Finish what `split_in_order` left. Gives the generators on which the work ran out."""
        unproved = np.zeros(len(asked), bool)
        while True:
            labels = self.module.labels
            groups = np.unique(
                labels.astype(np.int64) * len(twin_classes) + twin_classes, return_inverse=True
            )[1]
            asked, too_large = self.afford_pairs(groups, asked)
            unproved |= too_large
            if not asked.any():
                return unproved
            if was_dense := self.is_dense:
                groups = self.tell_apart(groups, asked)
            found, unfinished = self.solve(groups, asked, self.work)
            if self.is_dense and not was_dense:
                continue
            inside = (groups[found[:, 1]] == groups[found[:, 2]]) & ~unfinished[found[:, 2]]
            change = twins.triangular_basis(found[inside], labels, groups, self.p, self.work)
            self.work -= change.work
            if change.splits.any():
                self.module = self.module.rebased(change.basis, change.inverse, self.p).permuted(change.order)
            unproved |= unfinished | change.unfinished | self.split_in_order(change.splits)
            asked = change.again & ~unproved

    def tell_apart(self, groups: Offsets, asked: Mask) -> Offsets:
        """Smaller groups, in each of which all the generators have one staircase."""
        while self.work > 0:
            module, p = self.module, self.p
            rows, grades, _, _, _ = echelon(module.relations, module.grades, module.labels, p)
            self.work -= _WORK_PER_TERM * rows.nnz
            if (cut := twins.told_apart(rows, grades, groups, asked, p)) is None:
                break
            basis, order, groups = cut
            self.module = module.rebased(basis, unitriangular_inverse(basis, p), p).permuted(order)
        return groups

    def afford_pairs(self, groups: Integers, asked: Mask) -> tuple[Mask, Mask]:
        """The generators `asked` in summands with twins: where the work covers the pairs, and where not."""
        labels = self.module.labels
        pairs = np.bincount(labels, np.where(asked, np.bincount(groups)[groups] - 1, 0))
        by_cost = np.argsort(pairs, kind="stable")
        too_large = np.zeros(len(pairs), bool)
        too_large[by_cost] = np.cumsum(pairs[by_cost]) * _WORK_PER_PAIR > max(self.work, 0)
        self.work -= int(pairs[~too_large].sum()) * _WORK_PER_PAIR
        return ((pairs > 0) & ~too_large)[labels], too_large[labels]


def split(
    steps: Steps, p: int, effort: float, report: Callable[[float], None]
) -> tuple[Indices, DirectSum, Mask]:
    """The generating points by age; the module on them, in that order; and which lie in unproved summands."""
    points, chains, relations, grades, labels = cheap_split(steps, p)
    module = DirectSum(np.arange(len(points)), chains, relations, grades, labels)
    unsplit = (np.bincount(labels) > 1)[labels]
    if effort == 0 or not unsplit.any():
        return points, module, unsplit

    first = steps.offsets[points]
    births, heights = steps.times[first], steps.heights[first]
    # Among twins any order will do, but a staircase maps to those inside it, so low ones go first.
    final = steps.offsets[points + 1] - 1
    order = np.lexsort((steps.times[final], steps.heights[final], heights, births))
    births, heights = births[order], heights[order]
    twin_classes = np.cumsum(np.append(False, (births[1:] != births[:-1]) | (heights[1:] != heights[:-1])))

    work = math.ceil(min(effort * WORK_PER_EFFORT, 2**62))
    splitter = Splitter(module.permuted(order), p, work, report, twin_classes[-1] + 1 < len(points))
    unproved = splitter.split_in_order(unsplit[order])
    unproved |= splitter.split_twins(twin_classes, ~unproved)

    order = np.argsort(splitter.module.ages, kind="stable")
    module = splitter.module.permuted(order)
    oldest = np.unique(module.labels, return_index=True)[1]
    labels = np.argsort(np.argsort(oldest)).astype(np.int32)[module.labels]
    return points, module._replace(labels=labels), unproved[order] & (np.bincount(labels) > 1)[labels]

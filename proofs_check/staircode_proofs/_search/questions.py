"""The questions that have a few possible answers, and their answers for a whole batch of spaces."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode_proofs._enumeration.algebra import PRIME, staircases_that_split
from staircode_proofs._enumeration.screening import Batch, pairs_among
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._exact.numbers import Number


class Question(NamedTuple):
    """A question about some points of the space under search, under a function of their own."""

    name: str
    """A stratum, "has_constant_conqueror", "is_summand", or "steps" for the number of steps of a point."""
    points: tuple[int, ...]
    """Oldest first."""
    times: tuple[int, ...]
    """Their values of f, ranked from 0."""
    argument: int
    """For Dec the field. For a question about a point, its place in `points`."""

    @staticmethod
    @lru_cache(maxsize=1 << 16)
    def about(name: str, points: tuple[int, ...], f: tuple[Number, ...], argument: int) -> "Question":
        """One spelling for all the ways to ask it. Here a point is given by its place in `f`."""
        by_age, values = sorted(range(len(f)), key=f.__getitem__), sorted(set(f))
        times = tuple(values.index(f[x]) for x in by_age)
        if name in ("has_constant_conqueror", "is_summand", "steps"):
            argument = by_age.index(argument)
        elif argument >= PRIME or not any(field_can_matter(times, time) for time in set(times)):
            argument = 0
        return Question(name, tuple(points[x] for x in by_age), times, argument)

    def possible_answers(self) -> range:
        """No is 0 and yes is 1. Only answers that are impossible for a plain reason are left out."""
        name, _, times, x = self
        if name == "steps":
            return range(1, 2 if x == 0 else times[-1] - times[x] + 2)
        if name in ("has_constant_conqueror", "is_summand"):
            # Point 1 has only one older point, and the staircase of a youngest point is a rectangle.
            always = x == 0 or times[x] == times[-1] or (x == 1 and name == "has_constant_conqueror")
        else:
            always = len(times) <= (3 if name in ("er", "dec") else 2) or (times[-1] == 0 and name != "ult")
        return range(int(always), 2)


def field_can_matter(times: tuple[int, ...], time: int) -> bool:
    """Whether the field can decide if the traces on the points born at this time have a common basis.

    A trace is the partition that the clusters make of those points, with one more vertex for all older ones.
    It takes four vertices and four later points, or more vertices and three: see docs/findings.md. They
    must be born at two times or more, since two chains of partitions always have a common basis.
    """
    vertices, later = times.count(time) + (time > 0), sum(other > time for other in times)
    return vertices >= 4 and later >= (4 if vertices == 4 else 3) and times[-1] - time >= 2


class Answers(dict[Question, list[int]]):
    """Each question's answers for m spaces, computed when it is first looked up."""

    def __init__(self, keys: Integers, n: int) -> None:
        self.count, self._keys, self._n = len(keys), keys, n
        self._batches: dict[tuple[Any, ...], Batch] = {}
        self._splits: dict[tuple[Any, ...], NDArray[np.bool_]] = {}

    def __missing__(self, question: Question) -> list[int]:
        self[question] = self.array(question).tolist()
        return self[question]

    def array(self, question: Question) -> NDArray[Any]:
        name, x = question.name, question.argument
        if name == "is_summand":
            return self._splitting(question)[:, x]
        classes = self._batch(question).classes(x if name == "dec" else 0)
        if name in ("has_constant_conqueror", "steps"):
            return np.asarray((classes.step_counts if name == "steps" else classes.constant)[:, x])
        return np.asarray(getattr(classes, name))

    def distance(self, question: Question, wanted: int) -> NDArray[Any]:
        """0 where the answer is the wanted one. Elsewhere at least 1, and more the more must change."""
        wrong = np.abs(self.array(question).astype(np.int64) - wanted)
        if not wanted or question.name not in ("ult", "rep", "er", "dec"):
            return wrong
        if question.name == "dec":
            faults = (~self._splitting(question)).sum(axis=1)
        elif question.name == "er":
            faults = (~self._batch(question).classes().constant).sum(axis=1)
        else:
            faults = (self._batch(question).classes().step_counts - 1).sum(axis=1) + (question.name == "ult")
        return np.asarray(wrong * np.maximum(faults, 1))

    def _batch(self, question: Question) -> Batch:
        if (key := question[1:3]) not in self._batches:
            times = np.array(question.times)[None].repeat(self.count, axis=0)
            self._batches[key] = Batch(self._keys[:, pairs_among(self._n, question.points)], times)
        return self._batches[key]

    def _splitting(self, question: Question) -> NDArray[np.bool_]:
        if (key := question[1:3]) not in self._splits:
            batch = self._batch(question)
            # In ER the module is the sum of the staircases.
            unsure, splits = ~batch.classes().er, np.ones(batch.times.shape, bool)
            splits[unsure] = staircases_that_split(batch.keys[unsure], batch.times[unsure])
            self._splits[key] = splits
        return self._splits[key]

"""A function of a conjecture as a decision tree: a question at each branch, and a result at each leaf."""

import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from staircode_proofs._exact.numbers import Number
from staircode_proofs._search.questions import Answers, Question
from staircode_proofs._search.tracing import Reading, trace
from staircode_proofs._space.space import Space

_MOST_LEAVES = 100_000
_UNKNOWN = object()


class Leaf(NamedTuple):
    """The function has this result on every space that gives these answers."""

    reading: Reading
    result: Any


class _Branch(dict[int, Any]):
    """What follows each answer to the question with this number."""

    __slots__ = ("number",)
    number: int


class DecisionTree:
    """`function` on the spaces that have the function f. It is run once for each leaf that is reached."""

    def __init__(self, function: Callable[[Space], Any], f: tuple[Number, ...], steps: bool) -> None:
        self._function, self._f, self._steps = function, f, steps
        self._top: dict[int, Any] = {}
        self._leaves = 0
        # A number is much quicker to look up than a question.
        self._numbers: dict[Question, int] = {}

    def results(self, answers: Answers) -> list[Any]:
        """The result on each space of a batch, or `Unanswered`."""
        results = []
        if self._leaves > _MOST_LEAVES:
            self._top, self._leaves = {}, 0
        columns: dict[int, list[int]] = {}
        for index in range(answers.count):
            node = self._top.get(0, _UNKNOWN)
            while type(node) is _Branch:
                try:
                    node = node.get(columns[node.number][index], _UNKNOWN)
                except KeyError:
                    columns[node.number] = answers[list(self._numbers)[node.number]]
            results.append(self._kept(self.leaf(answers, index)) if node is _UNKNOWN else node)
        return results

    def leaf(self, answers: Answers, index: int) -> Leaf:
        """The leaf that one space of a batch reaches."""
        return self._run(lambda question: answers[question][index])

    def all_leaves(self) -> Iterator[Leaf]:
        """Run the function on every combination of answers, whether or not a space gives it."""
        pending: list[Reading] = [{}]
        while pending:
            yield (leaf := self._with(fixed := pending.pop()))
            for question, answer in leaf.reading.items():
                if question not in fixed:
                    pending += [fixed | {question: other} for other in question.possible_answers()[:-1]]
                    fixed = fixed | {question: answer}

    def random_leaf(self, rng: random.Random) -> Leaf:
        """Each kind of question leans its own way, often entirely: counterexamples tend to be extremes."""
        leanings: dict[tuple[str, int], float] = {}

        def answer(question: Question) -> int:
            kind, possible = (question.name, len(question.points)), question.possible_answers()
            leaning = leanings.setdefault(kind, rng.uniform(-0.25, 1.25))
            return possible[sum(rng.random() < leaning for _ in possible[1:])]

        return self._run(answer)

    def _with(self, fixed: Reading) -> Leaf:
        return self._run(lambda question: fixed.get(question, question.possible_answers()[-1]))

    def _run(self, answer: Callable[[Question], int]) -> Leaf:
        return Leaf(*trace(self._function, self._f, answer, self._steps))

    def _kept(self, leaf: Leaf) -> Any:
        """Add the leaf, unless the function asked in another order this time, as a loop over a set may."""
        parent, key = self._top, 0
        for question, answer in leaf.reading.items():
            number = self._numbers.setdefault(question, len(self._numbers))
            if key not in parent:
                parent[key] = _Branch()
                parent[key].number = number
            if type(parent[key]) is not _Branch or parent[key].number != number:
                return leaf.result
            parent, key = parent[key], answer
        parent.setdefault(key, leaf.result)
        self._leaves += 1
        return leaf.result

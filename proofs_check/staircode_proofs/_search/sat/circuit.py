"""Boolean gates as clauses, and the solver that holds them."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from staircode._base.extras import require

TRUE, FALSE = 1, -1
"""A literal is the number of a variable, or minus that for its negation."""
_CONFLICTS_PER_CALL = 4000


def solver_module() -> Any:
    return require("pysat.solvers", "python-sat", "The sat mode")


class Circuit:
    """Each gate is true exactly when its inputs say so, and equal gates are built once."""

    def __init__(self, solver: Any, thread: ThreadPoolExecutor) -> None:
        self._solver, self._thread = solver, thread
        self._last = TRUE
        self._gates: dict[object, int] = {}
        self._model: list[int] = []
        self.add([TRUE])

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def variable(self) -> int:
        self._last += 1
        return self._last

    def all(self, literals: Iterable[int]) -> int:
        inputs = frozenset(literals) - {TRUE}
        if FALSE in inputs or len(inputs) < 2:
            return min(inputs, key=abs, default=TRUE)
        if inputs not in self._gates:
            gate = self._gates[inputs] = self.variable()
            self.add([gate, *(-literal for literal in inputs)])
            for literal in inputs:
                self.add([-gate, literal])
        return self._gates[inputs]

    def any(self, literals: Iterable[int]) -> int:
        return -self.all([-literal for literal in literals])

    def or_both(self, a: int, b: int, c: int) -> int:
        """a or (b and c): one step of reachability, and most of any circuit here."""
        if min(abs(a), abs(b), abs(c)) == TRUE:
            return TRUE if a == TRUE else self.any([a, self.all([b, c])])
        if (a, b, c) not in self._gates:
            gate = self._gates[a, b, c] = self.variable()
            for clause in [gate, -a], [gate, -b, -c], [-gate, a, b], [-gate, a, c]:
                self.add(clause)
        return self._gates[a, b, c]

    @property
    def conflicts(self) -> int:
        return int(self._solver.accum_stats()["conflicts"])

    def solve(self, most_conflicts: int, assumptions: Sequence[int] = ()) -> bool | None:
        """Whether the clauses can be satisfied; None once `conflicts` has reached the limit."""
        while (left := most_conflicts - self.conflicts) > 0:
            self._solver.conf_budget(min(left, _CONFLICTS_PER_CALL))
            # On the main thread python-sat would take over Ctrl-C. Short calls let Python see it instead.
            satisfiable: bool | None = self._thread.submit(self._solver.solve_limited, assumptions).result()
            if satisfiable is not None:
                self._model = self._solver.get_model() if satisfiable else []
                return satisfiable
        return None

    def holds(self, literal: int) -> bool:
        """In the last solution. A variable that is in no clause is false."""
        return (abs(literal) <= len(self._model) and self._model[abs(literal) - 1] > 0) == (literal > 0)


@contextmanager
def circuit() -> Iterator[Circuit]:
    with solver_module().Cadical195() as solver, ThreadPoolExecutor(1) as thread:
        yield Circuit(solver, thread)

"""The strata of one space, with witnesses."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._base import display
from staircode._base.lazy import pickled_as
from staircode._compute.problem import prepare
from staircode._core.arrays import Indices
from staircode._core.numbers import characteristic, saturated
from staircode._core.tabular import Columns, Tabular
from staircode._errors import InputError, Option
from staircode._methods import check_method
from staircode._spaces import Metric, Parameters, Space
from staircode._staircode import Staircode
from staircode._strata.aged import AgedSteps, numbered_by_age
from staircode._strata.basis import OutOfWork
from staircode._strata.conquerors import Outcome, constant_conquerors
from staircode._strata.fields import Field
from staircode._strata.sweep import find_failure, plan_sweep
from staircode._strata.ultrametric import candidate_rows, violating_triple
from staircode._strata.verdicts import Decomposition, Obstruction, Staircase, Triple, Verdict

# The limits at effort=1. They count work, not time, so an answer is the same on every machine.
ULT_DISTANCES = 10**9
ER_VISITS_PER_STEP, ER_SPARE_VISITS = 10**3, 3 * 10**8
DEC_OPERATIONS_PER_STEP, DEC_SPARE_OPERATIONS = 10, 5 * 10**6
PAST_LIMIT = "the work limit was reached; raise effort to go on"


@pickled_as("staircode.Classification")
@dataclass(frozen=True, eq=False, repr=False)
class Classification(Tabular):
    """Where a space lies in the chain Ult ⊂ Rep ⊂ ER ⊂ Dec. Made by `classify`.

    In an ``if``, a verdict of yes is true, no is false and undecided raises `LimitError`; test
    `Verdict.decided` first to avoid that. As a frame it has one row for each of the four, with the
    columns stratum, answer and reason.

    Attributes
    ----------
    ult : Verdict
        Whether the distances are an ultrametric. Witness of no: a violating triple.
    rep : Verdict
        Whether every staircase has one step: an endless rectangle. Witness of no: the oldest with more.
    er : Verdict
        Whether every point has a constant conqueror. Witness of no: the oldest point without one.
        Witness of yes: (n,) constant conquerors, the oldest point being its own.
    dec : Verdict
        Whether the module is interval decomposable over `field`. Witness of no: the point whose
        system has no solution, and the grade. Witness of yes: the decomposition.
    field : str
        "Q" or "GF(p)".
    constant_points, undecided_points : 1-D ndarray
        The rows that have a constant conqueror, and those for which the search reached its limit.

    Examples
    --------
    >>> import staircode
    >>> strata = staircode.classify([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
    >>> strata.stratum, strata.er.reason, strata.constant_points.tolist()
    ('Aug', 'point 1 has no constant conqueror', [0, 2, 3])
    """

    ult: Verdict[Triple]
    rep: Verdict[Staircase]
    er: Verdict[Staircase | Indices]
    dec: Verdict[Obstruction | Decomposition]
    field: str
    constant_points: Indices
    undecided_points: Indices

    def _verdicts(self) -> dict[str, Verdict[object]]:
        return {"Ult": self.ult, "Rep": self.rep, "ER": self.er, "Dec": self.dec}

    @property
    def stratum(self) -> str:
        """The smallest of "Ult", "Rep", "ER", "Dec" and "Aug" (all spaces) that fits, or "undecided"."""
        for name, verdict in self._verdicts().items():
            if verdict.answer != "no":
                return name if verdict.decided else "undecided"
        return "Aug"

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON. Infinity becomes "inf".

        Returns
        -------
        dict
            The fields and `stratum`. A verdict has its answer, its reason, and the witness of a no.

        Examples
        --------
        >>> import staircode
        >>> staircode.classify([0, 4, 1], f=[1, 2, 3]).to_dict()["rep"]["witness"]
        {'point': 1, 'steps': [[2.0, 4.0], [3.0, 3.0]]}
        """
        verdicts = {
            name.lower(): {
                "answer": verdict.answer,
                "reason": verdict.reason,
                "witness": _plain(verdict.witness) if verdict.answer == "no" else None,
            }
            for name, verdict in self._verdicts().items()
        }
        return {
            **verdicts,
            "stratum": self.stratum,
            "field": self.field,
            "constant_points": self.constant_points.tolist(),
            "undecided_points": self.undecided_points.tolist(),
        }

    def __repr__(self) -> str:
        lines = [f"{name:<4}{verdict}" for name, verdict in self._verdicts().items()]
        return "\n".join([*lines, self._constant_count()])

    def _repr_html_(self) -> str:
        columns = self._columns()
        title = f"Classification; smallest stratum: {self.stratum}"
        return display.table(
            title, list(columns), list(zip(*columns.values(), strict=True)), self._constant_count()
        )

    def _constant_count(self) -> str:
        undecided = f" ({len(self.undecided_points):,} more undecided)" if len(self.undecided_points) else ""
        return f"Points with a constant conqueror: {len(self.constant_points):,}{undecided}"

    def _columns(self) -> Columns:
        rows = [(name, verdict.answer, verdict.reason) for name, verdict in self._verdicts().items()]
        return dict(zip(("stratum", "answer", "reason"), np.array(rows, object).T, strict=True))


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        return {name: _plain(item) for name, item in value._asdict().items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return "inf" if value == math.inf else value


def classify(
    data: Any,
    f: Any = None,
    metric: Metric = "euclidean",
    descending: bool | None = None,
    max_scale: float = math.inf,
    method: str = "auto",
    n_jobs: int | None = None,
    *,
    field: int = 0,
    effort: float = 1,
    metric_params: Parameters | None = None,
    n_neighbors: int | None = None,
    bandwidth: float | None = None,
    columns: Sequence[Hashable] | None = None,
    names: str | Iterable[object] | None = None,
    progress: bool | None = None,
) -> Classification:
    """Decide exactly whether a space is in Ult, Rep, ER and Dec.

    Parameters
    ----------
    data : array_like, sparse matrix, data frame or Staircode
        What `compute` takes, or its result. A staircode holds no distances, so for one that is Rep,
        Ult is usually undecided.
    f, metric, descending, max_scale, method, n_jobs, columns, names, progress
        As in `compute`. ER uses its order: ties in `f` go to the lower row.
    metric_params, n_neighbors, bandwidth
        As in `compute`.
    field : int
        0 for the rationals, or a prime p for GF(p). It matters only for Dec, and only when `f` has ties.
    effort : float
        A factor on the work limits, past which a verdict is undecided. `inf` removes them.

    Returns
    -------
    Classification
        A verdict for each stratum, with its witness.

    See Also
    --------
    classify_batch : Many tiny spaces at once.
    Staircode.decompose : The summands, in Dec or not.

    Examples
    --------
    >>> import staircode
    >>> strata = staircode.classify([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 2, 3, 4])
    >>> strata.stratum, bool(strata.dec)
    ('ER', True)
    >>> strata.rep.witness
    Staircase(point=2, steps=((3.0, 4.0), (4.0, 2.5)))
    """
    coefficients = Field(characteristic(field))
    if not isinstance(effort, Real) or not effort > 0:
        raise InputError(Option("effort"), f" must be a positive number or inf, not {effort!r}")
    effort = saturated(effort)
    more: dict[str, Any] = {
        "metric_params": metric_params,
        "n_neighbors": n_neighbors,
        "bandwidth": bandwidth,
    }
    if isinstance(data, Staircode):
        unused = {"f": f, "descending": descending, "columns": columns, "names": names, **more}
        given = [name for name, value in unused.items() if value is not None]
        given += ["metric"] * (metric != "euclidean") + ["max_scale"] * (max_scale != math.inf)
        if given:
            raise InputError(
                Option(given[0]), " cannot change a computed staircode; leave it out, or pass the data"
            )
        return _Classifier(data, effort).classify(None, coefficients)
    check_method(method)
    problem = prepare(data, f, metric, descending, max_scale, n_jobs, columns, names, progress, **more)
    code = problem.solve(method, n_jobs, progress)
    stored = isinstance(metric, str) and metric.lower() == "precomputed"
    return _Classifier(code, effort).classify(problem.space, coefficients, stored)


class _Classifier:
    """Runs the four tests, and puts their findings in the user's rows, names and units."""

    def __init__(self, code: Staircode, effort: float) -> None:
        self.steps: AgedSteps = numbered_by_age(code._steps)
        self.names = code._metadata.names
        self.effort = effort

    def classify(self, space: Space | None, field: Field, stored: bool = False) -> Classification:
        steps = self.steps
        limits = self.effort * ER_VISITS_PER_STEP, self.effort * ER_SPARE_VISITS
        constant = constant_conquerors(steps.offsets, steps.times, steps.heights, steps.conquerors, *limits)
        rep, dec = self.rep(), self.dec(constant, field)
        by_row = constant[steps.ages]
        return Classification(
            ult=self.ult(space, stored, bool(rep)),
            rep=rep,
            er=self.er(constant, dec.answer == "no"),
            dec=dec,
            field=str(field),
            constant_points=np.flatnonzero(by_row >= 0).astype(np.int32),
            undecided_points=np.flatnonzero(by_row == Outcome.UNDECIDED).astype(np.int32),
        )

    def ult(self, space: Space | None, stored: bool, is_rep: bool) -> Verdict[Triple]:
        """Stored distances are all read, since that costs no more than the input did."""
        rows = candidate_rows(self.steps, space)
        unknown: Verdict[Triple] = Verdict("no", "the space is not Rep")
        if space is None and len(rows):
            return (
                Verdict("undecided", "a staircode holds no distances; pass the data") if is_rep else unknown
            )
        limit = math.inf if stored else self.effort * ULT_DISTANCES
        try:
            triple = None if space is None else violating_triple(space, self.steps.ages, rows, limit)
        except OutOfWork:
            return Verdict("undecided", PAST_LIMIT) if is_rep else unknown
        if triple is None:
            return Verdict("yes", "the distances are an ultrametric")
        x, y, z = map(self.name, (triple.x, triple.y, triple.z))
        longest = f"d({x}, {z}) = {triple.xz!r}"
        return Verdict(
            "no", f"{longest} exceeds d({x}, {y}) = {triple.xy!r} and d({y}, {z}) = {triple.yz!r}", triple
        )

    def rep(self) -> Verdict[Staircase]:
        """A horizontal map fails to be injective exactly where some staircase takes a further step."""
        witness = self.oldest(np.diff(self.steps.offsets) > 1)
        if witness is None:
            return Verdict("yes", "every staircase has one step")
        reason = f"the staircase of point {self.name(witness.point)} has {len(witness.steps)} steps"
        return Verdict("no", reason, witness)

    def er(self, constant: Indices, not_dec: bool) -> Verdict[Staircase | Indices]:
        if witness := self.oldest(constant == Outcome.NONE):
            return Verdict("no", f"point {self.name(witness.point)} has no constant conqueror", witness)
        if (constant == Outcome.UNDECIDED).any():
            return Verdict("no", "the space is not Dec") if not_dec else Verdict("undecided", PAST_LIMIT)
        conquerors = self.steps.rows[constant[self.steps.ages]]
        return Verdict("yes", "every point has a constant conqueror", conquerors)

    def dec(self, constant: Indices, field: Field) -> Verdict[Obstruction | Decomposition]:
        steps = self.steps
        limit = self.effort * (DEC_SPARE_OPERATIONS + DEC_OPERATIONS_PER_STEP * len(steps.times))
        plan = plan_sweep(steps, constant)
        # With two values of f the subspaces form two chains, and two chains always have a common basis.
        two_valued = np.count_nonzero(np.diff(steps.times[steps.offsets[:-1]])) < 2
        try:
            failure = None if two_valued else find_failure(plan, field, limit)
        except OutOfWork:
            return Verdict("undecided", PAST_LIMIT)
        if failure is None:
            return Verdict(
                "yes", f"over {field}, the module is a sum of staircases", Decomposition(plan, field)
            )
        point = int(steps.rows[failure.point])
        tied = tuple(row for row in steps.rows[failure.block].tolist() if row != point)
        [earlier] = steps.in_user_units((failure.earlier,))
        witness = Obstruction(point, steps.sigma(failure.time), failure.height, tied, earlier)
        owners = f"point {self.name(point)}" + (f" (tied with {len(tied):,} more)" if tied else "")
        grade = f"({witness.sigma!r}, {witness.epsilon!r})"
        return Verdict("no", f"over {field}, the system of {owners} has no solution at {grade}", witness)

    def oldest(self, chosen: NDArray[np.bool_]) -> Staircase | None:
        if not chosen.any():
            return None
        steps, point = self.steps, int(chosen.argmax())
        return Staircase(int(steps.rows[point]), steps.in_user_units(steps.staircase(point)))

    def name(self, row: int) -> str:
        return str(row) if self.names is None else f'"{self.names[row]}"'

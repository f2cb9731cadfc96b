"""Linear algebra by schoolbook elimination on plain rows. It owes nothing to the reference or to SymPy."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import mul
from typing import Any

Row = tuple[Any, ...]
Rows = tuple[Row, ...]


def scalar(value: Any, field: int) -> Any:
    if field:
        return value.numerator * pow(value.denominator, -1, field) % field
    return value.numerator if value.denominator == 1 else value


def rows_of(rows: Iterable[Iterable[Any]], field: int) -> Rows:
    return tuple(tuple(scalar(entry, field) for entry in row) for row in rows)


def identity(size: int) -> Rows:
    return tuple(tuple(int(i == j) for j in range(size)) for i in range(size))


def transposed(rows: Sequence[Row], width: int) -> Rows:
    return tuple(tuple(row[j] for row in rows) for j in range(width))


def times(left: Sequence[Row], right: Sequence[Row], width: int, field: int) -> Rows:
    """The product, which has `width` columns."""
    columns = transposed(right, width)
    return rows_of(([sum(map(mul, row, column)) for column in columns] for row in left), field)


def echelon(rows: Iterable[Sequence[Any]], field: int) -> dict[int, Row]:
    """The reduced echelon basis of the span, by pivot."""

    def minus(row: Row, factor: Any, other: Row) -> Row:
        return tuple(scalar(a - factor * b, field) if b else a for a, b in zip(row, other, strict=True))

    basis: dict[int, Row] = {}
    for given in rows:
        row = tuple(entry and scalar(entry, field) for entry in given)
        for pivot, other in basis.items():
            if row[pivot]:
                row = minus(row, row[pivot], other)
        if any(row):
            new = next(j for j, entry in enumerate(row) if entry)
            row = tuple(entry and scalar(Fraction(entry, row[new]), field) for entry in row)
            basis = {j: minus(old, old[new], row) if old[new] else old for j, old in basis.items()}
            basis[new] = row
    return dict(sorted(basis.items()))


def span(rows: Iterable[Sequence[Any]], field: int) -> Rows:
    return tuple(echelon(rows, field).values())


def rank(rows: Iterable[Sequence[Any]], field: int) -> int:
    return len(echelon(rows, field))


def kernel(rows: Iterable[Sequence[Any]], width: int, field: int) -> Rows:
    """A basis of the vectors that each row sends to zero."""
    basis = echelon(rows, field)
    free = (j for j in range(width) if j not in basis)
    return rows_of(([-basis[i][j] if i in basis else int(i == j) for i in range(width)] for j in free), field)


def meet(first: Sequence[Row], second: Sequence[Row], width: int, field: int) -> Rows:
    """The intersection of two spans, by the method of Zassenhaus."""
    basis = echelon([*(row + row for row in first), *(row + (0,) * width for row in second)], field)
    return tuple(row[width:] for pivot, row in basis.items() if pivot >= width)


def spans(rows: Sequence[Row], vector: Sequence[Any], field: int) -> bool:
    return rank([*rows, vector], field) == rank(rows, field)

"""Maps between free modules, as matrices whose rows and columns have grades."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from ._errors import InputError
from ._grids import Grid, Index, precedes
from ._linear import Matrix, Subspace, Vector, field_name, span_of
from ._numbers import show


@dataclass(frozen=True)
class GradedMatrix:
    """A morphism of free modules. Each column is a generator of the source, each row one of the target.

    Parameters
    ----------
    row_grades, column_grades : tuples of grades
        Where the generators are born.
    matrix : Matrix
        An entry must be zero unless the grade of its row is at most that of its column.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.GradedMatrix(((0, 0), (1, 0)), ((1, 2),), ref.Matrix([[1], [-1]], 1))
    GradedMatrix over Q
           (1, 2)
    (0, 0)      1
    (1, 0)     -1
    """

    row_grades: tuple[Index, ...]
    column_grades: tuple[Index, ...]
    matrix: Matrix

    def __post_init__(self) -> None:
        if self.matrix.shape != (len(self.row_grades), len(self.column_grades)):
            raise InputError(f"a matrix of shape {self.matrix.shape} needs a grade for each row and column")
        for row, column in self.support():
            if not precedes(row, column):
                raise InputError(f"a generator at {show(column)} cannot map to one born at {show(row)}")

    def support(self) -> list[tuple[Index, Index]]:
        """The grades of the non-zero entries.

        Returns
        -------
        list of (grade of the row, grade of the column)
            Row after row.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> graded = ref.GradedMatrix(((0, 0), (1, 0)), ((1, 2),), ref.Matrix([[1], [-1]], 1))
        >>> graded.support()
        [((0, 0), (1, 2)), ((1, 0), (1, 2))]
        """
        return [
            (self.row_grades[i], self.column_grades[j])
            for i, row in enumerate(self.matrix.rows)
            for j, entry in enumerate(row)
            if entry
        ]

    def images(self, grid: Grid) -> dict[Index, Subspace]:
        """The span of the columns born by each grade.

        Parameters
        ----------
        grid : Grid
            It must have lines through the grades of the columns.

        Returns
        -------
        dict from grade to Subspace
            For each grade of the grid. The vectors have a coordinate for each row.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> graded = ref.GradedMatrix(((0, 0), (1, 0)), ((1, 2),), ref.Matrix([[1], [-1]], 1))
        >>> graded.images(ref.Grid([1], [0, 2]))
        {(1, 0): <Subspace of Q^2 spanned by nothing>, (1, 2): <Subspace of Q^2 spanned by (1 -1)>}
        """
        n, field = len(self.row_grades), self.matrix.field
        born: defaultdict[Index | None, list[Vector]] = defaultdict(list)
        for grade, column in zip(self.column_grades, self.matrix.columns, strict=True):
            place = grid.floor(grade)
            if place is None or not precedes(grade, place):
                raise InputError(f"the grid has no lines through {show(grade)}; use grid.refined(...)")
            born[place].append(column)
        zero = Subspace.span([], n, field)
        images: dict[Index, Subspace] = {}
        for grade in grid:
            image = span_of(tuple(born[grade]), n, field) if grade in born else zero
            for earlier in grid.predecessors(grade):
                image = images[earlier] if image is zero else image + images[earlier]
            images[grade] = image
        return images

    def __repr__(self) -> str:
        table = [["", *map(show, self.column_grades)]]
        table += [
            [show(grade), *map(str, row)]
            for grade, row in zip(self.row_grades, self.matrix.rows, strict=True)
        ]
        width = max(len(cell) for row in table for cell in row)
        lines = (" ".join(cell.rjust(width) for cell in row) for row in table)
        return "\n".join([f"GradedMatrix over {field_name(self.matrix.field)}", *lines])


@lru_cache(maxsize=256)
def free_module(generators: tuple[Index, ...], grid: Grid, field: int) -> Mapping[Index, Subspace]:
    """A free module at each grade: the span of the generators born by then."""
    return GradedMatrix(generators, generators, Matrix.identity(len(generators), field)).images(grid)

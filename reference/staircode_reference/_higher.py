"""Beyond the paper's setting: homology in any degree, and spaces with several functions."""

from collections.abc import Iterable

from ._complexes import Filtration, rips_bifiltration
from ._errors import InputError
from ._graded import free_module
from ._linear import Matrix, Subspace, check_field, from_columns, remembered
from ._modules import PersistenceModule
from ._numbers import Number, by_value
from ._spaces import AugmentedSpace, listed


def rips_multifiltration(
    d: Iterable[Iterable[Number]], functions: Iterable[Iterable[Number]], max_dimension: int | None = None
) -> Filtration:
    """(sigma_1, ..., sigma_k, epsilon) -> the Rips complex of the points with each f_i at most sigma_i.

    Parameters
    ----------
    d : square nested lists of exact numbers
        As for `staircode`.
    functions : k lists of exact numbers
        Each has a value for every point.
    max_dimension : int, optional
        Homology in degree i needs i + 1. By default there is no limit.

    Returns
    -------
    Filtration
        In k + 1 parameters.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.rips_multifiltration([[0, 5], [5, 0]], [[1, 2], [4, 3]])
    <Filtration (0) at (1, 4, 0), (1) at (2, 3, 0), (0, 1) at (2, 4, 5)>
    """
    rows = listed(d, "d")
    spaces = [AugmentedSpace(rows, f, check_metric=False) for f in listed(functions, "functions")]
    if not spaces:
        raise InputError("functions is empty; give a list of at least one function")
    births = {
        simplex: (*(max((space.f[x] for x in simplex), key=by_value) for space in spaces), diameter)
        for simplex, (_, diameter) in rips_bifiltration(spaces[0], max_dimension).births.items()
    }
    return Filtration(births, len(spaces) + 1)


def homology(given: AugmentedSpace | Filtration, degree: int = 0, field: int = 0) -> PersistenceModule:
    """The cycles modulo the boundaries, at each grade of a filtration.

    Parameters
    ----------
    given : AugmentedSpace or Filtration
        A space stands for its Rips bifiltration. A filtration may have any number of parameters.
    degree : int
        0 for clusters, 1 for loops, and so on.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    PersistenceModule
        On the grid of the filtration.

    Examples
    --------
    The four sides of a square close a loop, which its diagonals fill.

    >>> import staircode_reference as ref
    >>> square = ref.AugmentedSpace.condensed([2, 3, 2, 2, 3, 2], [1, 2, 3, 4])
    >>> loop = ref.homology(square, degree=1)
    >>> [loop.dimension(grade) for grade in [(3, 2), (4, 2), (4, 3)]]
    [0, 1, 0]
    """
    check_field(field)
    if type(degree) is not int or degree < 0:
        raise InputError(f"degree is {degree!r}; give an int that is not negative")
    filtration = rips_bifiltration(given, degree + 1) if isinstance(given, AugmentedSpace) else given
    if not isinstance(filtration, Filtration):
        raise InputError(f"got a {type(given).__name__}; give an AugmentedSpace or a Filtration")
    grid, down = filtration.grid, filtration.boundary(degree, field)
    chains = free_module(down.column_grades, grid, field)
    boundaries = filtration.boundary(degree + 1, field).images(grid)
    classes = {a: _subquotient(chains[a] & down.matrix.kernel(), boundaries[a]) for a in grid}
    return PersistenceModule(
        grid, lambda a: classes[a][1].width, lambda a, b: classes[b][0] @ classes[a][1], field
    )


@remembered
def _subquotient(cycles: Subspace, boundaries: Subspace) -> tuple[Matrix, Matrix]:
    """A matrix that takes each cycle to its class, and one whose columns are a cycle of each basis class."""
    n, field = cycles.basis.width, cycles.basis.field
    chosen = cycles.beyond(boundaries)
    coordinates = from_columns([*chosen, *boundaries.basis.rows], n, field).left_inverse()
    return Matrix(coordinates.rows[: len(chosen)], n, field), from_columns(chosen, n, field)

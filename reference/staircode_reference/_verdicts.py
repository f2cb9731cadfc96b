"""A yes or a no, with its reason."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class Verdict:
    """An answer that is true or false in an ``if``, and carries a witness either way.

    Made by `is_ult` and the other ``is_`` functions. ``==`` compares the answer alone, with a bool or with
    another verdict.

    Attributes
    ----------
    holds : bool
        The answer.
    witness : object
        The function that gave the verdict says what it is.
    reason : str
        The witness in a sentence.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> verdict = ref.is_ult(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    >>> bool(verdict), verdict.witness, verdict.reason
    (False, (0, 2, 1), 'd[0][1] exceeds both d[0][2] and d[2][1]')
    """

    holds: bool
    witness: Any
    reason: str

    def __bool__(self) -> bool:
        return self.holds

    def __eq__(self, other: object) -> bool:
        return other == self.holds

    def __hash__(self) -> int:
        return hash(self.holds)

    def __repr__(self) -> str:
        return f"{'yes' if self.holds else 'no'}: {self.reason}"

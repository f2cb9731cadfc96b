"""Numbers as people write them: decimal points or commas, thousands separators, exponents."""

import re
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from staircode._errors import InputError, Option, quoted
from staircode._tables.cells import GRAMMARS, INFINITY, OTHER_MARK, in_ascii

_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TO_PYTHON = {mark: str.maketrans(mark, ".", other + " '") for mark, other in OTHER_MARK.items()}


class NotANumberError(InputError):
    """A cell cannot be read as a number. The message says why, but not where."""

    skippable = True


class UnclearNumberError(NotANumberError):
    """A cell holds a number, but which one depends on the decimal mark."""

    skippable = False


class NumberStyle(NamedTuple):
    """A file's decimal mark, and the marks that make a cell such as 1,234 ambiguous."""

    mark: str = "."
    ambiguous: str = ","

    def parse(self, cell: str) -> float:
        """The number in `cell`, which may be infinite but is never NaN."""
        text = in_ascii(cell)
        if self.ambiguous and _AMBIGUOUS.fullmatch(text) and text[-4] in self.ambiguous:
            raise UnclearNumberError(
                f"{quoted(cell)} is {text[:-4]}{text[-3:]} or a number with three decimals; name the "
                "decimal mark with ",
                Option("decimal", "point"),
                " or ",
                Option("decimal", "comma"),
            )
        if GRAMMARS[self.mark].fullmatch(text):
            return float(text.translate(_TO_PYTHON[self.mark]))
        if INFINITY.fullmatch(text) and text.isascii():
            return float(text)
        if GRAMMARS[OTHER_MARK[self.mark]].fullmatch(text):
            ours, theirs = ("point", "comma") if self.mark == "." else ("comma", "point")
            raise UnclearNumberError(
                f"{quoted(cell)} has a decimal {theirs}, but the file is being read with a decimal {ours}; "
                "correct the cell, or pass ",
                Option("decimal", theirs),
            )
        raise NotANumberError(f"{quoted(cell)} is not a number" if cell else "the cell is empty")


def number_style(cells: Iterable[str], separator: str) -> NumberStyle:
    """The style of `cells`, going by those that can be read in only one way."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, grammar in GRAMMARS.items() if grammar.fullmatch(in_ascii(cell))]
            if len(marks) == 1:
                votes[marks[0]] += 1
    if not any(votes.values()):
        # Semicolons come from the countries where 1.234 is a thousand and more.
        return NumberStyle(".", ".," if separator == ";" else ",")
    mark = max(votes, key=votes.__getitem__)
    return NumberStyle(mark, OTHER_MARK[mark] if votes[OTHER_MARK[mark]] else "")


def is_rounded_integer(cell: str, value: float) -> bool:
    """Whether `cell` spells an integer that `value` does not equal."""
    digits = cell.lstrip("+-")
    return 2**53 <= abs(value) < inf and digits.isdecimal() and digits.lstrip("0") != f"{abs(value):.0f}"

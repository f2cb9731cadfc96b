"""Numbers as people write them: decimal points or commas, thousands separators, exponents."""

import re
import unicodedata
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from staircode._errors import InputError, Option, quoted

_MISSING = {"", "-", "--", "?", ".", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "<na>", "\\n"}
_SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]|#N/A|#NV")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_INFINITY = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans({"\N{MINUS SIGN}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"})
_WIDE_OR_SPACE = re.compile("[\uff0b-\uff19\xa0\u2009\u202f]")


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    # The second grouping is the Indian one, 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{other} '])\d{{3}}(?:(?P=gap)\d{{3}})*|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    if mark == ",":
        grouped = grouped.partition("|")[0]
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_OTHER = {".": ",", ",": "."}
_GRAMMARS = {mark: _grammar(mark, other) for mark, other in _OTHER.items()}
_TO_PYTHON = {mark: str.maketrans(mark, ".", other + " '") for mark, other in _OTHER.items()}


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
        text = _ascii(cell)
        if self.ambiguous and _AMBIGUOUS.fullmatch(text) and text[-4] in self.ambiguous:
            raise UnclearNumberError(
                f"{quoted(cell)} is {text[:-4]}{text[-3:]} or a number with three decimals; name the "
                "decimal mark with ",
                Option("decimal", "point"),
                " or ",
                Option("decimal", "comma"),
            )
        if _GRAMMARS[self.mark].fullmatch(text):
            return float(text.translate(_TO_PYTHON[self.mark]))
        if _INFINITY.fullmatch(text) and text.isascii():
            return float(text)
        if _GRAMMARS[_OTHER[self.mark]].fullmatch(text):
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
            marks = [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(_ascii(cell))]
            if len(marks) == 1:
                votes[marks[0]] += 1
    if not any(votes.values()):
        # Semicolons come from the countries where 1.234 is a thousand and more.
        return NumberStyle(".", ".," if separator == ";" else ",")
    mark = max(votes, key=votes.__getitem__)
    return NumberStyle(mark, _OTHER[mark] if votes[_OTHER[mark]] else "")


def is_number(cell: str) -> bool:
    """Whether `cell` is a number in some style."""
    text = _ascii(cell)
    return bool(_GRAMMARS["."].fullmatch(text) or _GRAMMARS[","].fullmatch(text) or _INFINITY.fullmatch(text))


def is_missing(cell: str) -> bool:
    """Whether `cell` is empty, or one of the usual ways to say so."""
    return cell.lower() in _MISSING or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def is_text(cell: str) -> bool:
    """Whether `cell` holds something, and not a number."""
    return not is_missing(cell) and not is_number(cell)


def counts_from(cells: list[str], *starts: int) -> bool:
    """Whether `cells` are the consecutive integers from one of `starts`."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in starts)


def is_rounded_integer(cell: str, value: float) -> bool:
    """Whether `cell` spells an integer that `value` does not equal."""
    digits = cell.lstrip("+-")
    return 2**53 <= abs(value) < inf and digits.isdecimal() and digits.lstrip("0") != f"{abs(value):.0f}"


def _ascii(cell: str) -> str:
    if cell.isascii():
        return cell
    # Not the whole compatibility form, which would turn a superscript into a digit.
    return _WIDE_OR_SPACE.sub(lambda c: unicodedata.normalize("NFKC", c[0]), cell).translate(_TYPOGRAPHY)

"""What a cell of text is: a number as people write them, a gap, or a word."""

import re
import unicodedata
from collections.abc import Sequence

BOOLEANS = {"false": 0.0, "true": 1.0}
INFINITY = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE)
OTHER_MARK = {".": ",", ",": "."}
_MISSING = {"", "-", "--", "?", ".", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "<na>", "\\n"}
_SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]|#N/A|#NV")
_TYPOGRAPHY = str.maketrans({"\N{MINUS SIGN}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"})
_WIDE_OR_SPACE = re.compile("[\uff0b-\uff19\xa0\u2009\u202f]")


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    # The second grouping is the Indian one, 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{other} '])\d{{3}}(?:(?P=gap)\d{{3}})*|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    if mark == ",":
        grouped = grouped.partition("|")[0]
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


GRAMMARS = {mark: _grammar(mark, other) for mark, other in OTHER_MARK.items()}


def is_number(cell: str) -> bool:
    """Whether `cell` is a number in some style."""
    text = in_ascii(cell)
    return bool(GRAMMARS["."].fullmatch(text) or GRAMMARS[","].fullmatch(text) or INFINITY.fullmatch(text))


def is_missing(cell: str) -> bool:
    """Whether `cell` is empty, or one of the usual ways to say so."""
    return cell.lower() in _MISSING or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def is_text(cell: str) -> bool:
    """Whether `cell` holds something, and not a number."""
    return not is_missing(cell) and not is_number(cell)


def counts_from(cells: Sequence[str], *starts: int) -> bool:
    """Whether `cells` are the consecutive integers from one of `starts`."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in starts)


def in_ascii(cell: str) -> str:
    if cell.isascii():
        return cell
    # Not the whole compatibility form, which would turn a superscript into a digit.
    return _WIDE_OR_SPACE.sub(lambda c: unicodedata.normalize("NFKC", c[0]), cell).translate(_TYPOGRAPHY)

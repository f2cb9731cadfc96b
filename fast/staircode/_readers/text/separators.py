"""Finding what separates the cells of a text table."""

import csv
import io
from collections import Counter
from itertools import islice

from staircode._readers.options import SEPARATORS
from staircode._tables.cells import is_number

_LINES = 100
_BYTES_PER_LINE = 2000


def find_separator(data: bytes, decimal: str | None) -> str:
    """The separator that leaves the most digits inside numbers.

    Counting cells alone cannot tell "1,5;2,5" from "a;b,1,2", and counting equal rows fails on a
    triangle. Without any numbers, the separator that gives the most rows of one length wins.
    """
    filled = (line for line in io.BytesIO(data) if line.strip() and not line.startswith(b"# "))
    lines = [line[:_BYTES_PER_LINE].decode(errors="replace").strip("\n") for line in islice(filled, _LINES)]
    present = [separator for separator in SEPARATORS.values() if any(separator in line for line in lines)]
    if decimal in present and not any('"' in line for line in lines):
        present.remove(decimal)
    return max(present, key=lambda separator: _score(lines, separator), default="\t")


def _score(lines: list[str], separator: str) -> tuple[int, int, int]:
    numbers: list[str] = []
    widths: Counter[int] = Counter()
    for line in lines:
        spaced = line.replace("\t", " ").strip() if separator == " " else line
        cells = [
            cell.strip() for cell in next(csv.reader([spaced], delimiter=separator, skipinitialspace=True))
        ]
        words = [cell for cell in cells if not is_number(cell)]
        if len(cells) > 1 and not (separator == " " and _spaces_are_within_cells(line, words)):
            numbers += [cell for cell in cells if is_number(cell)]
            widths[len(cells)] += 1
    return sum(map(str.isdigit, "".join(numbers))), len(numbers), max(widths.values(), default=0)


def _spaces_are_within_cells(line: str, words: list[str]) -> bool:
    """As in "Zone 51,north,3": another separator is at work, and the 51 is part of a name."""
    bare = [word for word in words if f'"{word}"' not in line]
    return any(mark in word for word in bare for mark in ";,|") or (bool(words) and "\t" in line)

"""What the names of columns say, in files and in frames alike."""

import re
import unicodedata
from collections.abc import Callable, Sequence

_LATITUDE = {"latitude", "lat", "latitud", "latitudine", "breite", "breitengrad"}
_LONGITUDE = {"longitude", "lon", "long", "lng", "longitud", "longitudine", "länge", "längengrad"}
_INDEX = re.compile(r"unnamed: \d+(\.\d+)?|\.\.\.1|index|level_\d+|id|#|row\.?names?")
_WORD_BREAK = re.compile(r"[\W\d_]+|(?<=[a-z])(?=[A-Z])")
_REWRITTEN = re.compile(r"^x(?=[\W\d_])|[\W_]")


def folded(name: str) -> str:
    """`name` without the differences that people do not see: case, padding, accents' spelling."""
    return name and unicodedata.normalize("NFC", " ".join(name.split())).casefold()


def index_columns(names: Sequence[str]) -> list[int]:
    """The columns that identify rows: the unnamed first ones of pandas and R, and those named so."""
    unnamed = list(range(next((k for k, name in enumerate(names) if name), 0)))
    return unnamed + [k for k, name in enumerate(names) if name and _INDEX.fullmatch(folded(name))]


def columns_of_rows(rows: Sequence[str], columns: Sequence[str]) -> list[int | None]:
    """For each of the `rows` of a matrix, the column of the same name. No column serves two rows.

    R and others rewrite the names of columns, and not those of rows: "2nd Port" becomes "X2nd.Port".
    """

    def rewritten(name: str) -> str:
        return name if name.isdecimal() else f" {_REWRITTEN.sub('', folded(name))}"

    def matched(key: Callable[[str], str]) -> list[int | None]:
        places = {key(name): k for k, name in enumerate(columns) if name}
        return [places.pop(key(name), None) for name in rows]

    keys: list[Callable[[str], str]] = [str, folded]
    keys += [rewritten] * (len({*map(rewritten, rows)}) == len(rows))
    return min(map(matched, keys), key=lambda found: found.count(None))


def latitude_and_longitude(names: Sequence[str], among: Sequence[int]) -> list[int] | None:
    """The two columns that are named so, as in "lat", "Latitude (deg)" or "decimalLatitude".

    Swapped, they would give wrong distances in silence.
    """
    place = []
    for words in (_LATITUDE, _LONGITUDE):
        found = [k for k in among if folded(names[k]) in words] or [
            k for k in among if words.intersection(map(folded, _WORD_BREAK.split(names[k])))
        ]
        if len(found) != 1:
            return None
        place += found
    return place if place[0] != place[1] else None

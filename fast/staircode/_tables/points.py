"""Point clouds: which columns are coordinates, which is the function and which the labels."""

from collections.abc import Sequence
from typing import NamedTuple

from staircode._core.choices import SPACE_FUNCTIONS, Kind
from staircode._errors import InputError, Option, Part, warn
from staircode._tables.column_names import folded, latitude_and_longitude
from staircode._tables.columns import Columns
from staircode._tables.request import Contents, Request
from staircode._tables.wording import AS_EDGES, COLUMNS, Note, listed

_MOTHUR = (["label", "group", "numotus"], ["label", "group", "numasvs"], ["label", "group", "numrepotus"])


class Roles(NamedTuple):
    """What each column is for."""

    coordinates: list[int]
    function: int | None
    label: int | None
    notes: list[str]


def function_and_label(table: Columns, request: Request) -> tuple[int | None, int | None]:
    """The columns that `request` names. By default the points are named by the likeliest column of text."""
    function = None
    if request.function and (request.function not in SPACE_FUNCTIONS or table.named(request.function)):
        function = table.find(request.function, Option("function"))
    if request.label:
        return function, table.find(request.label, Option("label"))
    index, texts = table.index[-1:], {*range(len(table))}.difference(table.numeric)
    # The numbers that are left of a filtered frame's index say less than a column of names.
    candidates = [k for k in index if table.names[k] or k in texts]
    candidates += [k for k in (*_bookkeeping(table)[1:2], *table.named("name", "label")) if k in texts]
    return function, next(iter([*candidates, *index, *(k for k in table.identifiers if k in texts)]), None)


def assign_roles(table: Columns, request: Request) -> Roles:
    """The roles that `request` asks for. By default every other column of numbers is a coordinate."""
    function, label = function_and_label(table, request)
    notes = [] if label is None else [f"labels: {table.title(label)}"]
    on_sphere = request.metric == "haversine"
    if request.columns is not None:
        coordinates = table.find_all(request.columns)
    elif on_sphere and (place := latitude_and_longitude(table.names, range(len(table)))):
        coordinates = place
    else:
        indices, extras = {*table.identifiers, *_bookkeeping(table)}, set(extra_columns(table, request))
        taken = {function, label, *indices}
        free = [k for k in table.numeric if k not in taken] or [k for k in table.booleans if k not in taken]
        coordinates = [k for k in free if k not in extras] or free
        unused = sorted({*range(len(table))} - {function, label, *coordinates, *extras})
        for reason, is_index in (("row numbers or names", True), ("not numbers", False)):
            if titles := [table.title(k) for k in unused if (k in indices) == is_index]:
                notes.append(f"not used ({reason}): {listed(titles)}")
    if not coordinates:
        ways: list[Part] = ["check ", Option("separator", ...), ", "] * (not table.is_typed)
        ways += ["number its categories, "] * (request.metric == "hamming")
        ways += ["name them with ", COLUMNS, ", or pass ", AS_EDGES, " for a graph"]
        raise InputError(table.where, " has no column of numbers to use as coordinates; ", *ways)
    if len(coordinates) == 2:
        place = latitude_and_longitude(table.names, coordinates)
        if on_sphere and place:
            coordinates = place
        elif on_sphere:
            notes.append(_remark_on_order(table, coordinates, request.columns is not None))
        elif place and request.metric is None:
            haversine = Option("metric", "haversine")
            notes.append(Note("these look like places on Earth: ", haversine, " would give kilometres"))
    return Roles(coordinates, function, label, notes)


def extra_columns(table: Columns, request: Request) -> list[int]:
    return [table.find(extra.column, Option(extra.option)) for extra in request.extras]


def read_columns(
    table: Columns,
    kind: Kind,
    chosen: Sequence[int],
    function: int | None,
    label: int | None,
    request: Request,
) -> tuple[Contents, set[int]]:
    """One row for each point, with all that describes it; and the columns that this took."""
    extras = [*zip(extra_columns(table, request), request.extras, strict=True)]
    for k, extra in extras:
        if extra.holds_numbers and k not in (*table.numeric, *table.booleans):
            raise InputError(
                table.place(k), " does not hold the numbers that ", Option(extra.option), " needs"
            )
    beside = [k for k in (function, *(k for k, own in extras if own.holds_numbers)) if k is not None]
    texts = [k for k in (label, *(k for k, own in extras if not own.holds_numbers)) if k is not None]
    is_matrix = kind == "distances"
    skip_missing = None if is_matrix else request.skip_missing
    records = table.records(chosen, texts, skip_missing, beside=beside, as_matrix=is_matrix)
    if records.skipped and not len(records.lines):
        raise InputError(table.where, ": every row has a missing value; choose other columns with ", COLUMNS)
    numbers, words = iter(records.beside), iter(records.texts)
    contents = Contents(
        kind,
        records.numbers,
        f=None if function is None else next(numbers),
        names=None if label is None else tuple(next(words)),
        rows=records.rows,
        skipped=records.skipped,
        columns=() if is_matrix else tuple(map(table.title, chosen)),
        function_name=None if function is None else table.title(function),
        notes=records.notes,
        extras=tuple(next(numbers) if own.holds_numbers else next(words) for _, own in extras),
        label=label,
        lines=records.lines,
        used=chosen,
    )
    return contents, {*chosen, *beside, *texts}


def _bookkeeping(table: Columns) -> list[int]:
    """The cutoff, the sample and the count of columns with which mothur begins each row."""
    return [0, 1, 2] * ([*map(folded, table.names[:3])] in _MOTHUR)


def _remark_on_order(table: Columns, coordinates: list[int], are_chosen: bool) -> str:
    """For two columns whose names do not say which is the latitude."""
    latitude, longitude = map(table.title, coordinates)
    remark = f"{latitude} is taken for the latitude and {longitude} for the longitude"
    if not are_chosen and (folded(latitude), folded(longitude)) == ("x", "y"):
        warn(table.where, f": {remark}, though maps have them the other way round; ", COLUMNS, " settles it")
    return remark

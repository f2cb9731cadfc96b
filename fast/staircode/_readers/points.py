"""Point clouds: which columns are coordinates, which is the function and which the labels."""

import re
from typing import NamedTuple

import numpy as np

from staircode._core.arrays import Floats
from staircode._core.choices import SPACE_FUNCTIONS
from staircode._errors import InputError, Option, quoted, warn
from staircode._readers.columns import Columns
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.suspicions import warn_of_counts, warn_of_names, warn_of_points, warn_of_square
from staircode._readers.text.header import find_layout
from staircode._readers.text.numbers import counts_from, is_missing, is_number
from staircode._readers.text.sheet import Sheet
from staircode._readers.text.table import Records, Table
from staircode._readers.wording import AS_EDGES, COLUMNS, Note, listed
from staircode._tables.column_names import LEAST_COUNTED_ROWS, folded, index_columns, latitude_and_longitude

_DECORATED = re.compile(r"[$€£¥(\[]? ?[-+]?\d[\d,]*(\.\d+)? ?([%°€)\]]|[^\W\d]{1,3})?")
_MOST_COLUMNS_CHECKED = 100
_TOTAL = re.compile(r"(grand |sub)?totale?s?:?|sum(me)?:?|gesamt:?|итого:?|合計|合计")


class Roles(NamedTuple):
    """What each column is for."""

    coordinates: list[int]
    function: int | None
    label: int | None
    notes: list[str]


def read_points(sheet: Sheet, options: Options) -> Dataset:
    """The point cloud in `sheet`."""
    return points_in(table_of(sheet, options), options)


def table_of(sheet: Sheet, options: Options) -> Table:
    """`sheet` with the layout that it seems to have."""
    table = Table(sheet, find_layout(sheet, options))
    if options.header is None:
        table.doubt_titles()
    return table


def points_in(table: Table, options: Options, *, is_bare: bool = True) -> Dataset:
    """The point cloud in `table`, which `is_bare` unless its format says that the rows are points."""
    sheet = table.sheet
    if not table.layout.body:
        raise InputError(sheet.where, " has no rows of data")
    roles = assign_roles(table.columns, options)
    functions = [] if roles.function is None else [roles.function]
    labels = [] if roles.label is None else [roles.label]
    extras = [table.columns.find(own.column, Option(own.option)) for own in options.extras]
    records = table.records(roles.coordinates + functions, labels, options.skip_missing)
    beside = (
        table.records(roles.coordinates + functions, extras, options.skip_missing).texts if extras else []
    )
    if not len(records.numbers):
        raise InputError(sheet.where, ": every row has a missing value; choose other columns with ", COLUMNS)
    records = _without_totals(sheet, records)
    points = np.ascontiguousarray(records.numbers[:, : len(roles.coordinates)])
    if options.columns is None and options.metric != "haversine":
        _warn_of_row_numbers(table, roles)
        if sheet.numeric is None:
            _warn_of_unused_numbers(table, roles)
        if is_bare:
            _warn_if_suspect(table, roles, points, options)
    return Dataset(
        "points",
        points,
        f=records.numbers[:, -1].copy() if functions else options.function,
        metric=options.metric or "euclidean",
        names=tuple(records.texts[0]) if labels else None,
        rows=records.rows,
        skipped=records.skipped,
        columns=tuple(map(table.columns.title, roles.coordinates)),
        function_name=table.columns.title(functions[0]) if functions else None,
        notes=table.notes + roles.notes,
        _origin=table.origin(records, roles.coordinates),
        _extras=tuple(
            np.array([*map(sheet.style.parse, cells)]) if own.holds_numbers else cells
            for own, cells in zip(options.extras, beside, strict=True)
        ),
    )


def assign_roles(columns: Columns, options: Options) -> Roles:
    """The roles that `options` ask for. By default every other column of numbers is a coordinate."""
    function = label = None
    if options.function and (options.function not in SPACE_FUNCTIONS or columns.named(options.function)):
        function = columns.find(options.function, Option("function"))
    indices = index_columns(columns.names)
    numeric = set(columns.numeric)
    if options.label:
        label = columns.find(options.label, Option("label"))
    else:
        label = next((k for k in (*columns.named("name", "label"), *indices) if k not in numeric), None)
    notes = [] if label is None else [f"labels: {columns.title(label)}"]
    on_sphere = options.metric == "haversine"
    if options.columns is not None:
        coordinates = [columns.find(name, Option("columns")) for name in options.columns]
        if len(set(coordinates)) < len(coordinates):
            raise InputError(columns.where, ": ", COLUMNS, " names one column twice")
    elif on_sphere and (place := latitude_and_longitude(columns.names, range(len(columns)))):
        coordinates = place
    else:
        taken = {function, label, *indices}
        taken |= {columns.find(own.column, Option(own.option)) for own in options.extras}
        coordinates = [k for k in columns.numeric if k not in taken]
        notes += _left_out(columns, {function, label, *coordinates}, indices)
    if not coordinates:
        raise InputError(
            columns.where,
            " has no column of numbers to use as coordinates; check ",
            Option("separator", ...),
            ", name them with ",
            COLUMNS,
            ", or pass ",
            AS_EDGES,
            " for a graph",
        )
    if len(coordinates) == 2:
        place = latitude_and_longitude(columns.names, coordinates)
        if on_sphere and place:
            coordinates = place
        elif on_sphere:
            notes.append(_remark_on_order(columns, coordinates, options.columns is not None))
        elif place and options.metric is None:
            notes.append(
                Note(
                    "these look like places on Earth: ",
                    Option("metric", "haversine"),
                    " would give kilometres",
                )
            )
    return Roles(coordinates, function, label, notes)


def _warn_if_suspect(table: Table, roles: Roles, points: Floats, options: Options) -> None:
    columns, body = table.columns, table.layout.body
    warn_of_points(columns, roles.coordinates, points, options, table.sheet.is_text)
    if options.header is None and table.layout.header_line is None:
        warn_of_counts(columns, points, body[0].line)
    if options.kind is None:
        cells = [row.cells for row in body]
        warn_of_names(columns, cells, table.sheet.is_text)
        if any(columns.names) and len(points) <= len(roles.coordinates) <= 2 * len(points):
            warn_of_square(columns, roles.coordinates, cells)


def _left_out(columns: Columns, used: set[int | None], indices: list[int]) -> list[str]:
    unused = [k for k in range(len(columns)) if k not in used]
    reasons = {
        "row numbers or names": [columns.title(k) for k in unused if k in indices],
        "not numbers": [columns.title(k) for k in unused if k not in indices],
    }
    return [f"not used ({reason}): {listed(titles)}" for reason, titles in reasons.items() if titles]


def _warn_of_row_numbers(table: Table, roles: Roles) -> None:
    first, body = roles.coordinates[0], table.layout.body
    if (
        len(roles.coordinates) > 1
        and len(body) >= LEAST_COUNTED_ROWS
        and counts_from([row.cell(first) for row in body], 0, 1)
    ):
        warn(
            table.columns.place(first),
            " counts the rows, yet is used as a coordinate; choose the coordinates with ",
            COLUMNS,
        )


def _warn_of_unused_numbers(table: Table, roles: Roles) -> None:
    """A column of dirty numbers passes for text, and would be missed in a list of remarks."""
    columns, last = table.columns, table.sheet.last_line()
    known = {*columns.numeric, *index_columns(columns.names), roles.function, roles.label}
    for column in sorted(set(range(len(columns))) - known)[:_MOST_COLUMNS_CHECKED]:
        filled = [row for row in table.layout.body if not is_missing(row.cell(column))]
        words = [row for row in filled if not is_number(row.cell(column))]
        decorated = sum(bool(_DECORATED.fullmatch(row.cell(column))) for row in words)
        if words and (len(words) < len(filled) or 2 * decorated > len(words)):
            place, problem = table.place(words[0], column), f"{quoted(words[0].cell(column))} is not a number"
        elif not filled and len(last) == len(columns) and is_number(last[column]):
            place, problem = columns.place(column), "its first rows are empty"
        else:
            continue
        warn(place, f": {problem}, so the column is not a coordinate; choose the coordinates with ", COLUMNS)


def _without_totals(sheet: Sheet, records: Records) -> Records:
    """A last row is dropped only if it both says that it is a total and is one."""
    numbers = records.numbers
    word = next((cell for cell in sheet.last_line() if _TOTAL.fullmatch(folded(cell))), None)
    if len(numbers) < 3:
        return records
    with np.errstate(all="ignore"):
        sums = np.isclose(numbers[-1], np.einsum("ij->j", numbers[:-1]), rtol=1e-4, atol=0) & (
            numbers[-1] != 0
        )
    if word and sums.any():
        warn(sheet.where, f": the last row, {quoted(word)}, adds up the others and is left out")
        rows = None if records.rows is None else records.rows[:-1]
        texts = [column[:-1] for column in records.texts]
        return Records(numbers[:-1], texts, records.lines[:-1], rows, records.skipped)
    if sums.all() and len(numbers) > 5:
        warn(sheet.where, ": the last row is the sum of the others; remove it if it is not a point")
    return records


def _remark_on_order(columns: Columns, coordinates: list[int], are_chosen: bool) -> str:
    """For two columns whose names do not say which is the latitude."""
    latitude, longitude = map(columns.title, coordinates)
    remark = f"{latitude} is taken for the latitude and {longitude} for the longitude"
    if not are_chosen and (folded(latitude), folded(longitude)) == ("x", "y"):
        warn(
            columns.where, f": {remark}, though maps have them the other way round; ", COLUMNS, " settles it"
        )
    return remark

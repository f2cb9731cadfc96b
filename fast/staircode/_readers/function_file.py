"""Function values in a file of their own, as a distance matrix or a graph needs."""

from dataclasses import replace

import numpy as np

from staircode._core.arrays import Floats, Offsets
from staircode._errors import FilePlace, InputError, Option, quoted
from staircode._readers.arrays import function_values
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.text.header import find_layout
from staircode._readers.text.sheet import Sheet
from staircode._readers.text.table import Table
from staircode._tables.cells import counts_from
from staircode._tables.wording import FUNCTION, counted, listed


def attach_function(dataset: Dataset, sheet: Sheet, options: Options) -> None:
    """Give `dataset` the values in `sheet`: by name if both have names, and otherwise in order."""
    if len(sheet.sample) == 1 and len(sheet.sample[0].cells) == len(dataset) + dataset.skipped:
        dataset.f = function_values(sheet.where, sheet.numbers(sheet.sample[0]), dataset)
        dataset.function_name = "function"
        return
    table = Table(sheet, find_layout(sheet, replace(options, columns=None, label=None)))
    is_keyed = len(table) > 1 and (dataset.kind == "edges" or 0 not in table.numeric or bool(dataset.names))
    if options.function:
        column = table.find(options.function, Option("function"))
    else:
        keys = table.identifiers + [0] * is_keyed
        candidates = [k for k in table.numeric if k not in keys]
        if len(candidates) != 1:
            raise InputError(
                sheet.where, f" has {counted(len(candidates), 'column')} of numbers; choose with ", FUNCTION
            )
        column = candidates[0]
    is_keyed &= column != 0
    records = table.records([column], [0] * is_keyed, skip_missing=None)
    values = records.numbers[:, 0]
    dataset.function_name = table.names[column] or "function"
    if (
        is_keyed
        and dataset.names
        and (0 not in table.numeric or _are_names(records.texts[0], dataset, table))
    ):
        dataset.f = _by_name(sheet.where, dataset, records.texts[0], values)
        dataset.notes.append(f"function values from {sheet.where}, matched by name")
    elif dataset.kind == "edges" and dataset.columns:  # A matrix has no columns, and its nodes have an order.
        raise InputError(sheet.where, ": a graph's function needs two columns, the node and its value")
    elif (
        is_keyed
        and 0 in table.numeric
        and not (options.function or _numbers_the_rows(records.texts[0], table))
    ):
        raise InputError(
            table.place(0),
            " does not name the points; choose the column of values with ",
            FUNCTION,
            ", or pass ",
            Option("decimal", "comma"),
            " if each line is one number",
        )
    else:
        dataset.f = function_values(sheet.where, values, dataset)
        dataset.notes.append(f"function values from {sheet.where}, in the order of the rows")
        if is_keyed and 0 not in table.numeric:
            dataset.names = tuple(np.array(records.texts[0], dtype=object)[_kept(dataset)])
    dataset.notes += [f"{sheet.where}: {note}" for note in records.notes]


def _kept(dataset: Dataset) -> slice | Offsets:
    return slice(None) if dataset.rows is None else dataset.rows


def _are_names(keys: list[str], dataset: Dataset, table: Table) -> bool:
    """Whether a first column of numbers names the points, perhaps with a few wrong or missing."""
    names = set(dataset.names or ())
    if dataset.kind == "edges" or names.issubset(keys):
        return True
    return not _numbers_the_rows(keys, table) and not names.isdisjoint(keys)


def _numbers_the_rows(keys: list[str], table: Table) -> bool:
    """As the index of pandas and R does, under a header."""
    return table.layout.header_line is not None and counts_from(keys, 0, 1)


def _by_name(where: FilePlace, dataset: Dataset, keys: list[str], values: Floats) -> Floats:
    names = dataset.names or ()
    if tuple(keys) == names:
        return values
    places: dict[str, int] = {}
    for k, key in enumerate(keys):
        if places.setdefault(key, k) != k:
            raise InputError(where, f" gives {quoted(key)} more than one value")
    if absent := [quoted(point) for point in names if point not in places]:
        raise InputError(where, f" has no value for {listed(absent, 4)}")
    known = set(names)
    others = [key for key in keys if key not in known]
    if others and dataset.kind == "edges":
        dataset.names = names = (*names, *others)
        dataset.notes.append(f"{counted(len(others), 'node')} without edges: {listed(others, 4)}")
    elif others:
        dataset.notes.append(f"{where}: not in the data, so not used: {listed(others, 4)}")
    return values[[places[point] for point in names]]

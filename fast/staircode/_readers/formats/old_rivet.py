"""The input files of RIVET 1.0: the word points or metric, a few lines in a fixed order, and the data."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from staircode._errors import FilePlace, InputError
from staircode._readers.contents import read_vertices
from staircode._readers.dataset import Dataset
from staircode._readers.matrix import distances_in
from staircode._readers.options import Options
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.wording import counted

_GAP = rb"(?:\s|#.*)*+"
_LABEL = rb"(?![-+.,\deE \t]*\n)"
_SIGNATURE = re.compile(rb"%b(points *\n%b\d+ *\n%b\S+ *\n|metric *\n)%b%b\S" % (*[_GAP] * 4, _LABEL))


def is_old_rivet(text: bytes) -> bool:
    return _SIGNATURE.match(text) is not None


def read_old_rivet(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """A label that begins with [-] makes large values old, and the label "no function" means none."""
    spaced = text.replace(b",", b" ").replace(b'"', b"'")
    sheet = Sheet(where, spaced, replace(options, separator=" ", decimal="."), hash_is_comment=True)
    rows = sheet.data_rows(1)
    is_matrix = next(rows).cells == ["metric"]
    head = [*islice(rows, 4 if is_matrix else 3)]
    if len(head) < 3 + is_matrix or (is_matrix and head[2].cells[0].startswith("[-]")):
        raise InputError(where, " is not a whole file of RIVET 1.0 with a rising scale")
    labels = [text[row.start :].partition(b"\n")[0].decode().strip() for row in (head[0], head[2])]
    label, limit = (labels[0], head[3]) if is_matrix else (labels[1], head[1])
    has_function = label.split() != ["no", "function"]
    takes_function = has_function and options.function is None
    if is_matrix:
        f = sheet.numbers(head[1]) if has_function else None
        n = _number(sheet, head[1]) if f is None else len(f)
        distances = np.concatenate([[], *(distances_in(sheet, row) for row in rows)])
        if 2 * len(distances) != n * (n - 1):
            raise InputError(where, f" has {counted(len(distances), 'distance')}, but announces {n:g} points")
        dataset = Dataset(
            "distances", distances, f if takes_function else None, "precomputed", scale_name=labels[1]
        )
    else:
        dimension, body = int(_number(sheet, head[0])), sheet.sample_from(head[2].line + 1)
        for row in (row for row in body if len(row.cells) != dimension + has_function):
            wanted = counted(dimension, "coordinate") + " and a function" * has_function
            raise InputError(where.at(row.line), f" has {counted(len(row.cells), 'number')}, not {wanted}")
        sheet.numeric = [*range(len(body[0].cells) if body else 0)]
        chosen = options.columns or tuple(str(k + 1) for k in sheet.numeric[:dimension])
        function = str(dimension + 1) if takes_function else options.function
        dataset = read_vertices(sheet, body, replace(options, columns=chosen, function=function))
    if takes_function:
        dataset.function_name, dataset.descending = (
            label.removeprefix("[-]").strip() or "function",
            label[:3] == "[-]",
        )
    dataset.max_scale = _number(sheet, limit)
    return dataset


def _number(sheet: Sheet, row: Row) -> float:
    if len(row.cells) != 1 or not (value := float(sheet.numbers(row)[0])) >= 0:
        raise InputError(sheet.place(row.line), " must hold one number, of 0 or more")
    return value

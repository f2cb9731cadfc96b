"""One table in each of six forms, and what comes of it."""

import warnings
from typing import Any, NamedTuple

import pandas as pd
import polars as pl
import pyarrow as pa

import staircode
from staircode import InputWarning

FILES = {
    "csv": lambda frame, path: frame.to_csv(path, index=False),
    "xlsx": lambda frame, path: frame.to_excel(path, index=False),
    "parquet": lambda frame, path: frame.to_parquet(path, index=False),
}
FRAMES = {"pandas": pd.DataFrame, "polars": pl.DataFrame, "arrow": pa.table}
FORMS = [*FILES, *FRAMES]


class Outcome(NamedTuple):
    code: Any
    warnings: list[InputWarning]

    @property
    def merges(self):
        return self.code.linkage()[:, 2].tolist()

    @property
    def said(self):
        return " ".join(map(str, self.warnings))


def outcome(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        code = work()
    doubts = [w.message for w in caught if w.category is InputWarning]
    return Outcome(code, [doubt for doubt in doubts if "edges to fewer" not in str(doubt)])


def through(form, table, folder, function=None, metric=None, columns=None):
    """The outcome of the dict `table`, with the options that files and frames share."""
    if form in FRAMES:
        frame = FRAMES[form](table)
        return outcome(lambda: staircode.compute(frame, function, metric or "euclidean", columns=columns))
    FILES[form](pd.DataFrame(table), path := folder / f"table.{form}")
    return outcome(lambda: staircode.read(path, function=function, metric=metric, columns=columns).compute())

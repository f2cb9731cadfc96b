"""Excel workbooks. A worksheet becomes text, so that one set of rules finds titles and headers."""

import csv
import io
import re
from dataclasses import replace
from itertools import islice
from typing import Any

from staircode._base.extras import require
from staircode._errors import InputError, LimitError, Option, quoted
from staircode._readers import limits
from staircode._readers.archives import damage_reported, open_zip
from staircode._readers.contents import read_sheet
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.source import Source
from staircode._readers.text.encoding import plain_text
from staircode._readers.text.sheet import Sheet
from staircode._tables.column_names import folded
from staircode._tables.wording import Note, listed

_NUMBER_IN_ROW = re.compile(r"(?:^|\t)-?[0-9][0-9.,e+-]*(?:\t.*)?$", re.MULTILINE)
_BARE_FORMULA = re.compile(rb"(?:</f>|<f\b[^<>]*/>)\s*(?:<v\s*/>|<v></v>|</c>)")


def read_workbook(source: Source, options: Options) -> Dataset:
    """The data in an .xlsx file."""
    sheet, notes = read_worksheet(source, options)
    dataset = read_sheet(sheet, options)
    dataset.notes[:0] = notes
    return dataset


def read_worksheet(source: Source, options: Options) -> tuple[Sheet, list[str]]:
    """The worksheet that `options` name, or else the first visible one with numbers, and notes on it."""
    openpyxl = require("openpyxl", "openpyxl", "Reading an .xlsx file")
    with damage_reported(source.where, "Excel workbook"):
        worksheets = openpyxl.load_workbook(source.file, read_only=True, data_only=True).worksheets
        titles = [quoted(worksheet.title) for worksheet in worksheets]
        if options.sheet is None:
            candidates = [worksheet for worksheet in worksheets if worksheet.sheet_state == "visible"]
        else:
            candidates = [
                worksheet for worksheet in worksheets if folded(worksheet.title) == folded(options.sheet)
            ]
            if not candidates:
                raise InputError(
                    source.where, f" has no sheet {quoted(options.sheet)}; it has {listed(titles)}"
                )
        title, text = "", ""
        for worksheet in candidates:
            own = _as_text(source, worksheet, options.decimal or ".")
            has_table = len(list(islice(_NUMBER_IN_ROW.finditer(own), 2))) == 2
            if has_table or not text.strip():
                title, text = worksheet.title, own
            if has_table:
                break
        formulas = _unsaved_formulas(source, title) if title else []
        chosen = _chosen_columns(text, options) if formulas else set()
    where = replace(source.where, within=f"sheet {quoted(title)}" * (len(titles) > 1), unit="row")
    for row, column, cell in formulas:
        if options.columns is None or column in chosen:
            raise InputError(
                where.at(row, column),
                f": the cell {cell} has a formula, but no value is stored; open and save the workbook in "
                "Excel or LibreOffice, or write the values",
            )
    data = plain_text(where, text.encode(errors="replace"), "utf-8")
    notes: list[str] = [
        Note(f"sheet {quoted(title)} of {listed(titles)}; choose with ", Option("sheet", ...))
    ]
    sheet = Sheet(where, data, replace(options, separator="\t"))
    return sheet, notes if len(titles) > 1 and options.sheet is None else []


def _unsaved_formulas(source: Source, title: str) -> list[tuple[int, int, str]]:
    """The row, column and name of each formula that no spreadsheet has computed. It would pass for a gap."""
    archive = open_zip(source)
    if not any(_BARE_FORMULA.search(archive.read(name)) for name in archive.namelist() if "sheets/" in name):
        return []
    openpyxl = require("openpyxl", "openpyxl", "Reading an .xlsx file")
    views = [
        openpyxl.load_workbook(source.file, read_only=True, data_only=own)[title] for own in (False, True)
    ]
    for view in views:
        view.reset_dimensions()
    return [
        (cell.row, cell.column, cell.coordinate)
        for rows in zip(*(view.iter_rows() for view in views), strict=True)
        for cell, saved in zip(*rows, strict=True)
        if cell.data_type == "f" and saved.value is None and saved.data_type == "n"
    ]


def _chosen_columns(text: str, options: Options) -> set[int]:
    """Those, counted from 1, that `options` may mean by a name in one of the first rows, or by a number."""
    keys = {folded(key) for key in (*(options.columns or ()), options.function, options.label) if key}
    rows = islice(csv.reader(io.StringIO(text), delimiter="\t"), 100)
    return {k for row in rows for k, cell in enumerate(row, 1) if keys & {folded(cell), str(k)}}


def _as_text(source: Source, worksheet: Any, mark: str) -> str:
    """One line to a row, so that messages give Excel's row numbers."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    # Some programs record a wrong extent, and openpyxl would cut the table to it.
    worksheet.reset_dimensions()
    for number, row in enumerate(worksheet.iter_rows(values_only=True)):
        if number >= limits.MAX_WORKSHEET_ROWS or text.tell() > limits.MAX_UNPACKED_BYTES:
            raise LimitError(source.where, ": the sheet is larger than Excel itself allows; save it as CSV")
        cells = [_cell_text(value, mark) for value in row]
        writer.writerow(cells if any(cells) else [])
    return text.getvalue()


def _cell_text(value: object, mark: str) -> str:
    if isinstance(value, float):
        # A fourth decimal shows that the mark in 1.234 does not separate thousands.
        text = repr(value)
        return (text + "0" * (text[-4:-3] == "." and "e" not in text)).replace(".", mark)
    return "" if value is None else " ".join(str(value).splitlines())

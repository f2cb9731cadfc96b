"""RIVET's input files: flags, then perhaps a line of function values, then points or distances."""

import io
import re
from dataclasses import replace
from math import inf

import numpy as np

from staircode._core.arrays import Floats
from staircode._core.choices import SPACE_FUNCTIONS
from staircode._errors import FilePlace, InputError, Option, Phrase, quoted, warn
from staircode._readers.contents import read_vertices
from staircode._readers.dataset import Dataset
from staircode._readers.formats.old_rivet import is_old_rivet, read_old_rivet
from staircode._readers.matrix import distances_in, from_triangle, square_origin, triangle_origin
from staircode._readers.options import Options
from staircode._readers.text.header import usual_width
from staircode._readers.text.matrix_layout import Span
from staircode._readers.text.numbers import NotANumberError, NumberStyle
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.wording import FUNCTION, Note, counted, listed

_FLAG = re.compile(r"(--[A-Za-z][\w-]*|-[HVfxy](?=\s|\d)|-[bk]$)[\s=]*(.*)")
_DATATYPES = ("points", "points_fn", "metric", "metric_fn")
_READ = (
    "--datatype",
    "--maxdist",
    "--xreverse",
    "--xlabel",
    "--ylabel",
    "--function",
    "--bifil",
    "--homology",
)
# These say how RIVET should work or what it should print, not what the data is.
_IGNORED = {"--xbins", "--ybins", "-x", "-y", "--num_threads", "--numthreads", "--verbosity", "-V"}
_IGNORED |= {"--format", "-f", "--betti", "-b", "--minpres", "--koszul", "-k", "--binary", "--bounds"}
_DESCENDING = Phrase("compute(descending=True)", "--descending")
_ONLY = "staircode computes degree-0 homology of function-Rips bifiltrations only"


def is_rivet(data: bytes) -> bool:
    """Whether the first line that is not a comment is a flag, or begins a file of RIVET 1.0."""
    lines = (line.strip() for line in io.BytesIO(data))
    first = next((line for line in lines if line and not line.startswith(b"#")), b"")
    return _FLAG.match(first[:100].decode(errors="replace")) is not None or is_old_rivet(data)


def read_rivet(where: FilePlace, data: bytes, options: Options) -> Dataset:
    """The data in a RIVET file. As in RIVET, `options` override the file's flags."""
    if is_old_rivet(data):
        return read_old_rivet(where, data, options)
    flags, lines = _flags(where, data, options)
    body = b"\n" * lines + data.split(b"\n", lines)[-1] if data.count(b"\n") >= lines else b""
    sheet = Sheet(
        where, body.replace(b",", b" "), replace(options, separator=" ", decimal="."), hash_is_comment=True
    )
    datatype = flags.get("--datatype", "points")
    is_matrix = options.kind == "distances" or (options.kind != "points" and datatype.startswith("metric"))
    rows = sheet.sample
    has_function = datatype.endswith("_fn") or (is_matrix and _has_undeclared_function(sheet, data))
    if not rows:
        raise InputError(where, " has flags but no data")
    f = _function(sheet, rows[0]) if has_function else None
    after = rows[0].line if has_function else 0
    if is_matrix:
        dataset = _distances(sheet, after, f)
    else:
        dataset = _points(sheet, sheet.sample_from(after + 1), f, options)
    if f is not None and options.function is None:
        dataset.f = f if dataset.rows is None else f[dataset.rows]
        dataset.function_name = flags.get("--xlabel") or "function"
        dataset.descending = "--xreverse" in flags
    elif "--xreverse" in flags and not options.function_file:
        dataset.notes.append("--xreverse is ignored, since the function is not the file's")
    elif "--xreverse" in flags:
        dataset.descending = True
    if flags.get("--bifil") and f is None and not (options.function or options.function_file):
        warn(
            where,
            ": for --bifil function without values RIVET takes a ball density, with large values old. The "
            "codensity is taken here, which ",
            Option("function", "codensity"),
            " confirms; ",
            Option("function", "density"),
            " is closer to RIVET's",
        )
    if flags.get("--function", "").startswith("eccentricity") and options.function == "eccentricity":
        dataset.notes.append(Note("RIVET's eccentricity has large values old, as with ", _DESCENDING))
    dataset.scale_name = flags.get("--ylabel") or None
    dataset.max_scale = NumberStyle().parse(flags["--maxdist"]) if "--maxdist" in flags else inf
    if ignored := [flag for flag in flags if flag in _IGNORED]:
        dataset.notes.append(f"flags that only concern RIVET are ignored: {listed(ignored)}")
    return dataset


def _flags(where: FilePlace, data: bytes, options: Options) -> tuple[dict[str, str], int]:
    """The flags, and the number of lines up to the last of them."""
    flags: dict[str, str] = {}
    lines = 0
    for number, raw in enumerate(io.BytesIO(data), 1):
        line = raw.decode().strip()
        if not line or line.startswith("#"):
            continue
        if (match := _FLAG.match(line)) is None:
            break
        flag = "--homology" if match[1] == "-H" else match[1]
        if flag == "--function" and match[2] != "user" and not (options.function or options.function_file):
            raise InputError(
                where.at(number),
                f": {line[:50]} is RIVET's own, with large values old; choose one of "
                f"{listed(SPACE_FUNCTIONS)} with ",
                FUNCTION,
                ". For the eccentricity as in RIVET, add ",
                _DESCENDING,
            )
        if problem := _problem(flag, match[2]):
            raise InputError(where.at(number), ": ", problem)
        flags[flag], lines = match[2], number
    return flags, lines


def _problem(flag: str, value: str) -> str | None:
    asked = f"{flag} {value[:40]}".strip()
    if flag == "--datatype" and value not in (*_DATATYPES, "bifiltration", "firep"):
        return f"{asked} is unknown; the types are {listed(_DATATYPES)}"
    supported = {"--datatype": _DATATYPES, "--bifil": ("function",), "--homology": ("0",), "--yreverse": ()}
    if flag in supported and value not in supported[flag]:
        return f"{asked} is not supported: {_ONLY}"
    if flag == "--xreverse" and value:
        return f"--xreverse takes no value, but is followed by {quoted(value)}; put one flag on each line"
    if flag == "--maxdist":
        try:
            if NumberStyle().parse(value) < 0:
                return f"{asked} is negative"
        except NotANumberError:
            return f"--maxdist needs a number with a decimal point, not {quoted(value)}"
    return None if flag in _READ or flag in _IGNORED else f"{quoted(flag)} is not a flag of RIVET's"


def _has_undeclared_function(sheet: Sheet, data: bytes) -> bool:
    """Function values over a triangle have the shape of a triangle with one more point."""
    rows = sheet.sample
    if len(rows) < 2:
        return False
    over_square = len(rows[0].cells) == len(rows[1].cells) == sum(1 for _ in sheet.data_rows(1)) - 1
    place, fact = sheet.place(rows[0].line), ": --datatype metric has no function values"
    if over_square or (sheet.numbers(rows[0]) < 0).any():
        warn(place, f"{fact}, but this line cannot be distances; the file is read as --datatype metric_fn")
        return True
    comment = sheet.last_comment
    if comment and re.match(r"#+ ?function", " ".join(comment.cells).lower()):
        raise InputError(
            place, f"{fact}, but a comment calls this line so; write metric_fn, or remove the comment"
        )
    return False


def _function(sheet: Sheet, row: Row) -> Floats:
    f = sheet.numbers(row)
    if not np.isfinite(f).all():
        column = int(np.argmin(np.isfinite(f)))
        raise InputError(sheet.where.at(row.line, column + 1), ": a function value must be finite")
    return f


def _distances(sheet: Sheet, after: int, f: Floats | None) -> Dataset:
    rows = [(row.line, distances_in(sheet, row)) for row in sheet.data_rows(after + 1)]
    first = len(rows[0][1]) if rows else 0
    if f is not None:
        n, is_square = len(f), first == len(f)
    else:
        is_square = len(rows[1][1]) == first if len(rows) > 1 else not rows[0][1].any()
        n = first + (not is_square)
    shape = f"{'a square matrix' if is_square else 'the upper triangle'} of {counted(n, 'point')}"
    for k, (line, values) in enumerate(rows):
        expected = max(n - 1 - k, 0) if not is_square else n if k < n else 0
        if len(values) != expected:
            raise InputError(
                sheet.place(line), f" has {counted(len(values), 'number')}; {shape} has {expected} here"
            )
    if len(rows) != n - (not is_square):
        raise InputError(
            sheet.where, f" ends after {counted(len(rows), 'row')} of distances, too few for {shape}"
        )
    values_only = [values for _, values in rows]
    if not is_square:
        spans = [Span(line, "", 0, len(values)) for line, values in rows]
        matrix, origin = (
            from_triangle(values_only, "upper", False),
            triangle_origin(sheet, spans, "upper", n),
        )
        return Dataset("distances", matrix, metric="precomputed", _origin=origin)
    origin = square_origin(sheet, [line for line, _ in rows], 0)
    return Dataset("distances", np.array(values_only), metric="precomputed", _origin=origin)


def _points(sheet: Sheet, body: list[Row], f: Floats | None, options: Options) -> Dataset:
    width = usual_width(body)
    if not body:
        raise InputError(sheet.where, " has function values but no points")
    if f is None and len(body) > 2 and len(body[0].cells) > width:
        raise InputError(
            sheet.place(body[0].line),
            f" has {len(body[0].cells):,} numbers where the points have {width}; if they are function "
            "values, write --datatype points_fn",
        )
    sheet.numeric = list(range(width))
    dataset = read_vertices(sheet, body, options)
    total = len(dataset) + dataset.skipped
    if f is not None and len(f) != total:
        raise InputError(
            sheet.place(sheet.sample[0].line),
            f" has {counted(len(f), 'function value')}, but the file has {counted(total, 'point')}",
        )
    return dataset

"""Where a result goes, and in which format."""

import errno
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePath
from typing import BinaryIO

from staircode._base.atomic import atomic_write
from staircode._base.guard import printable, say
from staircode._errors import InputError

Write = Callable[[], None]
"""The last part of a command, and the only one that leaves anything to clean up."""

_FORMAT_OF_SUFFIX = {".csv": "csv", ".json": "json", ".staircode": "staircode", ".npz": "staircode"}
_WHERE_OFFERED = {".nwk": "newick", ".newick": "newick", ".tre": "newick", ".scc": "scc"}
_NEVER_WRITTEN = (".tsv", ".xls", ".xlsx", ".gz", ".zip", ".npy", ".parquet", ".jpg", ".jpeg")
_WRITTEN_BY = {".png": "plot", ".svg": "plot", ".pdf": "plot", ".html": "explore"}


def check_destinations(arguments: Namespace) -> None:
    """Settle the format, and refuse before the work what would fail, or do harm, after it."""
    if arguments.output == "-" and arguments.formats:
        arguments.output = None
    suffix = PurePath(arguments.output or "").suffix.lower()
    if arguments.formats and arguments.format is None:
        arguments.format = _FORMAT_OF_SUFFIX.get(suffix, arguments.formats[0])
        if _WHERE_OFFERED.get(suffix) in arguments.formats:
            arguments.format = _WHERE_OFFERED[suffix]
        if suffix in _WRITTEN_BY:
            raise InputError(
                f"{arguments.output}: a {suffix} file is written by staircode {_WRITTEN_BY[suffix]}"
            )
        if arguments.format not in arguments.formats or suffix in _NEVER_WRITTEN:
            raise InputError(
                f"{arguments.output}: {arguments.command} writes {', '.join(arguments.formats)}; "
                "use another suffix, or name one of them with --format"
            )
    if arguments.output is None and arguments.format == "staircode":
        raise InputError("a saved staircode is not text; name its file with -o")
    paths = [path for path in (arguments.output, getattr(arguments, "save", None)) if path is not None]
    inputs = [getattr(arguments, name) for name in arguments.inputs]
    inputs += [
        value for _, value in getattr(arguments, "metric_params", None) or () if isinstance(value, str)
    ]
    for path in paths:
        _check_path(path, inputs)
    if len(set(map(os.path.realpath, paths))) < len(paths) and arguments.format != "staircode":
        raise InputError(f"-o and --save both name {arguments.output}; give them two files")


def _check_path(path: str, inputs: list[str | None]) -> None:
    if not path or path == "-":
        raise InputError(f'"{path}" is not a file name; this result needs a file')
    if os.path.isdir(path):
        raise IsADirectoryError(errno.EISDIR, "this is a folder; name a file", path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise FileNotFoundError(errno.ENOENT, "its folder does not exist", path)
    for source in filter(None, inputs):
        with suppress(OSError):
            if os.path.isfile(path) and os.path.samefile(path, source):
                raise InputError(f"{path} is the input, and the result would replace it; choose another name")


@contextmanager
def destination(path: str | None) -> Iterator[BinaryIO]:
    """The file at `path`, replaced only when it is whole, or else standard output."""
    if path is not None:
        with atomic_write(path) as file:
            yield file
        return
    if sys.stdout is None:
        raise OSError(errno.EBADF, "it is closed", "standard output")
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        error.filename = "standard output"
        raise


def write_text(path: str | None, pieces: Iterable[str], *, for_people: bool) -> None:
    """Files and data are UTF-8 everywhere. Only text for people follows the terminal's encoding."""
    encoding = terminal_encoding() if for_people and path is None else "utf-8"
    with destination(path) as file:
        for piece in pieces:
            file.write(piece.encode(encoding, "backslashreplace"))


def terminal_encoding() -> str:
    """The encoding of standard output."""
    return getattr(sys.stdout, "encoding", None) or "utf-8"


def title_of(arguments: Namespace) -> str | None:
    """The title of a picture or a page."""
    title = arguments.title
    if title is None and arguments.file != "-":
        title = os.path.basename(arguments.file)
    return None if title is None else printable(title)


def report_written(arguments: Namespace, more: str = "") -> None:
    """Say where a result that is no text went."""
    if not arguments.quiet:
        say(f"wrote {arguments.output}{more}")

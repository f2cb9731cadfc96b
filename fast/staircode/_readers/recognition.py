"""Telling the format of a file. A file is a plain table only if it is nothing else."""

from pathlib import PurePath

from staircode._errors import FilePlace, InputError, Option
from staircode._readers.options import Options
from staircode._readers.refusals import refuse_binary, refuse_text
from staircode._readers.registry import BINARY, TEXT, Format
from staircode._readers.source import Source
from staircode._readers.text.encoding import plain_text


def recognise(source: Source, options: Options) -> tuple[str, tuple[Source] | tuple[FilePlace, bytes]]:
    """The name of the format of `source`, and what its reader takes before the options."""
    name = options.format or binary_format(source)
    if name in BINARY:
        signature = BINARY[name].signature
        if name in ("npy", "npz", "xlsx") and signature and not signature(source):
            raise InputError(source.where, f" is no .{name} file; leave out ", Option("format", name))
        return name, (source,)
    text = plain_text(source.where, source.content(), options.encoding)
    if (name := name or _by_signature(TEXT, text)) is None:
        refuse_text(source.where, text, _suffixes(source))
        name = _by_suffix(TEXT, text, _suffixes(source)) or "table"
    return name, (source.where, text)


def is_named_for_edges(source: Source) -> bool:
    """Whether the file's name says that it lists edges, as roads.edges.xlsx does."""
    return not _suffixes(source).isdisjoint(TEXT["edges"].suffixes)


def binary_format(source: Source) -> str | None:
    """The name of the format of `source`, or None for text."""
    if (name := _by_signature(BINARY, source)) is None:
        name = _by_suffix(BINARY, source, _suffixes(source))
    if name is None:
        refuse_binary(source.where, source.head())
    return name


def _by_signature(formats: dict[str, Format], content: object) -> str | None:
    return next((name for name, own in formats.items() if own.signature and own.signature(content)), None)


def _by_suffix(formats: dict[str, Format], content: object, suffixes: set[str]) -> str | None:
    named = (
        name for name, own in formats.items() if suffixes.intersection(own.suffixes) and own.hint(content)
    )
    return next(named, None)


def _suffixes(source: Source) -> set[str]:
    return set(PurePath(source.where.file.lower()).suffixes)

"""Turning any text file into UTF-8 with one kind of line end and one spelling of each accent."""

import codecs
import re
import unicodedata
from itertools import islice

from staircode._errors import FilePlace, InputError, LimitError, Option, quoted, warn
from staircode._readers import limits

# UTF-32 first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [*(f"cp{page}" for page in range(1250, 1259)), "cp874", "cp932", "gb18030", "cp949", "cp950"]
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\x7b\x7d-\xff ]{0,80}")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def plain_text(where: FilePlace, raw: bytes, encoding: str | None) -> bytes:
    """The text in `raw`, as UTF-8 in normal form C whose lines end in a line feed."""
    encoding = encoding or _marked_encoding(raw)
    if encoding is None:
        head = raw[:4096]
        if len(_CONTROL.findall(head)) > 2 + len(head) / 10:
            raise InputError(
                where, " is not text, and in no binary format that is read; save it as CSV or .npy"
            )
    if encoding is not None or not raw.isascii():
        text = _decoded(where, raw, encoding) if encoding else _decoded_unmarked(where, raw)
        raw = unicodedata.normalize("NFC", text.lstrip("\ufeff")).encode(errors="replace")
    if b"\r" in raw:
        # Python's csv module, on a file opened carelessly on Windows, ends its lines with CR CR LF.
        raw = raw.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    raw = raw.removesuffix(b"\x1a")
    _check_line_lengths(where, raw)
    return raw


def _marked_encoding(raw: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if raw.startswith(mark):
            return encoding
    # In UTF-16 every other byte of a digit or a separator is zero.
    even, odd = raw[0:4096:2], raw[1:4096:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _decoded(where: FilePlace, raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            where.at(line),
            f": this is not valid {encoding}; name the file's encoding with ",
            Option("encoding", ...),
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            Option("encoding"), f": {quoted(encoding)} is not a text encoding; try cp1252 or utf-16"
        ) from None


def _decoded_unmarked(where: FilePlace, raw: bytes) -> str:
    """UTF-8, or else the likeliest Windows code page. The choice can alter labels, but no number."""
    try:
        return raw.decode()
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        first = max(raw.rfind(b"\n", 0, error.start), error.start - 200, 0)
    words = [match[0] for match in islice(_WORD.finditer(raw), 2000)]
    in_utf8 = sum("\ufffd" not in word.decode(errors="replace") for word in words)
    if 2 * in_utf8 >= len(words):
        raise InputError(
            where.at(line),
            ": this line is not UTF-8 while others are; save the file again in one encoding, or name one "
            "with ",
            Option("encoding", ...),
        )
    if (encoding := _code_page(b" ".join(words))) is None:
        raise InputError(
            where.at(line),
            ": this is not UTF-8, and its code page is unclear; name it with ",
            Option("encoding", ...),
            ", such as cp1252, cp1251 or gbk",
        )
    text = _decoded(where, raw, encoding)
    example = next(_WORD.finditer(raw, first))[0].decode(encoding, "replace").strip()
    warn(
        where,
        f" is not UTF-8; read as {encoding}, line {line} has {quoted(example)}. If that looks wrong, name "
        "the file's code page with ",
        Option("encoding", ...),
    )
    return text


def _code_page(words: bytes) -> str | None:
    # Statistics say little about a few Western names, which are the commonest case by far.
    western = words.decode("cp1252", "replace")
    foreign = [c for c in western if not c.isascii()]
    if all(c.isalpha() or c in "°²€–—‘’“”«»\xa0" for c in foreign) and not re.search(  # noqa: RUF001
        r"[^\x00-\x7f]{4}", western
    ):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_CODE_PAGES, preemptive_behaviour=False).best()
    return None if best is None else best.encoding


def _check_line_lengths(where: FilePlace, text: bytes) -> None:
    start = 0
    while len(text) - start > limits.MAX_LINE_BYTES:
        end = text.rfind(b"\n", start, start + limits.MAX_LINE_BYTES + 1)
        if end < 0:
            line = text.count(b"\n", 0, start) + 1
            raise LimitError(
                where.at(line),
                f": longer than the limit of {limits.in_words(limits.MAX_LINE_BYTES)}; put one point on "
                "each line, or use a .npy file",
            )
        start = end + 1

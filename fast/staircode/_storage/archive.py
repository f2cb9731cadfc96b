"""The saved file: an uncompressed .npz archive, that ends in a checksum. See docs/saved-format.md."""

import io
import json
import math
import os
import re
import struct
import zipfile
import zlib
from contextlib import suppress
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from staircode._base.atomic import atomic_write
from staircode._base.threads import spans, thread_count, thread_map
from staircode._core.arrays import Metadata, Steps
from staircode._errors import InputError, LimitError
from staircode._storage import untrusted

MAX_BYTES = 2**36

_HEADER = "staircode.json"
_COMMENT = b"staircode crc32 "
_DIGITS = 8
_BLOCK = 2**20
_ALIGNMENT = 64
# A zip member begins with 26 bytes that do not matter here, and then the lengths of its name and extra field.
_MEMBER = struct.Struct("<26xHH")
_ZIP64_EXTRA = 20
_PADDING_TAG = 0xD935
# NumPy's own reader evaluates the header as Python and warns about old spellings; ours have one form.
_ARRAY_HEADER = re.compile(
    rb"\x93NUMPY\x01\x00(?P<length>..)\{'descr': '(?P<type><i4|<i8|<f8)', 'fortran_order': False, "
    rb"'shape': \((?P<rows>\d{1,12}),(?: (?P<columns>\d{1,2}))?\), \} *\n",
    re.DOTALL,
)
_UNREADABLE = (
    zipfile.BadZipFile,
    struct.error,
    NotImplementedError,
    ValueError,
    OverflowError,
    RecursionError,
)

Bytes = NDArray[np.uint8]


def is_saved(start: bytes) -> bool:
    """Whether a file that begins with these 64 bytes is a saved staircode, whole or not."""
    return start.startswith(b"PK\x03\x04") and start[_MEMBER.size :].startswith(_HEADER.encode())


def save(steps: Steps, metadata: Metadata, path: str | os.PathLike[str]) -> None:
    """The same staircode always gives the same bytes."""
    header, arrays = untrusted.pack(steps, metadata)
    memory = io.BytesIO()
    with zipfile.ZipFile(memory, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_HEADER), json.dumps(header))
        for name, array in arrays.items():
            with archive.open(_aligned_member(f"{name}.npy", memory.tell()), "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, version=(1, 0), allow_pickle=False)
        archive.comment = _COMMENT + bytes(_DIGITS)
    content = np.frombuffer(memory.getbuffer(), np.uint8)[:-_DIGITS]
    with atomic_write(path) as file:
        for start, stop in spans(0, len(content), 64 * _BLOCK):
            file.write(content[start:stop].data)
        file.write(_checksum(content))


def _aligned_member(name: str, position: int) -> zipfile.ZipInfo:
    """Padded so that the loader can use the array where it lies."""
    member = zipfile.ZipInfo(name)
    padding = -(position + _MEMBER.size + len(name) + 4 + _ZIP64_EXTRA) % _ALIGNMENT
    member.extra = struct.pack("<HH", _PADDING_TAG, padding) + bytes(padding)
    return member


def load(path: str | os.PathLike[str] | BinaryIO) -> tuple[Steps, Metadata]:
    if isinstance(path, str | os.PathLike):
        with open(path, "rb") as file:
            return load(file)
    if not hasattr(path, "readinto"):
        raise InputError(f"load takes a path or a binary file, not {type(path).__name__}")
    name = getattr(path, "name", "the file")
    try:
        return _parse(_read(path))
    except InputError as error:
        raise error._after(f"cannot load {name}: ") from None
    except MemoryError:
        raise LimitError(f"cannot load {name}: it does not fit in the memory that is free") from None


def _read(file: BinaryIO) -> Bytes:
    start = file.read(64)
    if not is_saved(start):
        raise InputError("it is not a saved staircode, or its first bytes are damaged or missing")
    if hasattr(os, "preadv") and isinstance(getattr(file, "raw", None), io.FileIO) and file.seekable():
        return _read_on_threads(file.fileno(), file.tell() - len(start))
    content = bytearray(start)
    while block := file.read(_BLOCK):
        _check_size(len(content) + len(block))
        content += block
    return np.frombuffer(content, np.uint8)


def _read_on_threads(descriptor: int, origin: int) -> Bytes:
    """A copy and not a memory map, which a later change to the file could alter or crash."""
    size = max(os.fstat(descriptor).st_size - origin, 0)
    _check_size(size)
    content = np.empty(size, np.uint8)

    def read(span: tuple[int, int]) -> None:
        start, stop = span
        while start < stop:
            count = os.preadv(descriptor, [content[start:stop].data], origin + start)
            if count == 0:
                raise InputError("it was truncated while it was being read")
            start += count

    with thread_map(_threads_for(size)) as run:
        list(run(read, spans(0, size, 4 * _BLOCK)))
    return content


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise LimitError(f"it is larger than the limit of {MAX_BYTES:,} bytes")


def _threads_for(size: int) -> int:
    most = 1 + size // (4 * _BLOCK)
    return min(thread_count(None, small=most == 1), most)


def _checksum(content: Bytes) -> bytes:
    """The CRC-32 of the blocks' CRC-32s, which unlike one long CRC-32 can use every core."""
    blocks = [content[start:stop].data for start, stop in spans(0, len(content), _BLOCK)]
    with thread_map(_threads_for(len(content))) as run:
        sums = np.array(list(run(zlib.crc32, blocks)), "<u4")
    return b"%08x" % zlib.crc32(sums.data)


class _ArrayFile(io.RawIOBase):
    """Lets `zipfile` read the archive's directory without a copy of the archive."""

    def __init__(self, content: Bytes) -> None:
        self._content, self._position = content, 0

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = max(0, (0, self._position, len(self._content))[whence] + offset)
        return self._position

    def read(self, size: int = -1) -> bytes:
        block = self._content[self._position : None if size < 0 else self._position + size].tobytes()
        self._position += len(block)
        return block


def _parse(content: Bytes) -> tuple[Steps, Metadata]:
    if content[-len(_COMMENT) - _DIGITS :].tobytes() != _COMMENT + _checksum(content[:-_DIGITS]):
        # A later format may have another checksum.
        header = _intact_header(content)
        if header is not None:
            untrusted.check_version(header)
        raise InputError("it is truncated or altered (its checksum is wrong); copy or compute it again")
    try:
        members = _members(content)
        header = json.loads(members.pop(_HEADER, content[:0]).tobytes())
    except _UNREADABLE as error:
        raise InputError(f"its archive is malformed: {error}") from None
    untrusted.check_version(header)
    held = [name for name in untrusted.TYPES if f"{name}.npy" in members]
    return untrusted.unpack(header, {name: _array(name, members[f"{name}.npy"]) for name in held})


def _intact_header(content: Bytes) -> Any:
    """The header if its CRC in the archive is right, or else None."""
    with suppress(*_UNREADABLE, KeyError), zipfile.ZipFile(_ArrayFile(content)) as archive:
        member = archive.getinfo(_HEADER)
        text = _stored(content, member).tobytes()
        if zlib.crc32(text) == member.CRC:
            return json.loads(text)
    return None


def _members(content: Bytes) -> dict[str, Bytes]:
    with zipfile.ZipFile(_ArrayFile(content)) as archive:
        return {member.filename: _stored(content, member) for member in archive.infolist()}


def _stored(content: Bytes, member: zipfile.ZipInfo) -> Bytes:
    """A view into `content`. Nothing is unpacked, so no member can be larger than the file."""
    if member.compress_type != zipfile.ZIP_STORED:
        raise ValueError(f"{member.filename!r} is compressed")
    position = member.header_offset
    start = position + _MEMBER.size + sum(_MEMBER.unpack_from(content.data, position))
    if position < 0 or start + member.file_size > len(content):
        raise ValueError(f"{member.filename!r} lies outside the file")
    return content[start : start + member.file_size]


def _array(name: str, member: Bytes) -> NDArray[Any]:
    match = _ARRAY_HEADER.match(member[:1024].tobytes())
    if match is None or 10 + int.from_bytes(match["length"], "little") != match.end():
        raise InputError(f"{name}.npy is not a plain array of numbers")
    dtype = np.dtype(match["type"].decode())
    shape = [int(size) for size in match.group("rows", "columns") if size is not None]
    if math.prod(shape) * dtype.itemsize != len(member) - match.end():
        raise InputError(f"{name}.npy does not hold the {math.prod(shape):,} numbers that it announces")
    return member[match.end() :].view(dtype).reshape(shape)

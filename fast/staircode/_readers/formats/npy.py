"""NumPy's .npy format. Nothing is ever unpickled."""

import io
from math import prod
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from staircode._errors import FilePlace, InputError
from staircode._readers.archives import damage_reported
from staircode._readers.source import Source


class PickleError(InputError):
    """An array holds Python objects."""


def load_npy(source: Source) -> NDArray[Any]:
    """The array in `source`, mapped rather than read where it lies on disk."""
    if source.path is None:
        return array_in(source.where, source.content())
    with damage_reported(source.where, ".npy file"):
        _header(source.where, source.file)
        return np.asarray(np.load(source.path, mmap_mode="r", allow_pickle=False))


def _header(where: FilePlace, file: Any) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    version = npy.read_magic(file)
    if version == (3, 0):  # As 2.0, for which alone NumPy has a public reader, but in UTF-8.
        text = file.read(min(int.from_bytes(file.read(4), "little"), 2**20))
        text = text.decode().encode("ascii", "backslashreplace")
        file = io.BytesIO(len(text).to_bytes(4, "little") + text)
    header = npy.read_array_header_1_0(file) if version == (1, 0) else npy.read_array_header_2_0(file)
    if header[2].hasobject:
        raise PickleError(
            where, " holds Python objects, which are unsafe to load; save numbers or str instead"
        )
    if min(header[0], default=0) < 0 or header[2].itemsize == 0:
        raise ValueError(f"its shape is {header[0]} and its type {header[2]}")
    return header


def array_in(where: FilePlace, content: bytes) -> NDArray[Any]:
    """The array in `content`. numpy.load would first allocate whatever the header claims."""
    with damage_reported(where, ".npy file"):
        file = io.BytesIO(content)
        shape, is_fortran, dtype = _header(where, file)
        flat = np.frombuffer(content, dtype, count=prod(shape), offset=file.tell())
        return flat.reshape(shape, order="F" if is_fortran else "C")

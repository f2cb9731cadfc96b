"""MATLAB's .mat files up to version 7, through SciPy."""

import os
import pickle
import struct
import subprocess
import sys
import zlib
from pathlib import Path

from staircode._errors import FilePlace
from staircode._readers import limits
from staircode._readers.archives import damage_reported
from staircode._readers.dataset import Dataset
from staircode._readers.formats.npz import from_arrays
from staircode._readers.options import Options
from staircode._readers.source import Source, check_unpacked_size

_HEADER_BYTES = 128
_COMPRESSED = 15


def read_mat(source: Source, options: Options) -> Dataset:
    """The data among the variables, chosen as among the arrays of an .npz file.

    One wrong byte can crash SciPy's parser, so it runs in a process of its own.
    """
    content = source.content()
    with damage_reported(source.where, "MATLAB file"):
        size = _unpacked_size(source.where, content)
        script = Path(__file__).with_name("matlab_variables.py")
        settings = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
        done = subprocess.run(
            [sys.executable, "-P", script, str(size)],
            input=content,
            capture_output=True,
            env=os.environ | settings,
        )
        if done.returncode:
            raise ValueError(
                (done.stderr.decode(errors="replace").splitlines() or ["SciPy cannot parse it"])[-1]
            )
    variables = pickle.loads(done.stdout)
    return from_arrays(source.where, [*variables], variables.__getitem__, options)


def _unpacked_size(where: FilePlace, content: bytes) -> int:
    """Each variable is compressed on its own, and does not state its size."""
    size, start = len(content), _HEADER_BYTES
    tag = struct.Struct(">II" if content[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"MI" else "<II")
    while 0 not in content[:4] and start + tag.size <= len(content):  # Version 4 has no compression.
        kind, length = tag.unpack_from(content, start)
        start += tag.size + length
        stream = zlib.decompressobj()
        for first in range(
            start - length, min(start, len(content)) * (kind == _COMPRESSED), limits.MIB // 64
        ):
            size += len(stream.decompress(content[first : min(first + limits.MIB // 64, start)]))
            check_unpacked_size(where, size)
    return size

"""A script for matlab.py: a .mat file comes in, and its variables go out as a pickled dict of arrays."""

import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np


def _arrays(variables: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """A struct's fields become "name.field", and a cell array of strings becomes text."""
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif hasattr(value, "tocsc"):
            yield prefix + name, value
        elif not name.startswith("__") and not isinstance(value, list):
            array = np.asarray(value)
            if array.size and all(isinstance(item, str) for item in array.flat):
                yield prefix + name, np.char.rstrip(array.astype(str))
            elif not array.dtype.hasobject:
                yield prefix + name, array


if __name__ == "__main__":
    from scipy.io import loadmat

    # SciPy allocates whatever a header claims. A sound file needs a few times its unpacked size.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (2**30 + 32 * int(sys.argv[1]),) * 2)
    file: Any = io.BytesIO(sys.stdin.buffer.read())
    found = loadmat(file, simplify_cells=True)
    pickle.dump(dict(_arrays(found)), sys.stdout.buffer)

"""Which results of two machines must be equal bit for bit."""

import numpy as np

from tests.machines.results import NORMS, SCIPYS

# Their floats come from SciPy, LAPACK or the C library, whose builds fuse or round differently.
FROM_LIBRARIES = {"haversine", "diffusion", *SCIPYS, *(f"weighted {norm}" for norm in NORMS)}


def identical(a, b):
    return (a.dtype, a.shape, a.tobytes()) == (b.dtype, b.shape, b.tobytes())


def close(a, b):
    if a.dtype.kind != "f" or (a.dtype, a.shape) != (b.dtype, b.shape):
        return identical(a, b)
    return np.allclose(a, b, rtol=1e-12, atol=0)


def compare(here, there, same_libraries):
    """The names of the results that are wrong, and of those that differ only by a library's rounding."""

    def agree(name, test):
        ours, theirs = here.get(name, []), there.get(name, [])
        return len(ours) == len(theirs) and all(map(test, ours, theirs))

    different = [name for name in here | there if not agree(name, identical)]
    excused = set() if same_libraries else FROM_LIBRARIES
    rounded = [name for name in different if name.partition(":")[0] in excused and agree(name, close)]
    return [name for name in different if name not in rounded], rounded

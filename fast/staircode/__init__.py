"""Elder-rule staircodes: the single-linkage clusters of every sublevel set, one staircase per point."""

from staircode._base import moved as _moved  # noqa: F401
from staircode._base.lazy import lazy_names

__version__ = "0.2.0"

# The public names are in __init__.pyi. They load on first use, so that the commands are ready for
# Ctrl-C before NumPy and SciPy load.
__all__, __getattr__, __dir__ = lazy_names(globals())

"""Kernels compiled once per vector width. These names come from the widest build that the CPU runs."""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from staircode._base.cpu import instruction_sets
from staircode._errors import InputError

if TYPE_CHECKING:
    from staircode._kernels.wide import keys as keys
    from staircode._kernels.wide import least_bounds as least_bounds
    from staircode._kernels.wide import neighbourhoods as neighbourhoods
    from staircode._kernels.wide import rounded as rounded
    from staircode._kernels.wide import rows as rows
    from staircode._kernels.wide import sieve as sieve
    from staircode._kernels.wide import tree as tree
else:
    _build = os.environ.get("STAIRCODE_SIMD") or instruction_sets()[-1]
    if _build not in instruction_sets():
        raise InputError(
            f"STAIRCODE_SIMD is {_build!r}, but this CPU runs only {', '.join(instruction_sets())}"
        )
    for _name in "keys", "least_bounds", "neighbourhoods", "rounded", "rows", "sieve", "tree":
        _own = _build if _name in ("keys", "rounded") else _build.removesuffix("vnni")
        globals()[_name] = import_module(f"{__name__}.{_own}.{_name}")

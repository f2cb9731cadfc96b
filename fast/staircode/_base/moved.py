"""Modules that stored pickles name, and that are gone. Importing one leads to where its names are now."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "staircode._functions": "staircode",
    "staircode._queries.matching": "staircode",
    "staircode._sklearn.nearest": "staircode._neighbours.nearest",
    "staircode_proofs._search.cases": "staircode_proofs._enumeration.cases",
    "staircode_proofs._search.screening": "staircode_proofs._enumeration.screening",
}


class _Finder:
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(getattr, import_module(MOVED[module.__name__]))


sys.meta_path.append(_Finder())

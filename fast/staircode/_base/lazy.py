"""A package's public names, listed once, in the stub that type checkers read, and loaded on first use."""

from collections.abc import Callable
from importlib import import_module
from types import FunctionType
from typing import Any, TypeVar

Named = TypeVar("Named", bound=Callable[..., Any])


def lazy_names(namespace: dict[str, Any]) -> tuple[list[str], Callable[[str], Any], Callable[[], list[str]]]:
    """`__all__`, `__getattr__` and `__dir__` for the package whose globals are `namespace`.

    Its `__init__.pyi` has one line `from HOME import NAME as NAME` for each name. Where HOME is the
    package itself, NAME is a submodule. Those may need an extra, so `import *` leaves them out.
    A line that ends in `as _NAME` is for a private class that public results hold: see `pickled_as`.
    """
    package = namespace["__name__"]
    with open(namespace["__file__"] + "i", encoding="utf-8") as stub:
        homes = {words[5]: words[1:4:2] for words in map(str.split, stub) if words[:1] == ["from"]}
    names = sorted(name for name, (home, _) in homes.items() if home != package and name[0] != "_")

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home, own_name = homes[name]
        if home == package:
            return import_module(f"{package}.{name}")
        value = namespace[name] = getattr(import_module(home), own_name)
        if isinstance(value, FunctionType):  # a class says so itself, since its objects can come first
            value.__module__ = package
        return value

    return names, load, lambda: [*names, *(name for name in namespace if name.startswith("__"))]


def pickled_as(name: str) -> Callable[[Named], Named]:
    """Make a class go by its name in a public module, so that pickles do not depend on its file."""

    def rename(kind: Named) -> Named:
        kind.__module__, kind.__qualname__ = name.rsplit(".", 1)
        return kind

    return rename

"""Every public name has the docstring that the API reference needs. CONTRIBUTING.md gives the rules.

tests/test_docs.py runs the examples.
"""

import dataclasses
import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest

from tests.test_public_names import MODULES, is_ours


def sections(value):
    """The text under each numpydoc heading, and under "" the summary. No docstring is inherited."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}$", inspect.cleandoc(value.__doc__ or ""), flags=re.MULTILINE)
    return dict(zip(["", *parts[1::2]], map(str.strip, parts[::2]), strict=True))


def entries(section):
    """Whether each name in a section such as Parameters has a description under it."""
    found = re.findall(r"^(\S.*?)(?: : .*)?$(\n +\S)?", section, flags=re.MULTILINE)
    return {name.strip("\\* "): bool(below) for names, below in found for name in names.split(",")}


def parameters(function):
    return [name for name in inspect.signature(function).parameters if name not in ("self", "cls")]


def fields(kind):
    names = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return [name for name in getattr(kind, "_fields", names) if not name.startswith("_")]


def faults(value):
    """What the docstring of a function, a class or a property lacks."""
    text = sections(value)
    is_made_up = inspect.isclass(value) and text[""].startswith(f"{value.__name__}(")  # as by a dataclass
    if not text[""] or is_made_up:
        yield "no summary"
    if isinstance(value, property | cached_property):
        return
    if not re.search(r"^>>> ", text.get("Examples", ""), flags=re.MULTILINE):
        yield "no example"
    described = entries(text.get("Parameters", ""))
    if inspect.isclass(value):
        is_built_by_users = inspect.isfunction(value.__init__) and not issubclass(value, Exception)
        is_built_by_users &= not fields(value) and not re.search(r"Made\s+by", text[""])
        real = parameters(value) if described or is_built_by_users else []
        needed = [*fields(value), *real]
    else:
        needed = real = parameters(value)
        result = text.get("Returns", text.get("Yields", ""))
        if inspect.signature(value).return_annotation not in (None, "None") and not any(
            entries(result).values()
        ):
            yield "the result is not described"
    yield from (f"{name} is no parameter" for name in described if name not in real)
    described |= entries(text.get("Attributes", ""))
    yield from (
        f"{name} is not described" for name in dict.fromkeys([*needed, *described]) if not described.get(name)
    )


def documented(value):
    """A public object and, for a class, each public method and property that it has from us."""
    if callable(value) and getattr(value, "__module__", "").startswith("staircode"):
        yield value.__name__, value
    if is_ours(value):
        members = {
            name: member
            for base in value.__mro__[::-1]
            if is_ours(base)
            for name, member in vars(base).items()
        }
        for name, member in members.items():
            member = getattr(member, "__func__", member)
            if not name.startswith("_") and (inspect.isroutine(member) or isinstance(member, property)):
                yield f"{value.__name__}.{name}", member


@pytest.mark.parametrize("name", MODULES)
def test_every_public_name_is_documented(name):
    module = import_module(name)
    found = [pair for public in module.__all__ for pair in documented(getattr(module, public))]
    assert len(found) >= len(module.__all__) - 1  # the reference's `oo` is SymPy's
    lacking = [f"{title}: {fault}" for title, value in found for fault in faults(value)]
    assert not lacking, "\n".join(lacking)


def test_the_site_has_a_page_for_each_public_module():
    assert {path.stem for path in Path(__file__).parents[1].glob("docs/api/*.rst")} == set(MODULES)


def test_each_lack_is_found():
    def bare(x, y, *rest):
        """A summary.

        Parameters
        ----------
        x : int
        gone, rest
            Described.

        Returns
        -------
        int
        """

    @dataclasses.dataclass
    class Record:
        size: int

    class Built:
        """A summary."""

        def __init__(self, size): ...

    assert set(faults(bare)) == {
        "x is not described",
        "y is not described",
        "gone is no parameter",
        "the result is not described",
        "no example",
    }
    assert set(faults(Record)) == {"no summary", "size is not described", "no example"}
    assert set(faults(Built)) == {"size is not described", "no example"}
    assert set(faults(property(lambda _: 0))) == {"no summary"}


def test_the_walk_reaches_inherited_methods_and_properties():
    names = dict(documented(import_module("staircode").Barcode))
    assert {"Barcode", "Barcode.diagram", "Barcode.to_pandas", "Barcode.slope"} <= set(names)

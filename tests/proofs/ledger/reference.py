"""The public computations of the reference, and the means to plant a fault in one."""

import ast
import inspect
import sys
import textwrap
from contextlib import contextmanager
from functools import cached_property, reduce
from pathlib import Path

import staircode_reference as ref
from staircode_proofs._ledger import levels, remembering, runner

FOLDER = Path(ref.__file__).parent


def _function(member):
    """What runs when a member is used: for a class, its constructor."""
    if isinstance(member, type):
        return vars(member).get("__post_init__") or vars(member).get("__init__")
    if isinstance(member, property):
        return member.fget
    return inspect.unwrap(member.func if isinstance(member, cached_property) else member)


def function_named(name):
    return _function(reduce(lambda owner, part: vars(owner)[part], name.split("."), ref))


def public_computations():
    """Each function, constructor, method, property and operator that is written in the reference."""
    names = list(ref.__all__)
    for name in ref.__all__:
        if isinstance(owner := getattr(ref, name), type):
            members = set(vars(owner)) - {"__init__", "__post_init__", "__repr__"}
            names += [f"{name}.{one}" for one in sorted(members) if one[0] != "_" or one.endswith("__")]
    found = {name: function_named(name) for name in names}
    return {
        name: function
        for name, function in found.items()
        if inspect.isfunction(function) and Path(function.__code__.co_filename).parent == FOLDER
    }


PUBLIC = public_computations()


def quick_samples():
    """The cases that the checks of the reference meet in the quick level."""
    (part,) = (part for part in levels.LEVELS["quick"](0) if part.about == "reference")
    return (runner._case(part, position, 0) for position in range(part.size))


def forget():
    """Empty the caches, which would hide a fault, or keep one."""
    remembering.forget()
    for name, module in list(sys.modules.items()):
        if name.startswith("staircode_reference."):
            classes = [one for one in vars(module).values() if isinstance(one, type)]
            for member in [member for owner in (module, *classes) for member in vars(owner).values()]:
                if hasattr(member := getattr(member, "__func__", member), "cache_clear"):
                    member.cache_clear()


@contextmanager
def planted(function, old, new):
    """Run the function with a piece of its text replaced."""
    function = inspect.unwrap(function)
    (tree,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    lines = textwrap.dedent(inspect.getsource(function)).splitlines(keepends=True)
    body = "".join(lines[tree.body[bool(ast.get_docstring(tree))].lineno - 1 :])
    assert old in body
    # The outer function gives `super()` its cell.
    inner = f"def faulty({ast.unparse(tree.args)}):\n{body.replace(old, new)}"
    text = f"def outer(__class__):\n{textwrap.indent(inner, ' ')}\n return faulty"
    made, sound = {}, function.__code__
    exec(f"from __future__ import annotations\n{text}", function.__globals__, made)
    forget()
    function.__code__ = made["outer"](None).__code__
    try:
        yield
    finally:
        function.__code__ = sound
        forget()

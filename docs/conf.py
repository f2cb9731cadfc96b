"""`make docs`: the site, from the Markdown pages and the docstrings of the installed packages.

The pages are plain Markdown, so that they read well in the repository. What only Sphinx needs is added here.
"""

import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from docutils import nodes
from numpydoc import xref
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

import staircode

DOCS = Path(__file__).parent
MODULES = [path.stem for path in DOCS.glob("api/*.rst")]
READMES = {
    "index": DOCS.parent / "README.md",
    "examples": DOCS.parent / "examples" / "README.md",
    "contributing": DOCS.parent / "CONTRIBUTING.md",
}
# A link as the repository has it, and where that leads in the site.
LINKS = {
    r"(\.\./)?docs/": "",
    r"(\.\./)?examples/README\.md": "examples.md",
    r"\.\./examples/conjectures(?=\))": "examples.md",
    r"(\.\./)?CONTRIBUTING\.md": "contributing.md",
    r"\.\./README\.md": "index.md",
    r"(?=LICENSE|CITATION|examples/)": "../",
}

project = html_title = "staircode"
release = staircode.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "numpydoc"]
myst_heading_anchors = 3
smartquotes = False
default_role = "py:obj"
html_theme = "furo"
html_show_copyright = html_copy_source = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]
toc_object_entries_show_parents = "hide"
add_module_names = False

autodoc_default_options = {"members": True, "inherited-members": True}
autodoc_typehints = "none"
autosummary_generate = False
numpydoc_show_class_members = False
numpydoc_xref_param_type = True
numpydoc_xref_ignore = "all"
numpydoc_xref_aliases = {
    name: f":obj:`{name}`"
    for module in MODULES
    for name in import_module(module).__all__
    if name[0].isupper()
}
xref.DEFAULT_LINKS.clear()  # they lead to other sites, and this one builds offline


def toctree(pages: list[str], caption: str = "") -> str:
    options = [":hidden:", *([f":caption: {caption}"] if caption else [])]
    return "\n".join(["", "```{toctree}", *options, *pages, "```", ""])


def adapt_page(app: Sphinx, name: str, source: list[str]) -> None:
    """The README's table is the site's contents too, so a page that it lacks fails the build."""
    text = source[0]
    if name in READMES:
        app.env.note_dependency(READMES[name])
        text = READMES[name].read_text("utf-8")
    for old, new in LINKS.items():
        text = re.sub(rf"\]\({old}", f"]({new}", text)
    if name == "index":
        groups = re.split(
            r"^\| \*\*(.+?)\*\*", text.partition("\n## Manual")[2].partition("\n## ")[0], flags=re.M
        )
        for caption, rows in zip(groups[1::2], groups[2::2], strict=True):
            text += toctree(re.findall(r"\]\(([\w-]+)\.md\)", rows), caption)
    if name == "api":
        text += toctree(re.findall(r"\]\((api/.+?)\.rst\)", text))
    source[0] = text


def list_names(app: Sphinx, what: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    """A module's page opens with a table of its `__all__`, the functions first."""
    if what == "module":
        ours = [one for one in value.__all__ if is_ours(getattr(value, one))]
        ours.sort(key=lambda one: (inspect.isclass(getattr(value, one)), one))
        lines += ["", ".. autosummary::", "   :nosignatures:", "", *(f"   {one}" for one in ours), ""]


def miss_no_name(app: Sphinx, env: BuildEnvironment) -> None:
    """autodoc passes in silence over what it cannot document."""
    shown = env.domains["py"].objects
    for name in (f"{module}.{name}" for module in MODULES for name in import_module(module).__all__):
        if name not in shown:
            logging.getLogger(__name__).warning("%s is public, but is not in the API reference", name)


def skip_member(app: Sphinx, what: str, name: str, value: Any, skip: bool, options: Any) -> bool:
    """Of a class, show our own methods and properties. Its docstring has the fields."""
    if what == "module":
        return not is_ours(value)
    function = getattr(value, "fget", value.func if isinstance(value, cached_property) else value)
    return name.startswith("_") or not (inspect.isroutine(function) and is_ours(function))


def is_ours(value: Any) -> bool:
    return (getattr(value, "__module__", None) or "").startswith("staircode")


def hide_constructor(
    app: Sphinx, what: str, name: str, value: Any, options: Any, signature: str | None, result: str | None
) -> tuple[str, None] | None:
    """A class without Parameters is a result, which users do not build."""
    is_result = inspect.isclass(value) and "Parameters\n" not in value.__doc__
    return ("", None) if is_result and signature else None


def look_in_staircode(
    app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.Element
) -> nodes.reference | None:
    """`Staircode`, on the page of a submodule, means `staircode.Staircode`."""
    if node["refdomain"] != "py" or not (node.get("py:module") or "").startswith("staircode."):
        return None
    target = f"staircode.{node['reftarget']}"
    return env.domains["py"].resolve_xref(env, node["refdoc"], app.builder, "obj", target, node, text)


def setup(app: Sphinx) -> None:
    app.connect("source-read", adapt_page)
    app.connect("autodoc-process-docstring", list_names, priority=900)  # after numpydoc
    app.connect("autodoc-skip-member", skip_member)
    app.connect("autodoc-process-signature", hide_constructor, priority=100)
    app.connect("env-check-consistency", miss_no_name)
    app.connect("missing-reference", look_in_staircode)

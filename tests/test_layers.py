"""The imports that import-linter cannot see: of kernels, in kernels, and of a package's lazy names."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = {"staircode": ROOT / "fast", "staircode_proofs": ROOT / "proofs_check"}
CONTRACTS = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]["contracts"]
LEVELS = {
    f"{package}.{part.strip()}": level
    for contract in CONTRACTS
    for package in contract.get("containers", [])
    for level, layer in enumerate(reversed(contract["layers"]))
    for part in layer.split("|")
}
IMPORT = re.compile(r"^[ \t]*(?:from +([\w.]+) +)?c?import +(\([^)]*\)|.*)", re.MULTILINE)


def imported(text, folder):
    """The full name of all that `text` imports, if it lies in the package `folder`."""
    for home, names in IMPORT.findall(re.sub(r"#.*", "", text)):
        if dots := len(home) - len(home.lstrip(".")):
            parents = folder.split(".")
            home = ".".join([*parents[: len(parents) + 1 - dots], home[dots:]]).rstrip(".")
        for name in filter(str.strip, names.strip("()").split(",")):
            yield f"{home}.{name.split()[0]}".lstrip(".")


def part_of(name):
    return ".".join(name.split(".")[:2])


HOMES = {
    f"{package}.{name.rpartition('.')[2]}": part_of(name)
    for package, folder in FOLDERS.items()
    for name in imported((folder / package / "__init__.pyi").read_text("utf-8"), package)
}


def breaches(module, text):
    """What `module` imports against the rules."""
    package, own = module.partition(".")[0], part_of(module)
    for name in imported(text, module.rpartition(".")[0]):
        part = HOMES.get(part_of(name), part_of(name))
        if name.startswith(f"{package}."):
            if part != own and LEVELS.get(part, -1) >= LEVELS[own]:
                yield name
        elif name.startswith("staircode._") and part != "staircode._base":
            yield name


@pytest.mark.parametrize("package", FOLDERS)
def test_no_file_imports_from_a_higher_folder(package):
    files = [
        (".".join(path.relative_to(FOLDERS[package]).with_suffix("").parts), path)
        for path in (FOLDERS[package] / package).rglob("*")
        # Stubs never run, so those of the kernels may use the names of arrays in `_core`.
        if path.suffix in (".py", ".pyx", ".pxd", ".pxi")
    ]
    files = [(module, path) for module, path in files if not module.split(".")[1].startswith("__")]
    assert len(files) > 30
    assert [
        (path, name) for module, path in files for name in breaches(module, path.read_text("utf-8"))
    ] == []


@pytest.mark.parametrize(
    ("module", "line"),
    [
        ("staircode._base.threads", "from staircode._kernels.forest import Forest"),
        ("staircode._base.threads", "    from staircode._kernels import forest"),
        ("staircode._base.threads", "import numpy, staircode._kernels.forest as forest"),
        ("staircode._kernels.forest", "from staircode._queries.staircases cimport Staircases"),
        ("staircode._kernels.forest", "cimport staircode._queries.staircases"),
        ("staircode._kernels.forest", "from .._queries cimport staircases"),
        ("staircode._readers.text.table", "from staircode._strata.tiny import Answer"),
        ("staircode._core.ages", "from staircode import (\n    InputError,\n    compute,\n)"),
        ("staircode_proofs._ledger.case", "from staircode_proofs import search"),
        ("staircode_proofs._cli.check", "from staircode._kernels.forest import Forest"),
    ],
)
def test_a_bad_import_is_found(module, line):
    assert len(list(breaches(module, line))) == 1


def loaded_by(script):
    script += "; import sys; print(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", script], text=True).split()


def test_the_first_folders_of_the_proofs_load_no_kernel():
    top = FOLDERS["staircode_proofs"]
    modules = [
        ".".join(path.relative_to(top).with_suffix("").parts)
        for part in ("_exact", "_space", "_certificate")
        for path in (top / "staircode_proofs" / part).glob("[a-z]*.py")
    ]
    loaded = loaded_by(f"import {', '.join(modules)}")
    parts = {part_of(name) for name in loaded if name.startswith("staircode.")}
    assert parts <= {"staircode._base", "staircode._errors"}
    assert "staircode_proofs._certificate.drawing" in loaded
    assert not {"numpy", "staircode._cyutility", "staircode._base.cpu"} & set(loaded)


def test_importing_a_package_loads_none_of_its_names():
    loaded = {
        name for name in loaded_by("import staircode, staircode_proofs") if name.startswith("staircode")
    }
    assert loaded == {
        "staircode",
        "staircode._base",
        "staircode._base.lazy",
        "staircode._base.moved",
        "staircode_proofs",
    }

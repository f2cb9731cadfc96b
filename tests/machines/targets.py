"""The builds for other machines: where each gets its compiler and its Python, and how it is run.

A target lives in build/cross/NAME: its Python in `root`, the packages that the tests need in `libraries`,
Meson's folder in `meson`, and our packages in `site`. Nothing is installed outside it.
"""

import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
VERSION = sysconfig.get_python_version()
LIBRARIES = "numpy", "scipy", "sympy", "tqdm", "charset-normalizer", "pytest", "hypothesis"
EXPECTED = "STAIRCODE_EXPECT_UNDER"  # see tests/conftest.py
CCACHE = ["ccache"] if shutil.which("ccache") else []


def run(*command, **options):
    if subprocess.call([str(word) for word in command], **options):
        sys.exit(f"this failed: {shlex.join(map(str, command))}")


def need(program, remedy):
    return shutil.which(program) or sys.exit(f"{program} is missing; {remedy}")


def script(path, *command):
    """A program that runs `command` with its own arguments added."""
    path.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, command))} "$@"\n')
    path.chmod(0o755)
    return path


@dataclass
class Target:
    """This machine. The others differ in `machine`, `fetch` and `python`."""

    name: str
    options: tuple = ()
    tests: tuple = ("tests/agreement",)

    def __post_init__(self):
        self.folder = PROJECT / "build" / "cross" / self.name
        self.root, self.libraries, self.site = (self.folder / name for name in ("root", "libraries", "site"))

    def fetch(self):
        """Fill `root`."""

    def machine(self):
        """The sections of Meson's cross file."""
        return {}

    def python(self):
        """The command that runs the target's Python, or None."""
        editable = os.pathsep.join(map(str, PROJECT.glob("build/*")))  # it would come before PYTHONPATH
        paths = f"PYTHONPATH={self.site}", f"{EXPECTED}={self.site}", f"MESONPY_EDITABLE_SKIP={editable}"
        return ["env", *paths, sys.executable]

    def once(self, step):
        stamp = self.folder / f"{step.__name__}.done"
        if not stamp.exists():
            self.folder.mkdir(parents=True, exist_ok=True)
            step()
            stamp.touch()

    def build(self):
        self.once(self.fetch)
        meson, cross_file = self.folder / "meson", self.folder / "cross.ini"
        settings = [f"-Dpython.{kind}libdir={self.site}" for kind in ("plat", "pure")] + [*self.options]
        if sections := self.machine():
            # Meson's trial of Cython would take the headers of this machine's Python.
            sections["properties"] = {"needs_exe_wrapper": True, "skip_sanity_check": True}
            cross_file.write_text(
                "".join(
                    f"[{title}]\n" + "".join(f"{key} = {value!r}\n" for key, value in section.items())
                    for title, section in sections.items()
                )
            )
            settings.append(f"--cross-file={cross_file}")
        if not (meson / "build.ninja").exists():
            cython = dict.fromkeys(("CYTHON", "CYTHON_FOR_BUILD"), str(PROJECT / ".ci" / "cython-once"))
            run("meson", "setup", meson, PROJECT, *settings, env=os.environ | cython)
        run("ninja", "--quiet", f"-j{os.cpu_count()}", "-C", meson)
        shutil.rmtree(self.site, ignore_errors=True)
        run("meson", "install", "--quiet", "--no-rebuild", "-C", meson)

    def describe_python(self, platform, suffix, headers, library=None):
        """Meson's options for a Python that it cannot run, by way of PEP 739's description."""
        details = {
            "schema_version": "1.0",
            "base_prefix": str(self.root),
            "platform": platform,
            "language": {"version": VERSION},
            "implementation": {"name": "cpython"},
            "abi": {"flags": [], "extension_suffix": suffix, "stable_abi_suffix": suffix},
            "libpython": {"link_extensions": bool(library)} | ({"dynamic": library} if library else {}),
            "c_api": {"headers": headers},
        }
        path = self.folder / "build-details.json"
        path.write_text(json.dumps(details))
        return {"python.build_config": str(path)}

    def install_wheels(self, platforms, *more):
        """In the versions that are installed here, so that only the machine differs."""
        run(
            *(sys.executable, "-m", "pip", "install", "--quiet", "--upgrade", "--only-binary=:all:"),
            *(f"--target={self.libraries}", *(f"--platform={platform}" for platform in platforms)),
            *(f"{name}=={version(name)}" for name in LIBRARIES),
            *more,
        )

    def fetch_from_conda_forge(self, platform):
        micromamba = need("micromamba", f"it fetches conda-forge's Python for {platform}")
        run(
            *(micromamba, "create", "--quiet", "--yes", "--override-channels", "--channel=conda-forge"),
            *(f"--platform={platform}", f"--prefix={self.root}", f"python={VERSION}"),
        )

    def zig(self, triple):
        """Zig's Clang, which brings the C and C++ libraries of Windows and macOS."""
        return str(script(self.folder / "c++", sys.executable, "-m", "ziglang", "c++", f"--target={triple}"))


def host(system, cpu):
    return {"system": system, "cpu_family": cpu, "cpu": cpu, "endian": "little"}


class Aarch64(Target):
    """Debian's cross compiler, Debian's Python and GUDHI, and qemu-user."""

    def fetch(self):
        need("apt-get", "the Python for aarch64 comes from Debian")
        state = self.folder / "apt"
        for name in "lists/partial", "archives/partial":
            (state / name).mkdir(parents=True, exist_ok=True)
        (state / "status").touch()
        settings = {"APT::Architecture": "arm64", "APT::Architectures": "arm64", "Dir::Cache": state}
        settings |= {"Dir::State::lists": state / "lists", "Dir::State::status": state / "status"}
        apt = ["apt-get", "-qq", *(f"-o{key}={value}" for key, value in settings.items())]
        packages = f"python{VERSION}", f"libpython{VERSION}-dev", "libstdc++6", "libmpfr6"
        run(*apt, "update")
        if subprocess.call([*apt, "install", "--download-only", "--no-install-recommends", *packages]):
            sys.exit(f"Debian may have no Python {VERSION}; pass PYTHON=/usr/bin/python3 and a new VENV")
        # PyPI has no GUDHI for aarch64. Without its dependencies, Debian's uses PyPI's NumPy.
        run(*apt, "download", "python3-gudhi", cwd=state / "archives")
        for package in (state / "archives").glob("*.deb"):
            run("dpkg-deb", "--extract", package, self.root)

    def machine(self):
        compiler = need("aarch64-linux-gnu-g++", "run: apt-get install g++-aarch64-linux-gnu")
        suffix = f".cpython-{VERSION.replace('.', '')}-aarch64-linux-gnu.so"
        return {
            "host_machine": host("linux", "aarch64"),
            "binaries": {"cpp": [*CCACHE, compiler]},
            "built-in options": {"cpp_args": ["-idirafter", f"{self.root}/usr/include"]}
            | self.describe_python("linux-aarch64", suffix, f"usr/include/python{VERSION}"),
        }

    def wheels(self):
        self.install_wheels(["manylinux2014_aarch64", *(f"manylinux_2_{n}_aarch64" for n in range(17, 37))])

    def python(self):
        qemu = need("qemu-aarch64", "run: apt-get install qemu-user")
        self.once(self.wheels)
        # Python takes the script for its executable, so its subprocesses are emulated too. The default
        # processor has pointer authentication and SVE, which are slow to emulate.
        program = self.folder / "python"
        script(
            *(program, "env", "-u", "PYTHONDONTWRITEBYTECODE", f"PYTHONHOME={self.root}/usr"),
            f"PYTHONPATH={self.site}:{self.libraries}:{self.root}/usr/lib/python3/dist-packages",
            f"{EXPECTED}={self.site}",
            *(qemu, "-cpu", "neoverse-n1", "-L", self.root, "-0", program),
            self.root / f"usr/bin/python{VERSION}",
        )
        return [program]


class Windows(Target):
    """Zig's Clang, conda-forge's Python, and Wine if it is there."""

    def fetch(self):
        self.fetch_from_conda_forge("win-64")

    def compiler(self):
        return self.zig("x86_64-windows-gnu")

    def machine(self):
        library = f"libs/python{VERSION.replace('.', '')}.lib"
        return {
            "host_machine": host("windows", "x86_64"),
            "binaries": {"cpp": self.compiler()},
            "built-in options": {"cpp_args": ["-DMS_WIN64="]}
            | self.describe_python("win-amd64", ".pyd", "include", library),
        }

    def wheels(self):
        self.install_wheels(["win_amd64"], "gudhi", "colorama")

    def python(self):
        if not (wine := shutil.which("wine")):
            print("wine is missing, so the build will not be tested; run: apt-get install wine wine64")
            return None
        self.once(self.wheels)
        return [
            *("env", "-u", "PYTHONDONTWRITEBYTECODE", f"WINEPREFIX={self.folder}/wine", "WINEDEBUG=-all"),
            # Microsoft's C library, which comes with this Python. Wine's lacks functions that NumPy calls.
            "WINEDLLOVERRIDES=ucrtbase,msvcp140,vcruntime140,vcruntime140_1=n,b;mscoree,mshtml=",
            f"WINEPATH={self.root}/Library/bin",
            f"PYTHONPATH={self.site};{self.libraries}",
            f"{EXPECTED}=Z:{self.site}",
            # Under Wine this Python cannot start if its output goes straight to a file.
            *("bash", "-o", "pipefail", "-c", '"$@" 2>&1 | cat', "bash", wine, self.root / "python.exe"),
        ]


class MinGW(Windows):
    """Debian's GCC for Windows. Its C library is not the one that Python uses, so it is only compiled."""

    def compiler(self):
        return [
            *CCACHE,
            need("x86_64-w64-mingw32-g++-posix", "run: apt-get install g++-mingw-w64-x86-64-posix"),
        ]

    def python(self):
        return None


class MacOS(Target):
    """Zig's Clang and conda-forge's Python, for Apple silicon."""

    def fetch(self):
        self.fetch_from_conda_forge("osx-arm64")

    def machine(self):
        # Meson takes no PEP 739 description for macOS, so this Python shows it the settings of that one.
        name = "_sysconfigdata__darwin_darwin"
        shutil.copy(self.root / f"lib/python{VERSION}/{name}.py", self.folder)
        variables = f"_PYTHON_SYSCONFIGDATA_NAME={name}", f"PYTHONPATH={self.folder}"
        python = script(self.folder / "python", "env", *variables, sys.executable)
        return {
            "host_machine": host("darwin", "aarch64"),
            "binaries": {"cpp": self.zig("aarch64-macos"), "python": str(python)},
        }

    def python(self):
        return None


STANDARD, UNOPTIMIZED = "-Dstandard_cpp=true", "-Doptimization=0"
TARGETS = {
    target.name: target
    for target in (
        Aarch64("aarch64"),
        Target("standard", (STANDARD,)),
        Target("strict", (STANDARD, UNOPTIMIZED, "-Dcpp_args=-pedantic-errors"), tests=()),
        Windows("windows", (STANDARD,)),  # the code that Microsoft's compiler would get
        MinGW("mingw", (UNOPTIMIZED,)),
        MacOS("macos", (UNOPTIMIZED,)),
    )
}

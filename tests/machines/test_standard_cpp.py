"""With `standard_cpp`, our C++ uses no extension. A compiler lets these pass even if pedantic."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[2] / "fast"
VERBATIM = re.compile(r'^cdef extern from [^\n]*:\n +"""(.*?)"""', re.M | re.S)
EXTENSION = re.compile(r"\b__\w+|\basm\b|\b_mm\w+|include *<\S+\.h>")
FROM_CYTHON = re.compile(r'"__builtin\w+"|extern from "<\S+\.h>"|from posix\b|\bM_[A-Z_0-9]+\b')

pytestmark = pytest.mark.skipif(not shutil.which("c++"), reason="there is no c++ to preprocess with")


def extensions(*defines):
    sources = [path.read_text("utf-8") for path in FOLDER.rglob("*.p[yx][xd]")]
    pieces = [path.read_text("utf-8") for path in FOLDER.rglob("*.h")]
    pieces += [piece for source in sources for piece in VERBATIM.findall(source)]
    # Only the conditions are left to the preprocessor.
    text = re.sub(r"#\s*(include|define|pragma)", r"\1", "\n".join(pieces))
    command = ["c++", "-E", "-P", "-x", "c++", "-D__linux__=1", *defines, "-"]
    kept = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
    return {*EXTENSION.findall(kept), *FROM_CYTHON.findall("".join(sources))}


def test_the_fallback_has_no_extension():
    assert extensions("-DSTAIRCODE_STANDARD_CPP") == set()


def test_the_search_finds_those_of_the_usual_build():
    assert {"__attribute__", "__builtin_prefetch", "include <sys/mman.h>"} <= extensions()

import os
import shutil

import pytest

from tests.formal.oracle import PROGRAM


def need(present, reason):
    if not present:
        (pytest.fail if os.environ.get("STAIRCODE_REQUIRE_LEAN") == "1" else pytest.skip)(reason)


@pytest.fixture(scope="session", autouse=True)
def program():
    need(shutil.which(PROGRAM), "the Lean program is not built; run `make formal`")


@pytest.fixture(scope="session")
def lake():
    need(shutil.which("lake"), "there is no `lake` on the PATH; `make formal` says how to get Lean")
    return shutil.which("lake")

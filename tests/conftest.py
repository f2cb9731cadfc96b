import os
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from packaging.version import Version

quiet = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("quick", derandomize=True, max_examples=100, **quiet)
settings.register_profile("thorough", max_examples=3000, **quiet)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(scope="session")
def shared_data():
    """Finds a folder of other people's inputs and answers, which stay outside the project."""
    default = Path(__file__).resolve().parents[2] / "shared" / "data"

    def find(name):
        folder = Path(os.environ.get("STAIRCODE_DATA", default)) / name
        if not folder.is_dir():
            pytest.skip(f"there is no folder {folder}; set STAIRCODE_DATA to the parent of {name}/")
        return folder

    return find


@pytest.fixture(scope="session")
def rivet_data(shared_data):
    return shared_data("rivet")


def pytest_sessionstart():
    """`make sanitize` and `make test-oldest` would pass idly if they imported the ordinary packages."""
    for pin in os.environ.get("STAIRCODE_EXPECT_VERSIONS", "").split():
        name, version = pin.split("==")
        assert Version(import_module(name.replace("-", "_")).__version__) == Version(version), pin
    if expected := os.environ.get("STAIRCODE_EXPECT_UNDER"):
        from staircode._kernels import forest

        assert Path(forest.__file__).is_relative_to(expected), forest.__file__

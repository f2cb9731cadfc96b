import pytest

from staircode._readers.reading import read


@pytest.fixture
def read_text(tmp_path):
    """Writes text or bytes to a file and reads it."""

    def read_text(content, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)

    return read_text

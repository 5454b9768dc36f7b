import pytest


@pytest.fixture
def file(tmp_path):
    """Writes text to a file, and gives its path."""

    def write(text, name="model.yaml"):
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return path

    return write

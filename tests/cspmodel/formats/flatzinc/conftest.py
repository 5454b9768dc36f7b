import pytest


@pytest.fixture
def fzn(tmp_path):
    """Writes FlatZinc text to a file, and gives its path."""

    def write(text):
        path = tmp_path / "model.fzn"
        path.write_text(text, encoding="utf-8")
        return path

    return write

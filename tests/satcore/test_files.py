import bz2
import gzip
import lzma

import pytest

from satcore.errors import InputError
from satcore.files import atomic_output, read_text

TEXT = "name: café\nsize: 3\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(tmp_path, encoding, ending):
    (tmp_path / "f").write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(tmp_path / "f") == TEXT


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files_are_unpacked_and_cut_ones_refused(tmp_path, module):
    packed = module.compress(TEXT.encode())
    (tmp_path / "f").write_bytes(packed)
    assert read_text(tmp_path / "f") == TEXT
    (tmp_path / "f").write_bytes(packed[:-6])
    with pytest.raises(InputError, match="damaged"):
        read_text(tmp_path / "f")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "f").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_output(tmp_path / "f") as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("f", "old")]

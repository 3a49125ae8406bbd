import bz2
import gzip
import lzma

import pytest

from bddcalc.formats.io.text import decode, each_line, read_text
from bddcalc.values.errors import FileError

TEXT = "café – 1\n\nlast line\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress, lambda data: bz2.compress(data, 1)])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_way_of_saving_gives_the_same_text(pack, end):
    for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"]:
        assert decode(pack(TEXT.replace("\n", end).encode(encoding)), "a.txt") == TEXT


def test_a_code_page_is_guessed_aloud_or_given():
    notes = []
    assert decode("a\né".encode("cp1252"), "a.txt", note=notes.append) == "a\né"
    assert notes == ["a.txt:2: not UTF-8, so read as Windows-1252, where this has `é`"]
    assert decode("café ".encode() + b"\xa9", "a.txt") == "café ©"
    assert decode("жук".encode("cp1251"), "a.txt", encoding="cp1251") == "жук"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"one line\nand another\n\x00\x01", "a.txt:3: this is not text"),
        ("a\nb".encode("utf-16")[:-1], "a.txt:2: this is not valid UTF-16"),
        (gzip.compress(b"abc" * 100, mtime=0)[:-9], "damaged or cut short"),
        (lzma.compress(b"abc")[:20] + bytes(40), "damaged or cut short"),
    ],
)
def test_what_is_not_text_is_refused(data, message):
    with pytest.raises(FileError, match=message):
        decode(data, "a.txt")


def test_a_missing_file_suggests_a_neighbour(tmp_path):
    (tmp_path / "model.cnf").write_text("")
    with pytest.raises(FileError, match="no such file") as caught:
        read_text(tmp_path / "modle.cnf")
    assert "model.cnf" in caught.value.hint
    with pytest.raises(FileError, match="is a directory"):
        read_text(tmp_path)


@pytest.mark.parametrize("content", ["", "\n", "a\n\nbc\n" * 9000, "x" * 40_000 + "\ny"], ids=len)
def test_lines_come_in_parts_as_they_would_at_once(content):
    assert list(each_line(content)) == content.split("\n")

"""The one way in which bytes become text, for data files and scripts alike.

Compression, byte-order marks, UTF-16 and UTF-32, legacy code pages and every kind of line end stop here: a reader
sees only a string whose lines end in a line feed.
"""

import codecs
import io
import os
import re
from collections.abc import Callable, Iterator
from importlib import import_module

from bddcalc.kernel.runtime import limits
from bddcalc.values.errors import FileError

# The marks of UTF-32 come first, because one of them starts with a mark of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
COMPRESSIONS = ((b"\x1f\x8b", "gzip"), (b"\xfd7zXZ\x00", "lzma"), (b"BZh91AY&SY", "bz2"))
CHUNK = 1 << 22
SPLIT_AT_ONCE = 1 << 14
SAMPLE = 4096
XML_ENCODING = rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["'](?![uU][tT][fF])([\w.-]+)"""
DOS_END_OF_FILE = "\x1a"


def read_text(path: str | os.PathLike[str], note: Callable[[str], None] | None = None) -> str:
    return decode(read_bytes(path), os.fspath(path), note=note)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The content of a file, unpacked if it is compressed."""
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.require_memory(size)
            return unpack(file.read() if size else _drain(file), name)
    except FileNotFoundError:
        raise FileError(name, None, "there is no such file", _similar_file(name)) from None
    except OSError as error:
        cause = "it is a directory" if os.path.isdir(name) else (error.strerror or str(error)).lower()
        raise FileError(name, None, f"cannot be read: {cause}") from None
    except ValueError:
        raise FileError(repr(name), None, "this is not a possible name for a file") from None


def unpack(data: bytes, name: str) -> bytes:
    """Undo gzip, xz or bzip2, known by their first bytes."""
    # The fourth byte of bzip2 is its block size, which may be any digit.
    start = b"BZh9" + data[4:10] if data.startswith(b"BZh") else data[:10]
    module = next((module for magic, module in COMPRESSIONS if start.startswith(magic)), None)
    if module is None:
        return data
    library = import_module(module)
    faults = (OSError, EOFError, import_module("zlib").error, getattr(library, "LZMAError", OSError))
    try:
        with library.open(io.BytesIO(data)) as stream:
            return _drain(stream)
    except faults:
        raise FileError(name, None, "the compressed data is damaged or cut short") from None


def decode(data: bytes, name: str, encoding: str | None = None, note: Callable[[str], None] | None = None) -> str:
    """The text in `data`. What is not Unicode is taken as Windows-1252, with a `note`, unless `encoding` says more."""
    data = unpack(data, name)
    # A character takes up to four bytes, and there are two texts while line ends are changed.
    limits.require_memory(len(data) * (1 if data.isascii() else 4) * (2 if b"\r" in data else 1))
    marked = next((codec for mark, codec in MARKS if data.startswith(mark)), None)
    if codec := marked or encoding or _unmarked_wide_encoding(data[:SAMPLE]):
        text = _decode_as(data, codec, name)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            if declared := re.match(XML_ENCODING, data):
                return decode(data, name, declared[1].decode())
            text = data.decode("utf-8", "surrogateescape").translate(_windows_1252())
            if note is not None and "\0" not in text:
                first = len(data[: error.start].decode())
                line = _line_at(text, first)
                note(f"{name}:{line}: not UTF-8, so read as Windows-1252, where this has `{text[first]}`")
    # Marks turn up inside files that were joined end to end.
    text = _with_line_feeds(text.replace("\ufeff", "")).rstrip(DOS_END_OF_FILE)
    if "\0" in text:
        raise FileError(name, _line_at(text, text.index("\0")), "this is not text: it has a zero byte")
    return text


def each_line(text: str) -> Iterator[str]:
    """As `text.split("\\n")`, a part at a time and within the limits."""
    start = 0
    while (stop := text.find("\n", start + SPLIT_AT_ONCE)) >= 0:
        yield from text[start:stop].split("\n")
        start = stop + 1
        limits.poll()
    yield from text[start:].split("\n")


def _drain(stream: io.BufferedIOBase) -> bytes:
    """Read a stream of unknown length, within the limits."""
    gathered = io.BytesIO()
    while chunk := stream.read(CHUNK):
        gathered.write(chunk)
        limits.require_memory(len(chunk))
        limits.poll()
    return gathered.getvalue()


def _similar_file(name: str) -> str | None:
    from difflib import get_close_matches

    folder, wanted = os.path.split(name)
    try:
        close = get_close_matches(wanted, os.listdir(folder or "."), n=1, cutoff=0.75)
    except OSError:
        return None
    return f'did you mean "{close[0]}"?' if close else None


def _unmarked_wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark shows in where the zero bytes of mostly Latin text fall."""
    if b"\0" not in sample:
        return None
    zero = tuple(2 * sample[offset::4].count(0) > len(sample[offset::4]) for offset in range(4))
    patterns: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return patterns.get(zero)


def _decode_as(data: bytes, codec: str, name: str) -> str:
    try:
        return data.decode(codec)
    except LookupError:
        raise FileError(name, None, f'there is no text encoding called "{codec}"', 'try "cp1252" or "utf-16"') from None
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(codec, "replace")
        raise FileError(name, _line_at(before, len(before)), f"this is not valid {codec.upper()}") from None
    except ValueError:
        raise FileError(name, None, f'cannot be read as "{codec}"') from None


def _windows_1252() -> dict[int, str]:
    """A letter for each byte that "surrogateescape" has set aside. Any UTF-8 around such bytes stays what it is."""
    return {0xDC00 + code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0x100)}


def _with_line_feeds(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else text.replace("\x85", "\n").replace("\u2028", "\n").replace("\u2029", "\n")


def _line_at(text: str, position: int) -> int:
    return _with_line_feeds(text[:position]).count("\n") + 1

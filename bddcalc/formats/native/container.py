"""The outer layers of a file: a signature, a version, an index in JSON, the nodes, and a checksum of all that."""

import json
import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from bddcalc.formats.io.source import Source
from bddcalc.kernel.runtime import limits

SIGNATURE = b"\x89BDC\r\n\x1a\n"
VERSION = 2  # which only a file with range variables needs
HEADER = struct.Struct("<8sIQQ")  # the signature, the version, and the lengths of the index and of the nodes
CHECKSUM = struct.Struct("<I")
CHUNK = 1 << 24


class Invalid(Exception):
    """The checksum is right, but the content breaks a rule of the format."""


def pack(index: Any, resolve: Callable[[Any], Any], nodes: Iterable[bytes], node_length: int) -> Iterator[bytes]:
    version = VERSION if isinstance(index, dict) and "ranges" in index else 1
    text = json.dumps(index, default=resolve, separators=(",", ":"), allow_nan=False, check_circular=False).encode()
    checksum = 0
    for chunk in chain([HEADER.pack(SIGNATURE, version, len(text), node_length), text], nodes):
        checksum = zlib.crc32(chunk, checksum)
        yield chunk
    yield CHECKSUM.pack(checksum)


def unpack(source: Source) -> tuple[Any, range]:
    """The index, and where the nodes lie in `source.data`."""
    data = source.data
    if not data.startswith(SIGNATURE):
        damaged = data[1:4] == SIGNATURE[1:4] or (data != b"" and SIGNATURE.startswith(data))
        raise source.error(None, "the file's start is damaged" if damaged else "this is not a file that bddcalc saved")
    if len(data) < HEADER.size:
        raise source.error(None, "the file is cut short")
    _, version, index_length, node_length = HEADER.unpack_from(data)
    if not 1 <= version <= VERSION:
        cause = f"the file has version {version} of the format, and this bddcalc reads up to version {VERSION}"
        raise source.error(None, cause, "a newer bddcalc may have saved it")
    nodes = range(HEADER.size + index_length, HEADER.size + index_length + node_length)
    if len(data) != nodes.stop + CHECKSUM.size:
        state = "cut short" if len(data) < nodes.stop + CHECKSUM.size else "damaged"
        raise source.error(None, f"the file is {state}: it has {len(data):,} bytes, not {nodes.stop + CHECKSUM.size:,}")
    checksum = 0
    for start in range(0, nodes.stop, CHUNK):
        checksum = zlib.crc32(memoryview(data)[start : min(start + CHUNK, nodes.stop)], checksum)
        limits.poll()
    if data[nodes.stop :] != CHECKSUM.pack(checksum):
        raise source.error(None, "the file is damaged: its checksum is wrong")
    try:
        return json.loads(data[HEADER.size : nodes.start].decode()), nodes
    except (ValueError, RecursionError):
        raise Invalid("its index is not JSON") from None

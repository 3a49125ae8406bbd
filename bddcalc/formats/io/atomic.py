"""Writing a file so that a kill, an error or a full disk leaves the old one whole."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import BinaryIO

from bddcalc.values.errors import FileError

STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/fd/1": 1, "/dev/stderr": 2, "/dev/fd/2": 2}


@contextmanager
def write_atomically(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` when the block ends well, and vanishes otherwise.

    A link is followed and the old file's permissions are kept. A device or a pipe, which cannot be replaced, is
    written directly, and so is whatever /dev/stdout or /dev/stderr leads to.
    """
    name = os.fspath(path)
    if "\0" in name:
        raise FileError(repr(name), None, "this is not a possible name for a file")
    try:
        with _destination(name) as file:
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(name, None, f"cannot be written: {_cause(name, error)}") from None


def _destination(name: str) -> AbstractContextManager[BinaryIO]:
    if name in STANDARD_STREAMS:
        sys.stdout.flush()
        sys.stderr.flush()
        return open(STANDARD_STREAMS[name], "wb", closefd=False)
    if os.path.exists(name) and not os.path.isfile(name):
        return open(name, "wb")
    return _replacement(os.path.realpath(name))


@contextmanager
def _replacement(target: str) -> Iterator[BinaryIO]:
    folder, base = os.path.split(target)
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise PermissionError("it is read-only")
    draft = os.path.join(folder, f".{base[:40]}.{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.remove(draft)
        raise


def _cause(name: str, error: OSError) -> str:
    if os.path.isdir(name):
        return "it is a directory"
    if isinstance(error, FileNotFoundError):
        return "its directory does not exist"
    return (error.strerror or str(error)).lower()

"""Writing a file so that a kill, an error or a full disk leaves the old one whole."""

import os
import signal
import stat
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import BinaryIO

from bddcalc.values.errors import FileError

STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/fd/1": 1, "/dev/stderr": 2, "/dev/fd/2": 2}
_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]

_drafts: set[str] = set()  # those being written now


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
    with _draft(os.path.join(folder, f".{base[:40]}.{os.urandom(6).hex()}.tmp")) as draft:
        with open(draft, "xb") as file:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)


@contextmanager
def _draft(path: str) -> Iterator[str]:
    """Nothing is left at `path`, even if a signal ends the process. A signal that the program handles is its own."""
    may_handle = threading.current_thread() is threading.main_thread()
    taken = [number for number in _ENDING_SIGNALS if may_handle and signal.getsignal(number) == signal.SIG_DFL]
    try:
        _drafts.add(path)
        for number in taken:
            signal.signal(number, _remove_drafts_and_die)
        yield path
    finally:
        with suppress(OSError):
            os.remove(path)
        _drafts.discard(path)
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _remove_drafts_and_die(number: int, frame: object) -> None:
    for path in list(_drafts):
        with suppress(OSError):
            os.remove(path)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)  # the first process of a container outlives the signal


def _cause(name: str, error: OSError) -> str:
    if os.path.isdir(name):
        return "it is a directory"
    if isinstance(error, FileNotFoundError):
        return "its directory does not exist"
    return (error.strerror or str(error)).lower()

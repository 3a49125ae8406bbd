"""The `bddcalc` command: its process, streams and exit status. It imports little until it knows what is wanted."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys

from bddcalc._freshness import KernelNotBuilt
from bddcalc._version import __version__
from bddcalc.shell.arguments import HELP, UsageError, read_arguments

# Values form no cycles, so the collector finds little. This trades its time for memory; no benchmark chose it.
_OBJECTS_PER_COLLECTION = 200_000
_INTERNAL_ERROR = 70  # EX_SOFTWARE of sysexits.h

_sessions: list[object] = []  # kept to the end, since the system frees them faster than we could


def _run(arguments: list[str]) -> int:
    request = read_arguments(arguments)
    if "help" in request.switches or "version" in request.switches:
        print(HELP if "help" in request.switches else f"bddcalc {__version__}")
        return 0
    from bddcalc.shell.runner import carry_out
    from bddcalc.shell.session import Session

    session = Session()
    _sessions.append(session)
    return carry_out(request, session)


def _complain(text: str, status: int) -> int:
    from contextlib import suppress

    with suppress(OSError, ValueError):
        sys.stdout.flush()  # the results so far stand
    print(text, file=sys.stderr)
    return status


def _status_of(arguments: list[str]) -> int:
    try:
        status = _run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        return 0
    except KeyboardInterrupt:
        return _complain("error: interrupted", 130)
    except UsageError as error:
        return _complain(f"bddcalc: {error}\n`bddcalc --help` lists the flags", 2)
    except KernelNotBuilt as error:
        return _complain(str(error), 1)
    except OSError as error:
        return _complain(f"error: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}", 1)
    except Exception as error:
        if sys.flags.dev_mode:
            sys.excepthook(type(error), error, error.__traceback__)
        advice = "this is a fault of bddcalc; PYTHONDEVMODE=1 shows where it is"
        return _complain(f"internal error: {error!r}\n{advice}", _INTERNAL_ERROR)


def _prepare_streams() -> None:
    """Text that a stream cannot encode is escaped, and a stream that is closed swallows it."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def main() -> None:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    sys.set_int_max_str_digits(0)
    _prepare_streams()
    status = _status_of(sys.argv[1:])
    atexit._run_exitfuncs()
    os._exit(status)

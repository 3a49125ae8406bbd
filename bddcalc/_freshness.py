"""Tell whether the compiled modules of a checkout match their sources. The build script uses this too.

The build leaves a stamp: a checksum of its sources, a line of their sizes and times, and then their paths, with those
of the folders where a new source could appear. While the sizes and times hold, start-up need not read any source.
"""

from __future__ import annotations

import os

STAMP = ".build-stamp"
_PACKAGE = os.path.dirname(os.path.abspath(__file__))


class KernelNotBuilt(ImportError):
    """The compiled modules are missing, or older than their sources."""


def _files(folder: str | os.PathLike[str], suffix: str | tuple[str, ...]) -> list[str]:
    return sorted(
        os.path.join(inner, name) for inner, _, names in os.walk(folder) for name in names if name.endswith(suffix)
    )


def compiled_modules(package: str | os.PathLike[str]) -> list[str]:
    """The Python files that have a .pxd file beside them."""
    sources = (path.removesuffix(".pxd") + ".py" for path in _files(package, ".pxd"))
    return [source for source in sources if os.path.exists(source)]


def _sources(package: str | os.PathLike[str]) -> list[str]:
    grammar = _files(os.path.join(os.path.dirname(package), "grammar"), ".lark")
    return _files(package, (".pxd", ".h")) + compiled_modules(package) + grammar


def _checksum(paths: list[str]) -> str:
    from zlib import crc32

    checksum = 0
    for path in paths:
        with open(path, "rb") as source:
            checksum = crc32(source.read(), checksum)
    return f"{checksum:08x}"


def _sizes_and_times(package: str | os.PathLike[str], paths: list[str]) -> str:
    try:
        return " ".join(f"{s.st_size} {s.st_mtime_ns}" for s in (os.stat(f"{package}/{path}") for path in paths))
    except OSError:
        return "missing"


def write_stamp(package: str | os.PathLike[str]) -> None:
    sources = _sources(package)
    folders = [folder for folder, _, _ in os.walk(package) if not folder.endswith("__pycache__")]
    paths = [os.path.relpath(path, package) for path in sources + folders]
    # The stamp is made before the times are read, since making it changes that of its folder.
    with open(os.path.join(package, STAMP), "w", encoding="utf-8") as stamp:
        stamp.write("\n".join([_checksum(sources), _sizes_and_times(package, paths), *paths]))


def _fault(package: str) -> str | None:
    try:
        with open(os.path.join(package, STAMP), encoding="utf-8") as stamp:
            checksum, sizes_and_times, paths = stamp.readline().strip(), stamp.readline().strip(), stamp.read()
    except FileNotFoundError:
        return "not built"
    if sizes_and_times and sizes_and_times == _sizes_and_times(package, paths.splitlines()):
        return None
    return None if checksum == _checksum(_sources(package)) else "older than its sources"


def require_fresh_kernel(package: str = _PACKAGE) -> None:
    """Raise KernelNotBuilt in a checkout that needs building. An installed wheel is always fresh."""
    checkout = os.path.dirname(package)
    is_checkout = os.path.exists(os.path.join(checkout, "setup.py")) and os.path.isdir(
        os.path.join(checkout, "grammar")
    )
    if is_checkout and (fault := _fault(package)):
        raise KernelNotBuilt(f"the bddcalc kernel is {fault}: run `pip install -e .` in {checkout}")

"""Tell whether the compiled modules of a checkout match their sources. The build script uses this too."""

from __future__ import annotations

import os
import zlib

STAMP = ".build-stamp"


class KernelNotBuilt(ImportError):
    """The compiled modules are missing, or older than their sources."""


def _files(package: str | os.PathLike[str], suffix: str | tuple[str, ...]) -> list[str]:
    return sorted(
        os.path.join(folder, name) for folder, _, names in os.walk(package) for name in names if name.endswith(suffix)
    )


def _sources_beside(paths: list[str]) -> list[str]:
    sources = (path.removesuffix(".pxd") + ".py" for path in paths)
    return [source for source in sources if os.path.exists(source)]


def compiled_modules(package: str | os.PathLike[str]) -> list[str]:
    """The Python files that have a .pxd file beside them."""
    return _sources_beside(_files(package, ".pxd"))


def _fingerprint(package: str | os.PathLike[str]) -> str:
    checksum = 0
    built_from = _files(package, (".pxd", ".h"))
    grammar = _files(os.path.join(os.path.dirname(package), "grammar"), ".lark")
    for path in built_from + _sources_beside(built_from) + grammar:
        with open(path, "rb") as source:
            checksum = zlib.crc32(source.read(), checksum)
    return f"{checksum:08x}"


def write_stamp(package: str | os.PathLike[str]) -> None:
    with open(os.path.join(package, STAMP), "w", encoding="ascii") as stamp:
        stamp.write(_fingerprint(package))


def require_fresh_kernel() -> None:
    """Raise KernelNotBuilt in a checkout that needs building. An installed wheel is always fresh."""
    package = os.path.dirname(os.path.abspath(__file__))
    checkout = os.path.dirname(package)
    if not os.path.exists(os.path.join(checkout, "setup.py")) or not os.path.isdir(os.path.join(checkout, "grammar")):
        return
    try:
        with open(os.path.join(package, STAMP), encoding="ascii") as stamp:
            if stamp.read() == _fingerprint(package):
                return
        state = "older than its sources"
    except FileNotFoundError:
        state = "not built"
    raise KernelNotBuilt(f"the bddcalc kernel is {state}: run `pip install -e .` in {checkout}")

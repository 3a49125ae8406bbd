"""The build backend: setuptools', with a C compiler found for it, or fetched where the machine has none."""

import os
import platform
import shlex
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from setuptools import build_meta

ZIG = "ziglang>=0.17"
# By the names in /etc/os-release.
HEADER_INSTALLERS = {
    "debian": "apt install python{version}-dev",
    "fedora": "dnf install python{version}-devel",
    "suse": "zypper install python{digits}-devel",
    "alpine": "apk add python3-dev",
}

build_sdist = build_meta.build_sdist
prepare_metadata_for_build_wheel = build_meta.prepare_metadata_for_build_wheel
prepare_metadata_for_build_editable = build_meta.prepare_metadata_for_build_editable


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    _require_headers()
    return [ZIG] if _compiler_settings() is None else []


get_requires_for_build_editable = get_requires_for_build_wheel


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    with _compiler():
        return build_meta.build_wheel(wheel_directory, config_settings, metadata_directory)


def build_editable(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    with _compiler():
        return build_meta.build_editable(wheel_directory, config_settings, metadata_directory)


def _require_headers() -> None:
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        sys.exit(f"error: bddcalc needs Python's C headers, and Python.h is missing: {_how_to_get_headers()}")


def _how_to_get_headers() -> str:
    version = sysconfig.get_python_version()
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    for system in f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split():
        if system in HEADER_INSTALLERS:
            return f"run `{HEADER_INSTALLERS[system].format(version=version, digits=version.replace('.', ''))}` as root"
    return f"install the development package of Python {version}"


def _works(compiler: str) -> bool:
    """Being on the PATH is not enough: gcc may lack the C library's headers, and a Mac's clang may be a stub."""
    with TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <stdlib.h>\nint main(void) { return EXIT_SUCCESS; }\n")
        command = [*shlex.split(compiler), str(source), "-o", str(source.with_suffix(""))]
        try:
            return subprocess.run(command, capture_output=True).returncode == 0
        except OSError:
            return False


def _settings_for(compiler: str, linker: str) -> dict[str, str]:
    """The flags that Python was built with are left out, since another compiler may refuse them."""
    shared = "-shared -undefined dynamic_lookup" if sys.platform == "darwin" else "-shared"
    return {"CC": compiler, "LDSHARED": f"{linker} {shared}", "CFLAGS": "-DNDEBUG -fwrapv"}


def _compiler_settings() -> dict[str, str] | None:
    """The environment variables that lead setuptools to a compiler of this machine, or None if it has none."""
    if sys.platform == "win32" or os.environ.get("CC") or _works(sysconfig.get_config_var("CC") or "cc"):
        return {}
    return next((_settings_for(name, name) for name in ("cc", "gcc", "clang") if _works(name)), None)


def _zig_settings(cache: str) -> dict[str, str]:
    package = find_spec("ziglang")
    if package is None or package.origin is None:
        sys.exit(f"error: bddcalc needs a C compiler: install gcc or clang, or run `pip install '{ZIG}'`")
    # Zig would otherwise use every instruction of this processor, and the wheel might not run on another.
    compiler = shlex.join([str(Path(package.origin).with_name("zig")), "cc", "-mcpu=baseline"])
    # Zig builds its own libraries before the first link, which is much quicker without their debugging aids.
    linker = f"{compiler} -s -fno-sanitize=undefined"
    return _settings_for(compiler, linker) | {"ZIG_GLOBAL_CACHE_DIR": cache, "ZIG_LOCAL_CACHE_DIR": cache}


@contextmanager
def _compiler() -> Iterator[None]:
    """Each hook has a process of its own, so the environment need not be put back. The user's settings win."""
    _require_headers()
    with TemporaryDirectory() as cache:
        settings = _compiler_settings()
        for name, value in (_zig_settings(cache) if settings is None else settings).items():
            os.environ[name] = os.environ.get(name) or value
        yield

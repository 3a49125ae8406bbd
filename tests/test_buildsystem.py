"""How the backend chooses a compiler. The compilers here are scripts that only succeed or fail."""

import os
import runpy
import shlex
import sys
import sysconfig
from pathlib import Path
from types import SimpleNamespace

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="on Windows setuptools finds the compiler")
BACKEND = Path(__file__).parent.parent / "buildsystem/backend.py"
SETTINGS = ("CC", "LDSHARED", "CFLAGS")


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """One with Python's headers, whose Python was built by gcc, and with nothing on the PATH."""
    backend = runpy.run_path(str(BACKEND))
    for hook in ("build_wheel", "build_editable"):
        monkeypatch.setattr(backend["build_meta"], hook, lambda *_: {name: os.environ.get(name) for name in SETTINGS})
    monkeypatch.setattr(sysconfig, "get_config_var", {"CC": "gcc -pthread"}.get)
    monkeypatch.setattr(sysconfig, "get_path", lambda name: str(tmp_path))
    monkeypatch.setitem(sys.modules, "ziglang", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    for name in (*SETTINGS, "ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"):
        monkeypatch.setenv(name, "")
    (tmp_path / "Python.h").touch()

    def install(compiler, status=0):
        (tmp_path / compiler).write_text(f"#!/bin/sh\nexit {status}\n")
        (tmp_path / compiler).chmod(0o755)

    return SimpleNamespace(install=install, **backend)


def test_the_compiler_of_python_is_left_to_setuptools(machine):
    machine.install("gcc")
    assert machine.get_requires_for_build_wheel() == []
    assert not any(machine.build_wheel("dist").values())


def test_the_choice_of_the_user_stands(machine, monkeypatch):
    monkeypatch.setenv("CC", "mine")
    assert machine.get_requires_for_build_wheel() == []
    assert machine.build_wheel("dist")["CC"] == "mine"


def test_another_compiler_stands_in_for_a_broken_one(machine):
    machine.install("gcc", status=1)
    machine.install("clang")
    assert machine.get_requires_for_build_editable() == []
    settings = machine.build_editable("dist")
    assert settings["CC"] == "clang" and settings["LDSHARED"].startswith("clang -shared")


@pytest.mark.parametrize("kind", ["wheel", "editable"])
def test_zig_is_asked_for_and_used_where_there_is_no_compiler(machine, kind, tmp_path, monkeypatch):
    assert getattr(machine, f"get_requires_for_build_{kind}")() == [machine.ZIG]
    with pytest.raises(SystemExit, match="needs a C compiler"):
        getattr(machine, f"build_{kind}")("dist")
    package = tmp_path / "my site" / "ziglang"
    package.mkdir(parents=True)
    (package / "__init__.py").touch()
    monkeypatch.syspath_prepend(package.parent)
    monkeypatch.delitem(sys.modules, "ziglang")
    assert shlex.split(getattr(machine, f"build_{kind}")("dist")["CC"])[:2] == [str(package / "zig"), "cc"]


@pytest.mark.parametrize(
    ("release", "advice"),
    [
        ({"ID": "ubuntu", "ID_LIKE": "debian"}, "apt install python3.12-dev"),
        ({"ID": "rocky", "ID_LIKE": "rhel centos fedora"}, "dnf install python3.12-devel"),
        ({"ID": "other"}, "the development package of Python 3.12"),
    ],
)
def test_missing_headers_get_one_line(machine, tmp_path, monkeypatch, release, advice):
    (tmp_path / "Python.h").unlink()
    monkeypatch.setattr("platform.freedesktop_os_release", lambda: release)
    monkeypatch.setattr(sysconfig, "get_python_version", lambda: "3.12")
    with pytest.raises(SystemExit, match=advice) as caught:
        machine.get_requires_for_build_editable()
    assert "\n" not in str(caught.value)

import os

import pytest

from bddcalc import _freshness
from bddcalc._freshness import KernelNotBuilt, require_fresh_kernel, write_stamp

SOURCES = ["bddcalc/kernel/a.py", "bddcalc/kernel/a.pxd", "bddcalc/kernel/a.h", "grammar/a.lark"]


def write(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{path.name} as it was built")


@pytest.fixture
def checkout(tmp_path):
    for name in [*SOURCES, "setup.py", "bddcalc/shell/plain.py"]:
        write(tmp_path / name)
    for path in tmp_path.rglob("*"):  # so that a change shows, however coarse the clock
        os.utime(path, (1e9, 1e9))
    write_stamp(tmp_path / "bddcalc")
    return tmp_path


def check(checkout):
    require_fresh_kernel(str(checkout / "bddcalc"))


def test_an_untouched_checkout_is_fresh_without_reading_a_source(checkout, monkeypatch):
    monkeypatch.setattr(_freshness, "_sources", lambda package: pytest.fail("the sources were read"))
    check(checkout)


@pytest.mark.parametrize("name", [*SOURCES, "bddcalc/shell/plain.py", "bddcalc/new/plain.py"])
def test_a_change_that_the_build_would_not_see_is_harmless(checkout, name):
    write(checkout / name)
    assert _freshness._fault(str(checkout / "bddcalc")) is None


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("change", [os.remove, lambda path: path.write_text(path.read_text().upper())])
def test_a_changed_or_lost_source_needs_a_build(checkout, name, change):
    change(checkout / name)
    with pytest.raises(KernelNotBuilt, match="older than its sources"):
        check(checkout)


@pytest.mark.parametrize("name", ["bddcalc/shell/plain.pxd", "bddcalc/shell/new/b.pxd"])
def test_a_new_source_needs_a_build(checkout, name):
    write(checkout / name)
    with pytest.raises(KernelNotBuilt, match="older than its sources"):
        check(checkout)

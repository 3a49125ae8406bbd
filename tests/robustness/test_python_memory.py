"""Python's own objects count against the memory limit too."""

import sys

import pytest

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import host, limits, memory


def test_a_large_step_is_refused_before_it_is_taken():
    limits.require_memory(1 << 20)
    with pytest.raises(OutOfMemory):
        limits.require_memory(memory.limit() + 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the size of the process watched")
def test_the_lines_of_a_file_stop_at_the_limit_and_the_session_goes_on(calc, tmp_path):
    (tmp_path / "long.txt").write_text("ab\n" * 10**7)
    calc("f = a | b")
    memory.set_limit(host.resident_bytes() + (100 << 20))
    assert "out of memory" in calc.error(f'found = lines("{tmp_path}/long.txt")')
    assert calc("count(f)") == 3

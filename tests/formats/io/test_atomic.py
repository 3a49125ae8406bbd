import errno
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from bddcalc.formats.io.atomic import write_atomically
from bddcalc.values.errors import FileError


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "result.txt"
    path.write_bytes(b"old")
    return path


def test_a_full_disk_leaves_the_old_file_and_no_litter(old):
    with pytest.raises(FileError, match="cannot be written: no space left"), write_atomically(old) as file:
        file.write(b"new")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_sudden_death_leaves_the_old_file(old):
    program = (
        "import os, sys\nfrom bddcalc.formats.io.atomic import write_atomically\n"
        "with write_atomically(sys.argv[1]) as file:\n file.write(b'new'); file.flush(); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", program, old]).returncode == 9
    assert old.read_bytes() == b"old"


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_during_a_save_leaves_the_old_file_and_no_litter(old, name):
    number = getattr(signal, name)
    script = f'vars x[1..22]; save(parity(x), "{old}", format="csv")'
    with subprocess.Popen(
        [sys.executable, "-m", "bddcalc", "--time-limit=60", "-e", script],
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # the tests may run under nohup
    ) as process:
        while process.poll() is None and len(list(old.parent.iterdir())) == 1:
            time.sleep(0.002)
        process.send_signal(number)
    assert process.returncode == -number
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_a_program_keeps_its_own_handling_of_signals(old, handler):
    earlier = signal.signal(signal.SIGTERM, handler)
    try:
        with write_atomically(old):
            assert handler == signal.SIG_DFL or signal.getsignal(signal.SIGTERM) == handler
        assert signal.getsignal(signal.SIGTERM) == handler
    finally:
        signal.signal(signal.SIGTERM, earlier)


def test_any_thread_may_write(old):
    def write():
        with write_atomically(old) as file:
            file.write(b"new")

    with ThreadPoolExecutor() as pool:
        pool.submit(write).result()
    assert old.read_bytes() == b"new"


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_links_and_permissions_are_kept(old):
    old.chmod(0o600)
    link = old.with_name("link")
    link.symlink_to(old)
    with write_atomically(link) as file:
        file.write(b"new")
    assert link.is_symlink() and old.read_bytes() == b"new" and old.stat().st_mode & 0o777 == 0o600


def test_a_missing_directory_is_named(tmp_path):
    with pytest.raises(FileError, match="directory does not exist"), write_atomically(tmp_path / "no" / "file"):
        pass


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout")
def test_saving_to_standard_output_keeps_the_file_that_it_is_appended_to(old):
    script = 'print(1); save(a & b, "/dev/stdout", format="csv"); print(2)'
    with old.open("ab") as log:
        subprocess.run([sys.executable, "-m", "bddcalc", "-e", script], stdout=log, check=True)
    assert old.read_text() == "old1\na,b\n1,1\n2\n"

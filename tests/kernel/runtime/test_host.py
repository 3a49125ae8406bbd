import pytest

from bddcalc.kernel.runtime import host


def fake_root(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return str(tmp_path)


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/outer/inner\n",
            "sys/fs/cgroup/outer/memory.max": "400000000\n",
            "sys/fs/cgroup/outer/inner/memory.max": "max\n",
        },
        {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "400000000\n"},
        {"proc/self/cgroup": "4:memory:/job\n", "sys/fs/cgroup/memory/job/memory.limit_in_bytes": "400000000\n"},
    ],
)
def test_memory_limit_follows_the_tightest_control_group(tmp_path, files):
    assert host.default_memory_limit(fake_root(tmp_path, files)) == 300_000_000


def test_threads_follow_the_processor_quota(tmp_path):
    files = {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "50000 100000\n"}
    assert host.default_threads(fake_root(tmp_path, files)) == 1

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


def quota_of_version_1(folder, quota):
    return {
        f"sys/fs/cgroup/{folder}/cpu.cfs_quota_us": f"{quota}\n",
        f"sys/fs/cgroup/{folder}/cpu.cfs_period_us": "100000\n",
    }


@pytest.mark.parametrize(
    ("groups", "files", "threads"),
    [
        ("0::/", {"sys/fs/cgroup/cpu.max": "50000 100000\n"}, 1),
        ("0::/", {"sys/fs/cgroup/cpu.max": "max 100000\n"}, 8),
        ("1:cpu:/job\n0::/", quota_of_version_1("cpu/job", 250000), 3),
        ("1:cpu:/job", quota_of_version_1("cpu/job", -1), 8),
        ("1:cpu:/job", quota_of_version_1("cpu/job", 1600000), 8),
        (
            "3:cpu,cpuacct:/a/b",
            quota_of_version_1("cpu,cpuacct/a", 200000) | quota_of_version_1("cpu,cpuacct/a/b", -1),
            2,
        ),
        ("3:cpuacct,cpu:/docker/unseen", quota_of_version_1("cpu", 400000), 4),
        ("3:cpuset:/job", quota_of_version_1("cpu/job", 100000), 8),
        ("1:cpu:/", {"sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n"}, 8),
    ],
)
def test_threads_follow_the_processor_quota(tmp_path, monkeypatch, groups, files, threads):
    monkeypatch.setattr(host.os, "sched_getaffinity", lambda process: range(8), raising=False)
    assert host.default_threads(fake_root(tmp_path, {"proc/self/cgroup": groups + "\n", **files})) == threads

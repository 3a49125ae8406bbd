"""What this machine, and the control group we run in, have to offer."""

import os
import sys

_FALLBACK_MEMORY = 8 << 30


def _read(path: str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""


def _cgroup_numbers(root: str, controller: str, *names: str) -> list[list[int]]:
    """The numbers in these files, for our control group and each above it that sets a limit.

    Version 2 has one tree, whose controller is "". Version 1 has a tree for each controller, or for a few together.
    """
    found = []
    for line in _read(f"{root}/proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controller in controllers.split(","):
            parts = group.rstrip("/").split("/")
            for tree in {controller, controllers}:
                for depth in range(len(parts)):
                    folder = f"{root}/sys/fs/cgroup/{tree}{'/'.join(parts[: depth + 1])}"
                    found.append([word for name in names for word in _read(f"{folder}/{name}").split()])
    return [list(map(int, words)) for words in found if words and all(map(str.isdigit, words))]


def _physical_memory() -> int:
    if sys.platform == "win32":
        import ctypes

        kibibytes = ctypes.c_ulonglong()
        ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kibibytes))
        return kibibytes.value << 10 or _FALLBACK_MEMORY
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (ValueError, OSError):
        return _FALLBACK_MEMORY


def default_memory_limit(root: str = "") -> int:
    """Three quarters of the memory that the machine and every enclosing control group allow."""
    caps = _cgroup_numbers(root, "", "memory.max") + _cgroup_numbers(root, "memory", "memory.limit_in_bytes")
    return min([_physical_memory(), *(numbers[0] for numbers in caps)]) * 3 // 4


def default_threads(root: str = "") -> int:
    """The processors that this process may keep busy."""
    processors = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = _cgroup_numbers(root, "", "cpu.max")
    quotas += _cgroup_numbers(root, "cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    return min([processors, *(-(-numbers[0] // numbers[1]) for numbers in quotas if len(numbers) == 2)])


def resident_bytes() -> int:
    """The memory that this process occupies, or 0 where that cannot be read cheaply."""
    words = _read("/proc/self/statm").split()
    return int(words[1]) * os.sysconf("SC_PAGE_SIZE") if words else 0

"""What this machine, and the control group we run in, have to offer."""

import os
import sys

_FALLBACK_MEMORY = 8 << 30


def _read(path: str) -> str:
    try:
        with open(path, encoding="ascii", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


def _cgroup_values(controller: str, name: str, root: str) -> list[list[str]]:
    """The words of file `name` in our control group and in each group above it."""
    values = []
    for line in _read(f"{root}/proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controller in controllers.split(","):
            parts = group.rstrip("/").split("/")
            for depth in range(len(parts)):
                values.append(_read(f"{root}/sys/fs/cgroup/{controller}{'/'.join(parts[: depth + 1])}/{name}").split())
    return [words for words in values if words and words[0].isdigit()]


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
    caps = _cgroup_values("", "memory.max", root) + _cgroup_values("memory", "memory.limit_in_bytes", root)
    return min([_physical_memory(), *(int(words[0]) for words in caps)]) * 3 // 4


def default_threads(root: str = "") -> int:
    """The processors that this process may keep busy."""
    processors = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = [-(-int(quota) // int(period)) for quota, period in _cgroup_values("", "cpu.max", root)]
    return min([processors, *quotas])


def resident_bytes() -> int:
    """The memory that this process occupies, or 0 where that cannot be read cheaply."""
    words = _read("/proc/self/statm").split()
    return int(words[1]) * os.sysconf("SC_PAGE_SIZE") if words else 0

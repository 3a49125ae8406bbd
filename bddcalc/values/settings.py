"""What `set name = value` and the flags of the same names change."""

from typing import Any

from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.kernel.store import Store
from bddcalc.values.deferred.value import DeferredValues
from bddcalc.values.errors import CalcError
from bddcalc.values.names import did_you_mean
from bddcalc.values.value import a_kind

NAMES = ("engine", "autosift", "memory", "threads", "seed", "timer", "cluster")
ENGINES = ("auto", "stack", "base")
LEAST_MEMORY = 1 << 20
_UNIT_SHIFTS = {"K": 10, "M": 20, "G": 30, "T": 40}


def parse_memory(amount: object) -> int:
    """Bytes, from a number of them or from text such as "500M" or "1.5GB"."""
    size = amount
    if isinstance(amount, str):
        text = amount.strip().upper().removesuffix("B").removesuffix("I")
        shift = _UNIT_SHIFTS.get(text[-1:], 0)
        digits = (text[:-1] if shift else text).strip()
        is_number = digits.isascii() and digits.replace(".", "", 1).isdigit() and len(digits) < 30
        size = int(float(digits) * (1 << shift)) if is_number else None
    if not isinstance(size, int) or size < LEAST_MEMORY:
        raise CalcError("memory must be an amount of 1M or more", 'write it like "500M" or "2G"')
    return size


def _switch(name: str, value: object) -> bool:
    if not isinstance(value, int) or value not in (0, 1):
        raise CalcError(f"{name} must be true or false, but this is {a_kind(value)}")
    return bool(value)


class Settings:
    """Memory and threads belong to the process, and so are shared by all its workspaces."""

    def __init__(self, store: Store, deferred: DeferredValues) -> None:
        self._deferred = deferred
        self._store: Any = store
        self.seed: int | None = None
        self.timer = False
        self.cluster: str | None = None
        self.chosen: set[str] = set()  # by a `set` statement
        self.flagged: set[str] = set()  # on the command line
        self._random: Any = None

    @property
    def engine(self) -> str:
        return self._store.engine

    @property
    def autosift(self) -> bool:
        return self._store.autosift

    @property
    def memory(self) -> int:
        return memory.limit()

    @property
    def threads(self) -> int:
        return team.threads()

    def random(self) -> Any:
        """The workspace's `random.Random`, which `set seed` starts afresh."""
        if self._random is None:
            from random import Random

            self._random = Random(self.seed)
        return self._random

    def is_seeded(self, generator: Any) -> bool:
        """Whether anyone could foresee what a generator gives."""
        return generator is not self._random or self.seed is not None

    def change(self, name: str, value: Any) -> None:
        if name == "engine":
            if not isinstance(value, str) or value not in ENGINES:
                raise CalcError('engine must be "auto", "stack" or "base"')
            self._store.engine = value
        elif name == "autosift":
            if _switch(name, value):
                self._deferred.build_before_reordering()
            self._store.autosift = bool(value)
        elif name == "memory":
            limits.set_memory_limit(min(parse_memory(value), 1 << 62))
        elif name == "threads":
            if type(value) is not int or value < 1:
                raise CalcError("threads must be a whole number, 1 or more")
            team.set_threads(min(value, 1 << 16))
        elif name == "seed":
            if type(value) is not int:
                raise CalcError(f"seed must be a whole number, but this is {a_kind(value)}")
            self.seed, self._random = value, None
        elif name == "timer":
            self.timer = _switch(name, value)
        elif name == "cluster":
            if not isinstance(value, str) and value is not False:
                raise CalcError("cluster must be the address of a Dask scheduler, in quotes, or false")
            self.cluster = value or None
        else:
            hint = did_you_mean(name, list(NAMES)) or f"the settings are {', '.join(NAMES)}"
            raise CalcError(f"there is no setting `{name}`", hint)

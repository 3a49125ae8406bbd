"""CUDD and OxiDD behind one small interface. Their functions take Python's `&`, `|` and `~` directly."""

import os
from typing import Any


class Cudd:
    def __init__(self, variable_count: int, cache_bits: int = 18) -> None:
        from dd import cudd

        self.manager = cudd.BDD(memory_estimate=8 << 30, initial_cache_size=1 << cache_bits)
        self.manager.configure(reordering=False)
        names = [f"x{index}" for index in range(variable_count)]
        self.manager.declare(*names)
        self.variables = [self.manager.var(name) for name in names]
        self.true, self.false = self.manager.true, self.manager.false

    def xor(self, f: Any, g: Any) -> Any:
        return self.manager.apply("xor", f, g)

    def ite(self, f: Any, g: Any, h: Any) -> Any:
        return self.manager.ite(f, g, h)

    def count(self, f: Any) -> float:
        return f.count(len(self.variables))


class Oxidd:
    """With complement edges and every core, which is its fastest form on these workloads."""

    def __init__(self, variable_count: int, cache_bits: int = 24) -> None:
        from oxidd.bcdd import BCDDManager

        self.manager = BCDDManager(1 << 28, 1 << cache_bits, os.cpu_count() or 1)
        self.variables = [self.manager.var(number) for number in self.manager.add_vars(variable_count)]
        self.true, self.false = self.manager.true(), self.manager.false()

    def xor(self, f: Any, g: Any) -> Any:
        return f ^ g

    def ite(self, f: Any, g: Any, h: Any) -> Any:
        return f.ite(g, h)

    def count(self, f: Any) -> int:
        return f.sat_count(len(self.variables))


Library = Cudd | Oxidd

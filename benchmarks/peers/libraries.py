"""CUDD and OxiDD behind one small interface. Their functions take Python's `&`, `|` and `~` directly."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial, reduce
from operator import and_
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

    def exists(self, numbers: Iterable[int], f: Any) -> Any:
        return self.manager.exist([f"x{number}" for number in numbers], f)

    def and_exists(self, numbers: Iterable[int]) -> Callable[[Any, Any], Any]:
        from dd.cudd import and_exists

        return partial(and_exists, qvars=[f"x{number}" for number in numbers])

    def substitution(self, replacements: Mapping[int, Any]) -> Callable[[Any], Any]:
        return partial(self.manager.let, {f"x{number}": f for number, f in replacements.items()})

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

    def _cube(self, numbers: Iterable[int]) -> Any:
        return reduce(and_, (self.variables[number] for number in sorted(numbers, reverse=True)), self.true)

    def exists(self, numbers: Iterable[int], f: Any) -> Any:
        return f.exists(self._cube(numbers))

    def and_exists(self, numbers: Iterable[int]) -> Callable[[Any, Any], Any]:
        from oxidd.util import BooleanOperator

        cube = self._cube(numbers)
        return lambda f, g: f.apply_exists(BooleanOperator.AND, g, cube)

    def substitution(self, replacements: Mapping[int, Any]) -> Callable[[Any], Any]:
        made = self.true.make_substitution(replacements.items())
        return lambda f: f.substitute(made)

    def count(self, f: Any) -> int:
        return f.sat_count(len(self.variables))


Library = Cudd | Oxidd

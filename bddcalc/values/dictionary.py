"""Dictionaries: values found by key, in the order in which the keys first came."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from typing import Any

from bddcalc.kernel.runtime import limits
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.names import did_you_mean, spell_string
from bddcalc.values.polling import polled
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Record, Value, a_kind, kind_of

DEEPEST_KEY = 100  # lists within lists
_PLAIN_KEYS = (int, str, DiagramValue, VariableSet, Fraction)
_MOST_SUGGESTIONS = 2000
_SHORT_KEY = 40  # characters or items, up to which a message spells a key out


class Dictionary(Value):
    """Like a list, it changes only while nothing else can see it (`language.runtime.items`)."""

    __slots__ = ("entries",)
    kind = "dictionary"

    def __init__(self, pairs: Iterable[Any] = ()) -> None:
        self.entries: dict[Any, Any] = {frozen(key): value for key, value in polled(pairs)}

    def copy(self) -> Dictionary:
        twin = Dictionary()
        twin.entries = self.entries.copy()
        return twin

    def keys(self) -> list[Any]:
        return list(self)

    def pairs(self) -> list[list[Any]]:
        return [[thawed(key), value] for key, value in polled(self.entries.items())]

    def item(self, indices: tuple[Any, ...]) -> Any:
        key = key_of(indices)
        value = self.entries.get(key)
        if value is None:
            raise self.missing(key)
        return value

    def missing(self, key: Hashable) -> CalcError:
        hint = "`k in d` tells whether it has a key" if self.entries else "it is empty"
        if isinstance(key, str):
            words = [each for each in self.entries if isinstance(each, str)]
            hint = did_you_mean(key, words[:_MOST_SUGGESTIONS]) or hint
            if key.isdecimal() and len(key) < _SHORT_KEY and int(key) in self.entries:
                hint = f"it has the number {int(key)}, which `int` makes of this string"
        elif isinstance(key, int) and (digits := _spelled(key)) in self.entries:
            hint = f'it has the string "{digits}", which `str` makes of this number'
        spelled = _spelled(key)
        return CalcError(f"this dictionary has {f'no key {spelled}' if spelled else 'no such key'}", hint)

    def __contains__(self, key: object) -> bool:
        return frozen(key) in self.entries

    def __iter__(self) -> Iterator[Any]:
        return map(thawed, polled(self.entries))

    def __len__(self) -> int:
        return len(self.entries)

    def __eq__(self, other: object) -> bool:
        twin = as_dictionary(other)
        return NotImplemented if twin is None else self.entries == twin.entries

    def __or__(self, other: object) -> Dictionary:
        """The entries of both; where they share a key, the right one's."""
        if (right := as_dictionary(other)) is None:
            return NotImplemented
        both = self.copy()
        both.entries |= right.entries
        return both

    def __ror__(self, other: object) -> Dictionary:
        left = as_dictionary(other)
        return NotImplemented if left is None else left | self


def as_dictionary(value: object) -> Dictionary | None:
    """The dictionary that a value serves as, if any: a record and a solution do, and so does `{}`."""
    if isinstance(value, Dictionary):
        return value
    if isinstance(value, Record) or kind_of(value) == "solution":
        return Dictionary(value.entries.items())  # type: ignore[attr-defined]
    return Dictionary() if type(value) is VariableSet and not len(value) else None


def key_of(indices: Any) -> Hashable:
    """`d[i, j]` is `d[[i, j]]`."""
    return frozen(indices[0] if len(indices) == 1 else list(indices))


def frozen(key: object, depth: int = 0) -> Hashable:
    """A key in the form in which Python hashes and compares it as the language does."""
    if isinstance(key, _PLAIN_KEYS):
        return key
    if isinstance(key, float):
        number = Fraction(repr(key))
        return number.numerator if number.denominator == 1 else number
    if getattr(key, "is_key", False):  # a range variable, or a solution that has some
        return key
    if not isinstance(key, list | VariableArray):
        raise CalcError(f"{a_kind(key)} cannot be a key", "numbers, strings, functions, sets, families and lists can")
    if depth == DEEPEST_KEY:
        raise CalcError(f"this key is nested too deeply: the limit is {DEEPEST_KEY} lists")
    limits.spend(64 * (1 + len(key)))
    return tuple([frozen(item, depth + 1) for item in key])


def thawed(key: Hashable) -> Any:
    return list(map(thawed, key)) if type(key) is tuple else key


def _spelled(key: Hashable) -> str | None:
    """A short key of numbers and strings, as it is typed."""
    if isinstance(key, tuple) and len(key) <= _SHORT_KEY:
        parts = [part for part in map(_spelled, key) if part]
        return f"[{', '.join(parts)}]" if len(parts) == len(key) else None
    if isinstance(key, str):
        return spell_string(key) if len(key) <= _SHORT_KEY else None
    is_short = isinstance(key, int | Fraction) and abs(key.numerator) + key.denominator < 10**_SHORT_KEY
    return str(key).lower() if is_short else None

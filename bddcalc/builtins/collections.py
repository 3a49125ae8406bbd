"""Dictionaries, and Python's ways with lists and strings."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from math import comb, perm
from typing import Any

from bddcalc.kernel.runtime import limits
from bddcalc.language.coercion import as_list, describe
from bddcalc.language.operators.comparisons import same
from bddcalc.language.operators.lists import MOST_ITEMS, require_room
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.dictionary import Dictionary, frozen
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.value import kind_of

_BYTES_PER_LIST = 72  # without its items
_TOO_MANY_CHOSEN = MOST_ITEMS.bit_length()  # choosing so many, and leaving as many, has more ways than a list has room


def _items(name: str, place: int, value: Any) -> list[Any]:
    """What `for` would go through."""
    if isinstance(value, str | Dictionary) or kind_of(value) == "family":
        require_room(value.count() if kind_of(value) == "family" else len(value), item_bytes=_BYTES_PER_LIST)
        return list(polled(value))
    if (items := as_list(value)) is None:
        hint = "count with a range: 1..n" if isinstance(value, int) else None
        raise ArgumentError(place, f"`{name}` needs a list or a string, but this is {describe(value)}", hint)
    return items


def _lists(rows: Iterable[Iterable[Any]], count: int, width: int) -> list[list[Any]]:
    require_room(count)
    limits.require_memory(count * (_BYTES_PER_LIST + 8 * width))
    return list(map(list, polled(rows, 1 + 4096 // (width + 1))))


@builtin(group="General")
def dict_(pairs: Dictionary | Sequence[object] = ()) -> Dictionary:
    """A dictionary: an empty one, or that of a list of pairs or of a record's fields.

    A key is a number, a string, a function, a set, a family, or a list of those.

    >>> ages = dict(zip(["ann", "bob"], [3, 5]))
    >>> ages["ann"] += 1
    >>> ages
    {"ann": 4, "bob": 5}
    """
    if isinstance(pairs, Dictionary):
        return pairs
    for number, pair in enumerate(polled(pairs), 1):
        if not isinstance(pair, list) or len(pair) != 2:
            found = f"a list of {len(pair)}" if isinstance(pair, list) else describe(pair)
            raise ArgumentError(0, f"`dict` needs pairs of a key and a value, but item {number} is {found}")
    return Dictionary(pairs)


@builtin(group="General")
def keys(d: Dictionary) -> list[object]:
    """The keys of a dictionary, in the order in which they came; or the names of a record's fields.

    >>> keys({"ann": 3, "bob": 5})
    ["ann", "bob"]
    """
    return d.keys()


@builtin(group="General")
def values(d: Dictionary) -> list[object]:
    """The values of a dictionary or a record, in step with its `keys`.

    >>> sum(values({"ann": 3, "bob": 5}))
    8
    """
    return list(d.entries.values())


@builtin(group="General")
def items(d: Dictionary) -> list[list[object]]:
    """Each key of a dictionary or a record, with its value.

    >>> for name, age in items({"ann": 3, "bob": 5}) do print(name, age) end
    ann 3
    bob 5
    """
    return d.pairs()


@builtin(group="General")
def split(text: str, separator: str | None = None) -> list[str]:
    """The pieces of a string between its separators, or else its words. `join` is the way back.

    >>> split("a b  c")
    ["a", "b", "c"]
    >>> split("1,,3", ",")
    ["1", "", "3"]
    """
    if separator == "":
        raise CalcError("a separator cannot be empty", "for the characters, write [c for c in text]")
    limits.require_memory(
        _BYTES_PER_LIST * min(MOST_ITEMS, sum(map(text.count, [separator] if separator else " \t\n")))
    )
    pieces = text.split(separator, MOST_ITEMS)
    require_room(len(pieces), item_bytes=0)
    return pieces


@builtin(group="General")
def zip_(*lists: object) -> list[list[object]]:
    """The first items of the lists, then the second ones, and so on until the shortest ends.

    >>> zip(1..3, "ab")
    [[1, "a"], [2, "b"]]
    """
    columns = [_items("zip", place, each) for place, each in enumerate(lists)]
    return _lists(zip(*columns, strict=False), min(map(len, columns), default=0), len(columns))


@builtin(group="General")
def enumerate_(items: object, start: int = 1) -> list[list[object]]:
    """Each item after its number, which is its index unless `start` is another than 1.

    >>> enumerate(["a", "b"])
    [[1, "a"], [2, "b"]]
    """
    listed = _items("enumerate", 0, items)
    return _lists(enumerate(listed, start), len(listed), 2)


@builtin(group="General")
def unique(items: object) -> list[object]:
    """The items without those that equal an earlier one.

    >>> unique([3, 1, 3, a & b, b & a])
    [3, 1, a & b]
    """
    kept: list[object] = []
    seen: set[object] = set()
    unhashable: list[object] = []
    for item in polled(_items("unique", 0, items)):
        known = len(seen) + len(unhashable)
        try:
            seen.add(frozen(item))
        except CalcError:
            if not any(same(item, other) for other in polled(unhashable)):
                unhashable.append(item)
        if len(seen) + len(unhashable) > known:
            kept.append(item)
    return kept


def _require_natural(k: int) -> None:
    if k < 0:
        raise ArgumentError(1, "the number of items to take cannot be negative")


@builtin(group="General")
def combinations(items: object, k: int) -> list[list[object]]:
    """The ways to take k of the items, each in their order. `choose` makes a family of them instead.

    >>> combinations(1..3, 2)
    [[1, 2], [1, 3], [2, 3]]
    """
    listed = _items("combinations", 0, items)
    _require_natural(k)
    if k > len(listed):
        return []
    count = comb(len(listed), min(k, len(listed) - k, _TOO_MANY_CHOSEN))
    return _lists(itertools.combinations(listed, k), count, k)


@builtin(group="General")
def permutations(items: object, k: int | None = None) -> list[list[object]]:
    """The ways to put the items, or k of them, in a row.

    >>> [join(p) for p in permutations("abc")]
    ["abc", "acb", "bac", "bca", "cab", "cba"]
    """
    listed = _items("permutations", 0, items)
    k = len(listed) if k is None else k
    _require_natural(k)
    if k > len(listed):
        return []
    return _lists(itertools.permutations(listed, k), perm(len(listed), min(k, _TOO_MANY_CHOSEN)), k)

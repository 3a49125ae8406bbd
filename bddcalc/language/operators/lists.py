"""Lists, ranges, strings and braces."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.runtime import limits
from bddcalc.language.coercion import as_list, describe, flatten
from bddcalc.language.diagnostics import error_at, located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import range_length
from bddcalc.values.dictionary import Dictionary, frozen
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.sets import Element, VariableSet, scope_of_variables
from bddcalc.values.value import Value, a_kind, kind_of

MOST_ITEMS = 1 << 25  # of a list
MOST_CHARACTERS = 1 << 28
MOST_TURNS = 1 << 32  # of a loop over a range
_BYTES_PER_NUMBER = 40
_NUMBERS_PER_POLL = 1 << 18  # no benchmark chose this or the next: each trades a check's cost for its promptness
_WORTH_CHECKING = 1 << 12


def require_room(length: int, is_text: bool = False, item_bytes: int = 8) -> None:
    """Refuse at once a list or a string that is too long to make."""
    if length < _WORTH_CHECKING:
        return
    limits.poll()
    if is_text and length > MOST_CHARACTERS:
        raise TooLarge(f"this string is too long: the limit is {MOST_CHARACTERS:,} characters")
    if not is_text and length > MOST_ITEMS:
        raise TooLarge(f"this list is too long: the limit is {MOST_ITEMS:,} items")
    limits.require_memory(length * (1 if is_text else item_bytes))


def spell_out(value: Any) -> Any:
    """A lazy range as a list; anything else as it is."""
    if type(value) is not range:
        return value
    require_room(range_length(value), item_bytes=_BYTES_PER_NUMBER + value.stop.bit_length() // 8)
    if len(value) <= _NUMBERS_PER_POLL:
        return list(value)
    numbers: list[int] = []
    for start in range(0, len(value), _NUMBERS_PER_POLL):
        numbers += value[start : start + _NUMBERS_PER_POLL]
        limits.poll()
    return numbers


def make_lazy_range(evaluator: Evaluator, node: Node, operands: list[Any]) -> range:
    for operand, child in zip(operands, node.children, strict=True):
        if not isinstance(operand, int):
            raise error_at(child, f"a range needs whole numbers, but this is {describe(operand)}")
    first, last, step = [*operands, 1][:3]
    if step == 0:
        raise error_at(node.children[2], "the step of a range cannot be zero")
    return range(first, last + (1 if step > 0 else -1), step)


def make_range(evaluator: Evaluator, node: Node, operands: list[Any]) -> list[int]:
    return spell_out(make_lazy_range(evaluator, node, operands))


def make_list(evaluator: Evaluator, node: Node, operands: list[Any]) -> list[Any]:
    return operands


def make_braces(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    """A set of variables, or a family of such sets. Lists and arrays give their items."""
    members = []
    for operand in operands:
        members += [operand] if isinstance(operand, VariableSet) or (items := as_list(operand)) is None else items
    if members and all(isinstance(member, VariableSet) for member in members):
        from bddcalc.values.family import from_sets

        return from_sets(evaluator.workspace, members)
    if any(isinstance(member, VariableSet) for member in members):
        raise CalcError(
            "braces hold either variables or sets, but these hold both", "a family is written {{a}, {b, c}}"
        )
    variables = flatten(members)
    for member in variables:
        if not isinstance(member, Element):
            raise CalcError(f"a set holds variables, but this one holds {describe(member)}", "a list goes in [ ]")
    return VariableSet(evaluator.workspace, scope_of_variables(evaluator.workspace, variables))


def make_braces_of_list(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    return make_braces(evaluator, node, operands[0])


def make_entry(evaluator: Evaluator, node: Node, operands: list[Any]) -> list[Any]:
    try:
        return [frozen(operands[0]), operands[1]]
    except CalcError as error:
        raise located(error, node.children[0]) from None


def make_dictionary(evaluator: Evaluator, node: Node, operands: list[Any]) -> Dictionary:
    dictionary = Dictionary()
    dictionary.entries.update(polled(operands[0]))
    return dictionary


def join_text(evaluator: Evaluator, node: Node, operands: list[Any]) -> str:
    parts = [part if isinstance(part, str) else evaluator.host.inline(part) for part in operands]
    require_room(sum(map(len, parts)), is_text=True)
    return "".join(parts)


def iterate(evaluator: Evaluator, node: Node, operands: list[Any]) -> Iterator[Any]:
    value: Any = operands[0].keys() if isinstance(operands[0], Dictionary) else operands[0]
    is_family = kind_of(value) == "family"
    if (value.count() if is_family else range_length(value) if type(value) is range else 0) > MOST_TURNS:
        raise TooLarge(f"this loop is too long: the limit is {MOST_TURNS:,} turns")
    items = value if is_family or isinstance(value, range | str) else as_list(value)
    if items is None:
        hint = "count with a range: 1..n" if isinstance(value, int) else None
        hint = "`keys(r)` and `items(r)` list its fields" if kind_of(value) == "record" else hint
        hint = "`solutions(f, limit)` lists solutions" if hasattr(value, "as_diagram") else hint
        raise CalcError(f"`for` needs a list, but this is {describe(value)}", hint)
    return iter(items)


def iterate_to_collect(evaluator: Evaluator, node: Node, operands: list[Any]) -> Iterator[Any]:
    """For a loop of which every turn adds to a list."""
    if type(operands[0]) is range:
        require_room(range_length(operands[0]))
    return iterate(evaluator, node, operands)


def unpacker(position: int, count: int) -> Callable[..., Any]:
    def unpack(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
        items = as_list(operands[0])
        if items is None or len(items) != count:
            found = describe(operands[0]) if items is None else f"a list of {len(items)}"
            hint = "a dictionary gives its keys, and `items(d)` its pairs" if count == 2 and items is None else None
            raise CalcError(f"{count} names need lists of {count} items, but one item is {found}", hint)
        return items[position]

    return unpack


def position_in(items: list[Any] | str, position: Any) -> int:
    """Python's index of the item that has this one in the language."""
    noun = "string" if isinstance(items, str) else "list"
    if not isinstance(position, int):
        raise CalcError(f"a {noun} is indexed by whole numbers, but this index is {describe(position)}")
    if not 1 <= position <= len(items):
        shown = f"no item {position}" if abs(position) < 10**18 else "no such item"
        hint = f"its items are numbered from 1 to {len(items)}" if items else "it is empty"
        raise CalcError(f"this {noun} has {shown}", hint)
    return position - 1


def _pick(items: list[Any] | str, position: Any) -> Any:
    return items[position_in(items, position)]


def _select(items: list[Any] | str, positions: list[Any] | range) -> Any:
    if isinstance(positions, range) and positions:
        _pick(items, positions[0])
        _pick(items, positions[-1])
        stop = positions[-1] - 1 + (1 if positions.step > 0 else -1)
        require_room(len(positions))
        return items[positions[0] - 1 : None if stop < 0 else stop : positions.step]
    chosen = [_pick(items, position) for position in positions]
    return "".join(chosen) if isinstance(items, str) else chosen


def index(indexed: Any, indices: list[Any]) -> Any:
    """`xs[i, j]` is `xs[i][j]`; after a list as index, the remaining indices go to each item chosen.

    A dictionary takes all the remaining indices as its key.
    """
    if isinstance(indexed, Value) and (type(indexed).item is not Value.item or not isinstance(indexed, VariableSet)):
        return indexed.item(tuple(map(spell_out, indices)))
    chosen, is_many = [indexed], False
    for depth, position in enumerate(indices):
        if chosen and all(type(each) is Dictionary for each in chosen):
            chosen = [index(each, indices[depth:]) for each in chosen]
            break
        picked = []
        for each in chosen:
            items = each if isinstance(each, str) else as_list(each)
            if items is None:
                raise CalcError(
                    f"{a_kind(each)} cannot be indexed", "there are too many indices" if each is not indexed else None
                )
            if not isinstance(position, list | range):
                picked.append(_pick(items, position))
            elif isinstance(items, str):
                picked.append(_select(items, position))
            else:
                picked += _select(items, position)
                require_room(len(picked))
                is_many = True
        chosen = picked
    return chosen if is_many else chosen[0]

"""Exact cover problems and their solutions, as values."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.rules import MOST_VARIABLES
from bddcalc.kernel.runtime import events
from bddcalc.kernel.scope import Scope
from bddcalc.solvers.search.problem import SearchProblem
from bddcalc.solvers.search.tasks import Job, Step
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Index, did_you_mean, spell_string
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import Quantity
from bddcalc.values.quantities.quantity import linear
from bddcalc.values.queries.solutions import MOST_SOLUTIONS
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Number
from bddcalc.values.workspace import Workspace

MOST_ENTRIES = 1 << 30
MOST_TABLE_WORDS = 32  # of a bit vector of options
MOST_SUGGESTIONS = 2000
DROP = 1 << 30  # in a move, beside the option that it leaves out


class CoverError(CalcError):
    """A fault in the option numbered `option` (from 1), or in the list of items if that is None."""

    def __init__(self, option: int | None, cause: str, hint: str | None = None) -> None:
        super().__init__(cause if option is None else f"option {option}: {cause}", hint)
        self.option, self.cause = option, cause


def quote_word(word: str) -> str:
    return spell_string(word if len(word) <= 40 else word[:40] + "…")


class CoverProblem(SearchProblem):
    """An option is a list of item names, `"x:A"` with a colour. A solution has each primary item once, or as
    often as its `times` allow, and each secondary item at most once or always in one colour.

    Options with no primary item are `dropped`: they keep their numbers and variables, and are in no solution.
    """

    kind = "cover problem"
    stem = "option"
    times: Mapping[str, tuple[int, int]] = {}  # the least and the most, unless both are 1
    costs: Sequence[Number] | None = None

    def __init__(
        self, workspace: Workspace, primary: Iterable[str], secondary: Iterable[str], options: Iterable[Sequence[str]]
    ) -> None:
        self.workspace = workspace
        self.primary, self.secondary = tuple(primary), tuple(secondary)
        self.options = tuple(tuple(option) for option in polled(options))
        if len(self.options) > MOST_VARIABLES or sum(map(len, self.options)) > MOST_ENTRIES:
            raise TooLarge(f"the limit for a cover problem is {MOST_VARIABLES:,} options and {MOST_ENTRIES:,} entries")
        self.items = self.primary + self.secondary
        self.dropped: list[int] = []  # numbers, from 1
        self._slot_of: dict[str, int] = {}
        for name in polled(self.items):
            self._add_item(name)
        self._item_of = array("I", range(len(self.items)))
        self._starts, self._slots = array("I", [0]), array("I")
        for number, option in enumerate(polled(self.options, 256), 1):
            self._add_option(number, option)

    def _add_item(self, name: str) -> None:
        if not isinstance(name, str) or not name:
            raise CoverError(None, "the name of an item must be a string that is not empty")
        if ":" in name:
            raise CoverError(None, f"the name of an item cannot have a colon, but {quote_word(name)} does")
        if name in self._slot_of:
            raise CoverError(None, f"the item {quote_word(name)} is listed twice")
        self._slot_of[name] = len(self._slot_of)

    def _add_option(self, number: int, option: Sequence[str]) -> None:
        known = self._slot_of
        slots = [known[word] if word in known else self._add_colour(number, word) for word in option]
        items = [self._item_of[slot] for slot in slots]
        if len(set(items)) < len(items):
            twice = next(item for item, following in pairwise(sorted(items)) if item == following)
            raise CoverError(number, f"the item {quote_word(self.items[twice])} is repeated")
        if items and min(items) < len(self.primary):
            self._slots.extend(slots)
        else:
            self.dropped.append(number)
        self._starts.append(len(self._slots))

    def _add_colour(self, number: int, word: str) -> int:
        name, _, colour = word.partition(":")
        if name not in self._slot_of:
            hint = self._suggest(name)
            raise CoverError(number, f"unknown item {quote_word(name)}" if name else "an item has no name", hint)
        if self._slot_of[name] < len(self.primary):
            cause = f"the primary item {quote_word(name)} cannot have a colour, as in {quote_word(word)}"
            raise CoverError(number, cause, "only secondary items have colours")
        if not colour:
            raise CoverError(number, f"a colour is missing after the colon in {quote_word(word)}")
        self._slot_of[word] = len(self._item_of)
        self._item_of.append(self._slot_of[name])
        return self._slot_of[word]

    def _suggest(self, name: str) -> str | None:
        return did_you_mean(name, list(self.items[:MOST_SUGGESTIONS]))

    def warn_of_dropped(self, warn: Callable[[int, str], None], most: int = 5) -> None:
        """Call `warn(number, text)` for the first few options that have no primary item."""
        for position, number in enumerate(self.dropped[:most], 1):
            more = len(self.dropped) - most if position == most else 0
            text = f"warning: dropped option {number}, which has no primary item"
            warn(number, text + (f", and {more} more like it" if more else ""))

    def repeated_options(self) -> tuple[int, str] | None:
        """The number of the first option that repeats an earlier one, in any order of its items, and words for that."""
        numbers: dict[int, int] = {}  # by hash, which takes far less room than the items
        repeats = []
        for number, option in enumerate(polled(self.options), 1):
            earlier = numbers.setdefault(hash(frozenset(option)), number)
            is_kept = earlier != number and self._starts[number - 1] < self._starts[number]
            if is_kept and set(option) == set(self.options[earlier - 1]):
                repeats.append((number, earlier))
        if not repeats:
            return None
        number, earlier = repeats[0]
        more = f", and {len(repeats) - 1:,} more are repeats" if repeats[1:] else ""
        return number, f"option {number} is the same as option {earlier}{more}; each makes solutions of its own"

    def kept_options(self) -> list[tuple[str, ...]]:
        dropped = set(self.dropped)
        return [option for number, option in enumerate(self.options, 1) if number not in dropped]

    def content(self) -> Hashable:
        return self._content

    @cached_property
    def _content(self) -> frozenset[object]:
        """In a set, because that keeps its hash."""
        return frozenset([self._parts()])

    def _parts(self) -> Hashable:
        return self.primary, self.secondary, self.options

    def option_indices(self) -> Mapping[int, Index]:
        return self._option_indices

    @cached_property
    def _option_indices(self) -> dict[int, Index]:
        return {code: (code + 1,) for code in polled(range(len(self.options)))}

    def job(self, **options: Any) -> Job:
        for name in options:
            self.reject_option(name)
        return Job("cover", (*self.matrix(), self.bounds() if self.times else b"", MOST_TABLE_WORDS))

    def matrix(self) -> tuple[int, bytes, bytes, bytes]:
        """The first arguments of a `SetWalker`."""
        return len(self.primary), self._starts.tobytes(), self._slots.tobytes(), self._item_of.tobytes()

    def bounds(self) -> bytes:
        """The next one. More times than an item has options are all alike."""
        sizes, bounds = Counter(polled(self._slots) if self.times else ()), array("I", [1, 1]) * len(self.primary)
        for name, times in polled(self.times.items()):
            item = self._slot_of[name]
            bounds[2 * item : 2 * item + 2] = array("I", [min(bound, sizes[item] + 1) for bound in times])
        return bounds.tobytes()

    @property
    def cost(self) -> Quantity:
        costs = [0] * len(self.options) if self.costs is None else self.costs
        return linear(self.workspace, dict(polled(zip(self.variables(), costs, strict=True))))

    def top(self, objective: Quantity, length: int) -> list[tuple[Number, VariableSet]] | None:
        if not (objective.is_linear and self._slots and 0 < length <= MOST_SOLUTIONS) or events.listening():
            return None
        from bddcalc.solvers.cover.cheapest.ranking import Ranking

        return Ranking(self, objective, length).best()

    def codes_in(self, solution: bytes) -> Sequence[int]:
        return array("I", solution)[Step._fields.index("move") :: len(Step._fields)]

    def solution(self, codes: Iterable[int], members: Scope) -> ExactCover:
        return ExactCover(self, [code + 1 for code in sorted(codes)], members)

    def name_item(self, item: int) -> str:
        return self.items[item]

    def name_move(self, move: int) -> str:
        option = self.options[move & ~DROP]
        words = (word if word.isprintable() and " " not in word else spell_string(word) for word in option)
        return ("without " if move & DROP else "") + " ".join(words)

    def fields(self) -> tuple[str, ...]:
        return "option", "options", "primary", "secondary", "cost"

    def _read_field(self, name: str) -> Any:
        if name == "cost":
            return self.cost
        if name == "option":
            variables = self.variables()
            return self.workspace.arrays[self.workspace.labels[variables[0]].name] if variables else []
        return [list(option) for option in self.options] if name == "options" else list(getattr(self, name))


class ExactCover(VariableSet):
    """A solution: the set of its options' variables, which knows what those options are."""

    __slots__ = ("_numbers", "problem")
    kind = "exact cover"

    def __init__(self, problem: CoverProblem, numbers: list[int], members: Scope) -> None:
        super().__init__(problem.workspace, members)
        self.problem, self._numbers = problem, numbers

    @property
    def numbers(self) -> list[int]:
        return self._numbers.copy()

    @property
    def options(self) -> list[list[str]]:
        return [list(self.problem.options[number - 1]) for number in self.numbers]

    def fields(self) -> tuple[str, ...]:
        return "options", "numbers"

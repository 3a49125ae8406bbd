"""Numbers that are written with a variable for each value, spelled in bits for the sake of the sums that they are in.

Where just one of x1, …, x16 is true, 1·x1 + … + 16·x16 is 1 more than a word of four gates. Sums of such words are
short, imply others, and can be searched from their lowest bits up.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from bddcalc.planning.search.formula import WIDEST_WORD, Formula, Word
from bddcalc.values.polling import polled

FEWEST_VALUES = 5


class Speller:
    """It knows the one-hot groups that the formula has when it is made."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.words: dict[Word, Word] = {}  # by the literals of the values 0, 1, …
        self._groups: dict[int, list[Sequence[int]]] = defaultdict(list)
        clauses = {frozenset(each) for each in polled(formula.clauses) if len(each) >= FEWEST_VALUES}
        for group in polled(formula.groups):
            if frozenset(group) in clauses and len(group) <= 1 << WIDEST_WORD:
                for literal in group:
                    self._groups[literal].append(group)

    def respelled(self, weights: Sequence[int], literals: Sequence[int]) -> tuple[int, list[int], list[int]] | None:
        """A constant, weights and literals with the same sum, heaviest first; or None if there is nothing to spell."""
        weight_of, constant, terms = dict(zip(literals, weights, strict=True)), 0, []
        for literal in polled(literals if len(weight_of) == len(literals) else ()):
            for group in self._groups.get(literal, ()) if literal in weight_of else ():
                members = sorted(group, key=lambda each: weight_of.get(each, 0))
                members = members if members[0] < members[-1] else members[::-1]
                gaps = {weight_of.get(after, 0) - weight_of.get(before, 0) for before, after in pairwise(members)}
                if len(gaps) == 1 and (gap := gaps.pop()):
                    constant += weight_of.get(members[0], 0)
                    terms += [(gap << place, bit) for place, bit in enumerate(reversed(self._word(tuple(members))))]
                    for each in members:
                        weight_of.pop(each, None)
                    break
        if not terms:
            return None
        terms += [(weight, literal) for literal, weight in weight_of.items()]
        terms.sort(key=lambda term: -abs(term[0]))
        return constant, [weight for weight, _ in terms], [literal for _, literal in terms]

    def _word(self, members: Word) -> Word:
        if members not in self.words:
            bits = []
            for place in reversed(range((len(members) - 1).bit_length())):
                bits.append(self.formula.any_of([each for value, each in enumerate(members) if value >> place & 1]))
                others = [each for value, each in enumerate(members) if not value >> place & 1]
                self.formula.add_clauses([[bits[-1], *others], *((-bits[-1], -each) for each in others)])
            self.words[members] = tuple(bits)
        return self.words[members]

    def add_differences(self) -> None:
        """Words differ if each of their values is in a group with the same value of the others."""
        meaning = {each: (members, value) for members in self.words for value, each in enumerate(members)}
        values_of: dict[frozenset[Word], set[int]] = defaultdict(set)
        for group in polled(self.formula.groups if meaning else ()):
            meant = [meaning[each] for each in group if each in meaning]
            if len({value for _, value in meant}) == 1:
                values_of[frozenset(members for members, _ in meant)].add(meant[0][1])
        for numbers, values in values_of.items():
            if len(numbers) > 2 and all(len(members) == len(values) for members in numbers):
                self.formula.distinct([self.words[members] for members in sorted(numbers)])

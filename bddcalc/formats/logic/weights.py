"""The weights of literals in a CNF file, as model counters write them.

c p weight LITERAL WEIGHT 0     the model counting competition since 2021, Ganak and GPMC
w LITERAL WEIGHT 0              the competition of 2020
w VARIABLE CHANCE               Cachet, where -1 means that both literals weigh 1
c weights W1 W-1 W2 W-2 …       miniC2D and PySDD
"""

from collections.abc import Sequence
from fractions import Fraction

from bddcalc.formats.io.source import Source, exact_number, quote
from bddcalc.values.polling import polled

Line = tuple[int, list[str]]  # its number, and its words in lower case
CACHET_DEFAULT = Fraction(1, 2)


def gives_weights(words: list[str]) -> bool:
    """`c weights` may also start a sentence."""
    if words[1:2] == ["weights"]:
        numbers = sum(exact_number(word) is not None for word in words[2:])
        return 2 * numbers > len(words) - 2
    return words[0] == "w" or words[1:3] == ["p", "weight"]


class Weights:
    def __init__(self, source: Source, lines: list[Line], variable_count: int, may_be_cachet: bool) -> None:
        self.source, self.variable_count = source, variable_count
        self.given: dict[int, tuple[int, Fraction]] = {}  # by literal: the line and the weight
        self.is_cachet = (
            may_be_cachet
            and bool(lines)
            and all(words[0] == "w" and len(words) == 3 and words[1][0] != "-" for _, words in lines)
        )
        self._add_list([(line, word) for line, words in lines if words[1:2] == ["weights"] for word in words[2:]])
        for line, words in polled(lines):
            if words[1:2] != ["weights"]:
                self._add_line(line, words)

    def _add_list(self, listed: list[tuple[int, str]]) -> None:
        if listed and len(listed) != 2 * self.variable_count:
            cause = f"there are {len(listed):,} weights for the header's {self.variable_count:,} variables"
            raise self.source.error(listed[-1][0], cause, "`c weights` gives two for each: when true, and when false")
        for place, (line, word) in enumerate(polled(listed)):
            weight = exact_number(word)
            if weight is None:
                raise self.source.error(line, f"expected a weight, but found {quote(word)}")
            self._set(line, (place // 2 + 1) * (-1 if place % 2 else 1), weight)

    def _add_line(self, line: int, words: list[str]) -> None:
        start = 1 if words[0] == "w" else 3
        rest = words[start:]
        weight = exact_number(rest[1]) if rest[1:] and rest[2:] in ([], ["0"]) else None
        if weight is None or not (literal := self.source.integer(line, rest[0], "a literal")):
            raise self.source.error(line, f"expected `{' '.join(words[:start])} LITERAL WEIGHT 0`")
        if abs(literal) > self.variable_count:
            raise self.source.error(line, f"{quote(rest[0])} is beyond the header's {self.variable_count} variables")
        if self.is_cachet and weight == -1:
            self._set(line, literal, 1)
            self._set(line, -literal, 1)
        else:
            self._set(line, literal, weight)

    def _set(self, line: int, literal: int, weight: int | Fraction) -> None:
        earlier_line, earlier = self.given.setdefault(literal, (line, Fraction(weight)))
        if earlier != weight:
            raise self.source.error(line, f"literal {literal} has another weight on line {earlier_line}")

    def of(self, variables: Sequence[int]) -> list[tuple[Fraction, Fraction]]:
        """For each, when false and when true. One weight w makes the other 1 - w."""
        self._remark(variables)
        return [(self._weight(-variable), self._weight(variable)) for variable in polled(variables)]

    def _weight(self, literal: int) -> Fraction:
        if literal in self.given:
            return self.given[literal][1]
        if -literal in self.given:
            return 1 - self.given[-literal][1]
        return CACHET_DEFAULT if self.is_cachet else Fraction(1)

    def _remark(self, variables: Sequence[int]) -> None:
        counted, weighed = set(variables), set(map(abs, self.given))
        for literal, (line, weight) in polled(self.given.items()):
            if abs(literal) in counted and -literal not in self.given and not 0 <= weight <= 1:
                self.source.note(line, f"literal {-literal} has no weight, so it gets 1 - {weight} = {1 - weight}")
                break
        if hidden := weighed - counted:
            self.source.note(None, f"variables that are not shown, such as {min(hidden)}, lose their weights")
        if self.is_cachet and (bare := counted - weighed):
            remark = f"variables without a `w` line, such as {min(bare)}, get the chance 1/2, as in Cachet"
            self.source.note(None, f"{remark}; `w {min(bare)} -1` would weigh both literals 1")

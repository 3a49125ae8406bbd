"""What is asked of the methods that count without a diagram, and what they answer."""

from collections.abc import Collection, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple


class Goal(Enum):
    TOTALS = auto()  # the number of members with each total
    LEAST = auto()  # as that, but a method need give only the least total
    COUNT = auto()  # as that, but a method may put all the members under any one total in the window


class Question(NamedTuple):
    """About the members that weigh from `low` to `high`, either of which may be open. Elements go by position."""

    required: Collection[int]
    forbidden: Collection[int]
    weights: Sequence[int]
    low: int | None
    high: int | None
    goal: Goal

    def admits(self, total: int) -> bool:
        return (self.low is None or self.low <= total) and (self.high is None or total <= self.high)


class Tallied(NamedTuple):
    """It may have totals outside the window too, and their counts mean nothing."""

    totals: Mapping[int, int]
    method: str  # in words

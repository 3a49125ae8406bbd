"""The ways in which an expression may be used. The compiler works them out, and the operators heed them."""

from typing import NamedTuple

from bddcalc.language.syntax.tree import Node


class Use(NamedTuple):
    """What the surroundings of an expression ask of it."""

    declares: bool | tuple[str, int | str] = False  # whether an unknown name is a new variable, or whose argument it is
    is_number: bool = False  # so that its arithmetic declares nothing
    is_condition: bool = False  # only its truth matters, and not its scope
    skippable: list[tuple[int, int, int]] | None = None  # in a condition that may vary: see `runtime.skipped`
    is_joined: bool = False  # an unbracketed operand of a logical operator
    is_asserted: bool = False
    is_whole: bool = False  # all of such a condition, which is constant if it stops early
    is_lazy: bool = False  # a range need not be spelled out
    is_optional: bool = False  # it may give nothing
    comparison: Node | None = None  # of which it is an unbracketed side

    def for_operand(self, is_joined: bool = False, is_asserted: bool = False) -> "Use":
        """The use of an operand of a logical operator, which is part of the same condition, if any."""
        return Use(True, False, self.is_condition, self.skippable, is_joined, is_asserted)


ALONE = Use()
FORMULA = Use(declares=True)
CONDITION = Use(is_condition=True)
NUMBER = Use(is_number=True)
INDEX = Use(is_number=True, is_lazy=True)
ITEMS = Use(is_lazy=True)

"""The two reduction rules, the operators, the recursions and the fixed limits, for code that is not compiled."""

from functools import lru_cache
from typing import Literal

BDD = 0  # a node whose branches are equal is left out
ZDD = 1  # a node whose HI branch is false is left out

# An operator is its truth table, with the value at (0, 0) as the most significant of four bits.
AND = 0b0001
BUT_NOT = 0b0010
NOT_BUT = 0b0100
XOR = 0b0110
OR = 0b0111
NOR = 0b1000
EQUIVALENT = 0b1001
NOT_LEFT = 0b1100
IMPLIES = 0b1101
# In the same way, two bits make an operator of one operand, and eight an operator of three.
NOT = 0b10
PROJECTIONS = 0b00001111, 0b00110011, 0b01010101
ITE = 0b01010011

# What `Store.run` can run, grouped as the modules of `base` define it.
Boolean = Literal["ite", "implication", "subfamily", "constrain", "simplify", "dual", "median", "and3"]
Quantifier = Literal["exists", "forall", "diff", "and_exists", "substitute"]
Property = Literal["monotone", "polarities", "horn", "krom"]
Implicants = Literal["primes", "irredundant cover", "sum of terms", "monomials"]
OfOneFamily = Literal["maximal", "minimal", "hitting", "closure"]
OfTwoFamilies = Literal["join", "disjoint join", "meet", "delta", "quotient", "nonsubsets", "nonsupersets"]
OfFamilyAndFunction = Literal["filter"]
ForCutSets = Literal["minimal solutions", "least solutions", "near zero"]
Recursion = (
    Boolean | Quantifier | Property | Implicants | OfOneFamily | OfTwoFamilies | OfFamilyAndFunction | ForCutSets
)

MOST_VARIABLES = 1 << 22
MOST_CHART_VARIABLES = 25  # for an exact order or window: one less than DEPTHS in reordering/chart.pxd
MOST_NODES = (1 << 31) - 1


@lru_cache(1024)
def compose(operator: int, *operands: int) -> int:
    """The operator of three that another makes of some such operators."""
    if not operands:
        return 0xFF * operator
    first, *rest = operands
    if_false, if_true = divmod(operator, 1 << (1 << len(rest)))
    return (compose(if_true, *rest) & first) | (compose(if_false, *rest) & ~first)

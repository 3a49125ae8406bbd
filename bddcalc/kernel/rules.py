"""The two reduction rules, the binary operators and the kernel's fixed limits, for code that is not compiled."""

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
IMPLIES = 0b1101

MOST_VARIABLES = 1 << 22
MOST_NODES = (1 << 31) - 1

"""Variables with a range of values.

Such a variable is a few bits, most significant first, which spell the place of its value in the range: its code.

    vars s in 2..6        code    000  001  010  011  100  101  110  111
                          value    2    3    4    5    6    (unused)

Operators work on the bits, and what a function is at an unused code means nothing. So whatever looks at a function
first leaves those codes out (`Ranges.guarded`), or lets each stand for a used one (`Ranges.canonical`).
A scope holds all the bits of a variable or none.
"""

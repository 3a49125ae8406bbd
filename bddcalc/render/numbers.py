"""Numbers as text, at any length."""

import decimal
from fractions import Fraction

from bddcalc.kernel.runtime import limits

QUICK_BITS = 2000  # below the least limit that Python can be told to put on `str`
READABLE_BITS = 100
SHORTFALL_BITS = 20  # so near a power of two, a count is written as a difference


def digits(number: int) -> str:
    """Like `str`, but with no limit on the length and in less than quadratic time."""
    if number.bit_length() <= QUICK_BITS:
        return str(int(number))
    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
    size = QUICK_BITS // 8
    data = abs(number).to_bytes(number.bit_length() // 8 + 1, "little")
    parts = [decimal.Decimal(int.from_bytes(data[at : at + size], "little")) for at in range(0, len(data), size)]
    weight = decimal.Decimal(1 << 8 * size)
    while len(parts) > 1:
        merged = []
        for index in range(1, len(parts), 2):
            limits.poll()
            merged.append(exact.fma(parts[index], weight, parts[index - 1]))
        parts = merged + parts[2 * len(merged) :]
        if len(parts) > 1:
            weight = exact.multiply(weight, weight)
    return f"{'-' * (number < 0)}{parts[0]}"


def number_text(number: int | Fraction | float) -> str:
    """An integer or a fraction exactly, as it would be typed."""
    if isinstance(number, float):
        return repr(number)
    whole = digits(number.numerator)
    return whole if number.denominator == 1 else f"{whole}/{digits(number.denominator)}"


def approximation(number: int | Fraction, significant: int = 6) -> str:
    """A few leading digits, whatever the magnitude: `0.333333`, `2.81796e4515`."""
    rough = decimal.Context(prec=significant + 20, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)

    def leading(whole: int) -> decimal.Decimal:
        dropped = max(0, whole.bit_length() - 2 * READABLE_BITS)
        return rough.multiply(whole >> dropped, rough.power(2, dropped))

    quotient = rough.divide(leading(number.numerator), leading(number.denominator))
    rough.prec = significant
    value = rough.normalize(quotient)
    return f"{value:f}" if -5 <= value.adjusted() < significant else f"{value:e}".replace("e+", "e")


def brief(count: int) -> str:
    """A count for a summary: exact while it is readable."""
    if count.bit_length() <= READABLE_BITS:
        return str(count)
    power = (count - 1).bit_length()
    shortfall = (1 << power) - count
    if shortfall.bit_length() <= SHORTFALL_BITS:
        return f"2**{power} - {shortfall}" if shortfall else f"2**{power}"
    return f"about {approximation(count, 4)}"


def counted(count: int, noun: str) -> str:
    return f"{brief(count)} {noun}{'s' * (count != 1)}"

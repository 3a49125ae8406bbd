"""Sums over all solutions of a product of weights, one for each variable (eq. 22-25).

Polynomials ride in whole numbers: with z a large enough power of 2, their coefficients are the digits in base z.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from math import lcm

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.quantities.polynomial import Polynomial, binomial_power, check_size
from bddcalc.values.solvable import DiagramValue, question
from bddcalc.values.value import Number

LIMB_BITS = 64


def _weigh(packed: Packed, weights: Sequence[tuple[int, int]], modulus_bits: int = 0) -> int:
    """The sum, over the levels that have nodes. `weights` has those of false and of true for each, bottom first."""
    mask = (1 << modulus_bits) - 1 if modulus_bits else -1
    skip_weights = [lo + hi if packed.rule == rules.BDD else lo for lo, hi in weights]
    skipped: dict[int, tuple[int, int]] = {}  # for each target, a run above it and the product of those between

    def factors(run: int, target: int) -> tuple[int, int]:
        reached, product = skipped.get(target, (target + 1, 1))
        if reached < run:
            product = (product * _product(skip_weights[reached - 1 : run - 1], mask)) & mask
            skipped[target] = run, product
        limits.spend(256 + product.bit_length() // 16)
        lo, hi = weights[run - 1]
        return (product * lo) & mask, (product * hi) & mask

    return Fold(packed).weigh(factors, modulus_bits // LIMB_BITS)


def _product(factors: list[int], mask: int = -1) -> int:
    """Multiplied in pairs, since one by one takes quadratic time."""
    while len(factors) > 1:
        pairs = [(factors[index - 1] * factors[index]) & mask for index in polled(range(1, len(factors), 2))]
        factors = pairs + factors[2 * len(pairs) :]
        limits.spend(factors[0].bit_length())
    return factors[0] if factors else 1


def digit_bits(greatest: int) -> int:
    return (greatest.bit_length() // LIMB_BITS + 1) * LIMB_BITS


def digits(number: int, bits: int, count: int) -> list[int]:
    size = bits // 8
    data = number.to_bytes(size * count, "little")
    return [int.from_bytes(data[start : start + size], "little") for start in polled(range(0, len(data), size))]


def _variables_upwards(value: DiagramValue, packed: Packed) -> list[int]:
    variable_at = value.workspace.store.variable_at
    return [variable_at[level] for level in reversed(packed.levels())]


@question
def gf(value: DiagramValue) -> Polynomial:
    """The generating function: the coefficient of z**k counts the solutions with k true variables (ex. 25)."""
    packed = value.diagram.packed()
    free = binomial_power(value.free_count(packed))
    count, length = Fold(packed).count(), packed.run_count - 1
    if packed.rule == rules.BDD and (missing := (1 << length) - count).bit_length() < length // 2:
        return (binomial_power(length) - _gf_of_levels(packed.complement(), missing)) * free
    return _gf_of_levels(packed, count) * free


def _gf_of_levels(packed: Packed, count: int) -> Polynomial:
    bits = digit_bits(count)
    number = _weigh(packed, [(1, 1 << bits)] * (packed.run_count - 1))
    return Polynomial(digits(number, bits, number.bit_length() // bits + 1))


@question
def weighted_sum(value: DiagramValue, weights: Mapping[int, tuple[Number, Number]]) -> Number:
    """The sum over all solutions of the product of the variables' weights, each given as (if false, if true)."""
    packed = value.diagram.packed()
    scales, wholes = [], {}
    for variable in polled(value.scope):
        lo, hi = weights[variable]
        scales.append(scale := lcm(lo.denominator, hi.denominator))
        wholes[variable] = lo.numerator * scale // lo.denominator, hi.numerator * scale // hi.denominator
    pairs = [wholes.pop(variable) for variable in _variables_upwards(value, packed)]
    if all(lo >= 0 and hi >= 0 for lo, hi in pairs):
        number = _weigh(packed, pairs)
    else:  # in two's complement
        bits = digit_bits(_product([abs(lo) + abs(hi) for lo, hi in pairs]))
        number = _weigh(packed, pairs, bits)
        number -= (number >> (bits - 1)) << bits
    others = [lo + hi if packed.rule == rules.BDD else lo for lo, hi in wholes.values()]
    return plain_number(Fraction(number * _product(others), _product(scales)))


def reliability(value: DiagramValue, chances: Mapping[int, Number]) -> Number:
    """The probability of a solution when each variable is true with its own chance (ex. 26)."""
    if not value.is_deferred and value.diagram.rule == rules.BDD:  # the variables without nodes cannot matter
        value = value.with_scope(Scope(_variables_upwards(value, value.diagram.packed())))
    return weighted_sum(
        value, {variable: (1 - chances[variable], chances[variable]) for variable in polled(value.scope)}
    )


def reliability_polynomial(value: DiagramValue) -> Polynomial:
    """The reliability as a polynomial in the one chance of all the variables."""
    check_size(len(value.scope) ** 2)
    counts = gf(value)
    coefficients: list[Number] = []
    for ones in range(len(value.scope) + 1):  # multiply by 1 - p, and add the solutions with so many true variables
        limits.spend(ones * (16 + ones // 16))
        shifted = zip([*coefficients, counts[ones]], [0, *coefficients], strict=True)
        coefficients = [own - previous for own, previous in shifted]
    return Polynomial(coefficients)


@question
def reliability_slope(value: DiagramValue, chance: Number) -> Number:
    """The derivative of the reliability with respect to the one chance of all the variables."""
    packed = value.diagram.packed()
    length = packed.run_count - 1
    part, whole = chance.as_integer_ratio()
    scale = whole**length
    bits = digit_bits((length + 1) * scale)
    nudge = 1 << bits  # its square is dropped, so the second digit is a derivative
    level, rising = digits(_weigh(packed, [(whole - part, part + nudge)] * length, 2 * bits), bits, 2)
    _, falling = digits(_weigh(packed, [(whole - part + nudge, part)] * length, 2 * bits), bits, 2)
    slope = Fraction((rising - falling) * whole, scale)
    if packed.rule == rules.ZDD and (absent := len(value.scope) - length):
        slope = (slope * (1 - chance) - absent * Fraction(level, scale)) * (1 - chance) ** (absent - 1)
    return plain_number(slope)


@question
def moments(value: DiagramValue, weights: Mapping[int, int]) -> tuple[Fraction, Fraction]:
    """The mean and the variance of a weighted sum of variables over the solutions, of which there must be some."""
    packed = value.diagram.packed()
    variables = _variables_upwards(value, packed)
    gains = [weights.get(variable, 0) for variable in variables]
    mean, variance = moments_by(partial(_weigh, packed), gains, Fold(packed).count())
    free = [weights[each] for each in weights.keys() - variables] if packed.rule == rules.BDD else []
    return mean + Fraction(sum(free), 2), variance + Fraction(sum(weight * weight for weight in free), 4)


def moments_by(
    weigh: Callable[[Sequence[tuple[int, int]], int], int], gains: Sequence[int], count: int
) -> tuple[Fraction, Fraction]:
    """`weigh` takes the two weights of each variable, and gives so many low bits of the sum of their products."""
    # A sum s that is never negative weighs (1 + z)**s, which starts 1 + s z + s (s - 1) / 2 z**2.
    bits = digit_bits(count * (sum(map(abs, gains)) + 1) ** 2)
    powers = {size: 1 | (size << bits) | ((size * (size - 1) // 2) << (2 * bits)) for size in set(map(abs, gains))}
    number = weigh([(1, powers[gain]) if gain > 0 else (powers[-gain], 1) for gain in gains], 3 * bits)
    _, sums, pairs = digits(number, bits, 3)
    mean = Fraction(sums, count)
    return mean + sum(gain for gain in gains if gain < 0), Fraction(2 * pairs + sums, count) - mean**2

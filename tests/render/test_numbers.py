import random
from decimal import Decimal
from fractions import Fraction

import pytest

from bddcalc.render.numbers import approximation, brief, digits, number_text


@pytest.mark.parametrize("bits", [0, 1, 64, 1999, 2000, 2001, 4000, 4001, 6000, 15_000, 70_001])
def test_digits_of_any_length(bits):
    for number in (2**bits, 2**bits - 1, -random.Random(bits).getrandbits(bits), 10 ** (bits // 3)):
        assert digits(number) == str(Decimal(number))


def test_fractions_are_exact():
    assert number_text(Fraction(-2, 6)) == "-1/3"
    assert number_text(Fraction(1, 10**5000)) == "1/1" + "0" * 5000


def test_approximations_hold_at_any_magnitude():
    numbers = [Fraction(1, 3), Fraction(-18, 25), 100, 2**15000, Fraction(1, 10**400)]
    assert list(map(approximation, numbers)) == ["0.333333", "-0.72", "100", "2.81796e4515", "1e-400"]


def test_brief_counts_say_when_they_are_rounded():
    counts = {10**30: str(10**30), 2**200: "2**200", 2**200 - 3: "2**200 - 3", 2**200 + 1: "about 1.607e60"}
    assert {count: brief(count) for count in counts} == counts

"""The probabilities of an Open-PSA model. Arithmetic is exact, and a random deviate stands for its mean."""

import math
import operator
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any

from bddcalc.formats.io.source import exact_number, quote
from bddcalc.formats.trees.elements import Element, evaluate
from bddcalc.formats.trees.model import Model, unexpected
from bddcalc.values.errors import FileError
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.value import Number

UNKNOWN = "unknown"
YEAR = 8760  # hours
WORKING = Context(prec=60, Emin=-400, Emax=400)  # for what cannot be exact, or has grown too long
KEPT = Context(prec=15)  # of such a result; each digit lengthens every number in an exact sum over the tree
LONGEST_EXACT = 100  # bits of a computed probability's numerator
LONGEST_WORKING = 4000
OTHER_UNITS = ("years", "years-1", "fit")


def _decimal(number: Fraction, context: Context = WORKING) -> Decimal:
    return context.divide(number.numerator, number.denominator)


def _rounded(function: Callable[..., Decimal]) -> Callable[..., Fraction]:
    return lambda *numbers: Fraction(function(*map(_decimal, numbers)))


_exp, _pow = _rounded(WORKING.exp), _rounded(WORKING.power)


def _repairable(on_demand: Fraction, failing: Fraction, repair: Fraction, time: Fraction) -> Fraction:
    limit = failing / (failing + repair) if failing or repair else on_demand
    return limit - (limit - on_demand) * _exp(-(failing + repair) * time)


def _histogram(start: Fraction, *bins: tuple[Fraction, Fraction]) -> Fraction:
    spans = pairwise([start, *(end for end, _ in bins)])
    return sum((high - low) * value for (low, high), (_, value) in zip(spans, bins, strict=True)) / (
        bins[-1][0] - start
    )


def _folded(function: Callable[[Any, Any], Any]) -> tuple[int, None, Callable[..., Any]]:
    return 1, None, lambda *numbers: reduce(function, numbers)


# The fewest and the most arguments of each, and its value.
FUNCTIONS: dict[str, tuple[int, int | None, Callable[..., Any]]] = {
    "exponential": (2, 2, lambda rate, time: 1 - _exp(-rate * time)),
    "GLM": (4, 4, _repairable),
    "Weibull": (4, 4, lambda scale, shape, shift, time: 1 - _exp(-_pow(max(0, time - shift) / scale, shape))),
    "uniform-deviate": (2, 2, lambda low, high: (low + high) / 2),
    "normal-deviate": (2, 2, lambda mean, deviation: mean),
    "lognormal-deviate": (3, 3, lambda mean, error_factor, level: mean),  # tools differ on what two arguments mean
    "gamma-deviate": (2, 2, operator.mul),
    "beta-deviate": (2, 2, lambda alpha, beta: alpha / (alpha + beta)),
    "histogram": (2, None, _histogram),
    "add": _folded(operator.add),
    "sub": _folded(operator.sub),
    "mul": _folded(operator.mul),
    "div": _folded(operator.truediv),
    "min": _folded(min),
    "max": _folded(max),
    "mean": (1, None, lambda *numbers: sum(numbers) / len(numbers)),
    "mod": (2, 2, lambda number, divisor: number - divisor * int(number / divisor)),
    "pow": (2, 2, _pow),
    "pi": (0, 0, lambda: math.pi),
    "exp": (1, 1, _exp),
    "log": (1, 1, _rounded(WORKING.ln)),
    "log10": (1, 1, _rounded(WORKING.log10)),
    "sqrt": (1, 1, _rounded(WORKING.sqrt)),
    **{name: (1, 1, getattr(math, name)) for name in "sin cos tan asin acos atan sinh cosh tanh ceil floor".split()},  # noqa: SIM905
    **{name: (1, 1, function) for name, function in (("neg", operator.neg), ("abs", abs), ("not", operator.not_))},
    **{name: (2, 2, getattr(operator, name)) for name in ("eq", "lt", "gt")},
    "df": (2, 2, operator.ne),
    "leq": (2, 2, operator.le),
    "geq": (2, 2, operator.ge),
    "and": (1, None, lambda *truths: all(truths)),
    "or": (1, None, lambda *truths: any(truths)),
    "ite": (3, 3, lambda truth, if_true, if_false: if_true if truth else if_false),
    "switch": (1, None, lambda *cases: next((value for truth, value in cases[:-1] if truth), cases[-1])),
}
LEAVES = ("float", "int", "bool", "system-mission-time", "parameter")
PAIRS = {"histogram": ("bin", slice(1, None)), "switch": ("case", slice(-1))}  # which arguments are pairs


class Probabilities:
    def __init__(self, model: Model, mission_time: Number | None) -> None:
        self.model, self.mission_time = model, mission_time
        self._values: dict[Element, Any] = {}
        self._pairs: set[Element] = set()
        self._remarks: set[str] = set()

    def of(self, event: Element | None) -> Number | str:
        if event is None or not event.children:
            return UNKNOWN
        chance = evaluate(event, self._values, self._operands, self._value)
        if isinstance(chance, FileError):
            raise chance
        if event.children[0].tag != "float" and chance.numerator.bit_length() > LONGEST_EXACT:
            chance = Fraction(_decimal(chance, KEPT))
        if not 0 <= chance <= 1:
            name = quote(event.attribute("name"))
            raise event.error(f"the probability of {name} is {_decimal(chance, KEPT):g}, and not between 0 and 1")
        return plain_number(chance)

    def _remark(self, element: Element, text: str) -> None:
        if text not in self._remarks:
            self._remarks.add(text)
            element.source.note(element.line, text)

    def _operands(self, element: Element) -> Sequence[Element]:
        if element.attributes.get("unit") in OTHER_UNITS:
            self._remark(element, "numbers are taken as they stand: units are not converted")
        if element.tag in ("define-basic-event", "define-parameter"):
            return element.arguments(1, 1)
        if element in self._pairs:
            return element.arguments(2, 2)
        if element.tag == "parameter":
            if (name := self.model.find(element)) is None:
                raise self.model.undefined(element, "parameter")
            return [*element.arguments(0, 0), self.model.parameters[name]]
        if element.tag in LEAVES:
            return element.arguments(0, 0)
        if element.tag not in FUNCTIONS:
            raise unexpected(element, "a number or an expression", [*LEAVES, *FUNCTIONS])
        if element.tag in PAIRS:
            tag, places = PAIRS[element.tag]
            for each in element.children[places]:
                if each.tag != tag:
                    raise unexpected(each, f"`<{tag}>`", [tag])
                self._pairs.add(each)
        return element.arguments(*FUNCTIONS[element.tag][:2])

    def _value(self, element: Element, operands: list[Any]) -> Any:
        """An error is a value too, since it may lie in a branch that is not taken."""
        if element in self._pairs:
            return operands[0] if isinstance(operands[0], FileError) else tuple(operands)
        if element.tag not in FUNCTIONS:
            return operands[0] if operands else Fraction(self._constant(element))
        if element.tag.endswith(("-deviate", "histogram")):
            self._remark(element, "each random deviate is taken at its mean")
        looked_at = operands[:1] if element.tag == "ite" else () if element.tag == "switch" else operands
        if failure := next((each for each in looked_at if isinstance(each, FileError)), None):
            return failure
        try:
            if isinstance(result := FUNCTIONS[element.tag][2](*operands), FileError):
                return result
            number = Fraction(result)
            is_long = max(number.numerator.bit_length(), number.denominator.bit_length()) > LONGEST_WORKING
            return Fraction(_decimal(number)) if is_long else number
        except (ArithmeticError, ValueError, TypeError):
            return element.error(f"{element} has no value for these arguments")

    def _constant(self, element: Element) -> Number:
        if element.tag == "bool":
            return element.truth()
        if element.tag == "system-mission-time":
            if self.mission_time is None:
                self._remark(element, f"the mission time is taken as {YEAR} hours; `mission_time=` gives another")
            return YEAR if self.mission_time is None else self.mission_time
        text = element.attribute("value")
        if (number := exact_number(text)) is None or (element.tag == "int" and not isinstance(number, int)):
            raise element.error(f"expected a {'whole ' * (element.tag == 'int')}number, but found {quote(text)}")
        return number

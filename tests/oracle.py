"""Random expressions of the language, each with its meaning worked out by brute force.

A point is a bit mask of the true variables. A function or a quantity has a value at every point, and a family has 1 at
its members. The text has only the brackets that the table of precedences calls for.
"""

import operator
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

NAMES = ["a", "b", "x[1]", "x[2]", "`p q`"]
POINTS = range(1 << len(NAMES))
QUANTIFIER, IFF, IMPLIES, OR, XOR, AND, NOT, COMPARE, BAR, CARET, AMPERSAND, SUM, PRODUCT, UNARY, POWER, ATOM = range(
    16
)

CONNECTIVES = [
    (IFF, ["<->", "<=>", "↔"], operator.eq),
    (IMPLIES, ["->", "=>", "→"], operator.le),
    (OR, ["or", "OR", "||"], operator.or_),
    (XOR, ["xor", "XOR"], operator.xor),
    (AND, ["and", "AND", "&&"], operator.and_),
    (BAR, ["|", "∨"], operator.or_),
    (CARET, ["^", "⊕"], operator.xor),
    (AMPERSAND, ["&", "∧"], operator.and_),
]
COMPARISONS = {"==": operator.eq, "!=": operator.ne, "≠": operator.ne, "<": operator.lt, ">": operator.gt}
COMPARISONS |= {"<=": operator.le, "≤": operator.le, ">=": operator.ge, "≥": operator.ge}
FAMILY_OPERATORS = [
    (BAR, ["|", "∪"], operator.or_),
    (SUM, ["+"], operator.or_),
    (CARET, ["^", "⊕"], operator.xor),
    (AMPERSAND, ["&", "∩"], operator.and_),
    (SUM, ["-", "∖"], operator.sub),
    (PRODUCT, ["*", "⊔"], lambda f, g: {s | t for s in f for t in g}),
    (PRODUCT, ["⊓"], lambda f, g: {s & t for s in f for t in g}),
    (PRODUCT, ["⊞"], lambda f, g: {s ^ t for s in f for t in g}),
    (PRODUCT, ["↗"], lambda f, g: {s for s in f if all(s & ~t for t in g)}),
    (PRODUCT, ["↘"], lambda f, g: {s for s in f if all(t & ~s for t in g)}),
]


class Term(NamedTuple):
    text: str
    level: int
    values: tuple
    scope: int

    def at(self, level):
        return self.text if self.level >= level else f"({self.text})"

    @property
    def points(self):
        """The solutions or members."""
        return {point for point in POINTS if self.values[point] and not point & ~self.scope}


def term(text, level, value_at, *parts, scope=None):
    scope = reduce(operator.or_, (part.scope for part in parts), 0) if scope is None else scope
    return Term(text, level, tuple(value_at(point) + 0 for point in POINTS), scope)


def binary(level, symbol, combine, left, right):
    text = f"{left.at(level + (level == IMPLIES))} {symbol} {right.at(level + (level != IMPLIES))}"
    return term(text, level, lambda point: combine(left.values[point], right.values[point]), left, right)


def names_in(mask):
    return [name for bit, name in enumerate(NAMES) if mask >> bit & 1]


def set_text(mask):
    return "{" + ", ".join(names_in(mask)) + "}"


def subsets_of(mask):
    return [point for point in POINTS if not point & ~mask]


def maximal(members):
    return {s for s in members if all(s == t or s & ~t for t in members)}


def minimal(members):
    return {s for s in members if all(s == t or t & ~s for t in members)}


def quotient(f, g):
    return {s for s in POINTS if all(not s & t and s | t in f for t in g)}


class Writer:
    def __init__(self, random):
        self.random = random
        self.named = {"function": {}, "quantity": {}, "family": {}}

    def any(self, kind, depth):
        if depth <= 0 and self.named[kind] and self.random.random() < 0.5:
            return self.random.choice(list(self.named[kind].values()))
        makers = getattr(self, kind + "_makers")()
        return makers[0](0) if depth <= 0 else self.random.choice(makers)(depth - self.random.randint(1, 2))

    def function_makers(self):
        joined = [self.connective] * 3
        rest = [self.negation, self.choice, self.quantifier, self.substitution, self.comparison, self.counting]
        return [self.variable, *joined, *rest, self.digit, self.function_of_family]

    def quantity_makers(self):
        return [self.weighted, self.arithmetic, self.arithmetic, self.division, self.listed, self.substituted_quantity]

    def family_makers(self):
        return [self.literal, *[self.family_operator] * 3, self.filtered, self.unary, self.divided, self.solutions]

    def several(self, kind, depth):
        parts = [self.any(kind, depth) for _ in range(self.random.randint(1, 4))]
        return parts, ", ".join(part.text for part in parts)

    def variable(self, depth):
        bit = self.random.randrange(len(NAMES))
        return term(NAMES[bit], ATOM, lambda point: point >> bit & 1, scope=1 << bit)

    def connective(self, depth):
        level, symbols, combine = self.random.choice(CONNECTIVES)
        left, right = self.any("function", depth), self.any("function", depth)
        if self.random.random() < 0.1:
            word = self.random.choice(["0", "1", "false", "true", "⊥", "⊤"])
            right = term(word, ATOM, lambda point: word in ("1", "true", "⊤"))
        return binary(level, self.random.choice(symbols), combine, left, right)

    def negation(self, depth):
        level, symbol = self.random.choice([(NOT, "not "), (UNARY, "~"), (UNARY, "!"), (UNARY, "¬")])
        f = self.any("function", depth)
        return term(symbol + f.at(level), level, lambda point: 1 - f.values[point], f)

    def choice(self, depth):
        c, g, h = (self.any("function", depth) for _ in range(3))
        is_call = len(set(c.values)) == 1  # a constant condition would leave one branch out of the scope
        text = f"ite({c.text}, {g.text}, {h.text})" if is_call else f"{c.at(IFF)} ? {g.text} : {h.text}"
        return term(text, QUANTIFIER, lambda point: (g if c.values[point] else h).values[point], c, g, h)

    def quantifier(self, depth):
        f, bound = self.any("function", depth), self.random.randrange(1, len(POINTS))
        word, fold = self.random.choice([("exists", any), ("∃", any), ("forall", all), ("∀", all)])
        names = self.random.choice([", ".join(names_in(bound)), set_text(bound), f"{set_text(bound)} - {{}}"])

        def value_at(point):
            return fold(f.values[point & ~bound | part] for part in subsets_of(bound))

        return term(f"{word} {names}: {f.text}", QUANTIFIER, value_at, scope=f.scope & ~bound)

    def substitution(self, depth, kind="function"):
        f = self.any(kind, depth)
        changes = {bit: self.any("function", depth - 1) for bit in self.random.sample(range(len(NAMES)), 2)}
        text = ", ".join(f"{NAMES[bit]} := {g.text}" for bit, g in changes.items())
        replaced = sum(1 << bit for bit in changes)
        scope = reduce(operator.or_, (g.scope for bit, g in changes.items() if f.scope >> bit & 1), f.scope & ~replaced)

        def value_at(point):
            return f.values[point & ~replaced | sum(g.values[point] << bit for bit, g in changes.items())]

        return term(f"{f.at(ATOM)}[{text}]", ATOM, value_at, scope=scope)

    def comparison(self, depth):
        symbol, left = self.random.choice(list(COMPARISONS)), self.any("quantity", depth)
        right = self.any("quantity", depth)
        if self.random.random() < 0.5:
            number = self.random.choice(left.values)
            right = term(str(number), PRODUCT, lambda point: number)
        if not left.scope | right.scope:
            return self.variable(depth)
        return binary(COMPARE, symbol, COMPARISONS[symbol], left, right)

    def counting(self, depth):
        (parts, text), k = self.several("function", depth), self.random.randint(-1, 3)
        tests = {"all(": len(parts).__eq__, "any(": bool, "parity(": lambda total: total % 2}
        tests |= {f"exactly({k}, ": k.__eq__, f"atmost({k}, ": k.__ge__, f"atleast({k}, ": k.__le__}
        tests[f"symmetric([{k}, 2], "] = (k, 2).__contains__
        call, test = self.random.choice(list(tests.items()))
        return term(f"{call}[{text}])", ATOM, lambda point: test(sum(f.values[point] for f in parts)), *parts)

    def digit(self, depth):
        q, place = self.any("quantity", depth), self.random.randrange(4)
        return term(f"bit({q.at(PRODUCT)} // 1, {place})", ATOM, lambda point: q.values[point] // 1 >> place & 1, q)

    def function_of_family(self, depth):
        f = self.any("family", depth)
        return term(f"function({f.text})", ATOM, lambda point: f.values[point & f.scope], f)

    def weighted(self, depth):
        weight, f = self.random.choice([1, 2, 3, -1, -5, 0, Fraction(1, 2), 10**20]), self.variable(depth)
        return term(f"{weight} * {f.text}", PRODUCT, lambda point: weight * f.values[point], f)

    def arithmetic(self, depth):
        level, symbol = self.random.choice([(SUM, "+"), (SUM, "+"), (SUM, "-"), (PRODUCT, "*")])
        combine = {"+": operator.add, "-": operator.sub, "*": operator.mul}[symbol]
        right = self.any(self.random.choice(["function", "quantity"]), depth)
        return binary(level, symbol, combine, self.any("quantity", depth), right)

    def division(self, depth):
        divisor = self.random.choice([2, 3, -2, 7])
        choices = [("//", operator.floordiv), ("%", operator.mod), ("/", lambda top, bottom: Fraction(top) / bottom)]
        right = term(str(divisor), UNARY, lambda point: divisor)
        return binary(PRODUCT, *self.random.choice(choices), self.any("quantity", depth), right)

    def listed(self, depth):
        folds = {
            "sum": sum,
            "min": min,
            "max": max,
            "word": lambda bits: reduce(lambda high, low: 2 * high + low, bits),
        }
        name = self.random.choice(list(folds))
        parts, text = self.several("function" if name == "word" else "quantity", depth)
        return term(f"{name}([{text}])", ATOM, lambda point: folds[name]([q.values[point] for q in parts]), *parts)

    def substituted_quantity(self, depth):
        q = self.substitution(depth, "quantity") if depth > 0 else self.any("quantity", depth)
        return term(f"abs({q.text})", ATOM, lambda point: abs(q.values[point]), q)

    def literal(self, depth):
        members = [self.random.choice(POINTS) & self.random.choice(POINTS) for _ in range(self.random.randint(1, 5))]
        text = "{" + ", ".join(map(set_text, members)) + "}"
        return term(text, ATOM, members.__contains__, scope=reduce(operator.or_, members))

    def family_operator(self, depth):
        level, symbols, combine = self.random.choice(FAMILY_OPERATORS)
        f, g = self.any("family", depth), self.any("family", depth)
        if self.random.random() < 0.1:
            g = term(self.random.choice(["{}", "∅"]), ATOM, lambda point: 0)
        text = f"{f.at(level)} {self.random.choice(symbols)} {g.at(level + 1)}"
        return term(text, level, combine(f.points, g.points).__contains__, f, g)

    def filtered(self, depth):
        level, symbol, keeps = self.random.choice([(AMPERSAND, "&", operator.and_), (SUM, "-", operator.gt)])
        f = self.any("family", depth)
        return binary(level, symbol, keeps, f, self.any("function", depth))._replace(scope=f.scope)

    def unary(self, depth):
        f = self.any("family", depth)
        members, sizes = f.points, [member.bit_count() for member in f.points]
        forms = {"~{}": set(subsets_of(f.scope)) - members, "{}↑": maximal(members), "{}↓": minimal(members)}
        forms["{}♯"] = minimal({s for s in POINTS if all(s & t for t in members)})
        forms["largest({})"] = {s for s in members if s.bit_count() == max(sizes)}
        forms["smallest({})"] = {s for s in members if s.bit_count() == min(sizes)}
        form = self.random.choice(list(forms))
        return term(form.format(f.at(ATOM)), UNARY, forms[form].__contains__, f)

    def divided(self, depth):
        f, g = self.any("family", depth), self.literal(depth)
        whole = quotient(f.points, g.points)
        symbol, members = self.random.choice([("/", whole), ("%", f.points - {s | t for s in whole for t in g.points})])
        return term(f"{f.at(PRODUCT)} {symbol} {g.text}", PRODUCT, members.__contains__, f, g)

    def solutions(self, depth):
        f = self.any("function", depth)
        return term(f"family({f.text})", ATOM, f.points.__contains__, f)

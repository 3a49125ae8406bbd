import random
from fractions import Fraction
from pathlib import Path

import pytest
from lark import Lark, Token, Tree
from lark.exceptions import LarkError

from bddcalc.language.diagnostics import Script
from bddcalc.language.syntax import lexer, parser, tables
from bddcalc.language.syntax.parser import is_incomplete, parse
from bddcalc.values.errors import CalcError
from bddcalc.values.names import KEYWORDS, Label, spell_label, spell_string

GRAMMAR = (Path(__file__).parents[3] / "grammar" / "bddcalc.lark").read_text(encoding="utf-8")


def shape(node):
    """The tree as text, with brackets around every operator."""
    if node.kind in ("show", "bracketed"):
        return shape(node.children[0])
    if node.kind in ("name", "number"):
        return node.text
    parts = [(child.start, shape(child)) for child in node.children] + [(at, text) for _, text, at in node.tokens]
    return "(" + " ".join(text for _, text in sorted(parts)) + ")"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a | b ^ c & d", "(a | (b ^ (c & d)))"),
        ("a or b xor c and not d == e", "(a or (b xor (c and (not (d == e)))))"),
        ("a <-> b -> c or d", "(a <-> (b -> (c or d)))"),
        ("a == 1..n + 1 by 2", "(a == (1 .. (n + 1) by 2))"),
        ("a & b + c * -d ** -e", "(a & (b + (c * (- (d ** (- e))))))"),
        ("2 ** 3 ** 2", "(2 ** (3 ** 2))"),
        ("a ? b : c ? d : e", "(a ? b : (c ? d : e))"),
        ("exists x, y: a ? b : c", "(exists x , y : (a ? b : c))"),
        ("a & forall x: b | c -> d", "(a & (forall x : ((b | c) -> d)))"),
        ("not exists x: a and b", "(not (exists x : (a and b)))"),
        ("~F↑ ⊔ G", "((~ (F ↑)) ⊔ G)"),
        ("a < b && c || d", "(((a < b) && c) || d)"),
        ("a ∧ b == b ∨ a", "((a ∧ b) == (b ∨ a))"),
        ("a &\n\n  # why\n b", "(a & b)"),
        ("(a\n & b)", "(a & b)"),
    ],
)
def test_precedence(text, expected):
    (statement,) = parse(Script(text))
    assert shape(statement) == expected


@pytest.mark.parametrize(
    "text", ["(a", "a &", "f(a,", "for i in 1..3 do", "if a then b else", "[1,\n2", "def f(n) =", "c ? g :"]
)
def test_incomplete_text(text):
    assert is_incomplete(text)


@pytest.mark.parametrize("text", ["", "a", "a)", "a b", "(a b", '"abc', "for i in 1..3 do end", "vars", "a # ("])
def test_text_that_more_lines_cannot_mend(text):
    assert not is_incomplete(text)


def test_the_tables_are_those_of_the_grammar():
    made = tables.make(GRAMMAR)
    assert (made.spellings, made.patterns, made.rules) == (
        lexer.TABLES.spellings,
        lexer.TABLES.patterns,
        lexer.TABLES.rules,
    )
    assert {word for word in made.spellings if word.isascii() and word.isalpha()} == KEYWORDS


def test_the_tables_give_the_trees_that_lark_gives():
    """The tables are read from lark's internals, which a new version may change."""
    reference = Lark(GRAMMAR, parser="lalr", lexer="basic", maybe_placeholders=False).parse_interactive("")

    def ours(node):
        return node.kind, [ours(child) for child in node.children], [token[:2] for token in node.tokens]

    def theirs(tree):
        tokens = [(part.type, str(part)) for part in tree.children if not isinstance(part, Tree)]
        return tree.data, [theirs(part) for part in tree.children if isinstance(part, Tree)], tokens

    text = (
        "vars x[1..3], y; f = a & ~b | c ^ d -> e <-> g; f |= x[1] + 2 * 3 ** -k <= 4 ? {a, b} : {}; del f, g;"
        "def h(p, q) = [p for i, j in q if not i or j and p]; while k < 3 do k += 1 end; assert f[a := b], 'no';"
        "for i in 1..9 do if i == 1 then r.size elif i then h(1, q=2) else ∃ a: (a) end end; include 'file'"
    )
    for terminal, word, _ in lexer.scan(text):
        reference.feed_token(Token(terminal, word))
    block = reference.feed_eof().children[0]
    assert [ours(statement) for statement in parse(Script(text))] == theirs(block)[1]


def test_the_driver_accepts_what_lark_accepts():
    reference = Lark(GRAMMAR + '\n%ignore " "', parser="lalr", lexer="basic")
    words = ["a", "a", "b", "1", "&", "-", "==", "(", ")", "[", "]", ",", "∃", ":", "?", "¬", "..", "=", ";"]
    rng, accepted = random.Random(1), 0
    for _ in range(3000):
        text = " ".join(rng.choices(words, k=rng.randint(1, 6)))
        try:
            expected = isinstance(reference.parse(text), Tree)
        except LarkError:
            expected = False
        try:
            found = all(parse(Script(text)))
        except CalcError:
            found = False
        assert found == expected, text
        accepted += found
    assert accepted > 100


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.9", Fraction(9, 10)),
        (".5", Fraction(1, 2)),
        ("2.50", Fraction(5, 2)),
        ("3.0", 3),
        ("1e3", 1000),
        ("25e-2", Fraction(1, 4)),
        ("1_000_000", 10**6),
        ("0x1F + 0b101", 36),
        ("007", 7),
        (r'"a\"b\\c\n\u{e9}"', 'a"b\\c\né'),
        (r'"C:\data\x"', "C:\\data\\x"),
        ("'it\\'s # no comment'", "it's # no comment"),
        ('f"{1 + 1}{{x}}{"a"}-{[1, 2][2]}"', "2{x}a-2"),
        ('f"{f"{1}" + "}"}\\u{41}"', "1}A"),
        ('f""', ""),
    ],
)
def test_literals(calc, text, value):
    assert calc(text) == value
    assert type(calc(text)) is type(value)


def test_a_number_of_any_length_parses_and_prints(calc):
    digits = "".join(random.Random(2).choices("123456789", k=20_000))
    assert calc.output(digits) == digits


def test_keywords_in_either_case(calc):
    script = """
        VARS x[1..3]
        Def Twice(n) = 2 * n
        Total = 0
        FOR i IN 1..5 BY 2 DO
          IF (i > 1 And Not i == 5) THEN Total += Twice(i) ELSE Total += 1 END
        End
        WHILE Total < 10 Do Total += 1 END
        ASSERT EXISTS x: x[1] AND NOT x[2]
        SET seed = 1
        [Total FOR k IN 1..2 IF TRUE]
    """
    assert calc(script) == [10, 10]


def test_words_in_capitals_stay_names(calc):
    assert len(calc("A & E & I & S & N & IN & End & DO & If & For & Set").scope) == 11
    assert calc("END = 1; DEF = [2]; set = 3; by = 4; VARS = 5; END + DEF[1] + set + by + VARS - 1") == 14
    assert calc("END") == 1
    assert calc("VARS - 1") == 4


@pytest.mark.parametrize(
    "name", ["1GAT(0)", "a[3]", "and", "OR", "End", "_", "ε", "a b", "x`y", "$\\x_%", "é", "x₁", "\x1b[0m", "a\\"]
)
@pytest.mark.parametrize("indices", [(), (-1, 'q"\\')])
def test_every_label_parses_back(calc, name, indices):
    label = Label(name, indices)
    (number,) = calc.workspace.declare([label])
    calc("1")
    assert calc(spell_label(label)).number == number
    assert calc(spell_string(name)) == name


def test_scanning_faulty_text_never_fails():
    assert [token[0] for token in lexer.scan('a @ "b # c')] == ["NAME", "STRAY", "STRAY", "NAME", "COMMENT"]


@pytest.mark.parametrize("part_size", [1, 2, 3, 7])
def test_a_long_script_is_parsed_in_parts(calc, monkeypatch, part_size):
    monkeypatch.setattr(parser, "TOKENS_PER_PART", part_size)
    script = ";;;;;;;;;\nn = 1 +\n 1; END = [n,\n n]\nfor i in END\ndo n *= i; n += 1 end\n\n;n # done\n"
    assert calc(script) == 11
    assert "never closed" in calc.error(script + "n = 0; (")

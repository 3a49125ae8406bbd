"""Words for the token that the parser could not take."""

from __future__ import annotations

from collections.abc import Container
from typing import Any

from bddcalc.language.diagnostics import IncompleteInput, Place, Script, abridge, error_at, located
from bddcalc.language.syntax.lexer import CLOSERS, CONTINUERS, OPENERS, OPERAND_STARTS, STRAY, Token
from bddcalc.language.syntax.tables import FINISH
from bddcalc.language.syntax.tree import place_of_token
from bddcalc.values.errors import CalcError
from bddcalc.values.names import KEYWORDS, did_you_mean

_STRAY_HINTS = {
    "\\": "a line goes on by itself after an operator or inside brackets; write `-` for a difference of families",
    "·": "write `&` for and, or `*` for a product",
    "…": "a range is written 1..n",
    **dict.fromkeys("“”‘’", 'strings go in straight quotes: "text"'),
    **dict.fromkeys("–—", "write a plain `-`"),
}
_OPERAND_ENDS = ("NAME", "NUMBER", "STRING", *CLOSERS)
_STATEMENT_WORDS = ("assert", "def", "del", "exists", "forall", "include", "vars", "while")
_FOREIGN_OPERATORS = {"nand": "~(a & b)", "nor": "~(a | b)", "implies": "a -> b", "mod": "a % b"}
_FOREIGN_OPERATORS |= dict.fromkeys(("xnor", "iff", "equiv"), "a <-> b")
_FOREIGN_STATEMENTS = {"let": "leave out `let`", "import": 'write include "file.bdd"', "load": 'write F = load("file")'}
_FOREIGN_STATEMENTS["return"] = "`return` belongs in a definition: `def name(p, q) do … return e end`"
_FORMS = {
    "FOR": "for i in 1..n do … end",
    "WHILE": "while c do … end",
    "IF": "if c then … else … end",
    "ELIF": "if c then … elif d then … end",
    "DEF": "def name(p, q) = expression` or `def name(p, q) do … end",
    "VARS": "vars a, b, x[1..8]",
    "SET": "set name = value",
    "DEL": "del name",
    "INCLUDE": 'include "file.bdd"',
    "EXISTS": "exists x, y: f",
    "FORALL": "forall x, y: f",
    "QUESTION": "c ? g : h",
}


def _quote(token: Token) -> str:
    if token[1] in ("", "\n"):
        return "the end of the line"
    return abridge(token[1], 30) if token[0] == "QUOTED_NAME" else f"`{abridge(token[1], 30)}`"


def _pending_tokens(values: list[Any]) -> list[Token]:
    """The tokens of the rules that are begun and not finished."""
    return [value for value in values if isinstance(value, tuple)]


def _is_bare_header(values: list[Any]) -> bool:
    return [token[0] for token in _pending_tokens(values)[-4:]] == ["DEF", "OPEN", "CLOSE", "SEPARATOR"]


def _open_blocks(values: list[Any]) -> list[Token]:
    """The keywords of the statements that wait for an `end`."""
    blocks, opener = [], None
    for token in _pending_tokens(values):
        if token[0] in ("FOR", "WHILE", "IF") or (token[0] == "DO" and opener and opener[0] == "DEF"):
            blocks.append(opener if opener and token[0] == "DO" else token)
        if token[0] in ("FOR", "WHILE", "DEF"):
            opener = token
    return blocks


def _form_hint(values: list[Any]) -> str | None:
    """How the innermost unfinished construct is written."""
    terminals = [token[0] for token in _pending_tokens(values)]
    if terminals[-3:] == ["DEF", "OPEN", "CLOSE"] or terminals[-2:] == ["DEF", "OPEN"] or _is_bare_header(values):
        terminals.append("DEF")
    for terminal in reversed(terminals):
        if terminal in ("FOR", "IF") and not OPENERS.keys().isdisjoint(terminals):
            return "the form is `[e for i in xs if c]`"
        if terminal in _FORMS:
            return f"the form is `{_FORMS[terminal]}`"
        if terminal in ("DO", "THEN", "ELSE", "COLON", "ASSIGN", *OPENERS):
            break
    return None


def _stray(place: Place, previous: Token) -> CalcError:
    character = place.text
    if previous[0] in ("TEXT", "OPEN_FORMAT", "CLOSE_SET") and character in ("", "\n", "}"):
        if character == "}":
            return error_at(place, "this `}` closes nothing", "in an f-string, write `}}` for a brace")
        return error_at(place, "this string has no closing quote")
    if character in "\"'`":
        return error_at(place, f"this {'name' if character == '`' else 'string'} has no closing {character}")
    shown = f"`{character}`" if character.isprintable() else f"U+{ord(character):04X}"
    return error_at(place, f"unexpected character {shown}", _STRAY_HINTS.get(character))


def _unfinished(script: Script, previous: Token, brackets: list[Token], values: list[Any]) -> CalcError:
    blocks = _open_blocks(values)
    if brackets:
        token = brackets[-1]
        error = IncompleteInput(f"this `{token[1]}` is never closed", f"add the missing `{OPENERS[token[0]]}`")
    elif previous[0] in CONTINUERS and previous[0] != "SEPARATOR":
        token, error = previous, IncompleteInput(f"something must follow {_quote(previous)}", _form_hint(values))
    elif blocks:
        token = blocks[-1]
        form = "def name(p, q) do … end" if token[0] == "DEF" else _FORMS[token[0]]
        error = IncompleteInput(f"this `{token[1]}` has no `end`", f"the form is `{form}`")
    else:
        end = previous[2] + len(previous[1])
        return error_at(Place(script, end, end), "the statement is not finished", _form_hint(values))
    return located(error, place_of_token(script, token))


def _hint_for_assignment(previous: Token, values: list[Any]) -> str:
    pending = [token[0] for token in _pending_tokens(values) if token[0] not in _OPERAND_ENDS]
    if previous[0] in ("TRUE", "FALSE"):
        return f"`{previous[1]}` is a constant"
    if pending[-1:] in (["IF"], ["ELIF"], ["WHILE"], ["ASSERT"]):
        return "write `==` to compare"
    if pending[-1:] == ["OPEN_LIST"] and previous[0] != "CLOSE_LIST":
        return "a substitution is written f[a := g], and a comparison `==`"
    if pending[-1:] == ["OPEN"] and previous[0] == "CLOSE" and "DEF" not in pending:
        return "write `f = …` to name a formula, or `def f(a, b) = …` for one with parameters"
    return _form_hint(values) or "only a name or an item, as in xs[2], can be assigned to; write `==` to compare"


def _hint_for_two_operands(token: Token, previous: Token, values: list[Any]) -> str:
    if token[1].lower() in _FOREIGN_OPERATORS:
        return f"write {_FOREIGN_OPERATORS[token[1].lower()]}"
    word = previous[1]
    is_first_word = previous[0] == "NAME" and all(each[0] == "SEPARATOR" for each in _pending_tokens(values[:-1]))
    is_first_word |= word == "return"
    if is_first_word and len(word) > 2:
        return _FOREIGN_STATEMENTS.get(word) or _near_keyword(word) or f"a call has brackets: {word}(…)"
    operator = "*" if previous[0] == "NUMBER" else "&"
    return _form_hint(values) or f"an operator, such as `{operator}`, or a comma is missing before it"


def _near_keyword(word: str) -> str | None:
    return did_you_mean(word, [keyword for keyword in _STATEMENT_WORDS if keyword[0] == word[0]])


def _hint_after_operand(token: Token, previous: Token, values: list[Any]) -> str | None:
    terminal = token[0]
    if terminal in ("ASSIGN", "UPDATE"):
        return _hint_for_assignment(previous, values)
    if terminal == "BECOMES":
        return "write `=` to name a value; `:=` belongs in a substitution, f[a := g]"
    if terminal == "IF":
        return "a choice between two values is written `c ? g : h`"
    pending = [each[0] for each in _pending_tokens(values) if each[0] not in (*_OPERAND_ENDS, "COMMA")]
    if terminal == "COMMA" and pending[-1:] == ["RETURN"]:
        return "return several values as a list: return [p, q]"
    if pending[-1:] == ["OPEN_SET"] and terminal in ("COLON", "CLOSE_SET", "COMMA"):
        return 'each entry of a dictionary has a key and a value: {"a": 1, "b": 2}'
    if terminal == "COLON" and any(each[0] == "OPEN_LIST" for each in _pending_tokens(values)[-2:]):
        return "a range is written 1..n"
    return _hint_for_two_operands(token, previous, values) if terminal in OPERAND_STARTS else _form_hint(values)


def explain(
    script: Script, token: Token, previous: Token, brackets: list[Token], values: list[Any], accepted: Container[str]
) -> CalcError:
    """`values` is the parser's stack, and `accepted` what its state could have taken instead of `token`."""
    terminal, place = token[0], place_of_token(script, token)
    if token[1].startswith("'") and previous[0] in ("NAME", *CLOSERS) and token[2] == previous[2] + len(previous[1]):
        return error_at(Place(script, token[2], token[2] + 1), "`'` is not an operator", "write a'b + c as ~a & b | c")
    if terminal == STRAY:
        return _stray(place, previous)
    if terminal == FINISH:
        return _unfinished(script, previous, brackets, values)
    if terminal in CLOSERS and not brackets:
        return error_at(place, f"this `{token[1]}` closes nothing")
    opener = place_of_token(script, brackets[-1]) if brackets else None
    if opener and terminal in CLOSERS and OPENERS[brackets[-1][0]] != token[1]:
        return error_at(place, f"`{token[1]}` does not match the `{opener.text}` at {opener.line}:{opener.column}")
    wants_operand = "NAME" in accepted
    if opener and not wants_operand and (terminal == "SEPARATOR" or "\n" in script.text[previous[2] : token[2]]):
        hint = f"add the missing `{OPENERS[brackets[-1][0]]}`, or a comma before line {place.line}"
        return error_at(
            opener, f"this `{opener.text}` is never closed", hint.partition(",")[0] if token[1] == ";" else hint
        )
    if _is_bare_header(values):
        return error_at(
            place_of_token(script, _pending_tokens(values)[-4]), "this `def` has no body", _form_hint(values)
        )
    is_in_block = bool(_open_blocks(values))
    if terminal in ("END", "ELSE", "ELIF") and not is_in_block and (previous[0] == "SEPARATOR" or not wants_operand):
        return error_at(place, f"this `{token[1]}` belongs to no `if`, `for`, `while` or `def`", _keyword_hint(token))
    if not wants_operand:
        return error_at(place, f"did not expect {_quote(token)} here", _hint_after_operand(token, previous, values))
    return error_at(
        place,
        f"expected {_wanted(previous, accepted)}, but found {_quote(token)}",
        _operand_hint(token, previous, values),
    )


def _wanted(previous: Token, accepted: Container[str]) -> str:
    if "VARS" in accepted:
        return "a statement"
    return f"{'a value' if 'NUMBER' in accepted else 'a name'} after {_quote(previous)}"


def _keyword_hint(token: Token) -> str | None:
    return f"{token[1]} is a keyword; as a name it goes in backquotes" if token[1].lower() in KEYWORDS else None


def _operand_hint(token: Token, previous: Token, values: list[Any]) -> str | None:
    if previous[0] == "SEPARATOR" and token[0] in CONTINUERS:
        if token[1] == "//":
            return "a comment starts with `#`"
        return "to go on over several lines, end each one with the operator" if previous[1] == "\n" else None
    if token[0] == "IF":
        return "a choice between two values is written `c ? g : h`"
    return _keyword_hint(token) or _form_hint(values)

"""Functions and term lists in other people's notations, for `str(f, style=)`."""

from __future__ import annotations

import keyword
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from bddcalc.kernel.errors import TooLarge
from bddcalc.render.expression import AND, DUAL, OR, VARIABLE, XOR, Expression
from bddcalc.render.formula import expression_of
from bddcalc.render.kinds import partial_function
from bddcalc.solvers.two_level import covers, term_list
from bddcalc.solvers.two_level.shared_cover import SharedCover
from bddcalc.solvers.two_level.term_list import TermList
from bddcalc.values.names import Label, spell_label
from bddcalc.values.polling import polled
from bddcalc.values.textbook.letters import LATEX_ESCAPES, LETTER, OPERATOR_WORDS, is_product, label_called
from bddcalc.values.textbook.partial import PartialFunction
from bddcalc.values.workspace import Workspace

MOST_TERMS = 100_000
FEW_TERMS = 64  # a sum of no more is written even where another form is shorter
_C_WORDS = (
    "auto bool break case char const continue default do double else enum extern false float for goto if inline int "
    "long register restrict return short signed sizeof static struct switch true typedef union unsigned void "
    "volatile while"
)
_VERILOG_WORDS = (
    "always and assign automatic begin buf case casex casez cell config default defparam design disable edge else end "
    "endcase endmodule event for force forever fork function generate genvar if initial inout input instance integer "
    "join large library localparam logic medium module nand negedge nmos nor not or output parameter pmos posedge "
    "primitive real reg release repeat signed small specify table task time tran tri unsigned use wait wand while "
    "wire wor xnor xor"
)


class Style(NamedTuple):
    signs: dict[str, str]  # between operands
    constants: tuple[str, str]
    negated: str  # a template for a variable
    negated_chain: str
    bare: tuple[str, ...]  # the operators under which an AND needs no brackets
    name: Callable[[Workspace, Label], str]
    assignment: str = "{} = {}"
    gate: str | None = None  # the operator whose negation is the only gate


def _letter_and_digits(workspace: Workspace, label: Label) -> re.Match[str] | None:
    word = label.name + "".join(map(str, label.indices[:1]))
    return LETTER.fullmatch(word) if "_" not in word and label_called(workspace, word) == label else None


def _textbook_name(workspace: Workspace, label: Label) -> str:
    return match[0] if (match := _letter_and_digits(workspace, label)) else _own_name(workspace, label)


def _own_name(workspace: Workspace, label: Label) -> str:
    """As both the language and `formula` read it."""
    spelled = spell_label(label)
    is_unclear = is_product(workspace, spelled) or spelled.lower() in OPERATOR_WORDS
    return f"`{spelled}`" if is_unclear else spelled


def _latex_name(workspace: Workspace, label: Label) -> str:
    if match := _letter_and_digits(workspace, label):
        return f"{match[1]}_{{{match[2]}}}" if match[2] else match[1]
    indices = (f'"{_in_latex(index)}"' if isinstance(index, str) else str(index) for index in label.indices)
    return f"\\mathit{{{_in_latex(label.name)}}}" + f"[{', '.join(indices)}]" * bool(label.indices)


def _in_latex(text: str) -> str:
    return "".join(LATEX_ESCAPES.get(letter, letter) if letter.isprintable() else "?" for letter in text)


def _program_name(reserved: Sequence[str], between: str) -> Callable[[Workspace, Label], str]:
    """An element of an array stays one. Characters that cannot stand in a name become their codes."""

    def identifier(text: str) -> str:
        word = re.sub(r"[^A-Za-z0-9_]", lambda odd: f"_{ord(odd[0]):x}_", text)
        return f"_{word}" if word[:1].isdigit() or word in reserved else word

    def name(workspace: Workspace, label: Label) -> str:
        if label.indices and all(isinstance(index, int) and index >= 0 for index in label.indices):
            return f"{identifier(label.name)}[{between.join(map(str, label.indices))}]"
        text = "__".join(map(str, (label.name, *label.indices)))
        word = identifier(text)
        is_own = word == text and not label.indices
        while word in workspace.arrays or (not is_own and word in workspace.singles):
            word, is_own = word + "_", False
        return word

    return name


_PYTHON_NAME = _program_name(keyword.kwlist, ", ")
_C_NAME, _VERILOG_NAME = _program_name(_C_WORDS.split(), "]["), _program_name(_VERILOG_WORDS.split(), "][")
_BAR = r"\overline{{{}}}"
STYLES = {
    "textbook": Style({AND: "·", OR: " + ", XOR: " ⊕ "}, ("0", "1"), "{}'", "({})'", (OR, XOR), _textbook_name),
    "latex": Style({AND: r" \cdot ", OR: " + ", XOR: r" \oplus "}, ("0", "1"), _BAR, _BAR, (OR, XOR), _latex_name),
    "python": Style(
        {AND: " and ", OR: " or ", XOR: " ^ "}, ("False", "True"), "not {}", "not ({})", (OR,), _PYTHON_NAME
    ),
    "c": Style({AND: " && ", OR: " || ", XOR: " ^ "}, ("0", "1"), "!{}", "!({})", (), _C_NAME, "{} = {};"),
    "verilog": Style(
        {AND: " & ", OR: " | ", XOR: " ^ "}, ("1'b0", "1'b1"), "~{}", "~({})", (), _VERILOG_NAME, "assign {} = {};"
    ),
    "nand": Style({}, ("0", "1"), "nand({0}, {0})", "nand({})", (), _own_name, gate=AND),
    "nor": Style({}, ("0", "1"), "nor({0}, {0})", "nor({})", (), _own_name, gate=OR),
}


class _Writer:
    def __init__(self, workspace: Workspace, style: str) -> None:
        self.workspace, self.style = workspace, STYLES[style]
        self.beside = {"textbook": "", "latex": r"\,"}.get(style)  # what stands between the letters of a product
        self.names: dict[int, str] = {}

    def name(self, number: int) -> str:
        if number not in self.names:
            self.names[number] = self.style.name(self.workspace, self.workspace.labels[number])
        return self.names[number]

    def text(self, formula: Expression) -> str:
        style = self.style
        if formula.operator == VARIABLE:
            return (style.negated if formula.negated else "{}").format(self.name(formula.first))
        if not formula.operands:
            return style.constants[formula.operator == AND]
        if formula.operator == style.gate:
            return style.negated_chain.format(self.text(~formula))
        if style.gate:
            return style.negated_chain.format(", ".join(self.text(~operand) for operand in polled(formula.operands)))
        parts = []
        for operand in polled(formula.operands):
            is_bare = operand.negated or (operand.operator == AND and formula.operator in style.bare)
            parts.append(self.text(operand) if is_bare or not operand.operands else f"({self.text(operand)})")
        chain = self._product(formula, parts) if formula.operator == AND else style.signs[formula.operator].join(parts)
        return style.negated_chain.format(chain) if formula.negated else chain

    def _product(self, formula: Expression, parts: list[str]) -> str:
        """Side by side, unless that could be read as something else."""
        labels = [self.workspace.labels[operand.first] for operand in formula.operands if not operand.operands]
        if self.beside is not None and all(_letter_and_digits(self.workspace, label) for label in labels):
            has_digits = any(label.indices or len(label.name) > 1 for label in labels)
            product = (self.beside or " " * has_digits).join(parts)
            if OPERATOR_WORDS.isdisjoint(re.findall(r"\w+", product.lower())):
                return product
        return self.style.signs[AND].join(parts)


def _chain(operator: str, operands: list[Expression]) -> Expression:
    return operands[0] if len(operands) == 1 else Expression(0, operator, tuple(operands))


def _operators(formula: Expression) -> Iterator[str]:
    yield formula.operator
    for operand in formula.operands:
        yield from _operators(operand)


def _check_length(count: int) -> None:
    if count > MOST_TERMS:
        raise TooLarge(f"this formula would have more than {MOST_TERMS:,} terms, which is the limit: save it as BLIF")


def _of_terms(terms: TermList) -> Expression:
    _check_length(terms.count())
    inner = OR if terms.form == "cnf" else AND
    products = [[Expression(number, VARIABLE, negated=not sign) for number, sign in term] for term in terms.literals()]
    if terms.form == "anf":
        products.sort(key=len)
    outer = XOR if terms.form == "anf" else DUAL[inner]
    return _chain(outer, [_chain(inner, product) for product in polled(products)])


def _of_function(f: Any, gate: str | None) -> Expression:
    """A short formula if there is one, and otherwise a short normal form. Gates come in two levels."""
    if isinstance(f, PartialFunction):
        return _of_terms(term_list.shortest("cnf" if gate == OR else "dnf", [f])[0][0])
    short = expression_of(f) if gate is None and f.constant is None else None
    if short is not None and {*_operators(short)} <= {AND, OR, XOR, VARIABLE}:
        return short
    forms = ["cnf", "dnf"] if gate == OR else ["dnf", "cnf"]
    lengths = {forms[0]: covers.irredundant_cover(~f if gate == OR else f).count()}
    if lengths[forms[0]] > (MOST_TERMS if gate else FEW_TERMS):
        lengths[forms[1]] = covers.irredundant_cover(f if gate == OR else ~f).count()
    if gate is None and min(lengths.values()) > FEW_TERMS and (anf := term_list.anf(f)).count() < min(lengths.values()):
        return _of_terms(anf)
    form = min(lengths, key=lengths.__getitem__)
    _check_length(lengths[form])
    return _of_terms(term_list.shortest(form, [f])[0][0])


def styled(value: Any, style: str) -> str:
    """A function, a partial function or a term list as one formula; a shared cover as a line for each output."""
    writer = _Writer(value.workspace, style)
    if isinstance(value, SharedCover):
        taken = set(map(writer.name, value.variables))
        lines = []
        for name, terms in value.output.entries.items():
            while (word := writer.style.name(value.workspace, Label(name))) in taken:
                name += "_"
            taken.add(word)
            lines.append(writer.style.assignment.format(word, styled(terms, style)))
        return (" \\\\\n" if style == "latex" else "\n").join(lines)
    if isinstance(value, PartialFunction) and style == "textbook":
        return partial_function.formula_of(value)
    if isinstance(value, TermList) and (value.form != "anf" or not writer.style.gate):
        return writer.text(_of_terms(value))
    return writer.text(_of_function(value.function if isinstance(value, TermList) else value, writer.style.gate))

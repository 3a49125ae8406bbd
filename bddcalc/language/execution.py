"""Compiles a statement and runs it."""

from bddcalc.kernel.errors import TooLarge
from bddcalc.language.compiler.scripts import compile_statement
from bddcalc.language.diagnostics import located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.runtime.machine import Machine
from bddcalc.language.syntax.tree import Node
from bddcalc.values.errors import CalcError

_DELETIONS_PER_TIDY = 64  # trades memory given back late for the time that very many `del`s would spend on garbage


def run_statement(evaluator: Evaluator, statement: Node) -> None:
    """If the statement fails, it leaves behind none of the variables that its last formula introduced."""
    try:
        code, slots = compile_statement(evaluator, statement)
        Machine(evaluator, code, slots).execute(0, len(code))
    except BaseException as error:
        evaluator.failed_comparison = None
        evaluator.forget_new_variables()
        if isinstance(error, TooLarge | RecursionError):
            raise located(_as_calc_error(error), statement) from None
        located(error, statement)
        raise
    evaluator.keep_new_variables()
    if evaluator.has_deleted:
        evaluator.has_deleted, evaluator.deletions = False, evaluator.deletions + 1
        if evaluator.deletions < _DELETIONS_PER_TIDY or evaluator.deletions % _DELETIONS_PER_TIDY == 0:
            evaluator.host.tidy()


def _as_calc_error(error: BaseException) -> CalcError:
    converted = CalcError(str(error) if isinstance(error, TooLarge) else "this is nested past the limit")
    converted.__dict__.update(error.__dict__)
    return converted

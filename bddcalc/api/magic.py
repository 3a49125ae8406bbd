"""`%load_ext bddcalc`: cells and lines of the calculator's language in IPython and Jupyter."""

from __future__ import annotations

import sys
from typing import Any

from bddcalc.api.sessions import LibraryOutput, run, the_session, using
from bddcalc.language.diagnostics import format_error
from bddcalc.render.text import show
from bddcalc.shell.session import FAILURES


class CellFailed(Exception):
    """Stops "Run all" like any error, but shows the calculator's report in place of a traceback."""

    def _render_traceback_(self) -> list[str]:
        return str(self).split("\n")


class _CellOutput(LibraryOutput):
    def show(self, value: Any) -> None:
        self.write(show(value))

    def note(self, text: str) -> None:
        print(text, file=sys.stderr)


def load_ipython_extension(ipython: Any) -> None:
    """`%%bdd name…` runs a cell, with those Python variables visible. `%bdd text` gives the text's value."""
    from IPython.core.error import UsageError
    from IPython.core.magic import no_var_expand

    @no_var_expand
    def bdd(line: str, cell: str | None = None) -> Any:
        """Run statements of the bddcalc language: `%bdd count(f)`, or a cell that starts with `%%bdd`.

        Python variables named after `%%bdd` are visible in the cell.
        """
        wanted = [] if cell is None else line.replace(",", " ").split()
        if missing := [name for name in wanted if name not in ipython.user_ns]:
            raise UsageError(f"there is no Python variable `{missing[0]}`; statements go below the %%bdd line")
        try:
            if cell is None:
                return run(the_session(), line)
            with using(the_session(), {name: ipython.user_ns[name] for name in wanted}, _CellOutput()):
                the_session().run(cell)
        except FAILURES as error:
            raise CellFailed(format_error(error)) from None
        return None

    ipython.register_magic_function(bdd, "line_cell")

"""`bddcalc examples [NAME] [--source]`: list the examples, or run or show one."""

from __future__ import annotations

from bddcalc.builtins.help import examples_page
from bddcalc.builtins.help_manual import examples
from bddcalc.shell.arguments import UsageError
from bddcalc.shell.session import Session
from bddcalc.values.names import did_you_mean


def main(arguments: list[str], session: Session) -> int:
    words = [word for word in arguments if word != "--source"]
    if not words or words[0] in ("-h", "--help"):
        session.write(examples_page())
        return 0
    if len(words) > 1:
        raise UsageError("examples takes the name of one example, and perhaps --source")
    known, name = examples(), words[0].removesuffix(".bdd")
    if name not in known:
        hint = did_you_mean(name, list(known)) or "`bddcalc examples` lists them"
        raise UsageError(f"there is no example `{name}`; {hint}")
    if "--source" in arguments:
        session.write(known[name].text.rstrip("\n"))
    else:
        session.run_file(str(known[name].path))
    return 0

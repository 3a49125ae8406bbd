"""What a workspace is given, so that its values can reach the solvers above them."""

from bddcalc.values.workspace import Workspace


def new_workspace() -> Workspace:
    return Workspace()

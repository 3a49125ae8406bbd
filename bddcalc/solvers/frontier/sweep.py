"""From a spec to a family over a workspace's variables, in whatever order they stand now."""

from collections.abc import Sequence

from bddcalc.kernel.rules import ZDD
from bddcalc.kernel.scope import Scope
from bddcalc.solvers.frontier.builder import Spec, build
from bddcalc.values.family import Family
from bddcalc.values.workspace import Workspace


class Sweep:
    """Step k of a spec decides `variables[positions[k]]`. This holds until the next operation of the store."""

    def __init__(self, workspace: Workspace, variables: Sequence[int]) -> None:
        levels = list(map(workspace.store.level_of.__getitem__, variables))
        self.workspace, self.scope = workspace, Scope(variables)
        self.positions = sorted(range(len(levels)), key=levels.__getitem__)
        self.levels = sorted(levels)

    def family(self, spec: Spec) -> Family:
        return Family(self.workspace, self.workspace.store.adopt(build(spec, self.levels)), self.scope)

    def constant(self, has_empty_set: bool) -> Family:
        return Family(self.workspace, self.workspace.store.constant(has_empty_set, ZDD), self.scope)

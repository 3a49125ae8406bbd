"""The workbench of `bddcalc web`. docs/architecture/workbench.md tells how its parts work together."""

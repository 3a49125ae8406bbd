"""bddcalc's own format, for one value or a whole workspace. docs/workspace-format.md defines it."""

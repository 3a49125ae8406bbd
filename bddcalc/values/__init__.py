"""Workspace, functions, families and the other values that the calculator works on."""

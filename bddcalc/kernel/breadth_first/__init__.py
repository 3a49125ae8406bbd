"""Algorithms S and R, which work on packed diagrams a level at a time."""

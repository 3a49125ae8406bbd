"""Fault trees: their gates as functions, and their minimal cut sets."""

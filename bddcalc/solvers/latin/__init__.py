"""Completion of partial latin squares."""

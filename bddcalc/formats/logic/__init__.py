"""Clauses, circuits and two-level covers."""

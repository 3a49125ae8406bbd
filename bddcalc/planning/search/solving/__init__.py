"""Propagation and satisfiability."""

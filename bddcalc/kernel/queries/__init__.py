"""Passes over packed diagrams: counts, optima, solutions and profiles."""

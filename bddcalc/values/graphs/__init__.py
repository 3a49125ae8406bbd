"""Graphs as values, and the variables of their vertices and edges."""

"""Packed diagrams that are made directly: from tables, sums, sets, dags or the other reduction rule."""

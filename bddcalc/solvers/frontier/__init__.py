"""Frontier search: one builder, and a small spec for each kind of family."""

"""Families that are too large to build at once: their filters, and the methods that answer questions about them."""

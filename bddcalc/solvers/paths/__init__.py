"""Counting paths and cycles by their weight, without a diagram."""

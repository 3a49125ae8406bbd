"""A module per file format, on one text reader."""
